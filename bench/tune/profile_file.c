/* Writing the profile, which the library only reads. */
#include "bench/tune/tune.h"
#include "support/atomic_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The length of the name up to its first part that does not exist, or its whole length. */
static size_t first_missing_part(const char *name) {
    char folder[GP_MAX_FILE_NAME];
    struct stat facts;
    for (const char *slash = strchr(name + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - name), name);
        if (lstat(folder, &facts) != 0) {
            return (size_t)(slash - name);
        }
    }
    return strlen(name);
}

/* Begins a file where saving would first make something, and abandons it. */
static bool check_writable(const char *name, gp_error *error) {
    struct stat facts;
    if (stat(name, &facts) == 0 && S_ISFIFO(facts.st_mode)) { /* a trial would end its reader */
        return access(name, W_OK) == 0 ||
               gp_fail(error, "cannot write %s: %s", name, strerror(errno));
    }
    char first[GP_MAX_FILE_NAME];
    snprintf(first, sizeof first, "%.*s", (int)first_missing_part(name), name);
    gp_atomic_file trial;
    if (!gp_atomic_open(&trial, first, error)) {
        return false;
    }
    const bool has_room = !trial.temporary || gp_write_all(trial.descriptor, "\n", 1) ||
                          gp_fail(error, "cannot write %s: %s", name, strerror(errno));
    gp_atomic_abandon(&trial);
    return has_room;
}

bool gp_check_profile_place(char name[GP_MAX_FILE_NAME], gp_error *error) {
    if (!gp_profile_file(name)) {
        return gp_fail(error, "the profile %s", gp_profile_explain(GP_PROFILE_NO_PLACE));
    }
    if (gp_getenv("GRAYPATH_PROFILE") && gp_profile_check() == GP_PROFILE_OTHER_CPU) {
        return gp_fail(error,
                       "%s is another CPU's profile; name another file in GRAYPATH_PROFILE, "
                       "or unset it to give each CPU its own",
                       name);
    }
    return check_writable(name, error);
}

static bool make_folders(const char *name, gp_error *error) {
    char folder[GP_MAX_FILE_NAME];
    for (const char *slash = strchr(name + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - name), name);
        if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
            return gp_fail(error, "cannot make %s: %s", folder, strerror(errno));
        }
    }
    return true;
}

/* Removes the name's folders that are empty and at least `shortest` long, deepest first. */
static void remove_folders(const char *name, size_t shortest) {
    char folder[GP_MAX_FILE_NAME];
    snprintf(folder, sizeof folder, "%s", name);
    for (char *slash; (slash = strrchr(folder, '/')) && (size_t)(slash - folder) >= shortest;) {
        *slash = '\0';
        rmdir(folder);
    }
}

bool gp_save_profile(const char *name, const gp_profile *profile, gp_error *error) {
    const size_t first_new = first_missing_part(name);
    char text[GP_MAX_PROFILE_BYTES];
    if (make_folders(name, error) &&
        gp_replace_file(name, text, gp_profile_format(profile, gp_this_cpu(), text), error)) {
        return true;
    }
    remove_folders(name, first_new);
    return false;
}
