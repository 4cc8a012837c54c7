/* Turns timed by the clock alone, for tune and compare, which write no Google Benchmark report. */
#ifndef GP_STOPWATCH_H
#define GP_STOPWATCH_H

#include "bench/timing/rounds.h"

typedef struct {
    void (*run)(void *user, size_t contender, uint64_t calls);
    void *user;
    double turn_seconds;
    uint64_t warming_calls;            /* at least, before each turn */
    uint64_t calls[GP_MAX_CONTENDERS]; /* in a turn; found during the first */
} gp_stopwatch;

/* Takes a gp_stopwatch. Warms the caches, and returns the seconds of one call. */
gp_turn_fn gp_stopwatch_turn;

#endif
