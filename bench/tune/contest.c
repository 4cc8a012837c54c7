#include "bench/tune/contest.h"
#include "bench/timing/stopping.h"
#include "bench/timing/stopwatch.h"
#include "support/clock.h"
#include "verify/subject/repeat.h"

#include <string.h>

static const double TURN_SECONDS = 50e-6;
static const double SECONDS = 0.015, PATIENCE = 0.3; /* for each contest; see gp_stopping_rule */

static void run_subject(void *user, size_t index, uint64_t calls) {
    static size_t windows; /* so that no contest begins where the last one has warmed the caches */
    const gp_tuning_contest *contest = user;
    const gp_subject *subject = &contest->subjects[index];
    const gp_function function = {contest->workload, contest->batch.wide, GP_BATCH};
    gp_batch batch = contest->batch;
    switch (contest->course) {
    case GP_WHOLE_BATCH: gp_repeat_call(subject, function, &batch, calls); break;
    case GP_MIXED_LENGTHS:
        for (size_t quarters = 2; quarters <= 4; quarters++) {
            batch = contest->batch;
            batch.count =
                gp_min_size((contest->batch.count + 1) * quarters / 4, contest->batch.count);
            gp_repeat_call(subject, function, &batch, calls);
        }
        break;
    default:
        for (; calls > 0; calls--) {
            const size_t offset = windows++ % (contest->batch.count / GP_WINDOW) * GP_WINDOW;
            batch = gp_batch_slice(&contest->batch, contest->workload, offset, GP_WINDOW);
            gp_repeat_call(subject, function, &batch, 1);
        }
    }
}

/* A warm-up undoes what another kernel's instructions did to the core, so it is needed whenever the
 * kernel changes, and only then. Within a kernel the batches grow, and with them the vectors: a
 * core slows down for wider ones at once, and only takes long to recover. */
static double take_turn(gp_stopwatch *watch, size_t index, const char **running) {
    const char *kernel = ((const gp_tuning_contest *)watch->user)->subjects[index].id.name;
    const bool changed = strcmp(kernel, *running) != 0;
    *running = kernel;
    return changed ? gp_stopwatch_turn(watch, index) : gp_stopwatch_next_turn(watch, index);
}

bool gp_run_contests(const gp_tuning_contest *contests, size_t count, gp_rounds *rounds) {
    gp_tuning_contest copies[GP_MOST_IN_SERIES];
    gp_stopwatch watches[GP_MOST_IN_SERIES];
    for (size_t c = 0; c < count; c++) {
        copies[c] = contests[c];
        watches[c] = (gp_stopwatch){
            .run = run_subject,
            .user = &copies[c],
            .turn_seconds = TURN_SECONDS,
            .warming_calls = contests[c].evicts ? gp_warming_calls(contests[c].batch.count) : 1};
        /* Each choice stands alone: a wrong one costs only what the noise hid. */
        rounds[c] = gp_rounds_start(gp_bit_length(contests[c].entered), GP_LOOKS);
        rounds[c].playing = contests[c].entered;
    }
    const gp_stopping_rule rule = {.judged = UINT64_MAX,
                                   .threshold = GP_LEAST_DIFFERENCE,
                                   .seconds = contests->seconds > 0 ? contests->seconds
                                                                    : SECONDS * (double)count,
                                   .patience = PATIENCE * (double)count + contests->seconds};
    const char *running = "";
    for (;;) {
        const gp_rounds *open = NULL;
        for (size_t c = 0; c < count; c++) {
            open = gp_plan_round(&rounds[c], &rule) ? &rounds[c] : open;
        }
        if (!open) {
            return true;
        }
        size_t order[GP_MAX_SUBJECTS] = {0};
        double seconds[GP_MOST_IN_SERIES][GP_MAX_SUBJECTS] = {0};
        const double start = gp_now();
        gp_rounds_order(open, order);
        for (size_t i = 0; i < open->subjects; i++) {
            for (size_t c = 0; c < count; c++) {
                if (rounds[c].playing & gp_only(order[i])) {
                    seconds[c][order[i]] = take_turn(&watches[c], order[i], &running);
                }
            }
        }
        const double spent = gp_now() - start;
        for (size_t c = 0; c < count; c++) {
            if (rounds[c].playing && !gp_rounds_add(&rounds[c], seconds[c], spent)) {
                return false;
            }
        }
    }
}
