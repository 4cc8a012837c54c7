#include "cli/data/source.h"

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
    return source->descriptor >= 0 || gp_fail(error, "cannot read %s: %s", name, strerror(errno));
}

void gp_source_close(gp_source *source) {
    if (source->descriptor > STDIN_FILENO) {
        close(source->descriptor);
    }
}

bool gp_source_fill(gp_source *source, size_t wanted, gp_error *error) {
    while (gp_source_left(source) < wanted && !source->ended) {
        memmove(source->bytes, source->bytes + source->next, gp_source_left(source));
        source->end -= source->next;
        source->next = 0;
        const ssize_t got =
            read(source->descriptor, source->bytes + source->end, GP_SOURCE_BYTES - source->end);
        if (got < 0 && errno != EINTR) {
            return gp_fail(error, "cannot read %s: %s", source->name, strerror(errno));
        }
        source->ended = got == 0;
        source->end += got > 0 ? (size_t)got : 0;
    }
    return true;
}

bool gp_source_starts_with(const gp_source *source, const char *bytes, size_t length) {
    return gp_source_left(source) >= length &&
           memcmp(source->bytes + source->next, bytes, length) == 0;
}
