/* A case describes one call: the function, its arguments, and where its buffers lie. */
#ifndef GP_CONTRACT_CASE_H
#define GP_CONTRACT_CASE_H

#include "verify/fault.h"

/* A call's buffers; and, in `nulls`, its path too. A stream's callback counts as X. */
enum { GP_N, GP_X, GP_Y, GP_BUFFERS, GP_PATH = GP_BUFFERS };

enum { GP_MAX_GAP = 32, GP_MAX_SKIP = 1024 };

typedef enum { GP_NO_EDGE, GP_DRAWN_EDGE, GP_GIVEN_EDGE } gp_edge_kind;

typedef struct {
    gp_function function;
    unsigned nulls; /* a bit for each argument that is null */
    size_t count;
    uint64_t first; /* of a range */
    /* Of the elements of an array or inverse; and their greatest N, unless it is the width's. */
    uint64_t seed, greatest;

    /* Cases that share their N share the work of `scalar`: a case may begin `skip` elements into
     * those of its seed, or after the N that another began with. What is `reused` outlasts other
     * cases, and such an array's elements repeat. */
    size_t skip;
    bool reused;

    bool stops;    /* a stream to the last N, whose callback ends it after `count` */
    bool at_start; /* buffers follow a guard page; otherwise they lead up to one */

    /* One element of an array or inverse may be replaced, perhaps by one that does not fit. */
    gp_edge_kind edge;
    size_t edge_at;
    uint64_t edge_value[2]; /* N, or X and Y */

    size_t gaps[GP_BUFFERS]; /* elements between the guard page and each buffer */
    int callers,
        parts; /* if above 1, that many threads make the call in that many parts, no fewer */
} gp_call_case;

GP_INLINE uint64_t gp_last_n(const gp_plan *plan, bool wide) {
    return wide ? UINT64_MAX : plan->n_max32;
}

#endif
