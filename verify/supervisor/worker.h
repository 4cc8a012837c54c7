/* What the supervisor knows of one worker. */
#ifndef GP_WORKER_H
#define GP_WORKER_H

#include "verify/supervisor/supervisor.h"

#include <sys/types.h>

/* In shared memory. The parent reads it at any moment, and the worker may end at any. */
typedef struct {
    gp_notes notes;
    atomic_bool finished; /* its work gave `status`, which a leak checker may yet overrule */
    int status;
    volatile sig_atomic_t thread, cpu;    /* of a crash or an exit; -1 if none was seen */
    volatile sig_atomic_t crash_was_sent; /* by another process, as with kill -SEGV */
    volatile sig_atomic_t crash_code;
    const void *volatile crash_address;
} gp_worker_page;

typedef struct gp_worker {
    pid_t process; /* 0 unless it is running */
    gp_worker_page *page;
    double hang_seconds;
    uint64_t steps;             /* of all its threads, at the last look */
    double cpu_seconds, waited; /* then; and for how long it has made no step */
    bool hung;
} gp_worker;

/* Runs in the new process, and ends it. */
_Noreturn void gp_be_worker(gp_worker_page *page, pid_t parent, gp_work_fn *work, void *user);

/* To be called once in each `tick` of seconds. Kills a worker that has hung. */
void gp_watch_worker(gp_worker *worker, double tick);

/* From its wait status. */
void gp_explain_ending(const gp_worker *worker, int status, gp_ending *ending);

#endif
