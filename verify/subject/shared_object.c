#include "verify/subject/shared_object.h"
#include "support/atomic_file.h"

#include <dlfcn.h>
#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { CHUNK = 1 << 16 };

static bool is_elf(int source) {
    struct stat facts;
    char magic[SELFMAG];
    return fstat(source, &facts) == 0 && S_ISREG(facts.st_mode) &&
           pread(source, magic, SELFMAG, 0) == SELFMAG && memcmp(magic, ELFMAG, SELFMAG) == 0;
}

int gp_open_shared_object(const char *file, const char *wanted, gp_error *error) {
    const int source = open(file, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (source < 0) {
        gp_fail(error, "cannot read %s: %s", file, strerror(errno));
    } else if (!is_elf(source)) {
        gp_fail(error, "%s is not %s: it is no shared object", file, wanted);
        close(source);
        return -1;
    }
    return source;
}

int gp_copy_to_memory(int source, const char *file, gp_error *error) {
    const int memory = memfd_create("graypath", MFD_CLOEXEC);
    char bytes[CHUNK];
    ssize_t got = -1;
    for (off_t at = 0; memory >= 0 && (got = pread(source, bytes, sizeof bytes, at)) > 0 &&
                       gp_write_all(memory, bytes, (size_t)got);) {
        at += got;
    }
    if (got != 0) {
        gp_fail(error, "cannot copy %s into memory: %s", file, strerror(errno));
    }
    return got == 0 ? memory : -1;
}

bool gp_hash_file(int source, const char *file, gp_u128 *hash, gp_error *error) {
    XXH3_state_t *state = XXH3_createState();
    if (!state) {
        return gp_fail(error, "out of memory");
    }
    XXH3_128bits_reset(state);
    char bytes[CHUNK];
    ssize_t got;
    for (off_t at = 0; (got = pread(source, bytes, sizeof bytes, at)) > 0; at += got) {
        XXH3_128bits_update(state, bytes, (size_t)got);
    }
    const bool read = got == 0 || gp_fail(error, "cannot read %s: %s", file, strerror(errno));
    const XXH128_hash_t whole = XXH3_128bits_digest(state);
    *hash = (gp_u128){whole.low64, whole.high64};
    XXH3_freeState(state);
    return read;
}

void *gp_load_shared_object(const char *name, const char **cause) {
    void *handle = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    const size_t length = strlen(name);
    *cause = handle ? "" : dlerror();
    *cause += strncmp(*cause, name, length) == 0 ? length + strlen(": ") : 0;
    return handle;
}

bool gp_find_function(void *handle, const char *name, void *pointer) {
    void *address = dlsym(handle, name);
    memcpy(pointer, &address, sizeof address); /* C has no cast from data to function pointers */
    return address != NULL;
}
