#include "cli/supervised.h"
#include "cli/cli.h"
#include "cli/data/number.h"

#include <stdio.h>
#include <unistd.h>

enum { HANG_SECONDS = 120 }; /* the slowest call takes a few seconds */

bool gp_read_hang_seconds(double *seconds, gp_error *error) {
    const char *text = gp_getenv("GRAYPATH_HANG_SECONDS");
    uint64_t whole = HANG_SECONDS;
    gp_error cause;
    const bool valid = !text || gp_parse_word(text, 1, UINT32_MAX, &whole, &cause);
    *seconds = (double)whole;
    return valid || gp_fail(error, "GRAYPATH_HANG_SECONDS: %s", cause.text);
}

typedef struct {
    gp_work_fn *work;
    void *user;
} task;

static int work_and_flush(void *user) {
    const task *given = user;
    return gp_finish(given->work(given->user));
}

int gp_run_supervised(gp_work_fn *work, void *user, gp_ending *ending) {
    *ending = (gp_ending){.kind = GP_WORKER_STOPPED};
    double hang_seconds;
    if (!gp_read_hang_seconds(&hang_seconds, &ending->why)) {
        return gp_complain("%s", ending->why.text);
    }
    gp_supervise(work_and_flush, &(task){work, user}, hang_seconds, ending);
    if (ending->kind != GP_WORKER_FINISHED && isatty(STDERR_FILENO)) {
        fputs("\r\033[K", stderr); /* its line of progress */
    }
    if (ending->kind != GP_WORKER_STOPPED) {
        return ending->kind == GP_WORKER_FAILED ? GP_EXIT_MISMATCH : ending->status;
    }
    const int signal_number = ending->signal;
    if (signal_number && (signal_number == ending->interrupt || signal_number == SIGPIPE)) {
        return gp_end_by_signal(signal_number);
    }
    /* These it gives itself: when the reader of a pipe has gone, or once it has said why. */
    if (!signal_number && !ending->call.other &&
        (ending->status == GP_EXIT_OK || ending->status == GP_EXIT_ERROR)) {
        return ending->status;
    }
    return gp_complain("%s", ending->why.text);
}

int gp_finish_supervised(gp_work_fn *work, void *user) {
    gp_ending ending;
    const int status = gp_run_supervised(work, user, &ending);
    if (ending.kind == GP_WORKER_FAILED) {
        gp_complain("%s", ending.why.text);
    }
    return status;
}
