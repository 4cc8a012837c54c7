/* Running a command's calls of any kernel under the supervisor. */
#ifndef GP_SUPERVISED_H
#define GP_SUPERVISED_H

#include "verify/supervisor/supervisor.h"

/* GRAYPATH_HANG_SECONDS, or its default. */
bool gp_read_hang_seconds(double *seconds, gp_error *error);

/* Gives the work's status, and ends this process by a signal that ended the work. After a subject's
 * crash, hang or exit it gives GP_EXIT_MISMATCH, and leaves the caller to report `ending`. */
int gp_run_supervised(gp_work_fn *work, void *user, gp_ending *ending);

/* The same for a command's last step: it also flushes the output, and reports such a failure. */
int gp_finish_supervised(gp_work_fn *work, void *user);

#endif
