#include "verify/supervisor/worker.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static const struct timespec TICK = {.tv_nsec = 100000000};

void *gp_new_shared(size_t bytes) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void gp_free_shared(void *memory, size_t bytes) {
    if (memory) {
        munmap(memory, bytes);
    }
}

static void await_unless_ignored(sigset_t *awaited, int number) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
        sigaddset(awaited, number);
    }
}

bool gp_supervisor_init(gp_supervisor *supervisor, size_t workers, double hang_seconds) {
    *supervisor = (gp_supervisor){.workers = calloc(workers, sizeof(gp_worker)),
                                  .count = workers,
                                  .hang_seconds = hang_seconds};
    signal(SIGCHLD, SIG_DFL); /* if inherited as ignored, no status would come back */
    sigemptyset(&supervisor->awaited);
    sigaddset(&supervisor->awaited, SIGCHLD);
    await_unless_ignored(&supervisor->awaited, SIGINT);
    await_unless_ignored(&supervisor->awaited, SIGTERM);
    sigprocmask(SIG_BLOCK, &supervisor->awaited, &supervisor->blocked_before);
    return supervisor->workers != NULL;
}

void gp_supervisor_release(gp_supervisor *supervisor) {
    sigprocmask(SIG_SETMASK, &supervisor->blocked_before, NULL);
    free(supervisor->workers);
}

bool gp_start_worker(gp_supervisor *supervisor, size_t index, gp_work_fn *work, void *user) {
    gp_worker_page *page = gp_new_shared(sizeof *page);
    if (!page) {
        return false;
    }
    page->thread = page->cpu = -1;
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        sigprocmask(SIG_SETMASK, &supervisor->blocked_before, NULL);
        gp_be_worker(page, parent, work, user);
    }
    if (process < 0) {
        gp_free_shared(page, sizeof *page);
        return false;
    }
    supervisor->workers[index] =
        (gp_worker){.process = process, .page = page, .hang_seconds = supervisor->hang_seconds};
    supervisor->running++;
    return true;
}

void gp_limit_patience(gp_supervisor *supervisor, size_t index, double hang_seconds) {
    if (hang_seconds < supervisor->hang_seconds) {
        supervisor->workers[index].hang_seconds = hang_seconds;
    }
}

void gp_signal_workers(const gp_supervisor *supervisor, int signal_number) {
    for (size_t i = 0; i < supervisor->count; i++) {
        if (supervisor->workers[i].process) {
            kill(supervisor->workers[i].process, signal_number);
            kill(supervisor->workers[i].process, SIGCONT);
        }
    }
}

/* False if the time ran out first. */
static bool take_signal(gp_supervisor *supervisor, const struct timespec *patience) {
    const int caught = sigtimedwait(&supervisor->awaited, NULL, patience);
    if (caught == SIGINT || caught == SIGTERM) {
        supervisor->interrupt = caught;
        gp_signal_workers(supervisor, caught);
    }
    return caught > 0 || errno != EAGAIN;
}

static bool collect(gp_supervisor *supervisor, size_t index, gp_ending *ending) {
    gp_worker *worker = &supervisor->workers[index];
    int status;
    if (!worker->process || waitpid(worker->process, &status, WNOHANG) <= 0) {
        return false;
    }
    worker->process = 0;
    supervisor->running--;
    gp_explain_ending(worker, status, ending);
    ending->worker = index;
    gp_free_shared(worker->page, sizeof *worker->page);
    /* A signal to the whole group may have ended the worker first. */
    while (take_signal(supervisor, &(struct timespec){0})) {
    }
    return true;
}

void gp_await_worker(gp_supervisor *supervisor, size_t index, gp_ending *ending) {
    for (;;) {
        for (size_t i = 0; i < supervisor->count; i++) {
            if ((index == GP_ANY_WORKER || i == index) && collect(supervisor, i, ending)) {
                return;
            }
        }
        const bool ticked = !take_signal(supervisor, &TICK);
        for (size_t i = 0; ticked && i < supervisor->count; i++) {
            if (supervisor->workers[i].process) {
                gp_watch_worker(&supervisor->workers[i], (double)TICK.tv_nsec * 1e-9);
            }
        }
    }
}

void gp_supervise(gp_work_fn *work, void *user, double hang_seconds, gp_ending *ending) {
    gp_supervisor supervisor;
    const bool started = gp_supervisor_init(&supervisor, 1, hang_seconds) &&
                         gp_start_worker(&supervisor, 0, work, user);
    if (started) {
        gp_await_worker(&supervisor, 0, ending);
        ending->interrupt = supervisor.interrupt;
    } else {
        fprintf(stderr,
                "graypath: cannot start a worker, so a crash or a hang will not be reported: %s\n",
                strerror(errno));
    }
    gp_supervisor_release(&supervisor);
    if (!started) {
        *ending = (gp_ending){.status = work(user)};
    }
}
