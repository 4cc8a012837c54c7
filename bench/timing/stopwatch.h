/* The warm-up; and turns timed by the clock alone, for those who write no Google Benchmark report.
 */
#ifndef GP_STOPWATCH_H
#define GP_STOPWATCH_H

#include "bench/timing/rounds.h"

typedef void gp_run_fn(void *user, size_t subject, uint64_t calls);

/* Runs the subject, untimed, for at least 2 ms and `least_calls`. What ran before leaves its mark
 * for that long: after 512-bit code, some cores keep a lower clock. */
void gp_warm_up(gp_run_fn *run, void *user, size_t subject, uint64_t least_calls);

typedef struct {
    gp_run_fn *run;
    void *user;
    double turn_seconds;
    uint64_t warming_calls;          /* at least, before each turn */
    uint64_t calls[GP_MAX_SUBJECTS]; /* in a turn; found during the first */
} gp_stopwatch;

/* Each takes a gp_stopwatch, and returns the seconds of one call. The first warms the subject up.
 * The second warms only the caches, for one whose code has been running. */
gp_turn_fn gp_stopwatch_turn, gp_stopwatch_next_turn;

#endif
