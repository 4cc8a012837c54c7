#include "bench/timing/rounds.h"

#include <math.h>
#include <stdlib.h>

gp_rounds gp_rounds_start(size_t contenders, size_t comparisons) {
    static uint64_t started; /* so that no two contests share their orders */
    return (gp_rounds){.contenders = contenders,
                       .playing = UINT64_MAX >> (GP_MAX_CONTENDERS - contenders),
                       .comparisons = comparisons ? comparisons : 1,
                       .random = {started++}};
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
    double *grown = reallocarray(rounds->seconds, room, (rounds->contenders + 1) * sizeof *grown);
    if (grown) {
        rounds->seconds = grown;
        rounds->scratch = grown + room * rounds->contenders;
        rounds->room = room;
    }
    return grown != NULL;
}

bool gp_rounds_play(gp_rounds *rounds, gp_turn_fn *turn, void *user) {
    if (!make_room(rounds)) {
        return false;
    }
    size_t order[GP_MAX_CONTENDERS] = {0};
    for (size_t i = 0; i < rounds->contenders; i++) {
        const size_t place = rounds->in_order ? i : (size_t)gp_up_to(&rounds->random, i);
        order[i] = order[place];
        order[place] = i;
    }
    double *seconds = rounds->seconds + rounds->count * rounds->contenders;
    for (size_t i = 0; i < rounds->contenders; i++) {
        const size_t who = order[i];
        seconds[who] = rounds->playing & gp_only(who) ? turn(user, who) : 0;
        rounds->playing &= seconds[who] > 0 ? UINT64_MAX : ~gp_only(who);
    }
    rounds->count++;
    return true;
}

gp_quartiles gp_rounds_seconds(const gp_rounds *rounds, size_t contender) {
    size_t turns = 0;
    for (size_t round = 0; round < rounds->count; round++) {
        const double seconds = rounds->seconds[round * rounds->contenders + contender];
        if (seconds > 0) {
            rounds->scratch[turns++] = seconds;
        }
    }
    return turns ? gp_quartiles_of(rounds->scratch, turns) : (gp_quartiles){0};
}

gp_ratio gp_rounds_ratio(const gp_rounds *rounds, size_t contender, size_t rival) {
    size_t pairs = 0;
    for (size_t round = 0; round < rounds->count; round++) {
        const double *seconds = rounds->seconds + round * rounds->contenders;
        if (seconds[contender] > 0 && seconds[rival] > 0) {
            rounds->scratch[pairs++] = seconds[rival] / seconds[contender];
        }
    }
    return pairs ? gp_ratio_of(rounds->scratch, pairs, rounds->comparisons)
                 : (gp_ratio){.high = INFINITY};
}

size_t gp_rounds_fastest(const gp_rounds *rounds, gp_contenders among) {
    size_t fastest = (size_t)__builtin_ctzll(among);
    for (size_t i = fastest + 1; i < rounds->contenders; i++) {
        if (among & gp_only(i) && gp_rounds_ratio(rounds, i, fastest).median > 1) {
            fastest = i;
        }
    }
    return fastest;
}

gp_contenders gp_rounds_winners(const gp_rounds *rounds, gp_contenders among) {
    const size_t fastest = gp_rounds_fastest(rounds, among);
    gp_contenders winners = 0;
    for (size_t i = 0; i < rounds->contenders; i++) {
        if (gp_judge(gp_rounds_ratio(rounds, i, fastest), GP_LEAST_DIFFERENCE) != GP_SLOWER) {
            winners |= gp_only(i);
        }
    }
    return winners & among;
}

size_t gp_rounds_choice(const gp_rounds *rounds, gp_contenders among) {
    const size_t fastest = gp_rounds_fastest(rounds, among);
    size_t choice = fastest;
    for (size_t i = fastest + 1; i < rounds->contenders; i++) {
        if (among & gp_only(i) &&
            gp_rounds_ratio(rounds, i, fastest).median * (1 + GP_LEAST_DIFFERENCE) >= 1) {
            choice = i;
        }
    }
    return choice;
}
