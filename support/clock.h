#ifndef GP_CLOCK_H
#define GP_CLOCK_H

/* Seconds on a clock that never jumps. */
double gp_now(void);

/* The time that a process has run for, less that in which it was suspended. Waiting for a CPU
 * counts. */
typedef struct {
    double seconds, cpu_seconds;
    double last_now, last_cpu, last_waiting;
} gp_run_clock;

/* Takes over SIGCONT, so a process may have one such clock. */
gp_run_clock gp_start_run_clock(void);

/* Returns its seconds. Call it often: of a stretch with a suspension, only the CPU time counts. */
double gp_advance_run_clock(gp_run_clock *clock);

#endif
