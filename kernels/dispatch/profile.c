/* Finding and reading this CPU's profile file. */
#include "kernels/dispatch/profile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *gp_getenv(const char *name) {
#ifdef __GLIBC__
    const char *value = secure_getenv(name);
#else
    const char *value = getuid() == geteuid() && getgid() == getegid() ? getenv(name) : NULL;
#endif
    return value && *value ? value : NULL;
}

static bool file_for(const char *cpu, char name[GP_MAX_FILE_NAME]) {
    const char *named = gp_getenv("GRAYPATH_PROFILE");
    const char *config = gp_getenv("XDG_CONFIG_HOME");
    const char *home = gp_getenv("HOME");
    int length = 0;
    if (named) {
        length = snprintf(name, GP_MAX_FILE_NAME, "%s", named);
    } else if (config && config[0] == '/') { /* XDG says to ignore a relative one */
        length = snprintf(name, GP_MAX_FILE_NAME, "%s/graypath/%s.profile", config, cpu);
    } else if (home) {
        length = snprintf(name, GP_MAX_FILE_NAME, "%s/.config/graypath/%s.profile", home, cpu);
    }
    return length > 0 && length < GP_MAX_FILE_NAME;
}

bool gp_profile_file(char name[GP_MAX_FILE_NAME]) {
    return file_for(gp_this_cpu()->id, name);
}

static gp_profile_status load_file(const char *name, const gp_cpu *cpu, uint32_t radix,
                                   gp_choices *choices) {
    /* Without O_NONBLOCK, a FIFO in the profile's place would hang the program. */
    const int file = open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (file < 0) {
        return errno == ENOENT ? GP_PROFILE_MISSING : GP_PROFILE_UNREADABLE;
    }
    struct stat facts;
    const bool regular = fstat(file, &facts) == 0 && S_ISREG(facts.st_mode);
    char *text = regular ? malloc(GP_MAX_PROFILE_BYTES) : NULL; /* too much for a small stack */
    const ssize_t length = text ? read(file, text, GP_MAX_PROFILE_BYTES) : -1;
    close(file);
    const gp_profile_status status =
        length < 0 ? GP_PROFILE_UNREADABLE
                   : gp_profile_parse(text, (size_t)length, cpu, radix, choices);
    free(text);
    return status;
}

gp_profile_status gp_profile_load(const gp_cpu *cpu, uint32_t radix, gp_choices *choices,
                                  char name[GP_MAX_FILE_NAME]) {
    if (!file_for(cpu->id, name)) {
        name[0] = '\0';
        return GP_PROFILE_NO_PLACE;
    }
    const gp_profile_status status = load_file(name, cpu, radix, choices);
    if (status != GP_PROFILE_MISSING) {
        return status;
    }
    /* A release that knew fewer features gave this CPU another id. */
    const int model_length = (int)(strrchr(cpu->id, '-') - cpu->id);
    for (unsigned features = cpu->features; features >> GP_FIRST_FEATURE_BITS;) {
        features ^= 1U << (gp_bit_length(features) - 1);
        char id[sizeof cpu->id];
        snprintf(id, sizeof id, "%.*s-%x", model_length, cpu->id, features);
        if (file_for(id, name) && load_file(name, cpu, radix, choices) == GP_PROFILE_OK) {
            return GP_PROFILE_OK;
        }
    }
    file_for(cpu->id, name);
    return GP_PROFILE_MISSING;
}

gp_profile_status gp_profile_check(void) {
    gp_choices choices;
    char name[GP_MAX_FILE_NAME];
    return gp_profile_load(gp_this_cpu(), 2, &choices, name);
}

const char *gp_profile_explain(gp_profile_status status) {
    static const char *const reasons[] = {
        [GP_PROFILE_OK] = "is in use",
        [GP_PROFILE_NO_PLACE] = "has no place: set HOME, XDG_CONFIG_HOME or GRAYPATH_PROFILE",
        [GP_PROFILE_MISSING] = "does not exist; `graypath tune` makes it",
        [GP_PROFILE_UNREADABLE] = "is not a readable file",
        [GP_PROFILE_EMPTY] = "is empty",
        [GP_PROFILE_FOREIGN] = "is not a graypath profile",
        [GP_PROFILE_NEWER] = "has a newer version than this library reads",
        [GP_PROFILE_CUT_OFF] = "is cut off: it does not end with its checksum",
        [GP_PROFILE_EDITED] = "was edited or damaged: its checksum does not match",
        [GP_PROFILE_OTHER_CPU] = "was made on another CPU",
        [GP_PROFILE_BAD_CHOICE] = "holds a choice that cannot run here",
    };
    return reasons[status];
}
