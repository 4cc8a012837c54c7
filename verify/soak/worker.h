/* One pinned process of a soak: it goes round all the blocks, or repeats one. */
#ifndef GP_SOAK_WORKER_H
#define GP_SOAK_WORKER_H

#include "support/clock.h"
#include "verify/soak/log.h"
#include "verify/soak/soak.h"
#include "verify/supervisor/supervisor.h"

/* What every process of a run knows. */
typedef struct {
    const gp_soak_options *options;
    gp_answers answers;
    gp_log log;
    gp_supervisor supervisor; /* of a worker for each CPU, and then a spare */
} gp_soak_run;

/* Belongs in memory that the parent shares, and reads once the worker has ended, which may be at
 * any instruction. The parent sets the first part, and the rest to zero. */
typedef struct {
    const gp_soak_run *run;
    int cpu;
    double seconds;
    bool repeats; /* runs `block` alone, for that much CPU time */
    gp_soak_block block;

    _Atomic uint64_t points, points_past_cache;
    gp_run_clock clock;
    gp_ending_kind outcome;
    gp_fault fault;
    gp_error error;
} gp_soak_worker;

/* The kernels that take a path's blocks. */
unsigned gp_soak_kernels(const gp_soak_options *options, gp_path_options path);

/* Takes a gp_soak_worker. */
gp_work_fn gp_be_soak_worker;

/* GP_WORKER_FINISHED means that it passed. Otherwise this sets worker->error. */
gp_ending_kind gp_judge_soak_worker(gp_soak_worker *worker, const gp_ending *ending);

#endif
