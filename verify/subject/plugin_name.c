#include "verify/subject/plugin_name.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

/* What else has a place among the kernels, in --kernel, in bench or in its reports. */
static const char *const reserved[] = {"auto", "all",    "memset",   "memcpy",    "perl", "limit",
                                       "peer", "peer-*", "stores-*", "streams-*", "-*",   ""};

static bool is_reserved(const char *name) {
    bool found = gp_kernel_named(name) != NULL;
    for (size_t i = 0; i < GP_LENGTH(reserved); i++) {
        found = found || fnmatch(reserved[i], name, 0) == 0;
    }
    return found;
}

static bool is_safe(char c) {
    return isalnum((unsigned char)c) || c == '.' || c == '-' || c == '_';
}

bool gp_is_safe_name(const char *name) {
    size_t length = 0;
    while (is_safe(name[length])) {
        length++;
    }
    return !name[length] && length > 0 && length < GP_NAME_BYTES;
}

void gp_name_plugin(const char *file, const char *suffix, char name[GP_NAME_BYTES]) {
    const char *slash = strrchr(file, '/');
    const char *base = slash ? slash + 1 : file;
    const char *dot = strrchr(base, '.');
    char whole[2 * GP_NAME_BYTES] = "";
    const size_t room = GP_NAME_BYTES - sizeof "-99" - (suffix ? 1 + strlen(suffix) : 0);
    const size_t length = gp_min_size(dot ? (size_t)(dot - base) : strlen(base), room);
    for (size_t i = 0; i < length; i++) {
        whole[i] = (char)(is_safe(base[i]) ? base[i] : '_');
    }
    gp_append(whole, sizeof whole, "%s%s", suffix ? "-" : "", suffix ? suffix : "");
    name[0] = '\0';
    gp_append(name, GP_NAME_BYTES - strlen("-99"), "%s%s", is_reserved(whole) ? "my-" : "", whole);
    if (fnmatch("*-apart", name, 0) == 0) { /* as bench names a check's parts */
        *strrchr(name, '-') = '_';
    }
}
