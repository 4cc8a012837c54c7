/* A log that is on the disk before each step, so that it names the CPU that froze the machine. */
#ifndef GP_SOAK_LOG_H
#define GP_SOAK_LOG_H

#include "support/error.h"

typedef struct {
    const char *name; /* null if there is no log */
    int descriptor;
    gp_error error; /* the first; empty if there was none */
} gp_log;

/* For appending. A null name gives a log that keeps nothing. */
bool gp_open_log(gp_log *log, const char *name);
void gp_close_log(gp_log *log);

/* Appends the time and the text, as one line. */
bool gp_write_log(gp_log *log, const char *format, ...) GP_PRINTF(2, 3);

#endif
