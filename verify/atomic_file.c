#include "verify/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool give_up(gp_atomic_file *file, gp_error *error) {
    gp_fail(error, "cannot write %s: %s", file->name, strerror(errno));
    gp_atomic_abandon(file);
    return false;
}

static mode_t new_file_mode(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

bool gp_atomic_open(gp_atomic_file *file, const char *name, gp_error *error) {
    *file = (gp_atomic_file){.descriptor = -1, .name = name};
    struct stat old;
    const bool exists = stat(name, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        file->descriptor = open(name, O_WRONLY | O_CLOEXEC);
        return file->descriptor >= 0 || give_up(file, error);
    }
    if (exists && access(name, W_OK) != 0) { /* renaming would get round its permissions */
        return give_up(file, error);
    }
    file->target = exists ? realpath(name, NULL) : strdup(name);
    char *temporary;
    if (!file->target || asprintf(&temporary, "%s.tmp-XXXXXX", file->target) < 0) {
        return give_up(file, error);
    }
    file->temporary = temporary;
    file->descriptor = mkostemp(temporary, O_CLOEXEC);
    if (file->descriptor < 0) {
        temporary[0] = '\0';
        return give_up(file, error);
    }
    /* Some file systems have no modes; the content still matters more. */
    (void)fchmod(file->descriptor, exists ? old.st_mode & 0777 : new_file_mode());
    return true;
}

bool gp_atomic_commit(gp_atomic_file *file, gp_error *error) {
    if (file->temporary && fsync(file->descriptor) != 0) {
        return give_up(file, error);
    }
    const int closed = close(file->descriptor);
    file->descriptor = -1;
    if (closed != 0 || (file->temporary && rename(file->temporary, file->target) != 0)) {
        return give_up(file, error);
    }
    free(file->temporary);
    free(file->target);
    return true;
}

void gp_atomic_abandon(gp_atomic_file *file) {
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
    if (file->temporary) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->target);
}

bool gp_write_all(int descriptor, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(descriptor, (const char *)data + done, size - done);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool gp_replace_file(const char *name, const void *data, size_t size, gp_error *error) {
    gp_atomic_file file;
    if (!gp_atomic_open(&file, name, error)) {
        return false;
    }
    return gp_write_all(file.descriptor, data, size) ? gp_atomic_commit(&file, error)
                                                     : give_up(&file, error);
}
