/* Runs work in processes of its own, so that a subject's crash, hang or exit is a finding. OpenMP
 * does not survive a fork: start workers before any thread. */
#ifndef GP_SUPERVISOR_H
#define GP_SUPERVISOR_H

#include "verify/subject/subject.h"

#include <signal.h>

/* Zeroed memory that later workers share with this process. Null if there is none. */
void *gp_new_shared(size_t bytes);
void gp_free_shared(void *memory, size_t bytes);

typedef struct {
    struct gp_worker *workers;
    size_t count, running;
    double hang_seconds;
    int interrupt; /* SIGINT or SIGTERM, once one has come and been passed on to the workers */
    sigset_t awaited, blocked_before;
} gp_supervisor;

/* A call has hung once it has computed or slept for `hang_seconds`. Time in which its worker is
 * suspended or waits for a CPU does not count, and a plug-in gets more for a long batch. Release it
 * even if this fails. */
bool gp_supervisor_init(gp_supervisor *supervisor, size_t workers, double hang_seconds);
void gp_supervisor_release(gp_supervisor *supervisor);

/* Runs in the worker, and gives its exit status. */
typedef int gp_work_fn(void *user);

/* False, with errno, if the system refuses. The worker ends if this process does. */
bool gp_start_worker(gp_supervisor *supervisor, size_t index, gp_work_fn *work, void *user);
void gp_limit_patience(gp_supervisor *supervisor, size_t index, double hang_seconds);
void gp_signal_workers(const gp_supervisor *supervisor, int signal_number);

typedef enum {
    GP_WORKER_FINISHED,
    GP_WORKER_FAILED,  /* a subject crashed, hung or exited */
    GP_WORKER_STOPPED, /* by the machine or a user, which says nothing of any subject */
} gp_ending_kind;

typedef struct {
    size_t worker;
    gp_ending_kind kind;
    int status, signal; /* it exited with the one, unless the other ended it */
    int interrupt;      /* as in gp_supervisor, after gp_supervise */
    bool hung;
    gp_note call;        /* that failed */
    int cpu;             /* where it did, or GP_NO_CPU */
    const void *address; /* that it could not reach, if known */
    gp_error why;        /* unless it finished */
} gp_ending;

#define GP_ANY_WORKER SIZE_MAX

/* Waits until that worker has ended. It must be running. */
void gp_await_worker(gp_supervisor *supervisor, size_t index, gp_ending *ending);

/* All of that, for one worker. If none can be started the work is done in this process, after a
 * warning. */
void gp_supervise(gp_work_fn *work, void *user, double hang_seconds, gp_ending *ending);

#endif
