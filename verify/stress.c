/* The worker processes of a stress run, and the parent that watches them. */
#include "verify/stress_case.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The slowest case takes well under a second, so one that lasts this long has hung. */
enum { HANG_SECONDS = 120 };

/* In memory that the parent shares, and reads once the worker has ended. */
typedef struct {
    pid_t process;
    uint64_t number;
    gp_stress_case drawn;
    gp_stress_coverage coverage;
    gp_error error;
} worker;

typedef struct {
    atomic_bool stop;
    worker workers[GRAYPATH_MAX_THREADS];
} crew;

static gp_stress_outcome work(const gp_stress_options *options, crew *shared, int index,
                              double deadline) {
    worker *self = &shared->workers[index];
    gp_rig rig;
    if (!gp_rig_init(&rig, GP_MAX_STRESS_COUNT)) {
        gp_fail(&self->error, "out of memory");
        return GP_STRESS_ERROR;
    }
    const pid_t parent = getppid();
    self->number = options->replay ? options->only_case : (uint64_t)index;
    for (;; self->number += (uint64_t)options->workers) {
        alarm(HANG_SECONDS);
        const gp_stress_outcome outcome = gp_run_stress_case(
            options, self->number, &rig, &self->drawn, &self->coverage, &self->error);
        if (outcome != GP_STRESS_PASSED || options->replay || gp_now() >= deadline ||
            atomic_load(&shared->stop) || getppid() != parent) {
            return outcome;
        }
    }
}

static gp_stress_outcome judge(const gp_stress_options *options, const worker *ended, int status,
                               gp_error *error) {
    if (WIFSIGNALED(status)) {
        gp_fail(error, "kernel %s %s: %s", graypath_kernel_name((size_t)ended->drawn.kernel),
                WTERMSIG(status) == SIGALRM ? "hung" : "crashed", strsignal(WTERMSIG(status)));
    } else if (WEXITSTATUS(status) == GP_STRESS_PASSED) {
        return GP_STRESS_PASSED;
    } else if (!ended->error.text[0]) {
        gp_fail(error, "a worker exited with status %d", WEXITSTATUS(status));
    } else {
        *error = ended->error;
        if (WEXITSTATUS(status) == GP_STRESS_ERROR) {
            return GP_STRESS_ERROR;
        }
    }
    gp_append_stress_case(error, options, ended->number, &ended->drawn);
    return GP_STRESS_FAILED;
}

static void add_counts(uint64_t *sum, const uint64_t *more, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sum[i] += more[i];
    }
}

static void add_coverage(gp_stress_coverage *sum, const gp_stress_coverage *more) {
    sum->cases += more->cases;
    sum->points += more->points;
    sum->wide += more->wide;
    sum->threaded += more->threaded;
    add_counts(sum->by_kernel, more->by_kernel, GP_LENGTH(sum->by_kernel));
    add_counts(sum->by_workload, more->by_workload, GP_LENGTH(sum->by_workload));
    add_counts(sum->by_class, more->by_class, GP_LENGTH(sum->by_class));
    add_counts(sum->properties, more->properties, GP_LENGTH(sum->properties));
}

gp_stress_outcome gp_stress(const gp_stress_options *options, gp_stress_coverage *coverage,
                            gp_error *error) {
    *coverage = (gp_stress_coverage){0};
    crew *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        gp_fail(error, "out of memory");
        return GP_STRESS_ERROR;
    }
    signal(SIGCHLD, SIG_DFL); /* if inherited as ignored, no status would come back */
    const double deadline = gp_now() + options->seconds;
    gp_stress_outcome outcome = GP_STRESS_PASSED;
    int started = 0;
    for (; started < (options->replay ? 1 : options->workers); started++) {
        const pid_t process = fork();
        if (process == 0) {
            _exit((int)work(options, shared, started, deadline));
        }
        if (process < 0) {
            gp_fail(error, "cannot start a worker: %s", strerror(errno));
            outcome = GP_STRESS_ERROR;
            break;
        }
        shared->workers[started].process = process;
    }
    for (;;) {
        atomic_store(&shared->stop, outcome != GP_STRESS_PASSED);
        int status;
        const pid_t process = wait(&status);
        if (process < 0 && errno != EINTR) {
            break;
        }
        for (const worker *ended = shared->workers; ended < shared->workers + started; ended++) {
            if (ended->process == process) {
                add_coverage(coverage, &ended->coverage);
                outcome =
                    outcome == GP_STRESS_PASSED ? judge(options, ended, status, error) : outcome;
            }
        }
    }
    munmap(shared, sizeof *shared);
    return outcome;
}
