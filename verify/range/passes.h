/* Running the passes of a round on threads. */
#ifndef GP_PASSES_H
#define GP_PASSES_H

#include "verify/range/generate.h"

/* Of every GP_SHARING_PERIOD pieces from the start of the shard, a threaded kernel shares the first
 * GP_SHARED_PIECES among all threads. Such calls are several times slower than the same threads
 * working apart, and on busy cores each may wait for a time slice. */
enum { GP_SHARED_PIECES = 256, GP_SHARING_PERIOD = 64 * GP_SHARED_PIECES };

/* What a thread keeps from round to round. */
typedef struct {
    gp_buffers buffers;
    gp_checker checker;
} gp_pass_thread;

typedef struct {
    int threads;
    bool pins; /* each thread to a CPU of its own */
    gp_pass_thread *own;
    gp_buffers shared;
} gp_pass_runner;

/* Release it even if this fails. */
bool gp_pass_runner_init(gp_pass_runner *runner, int threads, gp_error *error);
void gp_pass_runner_release(gp_pass_runner *runner);

/* Each piece goes through the passes in their order. */
void gp_run_passes(gp_pass_runner *runner, gp_round *round, gp_pass *passes, size_t count);

/* Holds one piece to `scalar` on every thread, to find a fault that only one of them has. A
 * scattered pass takes it even if it is of the other width, so that the shortest run meets both. */
void gp_audit_passes(gp_pass_runner *runner, gp_round *round, const gp_pass *passes, size_t count,
                     size_t piece);

#endif
