/* The rounds of a contest: in each, every subject has one turn, in shuffled order. A slow spell
 * of the machine then falls on all alike, and cancels in the ratio of two turns of one round. */
#ifndef GP_ROUNDS_H
#define GP_ROUNDS_H

#include "bench/timing/statistics.h"
#include "support/random.h"

enum { GP_MAX_SUBJECTS = 64 };

/* A set of subjects has a bit for each. */
typedef uint64_t gp_subject_set;

GP_INLINE gp_subject_set gp_only(size_t subject) {
    return (gp_subject_set)1 << subject;
}

/* Returns the seconds that a unit of the work took, or 0 if the subject cannot go on. */
typedef double gp_turn_fn(void *user, size_t subject);

typedef struct {
    size_t subjects;
    gp_subject_set playing;
    gp_subject_set checked;    /* for whom the coming round may be the last */
    gp_subject_set far_behind; /* stopped as slower, with too few rounds for bounds */
    size_t comparisons;        /* that the bounds allow for */
    bool in_order;             /* no shuffling */

    size_t count, room;
    double *seconds; /* by round, then subject; 0 where it had no turn */
    double *scratch;
    double spent; /* seconds, on all the rounds */
    uint64_t seed;
} gp_rounds;

gp_rounds gp_rounds_start(size_t subjects, size_t comparisons);
void gp_rounds_release(gp_rounds *rounds);

/* Of all the subjects in the coming round. */
void gp_rounds_order(const gp_rounds *rounds, size_t order[GP_MAX_SUBJECTS]);

/* Each of these adds a round, and is false if out of memory. The first is given what a gp_turn_fn
 * returned for each subject that is playing. */
bool gp_rounds_add(gp_rounds *rounds, const double *seconds, double spent);
bool gp_rounds_play(gp_rounds *rounds, gp_turn_fn *turn, void *user);

/* All 0 if it had no turn. */
gp_quartiles gp_rounds_seconds(const gp_rounds *rounds, size_t subject);

/* Its fast rounds' rate over its slow rounds', if they fall into two groups; otherwise 0. */
double gp_rounds_two_groups(const gp_rounds *rounds, size_t subject);

/* Its speed over the other's, in the rounds that both played. The median is 0 if there are none. */
gp_ratio gp_rounds_ratio(const gp_rounds *rounds, size_t subject, size_t other);

/* Of a set that is not empty: the fastest, and all that the rule does not find slower than it. */
size_t gp_rounds_fastest(const gp_rounds *rounds, gp_subject_set among);
gp_subject_set gp_rounds_winners(const gp_rounds *rounds, gp_subject_set among);

/* Those of the set that are known to be within the threshold of `subject`, and it too. */
gp_subject_set gp_rounds_tied(const gp_rounds *rounds, gp_subject_set among, size_t subject);

/* Where one must be taken: the last of the set that is as good as the fastest. To be undecided
 * is not enough, as the median is still the best guess. */
size_t gp_rounds_choice(const gp_rounds *rounds, gp_subject_set among);

#endif
