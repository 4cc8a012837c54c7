#include "cli/data/sink.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char STANDARD_OUTPUT[] = "standard output";
static char unfinished[PATH_MAX];

static void remove_unfinished(int number) {
    unlink(unfinished);
    signal(number, SIG_DFL);
    raise(number);
}

bool gp_sink_open(gp_sink *sink, const char *name, gp_error *error) {
    if (!name || strcmp(name, "-") == 0 || strcmp(name, "/dev/stdout") == 0) {
        *sink = (gp_sink){.descriptor = STDOUT_FILENO, .name = STANDARD_OUTPUT};
        return true;
    }
    if (!gp_atomic_open(sink, name, error)) {
        return false;
    }
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
    snprintf(unfinished, sizeof unfinished, "%s", sink->temporary ? sink->temporary : "");
    for (size_t i = 0; i < GP_LENGTH(signals); i++) {
        if (signal(signals[i], remove_unfinished) == SIG_IGN) { /* as under nohup */
            signal(signals[i], SIG_IGN);
        }
    }
    return true;
}

bool gp_sink_write(const gp_sink *sink, const void *data, size_t size, gp_error *error) {
    if (gp_write_all(sink->descriptor, data, size)) {
        return true;
    }
    if (errno == EPIPE) {
        _exit(0);
    }
    return gp_fail(error, "cannot write %s: %s", sink->name, strerror(errno));
}

bool gp_sink_close(gp_sink *sink, bool complete, gp_error *error) {
    if (sink->name == STANDARD_OUTPUT) {
        return complete;
    }
    if (!complete) {
        gp_atomic_abandon(sink);
    }
    return complete && gp_atomic_commit(sink, error);
}

bool gp_has_extension(const char *name, const char *extension) {
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot && strcasecmp(dot, extension) == 0;
}
