/* Writing the profile, which the library only reads. */
#include "bench/tune.h"
#include "verify/atomic_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

bool gp_check_profile_place(char name[GP_MAX_FILE_NAME], gp_error *error) {
    if (!gp_profile_file(name)) {
        return gp_fail(error, "the profile %s", gp_profile_explain(GP_PROFILE_NO_PLACE));
    }
    gp_profile profile;
    if (gp_getenv("GRAYPATH_PROFILE") && gp_profile_load(&profile) == GP_PROFILE_OTHER_CPU) {
        return gp_fail(error,
                       "%s is another CPU's profile; name another file in GRAYPATH_PROFILE, "
                       "or unset it to give each CPU its own",
                       name);
    }
    return true;
}

bool gp_save_profile(const char *name, const gp_profile *profile, gp_error *error) {
    char folder[GP_MAX_FILE_NAME];
    for (const char *slash = strchr(name + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - name), name);
        if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
            return gp_fail(error, "cannot make %s: %s", folder, strerror(errno));
        }
    }
    char text[GP_MAX_PROFILE_BYTES];
    return gp_replace_file(name, text, gp_profile_format(profile, text), error);
}
