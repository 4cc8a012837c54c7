/* One worker of a stress run. Both structures are in memory that the parent shares. */
#ifndef GP_STRESS_WORKER_H
#define GP_STRESS_WORKER_H

#include "support/thread_start.h"
#include "verify/contract/path_set.h"
#include "verify/stress/case.h"

/* The first tickets are for the fixed list, a kernel and a path each; then one for each random
 * case. They are taken in order and every one that is taken is finished, so the first that fails is
 * the same for any number of workers. */
typedef struct {
    const gp_stress_options *options;
    gp_path_set paths;
    _Atomic uint64_t next_ticket;
    atomic_bool stop;
} gp_stress_queue;

/* The parent reads this once the worker has ended, which may be at any instruction. */
typedef struct {
    gp_stress_queue *queue;
    gp_threads threads;
    uint64_t ticket;
    gp_stress_case drawn;           /* of the fixed list, only the path and kernel */
    gp_stress_coverage coverage[2]; /* written in turn, so that one is always whole */
    atomic_int whole_coverage;
    gp_stress_outcome outcome;
    gp_fault fault;
    gp_error error;
} gp_stress_worker;

/* What a worker touches, at the most. */
enum { GP_STRESS_WORKER_BYTES = 40 << 20 };

/* Those of the plug-ins come first, and a replay has none. */
GP_INLINE uint64_t gp_plugin_tickets(const gp_stress_queue *queue) {
    return queue->options->replay ? 0 : GP_MAX_PLUGINS * GP_MOST_PATHS;
}

GP_INLINE uint64_t gp_fixed_tickets(const gp_stress_queue *queue) {
    return gp_plugin_tickets(queue) + (uint64_t)queue->paths.count * GP_MAX_KERNELS;
}

/* The processes and threads that one worker takes. */
int gp_stress_worker_tasks(const gp_stress_options *options);

/* Takes a gp_stress_worker. */
int gp_be_stress_worker(void *user);

#endif
