#include "verify/subject/build.h"
#include "verify/subject/shared_object.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool find_function(void *handle, const char *name, void *pointer, const char *file,
                          gp_error *error) {
    /* One that is linked from the archive has the streams only if it uses them. */
    return gp_find_function(handle, name, pointer) || strstr(name, "_stream") ||
           gp_fail(error, "%s is not a graypath library: it has no %s", file, name);
}

/* The loader gives back the copy that it has if a name or an inode recurs. A file in memory is a
 * new inode, and its name is not used again while its descriptor stays open. */
static bool load_copy(gp_call_table *calls, int source, const char *file, gp_error *error) {
    const int memory = gp_copy_to_memory(source, file, error);
    if (memory < 0) {
        return false;
    }
    char name[64];
    snprintf(name, sizeof name, "/proc/self/fd/%d", memory);
    const char *cause;
    void *handle = gp_load_shared_object(name, &cause);
    if (!handle) {
        return gp_fail(error, "%s is not a graypath library that loads here: %s", file, cause);
    }
    bool found = true;
#define FIND(member, function)                                                                     \
    found = found && find_function(handle, "graypath_" #function, &calls->member, file, error);
    GP_EACH_CALL(FIND)
#undef FIND
    return found;
}

bool gp_load_build(const char *file, int build, gp_call_table *calls,
                   char version[GP_VERSION_BYTES], gp_error *error) {
    const int source = gp_open_shared_object(file, "a graypath library", error);
    if (source < 0) {
        return false;
    }
    gp_enter_other(&(gp_subject_id){.build = build, .threads = 1}, gp_loading);
    const bool loaded = load_copy(calls, source, file, error);
    snprintf(version, GP_VERSION_BYTES, "%s", loaded ? calls->version() : "");
    gp_leave();
    close(source);
    return loaded;
}
