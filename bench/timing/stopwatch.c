#include "bench/timing/stopwatch.h"
#include "support/clock.h"

#include <math.h>

static const double WARM_UP_SECONDS = 2e-3;

void gp_warm_up(gp_run_fn *run, void *user, size_t subject, uint64_t least_calls) {
    const double start = gp_now();
    double passed = 0;
    for (uint64_t calls = gp_max(least_calls, 1); passed < WARM_UP_SECONDS;) {
        run(user, subject, calls);
        passed = gp_now() - start;
        calls *= passed < WARM_UP_SECONDS / 32 ? 2 : 1; /* so that little goes on the clock */
    }
}

static double time_calls(const gp_stopwatch *watch, size_t subject, uint64_t calls) {
    const double start = gp_now();
    watch->run(watch->user, subject, calls);
    return fmax(gp_now() - start, 1e-9);
}

/* An interruption can only lengthen a trial, so the shorter of two counts. */
static uint64_t calls_in_a_turn(const gp_stopwatch *watch, size_t subject) {
    for (uint64_t calls = 1;; calls *= 4) {
        const double first = time_calls(watch, subject, calls);
        const double seconds = fmin(first, time_calls(watch, subject, calls));
        if (seconds > watch->turn_seconds / 8) {
            return (uint64_t)((double)calls * watch->turn_seconds / seconds) + 1;
        }
    }
}

/* Close subjects make the same calls, or a noise with a period could favour one length of turn. */
static uint64_t matched(const gp_stopwatch *watch, uint64_t calls) {
    for (size_t other = 0; other < GP_MAX_SUBJECTS; other++) {
        if (watch->calls[other] < 2 * calls && calls < 2 * watch->calls[other]) {
            return watch->calls[other];
        }
    }
    return calls;
}

static double take_turn(gp_stopwatch *watch, size_t subject, bool warm_up) {
    if (!watch->calls[subject]) {
        watch->calls[subject] = matched(watch, calls_in_a_turn(watch, subject));
    }
    const uint64_t calls = watch->calls[subject];
    const uint64_t warming_calls = gp_max(calls / 4 + 1, watch->warming_calls);
    if (warm_up) {
        gp_warm_up(watch->run, watch->user, subject, warming_calls);
    } else {
        watch->run(watch->user, subject, warming_calls);
    }
    return time_calls(watch, subject, calls) / (double)calls;
}

double gp_stopwatch_turn(void *user, size_t subject) {
    return take_turn(user, subject, true);
}

double gp_stopwatch_next_turn(void *user, size_t subject) {
    return take_turn(user, subject, false);
}
