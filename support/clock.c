#include "support/clock.h"

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A frozen container gets no signal: it only shows as a gap, with no running and no waiting. */
static const double LEAST_FREEZE = 0.5;
static const double LEAST_WAIT = 0.001; /* that is worth reading a file for */

static volatile sig_atomic_t resumed;

static double read_clock(clockid_t id) {
    struct timespec now;
    clock_gettime(id, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double gp_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

/* The seconds that this thread has waited for a CPU; 0 if the system does not say. */
static double read_waiting(void) {
    char ran[32];
    char waited[32];
    FILE *file = fopen("/proc/thread-self/schedstat", "re");
    if (file) {
        const bool read = fscanf(file, "%31s %31s", ran, waited) == 2;
        fclose(file);
        return read ? strtod(waited, NULL) * 1e-9 : 0;
    }
    return 0;
}

static void note_resumption(int number) {
    (void)number;
    resumed = 1;
}

gp_run_clock gp_start_run_clock(void) {
    sigaction(SIGCONT, &(struct sigaction){.sa_handler = note_resumption, .sa_flags = SA_RESTART},
              NULL);
    return (gp_run_clock){.last_now = gp_now(),
                          .last_cpu = read_clock(CLOCK_PROCESS_CPUTIME_ID),
                          .last_waiting = read_waiting()};
}

double gp_advance_run_clock(gp_run_clock *clock) {
    const double passed = gp_now() - clock->last_now;
    const double used = read_clock(CLOCK_PROCESS_CPUTIME_ID) - clock->last_cpu;
    clock->last_now += passed;
    clock->last_cpu += used;
    clock->cpu_seconds += used;
    double awake = passed;
    if (resumed || passed - used > LEAST_WAIT) {
        const double waited = read_waiting() - clock->last_waiting;
        clock->last_waiting += waited;
        if (resumed || passed - used - waited > LEAST_FREEZE) {
            resumed = 0;
            clock->last_now = gp_now(); /* the signal may have come after the first reading */
            awake = used < passed ? used : passed;
        }
    }
    return clock->seconds += awake;
}
