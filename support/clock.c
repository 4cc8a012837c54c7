#include "support/clock.h"

#include <signal.h>
#include <time.h>

/* A frozen container gets no signal, only a gap. A CPU quota leaves none longer than this. */
static const double LONGEST_WAIT = 1;

static volatile sig_atomic_t resumed;

static double read_clock(clockid_t id) {
    struct timespec now;
    clock_gettime(id, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double gp_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

static void note_resumption(int number) {
    (void)number;
    resumed = 1;
}

gp_run_clock gp_start_run_clock(void) {
    sigaction(SIGCONT, &(struct sigaction){.sa_handler = note_resumption, .sa_flags = SA_RESTART},
              NULL);
    return (gp_run_clock){.last_now = gp_now(), .last_cpu = read_clock(CLOCK_PROCESS_CPUTIME_ID)};
}

double gp_advance_run_clock(gp_run_clock *clock) {
    const double passed = gp_now() - clock->last_now;
    const double used = read_clock(CLOCK_PROCESS_CPUTIME_ID) - clock->last_cpu;
    clock->last_now += passed;
    clock->last_cpu += used;
    if (resumed || passed - used > LONGEST_WAIT) {
        /* The signal may have come after the reading, so the clock is read again. */
        resumed = 0;
        clock->last_now = gp_now();
        clock->seconds += used < passed ? used : passed;
    } else {
        clock->seconds += passed;
    }
    clock->cpu_seconds += used;
    return clock->seconds;
}
