/* Paired timing: in each round every contender has one short turn, in shuffled order. A slow spell
 * of the machine then falls on all alike, and cancels in the ratio of two turns of one round. */
#ifndef GP_ROUNDS_H
#define GP_ROUNDS_H

#include "bench/timing/statistics.h"
#include "support/random.h"

enum { GP_MAX_CONTENDERS = 64 };

/* A set of contenders has a bit for each. */
typedef uint64_t gp_contenders;

GP_INLINE gp_contenders gp_only(size_t contender) {
    return (gp_contenders)1 << contender;
}

/* Returns the seconds that a unit of the work took, or 0 to retire the contender. */
typedef double gp_turn_fn(void *user, size_t contender);

typedef struct {
    size_t contenders;
    gp_contenders playing;
    size_t comparisons; /* that the intervals allow for */
    bool in_order;      /* no shuffling */

    size_t count, room;
    double *seconds; /* by round, then contender; 0 where it had no turn */
    double *scratch;
    gp_random random;
} gp_rounds;

gp_rounds gp_rounds_start(size_t contenders, size_t comparisons);
void gp_rounds_release(gp_rounds *rounds);

/* One more round. False if out of memory. */
bool gp_rounds_play(gp_rounds *rounds, gp_turn_fn *turn, void *user);

/* All 0 if it had no turn. */
gp_quartiles gp_rounds_seconds(const gp_rounds *rounds, size_t contender);

/* Its speed over the rival's, in the rounds that both played. The median is 0 if there are none. */
gp_ratio gp_rounds_ratio(const gp_rounds *rounds, size_t contender, size_t rival);

/* Of a set that is not empty: the fastest, and all that the rule does not find slower than it. */
size_t gp_rounds_fastest(const gp_rounds *rounds, gp_contenders among);
gp_contenders gp_rounds_winners(const gp_rounds *rounds, gp_contenders among);

/* Where one must be taken: the last of the set that is as good as the fastest. A tie that is only
 * noise is not enough, as the median is still the best guess. */
size_t gp_rounds_choice(const gp_rounds *rounds, gp_contenders among);

#endif
