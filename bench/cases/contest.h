/* Cases that are timed against each other, in paired rounds. */
#ifndef GP_CONTEST_H
#define GP_CONTEST_H

#include "bench/cases/case.h"
#include "bench/timing/rounds.h"

/* What a case's speed is given as a ratio to. */
typedef enum {
    GP_TO_BEST,  /* the fastest kernel by name, on one thread */
    GP_TO_PEER,  /* the fastest peer */
    GP_TO_LIMIT, /* the fastest of memset, memcpy and the store loops */
    GP_TO_SCALAR,
    GP_TO_APART,   /* a check's calls and hash */
    GP_TO_RADIX_2, /* the same subject in radix 2 */
    GP_TO_AUTO,    /* on one thread, for a plug-in */
    GP_YARDSTICKS
} gp_yardstick;

typedef struct {
    gp_case *benchmark;
    bool visiting; /* it is of another path, and here only as GP_TO_RADIX_2 */

    double seconds;    /* of an iteration, the median; 0 if it was not timed */
    double spread;     /* the interquartile range, as a fraction of that */
    double cycles;     /* a point */
    double two_groups; /* as gp_rounds_two_groups gives it */
    gp_ratio to[GP_YARDSTICKS];
    /* Among the kernels on one thread, `auto` and the fastest peer: 1, and 1 more for each of them
     * whose paired median is better by more than the threshold. */
    size_t rank;
    bool candidate; /* a kernel by name, on one thread */
    bool winner;    /* a candidate that is not shown to be slower than the best */
    bool tied;      /* the best, or a candidate that is known to be within the threshold of it */
} gp_entry;

typedef struct {
    gp_case_spec spec; /* of its first case */
    size_t count;
    gp_entry entries[GP_MAX_SUBJECTS];
} gp_contest;

typedef struct {
    size_t rounds;   /* 0: as many as the noise asks for and time allows */
    double patience; /* as in gp_stopping_rule */
    bool shuffled;
    size_t comparisons; /* in the whole run */
    bool (*stopped)(void);
    void (*before_report)(void);
} gp_contest_rules;

/* Orders contests by path, task and size; 0 if the cases belong in one contest. */
int gp_compare_contests(const gp_case_spec *first, const gp_case_spec *second);

/* Drops the cases that the filter did not select. Returns how many comparisons the rest make. */
size_t gp_contest_select(gp_contest *contest);

/* Times the cases, fills in the entries, and reports each case that no earlier contest has. False
 * if out of memory. */
bool gp_contest_run(gp_contest *contest, size_t number, const gp_contest_rules *rules);

#endif
