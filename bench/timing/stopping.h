/* When a contest has had enough rounds: the one rule of bench, tune and compare.
 *
 * It looks at the ratios once there are enough rounds to bound them, and again after twice and four
 * times as many. At each look, a subject stops if its verdict against the fastest is settled. The
 * contest ends when none is left in doubt, or its time is up. */
#ifndef GP_STOPPING_H
#define GP_STOPPING_H

#include "bench/timing/rounds.h"

/* Each is one more chance of an error, so multiply the rounds' comparisons by it. */
enum { GP_LOOKS = 3 };

typedef struct {
    size_t rounds; /* if not 0, all play just so many */

    gp_subject_set judged; /* the rest stop at the first look */
    double threshold;
    size_t outliers; /* that the first look's bounds leave out, at each end */
    double seconds;  /* once it has taken so long, the next look is the last */
    double patience; /* if not 0: once it has taken so long it ends, with no checked round */
    /* If not 0: one that is judged stops early, as slower, if each of its first turns takes longer
     * than this, and ten times as long as the fastest's. */
    double long_turn;
    /* Of each of these only the fastest is wanted, so one that trails it stops early. */
    gp_subject_set alternatives[2];
} gp_stopping_rule;

/* Call it before each round. Sets who is `playing` and who is `checked`; false if no one plays. */
bool gp_plan_round(gp_rounds *rounds, const gp_stopping_rule *rule);

#endif
