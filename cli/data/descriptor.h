/* Reading from a file descriptor, for plain and for gzipped input. */
#ifndef GP_DESCRIPTOR_H
#define GP_DESCRIPTOR_H

#include "support/error.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* The size of an input buffer. */
enum { GP_SOURCE_BYTES = 1 << 16 };

/* One read that outlasts signals; 0 at the end, -1 on error. */
GP_INLINE ssize_t gp_read_some(int descriptor, const char *name, void *bytes, size_t most,
                               gp_error *error) {
    ssize_t got;
    do {
        got = read(descriptor, bytes, most);
    } while (got < 0 && errno == EINTR);
    if (got < 0) {
        gp_fail(error, "cannot read %s: %s", name, strerror(errno));
    }
    return got;
}

#endif
