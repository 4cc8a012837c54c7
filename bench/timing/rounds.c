#include "bench/timing/rounds.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>

gp_rounds gp_rounds_start(size_t subjects, size_t comparisons) {
    static uint64_t started; /* so that no two contests share their orders */
    return (gp_rounds){.subjects = subjects,
                       .playing = UINT64_MAX >> (GP_MAX_SUBJECTS - subjects),
                       .comparisons = comparisons ? comparisons : 1,
                       .seed = started++ << 32};
}

void gp_rounds_release(gp_rounds *rounds) {
    free(rounds->seconds);
    rounds->seconds = rounds->scratch = NULL;
}

static bool make_room(gp_rounds *rounds) {
    if (rounds->count < rounds->room) {
        return true;
    }
    const size_t room = 2 * rounds->room + 64;
    double *grown = reallocarray(rounds->seconds, room, (rounds->subjects + 1) * sizeof *grown);
    if (grown) {
        rounds->seconds = grown;
        rounds->scratch = grown + room * rounds->subjects;
        rounds->room = room;
    }
    return grown != NULL;
}

void gp_rounds_order(const gp_rounds *rounds, size_t order[GP_MAX_SUBJECTS]) {
    gp_random random = {rounds->seed + rounds->count};
    for (size_t i = 0; i < rounds->subjects; i++) {
        const size_t place = rounds->in_order ? i : (size_t)gp_up_to(&random, i);
        order[i] = place < i ? order[place] : i;
        order[place] = i;
    }
}

bool gp_rounds_add(gp_rounds *rounds, const double *seconds, double spent) {
    if (!make_room(rounds)) {
        return false;
    }
    double *row = rounds->seconds + rounds->count++ * rounds->subjects;
    for (size_t i = 0; i < rounds->subjects; i++) {
        row[i] = rounds->playing & gp_only(i) ? seconds[i] : 0;
        rounds->playing &= row[i] > 0 ? UINT64_MAX : ~gp_only(i);
    }
    rounds->spent += spent;
    return true;
}

bool gp_rounds_play(gp_rounds *rounds, gp_turn_fn *turn, void *user) {
    size_t order[GP_MAX_SUBJECTS] = {0};
    double seconds[GP_MAX_SUBJECTS] = {0};
    const double start = gp_now();
    gp_rounds_order(rounds, order);
    for (size_t i = 0; i < rounds->subjects; i++) {
        seconds[order[i]] = rounds->playing & gp_only(order[i]) ? turn(user, order[i]) : 0;
    }
    return gp_rounds_add(rounds, seconds, gp_now() - start);
}

/* Puts the subject's seconds in `scratch`, and returns how many. */
static size_t gather(const gp_rounds *rounds, size_t subject) {
    size_t turns = 0;
    for (size_t round = 0; round < rounds->count; round++) {
        const double seconds = rounds->seconds[round * rounds->subjects + subject];
        if (seconds > 0) {
            rounds->scratch[turns++] = seconds;
        }
    }
    return turns;
}

gp_quartiles gp_rounds_seconds(const gp_rounds *rounds, size_t subject) {
    const size_t turns = gather(rounds, subject);
    return turns ? gp_quartiles_of(rounds->scratch, turns) : (gp_quartiles){0};
}

double gp_rounds_two_groups(const gp_rounds *rounds, size_t subject) {
    const size_t turns = gather(rounds, subject);
    return turns ? gp_two_groups(rounds->scratch, turns) : 0;
}

gp_ratio gp_rounds_ratio(const gp_rounds *rounds, size_t subject, size_t other) {
    size_t pairs = 0;
    for (size_t round = 0; round < rounds->count; round++) {
        const double *seconds = rounds->seconds + round * rounds->subjects;
        if (seconds[subject] > 0 && seconds[other] > 0) {
            rounds->scratch[pairs++] = seconds[other] / seconds[subject];
        }
    }
    return pairs ? gp_ratio_of(rounds->scratch, pairs, rounds->comparisons)
                 : (gp_ratio){.high = INFINITY};
}

size_t gp_rounds_fastest(const gp_rounds *rounds, gp_subject_set among) {
    size_t fastest = (size_t)__builtin_ctzll(among);
    for (size_t i = fastest + 1; i < rounds->subjects; i++) {
        if (among & gp_only(i) && gp_rounds_ratio(rounds, i, fastest).median > 1) {
            fastest = i;
        }
    }
    return fastest;
}

gp_subject_set gp_rounds_winners(const gp_rounds *rounds, gp_subject_set among) {
    const size_t fastest = gp_rounds_fastest(rounds, among);
    gp_subject_set winners = 0;
    for (size_t i = 0; i < rounds->subjects; i++) {
        if (gp_judge(gp_rounds_ratio(rounds, i, fastest), GP_LEAST_DIFFERENCE) != GP_SLOWER) {
            winners |= gp_only(i);
        }
    }
    return winners & among & ~(rounds->far_behind & ~gp_only(fastest));
}

gp_subject_set gp_rounds_tied(const gp_rounds *rounds, gp_subject_set among, size_t subject) {
    gp_subject_set tied = gp_only(subject);
    for (size_t i = 0; i < rounds->subjects; i++) {
        tied |=
            gp_is_tie(gp_rounds_ratio(rounds, i, subject), GP_LEAST_DIFFERENCE) ? gp_only(i) : 0;
    }
    return tied & among;
}

size_t gp_rounds_choice(const gp_rounds *rounds, gp_subject_set among) {
    const size_t fastest = gp_rounds_fastest(rounds, among);
    size_t choice = fastest;
    for (size_t i = fastest + 1; i < rounds->subjects; i++) {
        if (among & gp_only(i) &&
            gp_rounds_ratio(rounds, i, fastest).median * (1 + GP_LEAST_DIFFERENCE) >= 1) {
            choice = i;
        }
    }
    return choice;
}
