#include "verify/subject/build.h"
#include "support/atomic_file.h"

#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool copy_bytes(int from, int to) {
    char bytes[1 << 16];
    ssize_t got;
    for (off_t at = 0; (got = pread(from, bytes, sizeof bytes, at)) > 0; at += got) {
        if (!gp_write_all(to, bytes, (size_t)got)) {
            return false;
        }
    }
    return got == 0;
}

static bool find_function(void *handle, const char *name, void *pointer, const char *file,
                          gp_error *error) {
    void *address = dlsym(handle, name);
    memcpy(pointer, &address, sizeof address); /* C has no cast from data to function pointers */
    /* One that is linked from the archive has the streams only if it uses them. */
    return address || strstr(name, "_stream") ||
           gp_fail(error, "%s is not a graypath library: it has no %s", file, name);
}

/* The loader gives back the copy that it has if a name or an inode recurs. A file in memory is a
 * new inode, and its name is not used again while its descriptor stays open. */
static bool load_copy(gp_call_table *calls, int source, const char *file, gp_error *error) {
    const int memory = memfd_create("libgraypath", MFD_CLOEXEC);
    if (memory < 0 || !copy_bytes(source, memory)) {
        return gp_fail(error, "cannot copy %s into memory: %s", file, strerror(errno));
    }
    char name[64];
    const size_t length = (size_t)snprintf(name, sizeof name, "/proc/self/fd/%d", memory);
    void *handle = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (!handle) {
        const char *cause = dlerror();
        cause += strncmp(cause, name, length) == 0 ? length + strlen(": ") : 0;
        return gp_fail(error, "%s is not a graypath library that loads here: %s", file, cause);
    }
    bool found = true;
#define FIND(member, function)                                                                     \
    found = found && find_function(handle, "graypath_" #function, &calls->member, file, error);
    GP_EACH_CALL(FIND)
#undef FIND
    return found;
}

static bool is_elf(int source) {
    struct stat facts;
    char magic[SELFMAG];
    return fstat(source, &facts) == 0 && S_ISREG(facts.st_mode) &&
           pread(source, magic, SELFMAG, 0) == SELFMAG && memcmp(magic, ELFMAG, SELFMAG) == 0;
}

bool gp_load_build(const char *file, int build, gp_call_table *calls,
                   char version[GP_VERSION_BYTES], gp_error *error) {
    const int source = open(file, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (source < 0) {
        return gp_fail(error, "cannot read %s: %s", file, strerror(errno));
    }
    gp_enter_other(&(gp_subject_id){.build = build, .threads = 1}, "loading");
    const bool loaded = is_elf(source) ? load_copy(calls, source, file, error)
                                       : gp_fail(error,
                                                 "%s is not a graypath library: it is no shared "
                                                 "object, such as build/libgraypath.so",
                                                 file);
    snprintf(version, GP_VERSION_BYTES, "%s", loaded ? calls->version() : "");
    gp_leave();
    close(source);
    return loaded;
}
