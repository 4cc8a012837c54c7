#include "bench/timing/stopwatch.h"
#include "support/clock.h"

#include <math.h>

static double time_calls(const gp_stopwatch *watch, size_t contender, uint64_t calls) {
    const double start = gp_now();
    watch->run(watch->user, contender, calls);
    return fmax(gp_now() - start, 1e-9);
}

/* An interruption can only lengthen a trial, so the shorter of two counts. */
static uint64_t calls_in_a_turn(const gp_stopwatch *watch, size_t contender) {
    for (uint64_t calls = 1;; calls *= 4) {
        const double first = time_calls(watch, contender, calls);
        const double seconds = fmin(first, time_calls(watch, contender, calls));
        if (seconds > watch->turn_seconds / 8) {
            return (uint64_t)((double)calls * watch->turn_seconds / seconds) + 1;
        }
    }
}

/* Close rivals make the same calls, or a noise with a period could favour one length of turn. */
static uint64_t matched(const gp_stopwatch *watch, uint64_t calls) {
    for (size_t rival = 0; rival < GP_MAX_CONTENDERS; rival++) {
        if (watch->calls[rival] < 2 * calls && calls < 2 * watch->calls[rival]) {
            return watch->calls[rival];
        }
    }
    return calls;
}

double gp_stopwatch_turn(void *user, size_t contender) {
    gp_stopwatch *watch = user;
    if (!watch->calls[contender]) {
        watch->calls[contender] = matched(watch, calls_in_a_turn(watch, contender));
    }
    const uint64_t calls = watch->calls[contender];
    watch->run(watch->user, contender, gp_max(calls / 4 + 1, watch->warming_calls));
    return time_calls(watch, contender, calls) / (double)calls;
}
