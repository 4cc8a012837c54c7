#include "cli/data/source.h"
#include "support/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

bool gp_source_open(gp_source *source, const char *name, gp_error *error) {
    const bool standard = strcmp(name, "-") == 0;
    source->descriptor = standard ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    source->name = standard ? "standard input" : name;
    source->next = source->end = 0;
    source->ended = false;
    source->gunzip = NULL;
    return source->descriptor >= 0 || gp_fail(error, "cannot read %s: %s", name, strerror(errno));
}

void gp_source_close(gp_source *source) {
    gp_gunzip_free(source->gunzip);
    source->gunzip = NULL;
    if (source->descriptor > STDIN_FILENO) {
        close(source->descriptor);
    }
}

bool gp_source_fill(gp_source *source, size_t wanted, gp_error *error) {
    while (gp_source_left(source) < wanted && !source->ended) {
        memmove(source->bytes, source->bytes + source->next, gp_source_left(source));
        source->end -= source->next;
        source->next = 0;
        unsigned char *space = source->bytes + source->end;
        const size_t most = GP_SOURCE_BYTES - source->end;
        const ssize_t got =
            source->gunzip ? gp_gunzip_read(source->gunzip, space, most, error)
                           : gp_read_some(source->descriptor, source->name, space, most, error);
        if (got < 0) {
            return false;
        }
        source->ended = got == 0;
        source->end += (size_t)got;
    }
    return true;
}

bool gp_source_gunzip(gp_source *source, gp_error *error) {
    source->gunzip = gp_gunzip_new(source->descriptor, source->name, source->bytes + source->next,
                                   gp_source_left(source));
    source->next = source->end = 0;
    source->ended = false;
    return source->gunzip || gp_fail(error, "out of memory");
}

bool gp_source_make_seekable(gp_source *source, gp_error *error) {
    if (!source->gunzip && lseek(source->descriptor, 0, SEEK_CUR) >= 0) {
        return true;
    }
    const int spool = gp_open_spool(error);
    if (spool < 0) {
        return false;
    }
    bool copied = true;
    while (copied && (gp_source_left(source) > 0 || !source->ended)) {
        copied = gp_write_all(spool, source->bytes + source->next, gp_source_left(source)) ||
                 gp_fail(error, "cannot write a temporary file: %s", strerror(errno));
        source->next = source->end;
        copied = copied && gp_source_fill(source, 1, error);
    }
    gp_source_close(source);
    source->descriptor = spool;
    source->ended = false;
    return copied && (lseek(spool, 0, SEEK_SET) == 0 ||
                      gp_fail(error, "cannot rewind a temporary file: %s", strerror(errno)));
}

bool gp_source_starts_with(const gp_source *source, const char *bytes, size_t length) {
    return gp_source_left(source) >= length &&
           memcmp(source->bytes + source->next, bytes, length) == 0;
}
