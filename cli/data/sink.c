#include "cli/data/sink.h"
#include "cli/data/file_kind.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_CHUNK = 1 << 16, GZIP_MEMORY_LEVEL = 8 };

static const char STANDARD_OUTPUT[] = "standard output";
static char unfinished[PATH_MAX];

static void remove_unfinished(int number) {
    unlink(unfinished);
    signal(number, SIG_DFL);
    raise(number);
}

static bool start_gzip(gp_sink *sink, gp_error *error) {
    sink->gzip = calloc(1, sizeof *sink->gzip);
    return (sink->gzip && deflateInit2(sink->gzip, Z_BEST_SPEED, Z_DEFLATED, GP_GZIP_WINDOW_BITS,
                                       GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK) ||
           gp_fail(error, "out of memory");
}

bool gp_sink_open(gp_sink *sink, const char *name, gp_error *error) {
    *sink = (gp_sink){.file = {.descriptor = STDOUT_FILENO, .name = STANDARD_OUTPUT}};
    if (!name || strcmp(name, "-") == 0 || strcmp(name, "/dev/stdout") == 0) {
        return true;
    }
    if (!gp_check_output_name(name, error) || !gp_atomic_open(&sink->file, name, error)) {
        return false;
    }
    static const int signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    snprintf(unfinished, sizeof unfinished, "%s", sink->file.temporary ? sink->file.temporary : "");
    for (size_t i = 0; i < GP_LENGTH(signals); i++) {
        if (signal(signals[i], remove_unfinished) == SIG_IGN) { /* as under nohup */
            signal(signals[i], SIG_IGN);
        }
    }
    return !gp_is_gzip_name(name) || start_gzip(sink, error) || gp_sink_close(sink, false, error);
}

static bool write_plain(const gp_sink *sink, const void *data, size_t size, gp_error *error) {
    if (gp_write_all(sink->file.descriptor, data, size)) {
        return true;
    }
    if (errno == EPIPE) {
        _exit(0);
    }
    return gp_fail(error, "cannot write %s: %s", sink->file.name, strerror(errno));
}

/* Sends whatever the compressor gives for its pending input. */
static bool drain_gzip(const gp_sink *sink, int flush, gp_error *error) {
    unsigned char packed[GZIP_CHUNK];
    size_t size;
    do {
        sink->gzip->next_out = packed;
        sink->gzip->avail_out = sizeof packed;
        deflate(sink->gzip, flush); /* cannot fail once started */
        sink->gzip->next_out = NULL;
        size = sizeof packed - sink->gzip->avail_out;
        if (!write_plain(sink, packed, size, error)) {
            return false;
        }
    } while (size == sizeof packed);
    return true;
}

bool gp_sink_write(const gp_sink *sink, const void *data, size_t size, gp_error *error) {
    if (!sink->gzip) {
        return write_plain(sink, data, size, error);
    }
    bool written = true;
    for (size_t done = 0; written && done < size; done += GZIP_CHUNK) {
        sink->gzip->next_in = (const unsigned char *)data + done;
        sink->gzip->avail_in = (uInt)gp_min_size(size - done, GZIP_CHUNK);
        written = drain_gzip(sink, Z_NO_FLUSH, error);
    }
    return written;
}

bool gp_sink_close(gp_sink *sink, bool complete, gp_error *error) {
    if (sink->file.name == STANDARD_OUTPUT) {
        return complete;
    }
    if (sink->gzip) {
        complete = complete && drain_gzip(sink, Z_FINISH, error);
        deflateEnd(sink->gzip);
        free(sink->gzip);
    }
    if (!complete) {
        gp_atomic_abandon(&sink->file);
        return false;
    }
    if (sink->file.in_place) {
        unfinished[0] = '\0'; /* during the copy, it is the only whole version */
    }
    return gp_atomic_commit(&sink->file, error);
}

bool gp_save_file(const char *name, const void *data, size_t size, gp_error *error) {
    gp_sink sink = {0};
    if (!gp_atomic_open(&sink.file, name, error)) {
        return false;
    }
    const bool written = (!gp_is_gzip_name(name) || start_gzip(&sink, error)) &&
                         gp_sink_write(&sink, data, size, error);
    return gp_sink_close(&sink, written, error);
}
