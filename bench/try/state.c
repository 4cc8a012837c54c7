#include "bench/try/state.h"

#include <sys/resource.h>
#include <unistd.h>

const size_t gp_try_sizes[] = {2048, 32768, GP_LONGEST_PLUGIN_CALL - GP_LONG_TAIL};

typedef struct {
    gp_work_fn *step;
    void *user;
} task;

static int work(void *user) {
    const task *given = user;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0}); /* the search for a short call crashes often */
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what a plug-in prints is no part of the report */
    return given->step(given->user);
}

void gp_run_try_step(gp_try_state *state, gp_work_fn *step, void *user, double hang_seconds,
                     gp_ending *ending) {
    if (state->interrupt) {
        *ending = (gp_ending){.kind = GP_WORKER_STOPPED};
    } else if (state->options.in_process) {
        *ending = (gp_ending){.status = step(user)};
    } else {
        gp_supervise(work, &(task){step, user}, hang_seconds, ending);
        state->interrupt = ending->interrupt;
    }
}
