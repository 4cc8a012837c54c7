/* `scalar`'s answers for a case. It is so slow that they are kept for the next case. */
#ifndef GP_EXPECTED_H
#define GP_EXPECTED_H

#include "verify/contract/random_cases.h"

/* No more points of a range than this come from `scalar`, and no other case may have more distinct
 * elements. */
enum { GP_MOST_EXPECTED = 1 << 16 };

typedef struct {
    uint64_t origin; /* the first N, or the seed */
    size_t count;
    gp_random random;
    uint64_t *of[GP_BUFFERS];
} gp_answer_list;

typedef struct {
    gp_plan plan;
    size_t capacity;
    uint64_t *memory;
    gp_answer_list lists[8]; /* by reuse, kind and width */
} gp_expected;

bool gp_expected_init(gp_expected *expected, size_t longest);
void gp_expected_release(gp_expected *expected);
void gp_expect_path(gp_expected *expected, gp_path_options path);

typedef struct {
    const uint64_t *of[GP_BUFFERS];
    size_t count;
} gp_answers_at;

/* N, X and Y of some elements of a valid case, from `offset` on, with no edge among them. There are
 * none past the case's end, or far into a range. */
gp_answers_at gp_expect(gp_expected *expected, const gp_call_case *call, size_t offset);

/* Turns a drawn edge into a given one, or into none where the case has no place for one. */
void gp_settle_edge(gp_expected *expected, gp_call_case *call);

#endif
