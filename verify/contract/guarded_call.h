/* The buffers of one case, each between canaries and near a guard page. */
#ifndef GP_GUARDED_CALL_H
#define GP_GUARDED_CALL_H

#include "verify/contract/expected.h"

typedef struct {
    unsigned char *of[GP_BUFFERS]; /* each between two guard pages */
    size_t sizes[GP_BUFFERS];
} gp_arenas;

/* Release them even if this fails. */
bool gp_arenas_init(gp_arenas *arenas, size_t longest);
void gp_arenas_release(gp_arenas *arenas);

/* One of N, X and Y, with canaries from `low` to `high` around it. Null if the call has none. */
typedef struct {
    unsigned char *low, *start, *end, *high;
    bool wide, input;
    size_t stride;
} gp_guarded_buffer;

typedef struct {
    gp_expected *expected;
    gp_call_case call;
    gp_guarded_buffer at[GP_BUFFERS];
    gp_batch batch;
} gp_guarded_call;

/* What the output of an edge holds before the call. */
#define GP_UNWRITTEN UINT64_C(0xA5A5A5A5A5A5A5A5)

/* The first sets `at` and the batch. The second writes the inputs, and makes the outputs wrong in
 * every bit, so that an unwritten one shows. */
void gp_lay_out_call(gp_guarded_call *s, const gp_arenas *arenas);
void gp_fill_call(gp_guarded_call *s);

/* Puts what the case would have had in the place of any edge; but a changed input stays wrong. */
void gp_remove_edge(gp_guarded_call *s);

/* The first element at which the inputs, or else the outputs, are not as expected; or the count.
 * `compared` gets how many of a long range have answers from `scalar`. */
size_t gp_first_difference(gp_guarded_call *s, bool inputs, size_t *compared);

bool gp_canaries_are_whole(const gp_guarded_call *s);

#endif
