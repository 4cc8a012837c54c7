#include "verify/soak/log.h"
#include "support/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool fail(gp_log *log) {
    return !log->error.text[0] &&
           gp_fail(&log->error, "cannot write %s: %s", log->name, strerror(errno));
}

/* Or a new file may be gone after a reset. Not every folder allows it. */
static void sync_folder_of(const char *name) {
    char *whole = realpath(name, NULL);
    const int folder = whole ? open(dirname(whole), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    free(whole);
}

bool gp_open_log(gp_log *log, const char *name) {
    *log = (gp_log){.name = name, .descriptor = -1};
    if (!name) {
        return true;
    }
    log->descriptor = open(name, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY, 0666);
    if (log->descriptor < 0) {
        return fail(log);
    }
    sync_folder_of(name);
    return true;
}

void gp_close_log(gp_log *log) {
    if (log->descriptor >= 0) {
        close(log->descriptor);
    }
}

bool gp_write_log(gp_log *log, const char *format, ...) {
    if (!log->name) {
        return true;
    }
    char line[2048];
    struct tm parts;
    const size_t lead =
        strftime(line, sizeof line, "%Y-%m-%dT%H:%M:%SZ ", gmtime_r(&(time_t){time(NULL)}, &parts));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + lead, sizeof line - lead - 1, format, arguments);
    va_end(arguments);
    gp_append(line, sizeof line, "\n");
    /* A pipe or a terminal cannot be synced. */
    return (gp_write_all(log->descriptor, line, strlen(line)) &&
            (fsync(log->descriptor) == 0 || errno == EINVAL)) ||
           fail(log);
}
