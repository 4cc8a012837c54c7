#include "bench/tune/race.h"
#include "bench/timing/stopwatch.h"
#include "support/clock.h"

enum { FEWEST_ROUNDS = 3, FIRST_ROUNDS = 7, MOST_ROUNDS = 41 };
static const double TURN_SECONDS = 50e-6;
static const double FIRST_SECONDS = 0.3; /* at most, for the first rounds */
static const double MORE_SECONDS = 0.02;
static const double OUT_OF_REACH = 0.75;

static void run_subject(void *user, size_t contender, uint64_t calls) {
    static size_t windows; /* so that no race begins where the last one has warmed the caches */
    const gp_race *race = user;
    const gp_subject *subject = &race->subjects[contender];
    const gp_function function = {race->workload, race->batch.wide, GP_BATCH};
    gp_batch batch = race->batch;
    switch (race->course) {
    case GP_WHOLE_BATCH: gp_repeat_call(subject, function, &batch, calls); break;
    case GP_MIXED_LENGTHS:
        for (size_t quarters = 2; quarters <= 4; quarters++) {
            batch = race->batch;
            batch.count = gp_min_size((race->batch.count + 1) * quarters / 4, race->batch.count);
            gp_repeat_call(subject, function, &batch, calls);
        }
        break;
    default:
        for (; calls > 0; calls--) {
            const size_t offset = windows++ % (race->batch.count / GP_WINDOW) * GP_WINDOW;
            batch = gp_batch_slice(&race->batch, race->workload, offset, GP_WINDOW);
            gp_repeat_call(subject, function, &batch, 1);
        }
    }
}

static void retire_laggards(gp_rounds *rounds) {
    const size_t fastest = gp_rounds_fastest(rounds, rounds->playing);
    for (size_t i = 0; i < rounds->contenders; i++) {
        if (gp_rounds_ratio(rounds, i, fastest).high < OUT_OF_REACH) {
            rounds->playing &= ~gp_only(i);
        }
    }
}

bool gp_run_race(const gp_race *race, gp_rounds *rounds) {
    gp_race copy = *race;
    gp_stopwatch watch = {.run = run_subject,
                          .user = &copy,
                          .turn_seconds = TURN_SECONDS,
                          .warming_calls = race->evicts ? gp_warming_calls(race->batch.count) : 1};
    /* Each choice stands alone: a wrong one costs only what the noise hid. */
    *rounds = gp_rounds_start(gp_bit_length(race->entered), 1);
    rounds->playing = race->entered;
    double deadline = gp_now() + FIRST_SECONDS;
    while (rounds->count < FEWEST_ROUNDS ||
           (rounds->count < MOST_ROUNDS && __builtin_popcountll(rounds->playing) > 1 &&
            gp_now() < deadline)) {
        if (!gp_rounds_play(rounds, gp_stopwatch_turn, &watch)) {
            return false;
        }
        if (rounds->count % FIRST_ROUNDS == 0) {
            retire_laggards(rounds);
        }
        deadline = rounds->count == FIRST_ROUNDS ? gp_now() + MORE_SECONDS : deadline;
    }
    return true;
}
