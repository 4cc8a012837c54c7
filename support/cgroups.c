#include "support/cgroups.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A mounted hierarchy that may hold the controller. */
typedef struct {
    bool unified;      /* version 2 */
    const char *top;   /* the group that the mount point shows */
    const char *point; /* where it is mounted */
} hierarchy;

static FILE *open_in(const char *folder, const char *name) {
    char file[PATH_MAX];
    const int length = snprintf(file, sizeof file, "%s/%s", folder, name);
    return length < (int)sizeof file ? fopen(file, "re") : NULL;
}

bool gp_read_number(const char *folder, const char *name, const char *key, int index,
                    uint64_t *number) {
    FILE *file = open_in(folder, name);
    if (!file) {
        return false;
    }
    bool found = false;
    char line[256];
    while (!found && fgets(line, sizeof line, file)) {
        char words[2][64] = {"", ""};
        found = sscanf(line, "%63s %63s", words[0], words[1]) > index &&
                (!key || strcmp(words[0], key) == 0) && isdigit((unsigned char)*words[index]);
        if (found) {
            *number = strtoull(words[index], NULL, 10);
        }
    }
    fclose(file);
    return found;
}

static bool lists(char *comma_list, const char *controller) {
    while (comma_list) {
        if (strcmp(strsep(&comma_list, ","), controller) == 0) {
            return true;
        }
    }
    return false;
}

/* Lines are ID:CONTROLLERS:GROUP, with no controllers in version 2. */
static bool find_own_group(const gp_cgroup_walk *walk, bool unified, char group[PATH_MAX]) {
    FILE *file = open_in(walk->root, "proc/self/cgroup");
    if (!file) {
        return false;
    }
    bool found = false;
    char line[PATH_MAX];
    while (!found && fgets(line, sizeof line, file)) {
        char *rest = line;
        strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        found = rest && (unified ? !*controllers : lists(controllers, walk->controller));
        if (found) {
            snprintf(group, PATH_MAX, "%s", strsep(&rest, "\n"));
        }
    }
    fclose(file);
    return found;
}

/* mountinfo writes a space as \040. */
static char *unescape(char *text) {
    char *to = text;
    for (const char *from = text; *from; to++) {
        if (from[0] == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to = (char)((from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0'));
            from += 4;
        } else {
            *to = *from++;
        }
    }
    *to = '\0';
    return text;
}

/* Lines are ID PARENT DEVICE TOP POINT ... - TYPE SOURCE OPTIONS. */
static bool parse_mount(char *line, const char *controller, hierarchy *mount) {
    char *tail = strstr(line, " - ");
    if (!tail) {
        return false;
    }
    *tail = '\0';
    tail += strlen(" - ");
    for (int skipped = 0; skipped < 3; skipped++) {
        strsep(&line, " ");
    }
    char *top = strsep(&line, " ");
    char *point = strsep(&line, " ");
    const char *type = strsep(&tail, " ");
    strsep(&tail, " ");
    if (!point || !tail) {
        return false;
    }
    *mount = (hierarchy){
        .unified = strcmp(type, "cgroup2") == 0, .top = unescape(top), .point = unescape(point)};
    return mount->unified ||
           (strcmp(type, "cgroup") == 0 && lists(strsep(&tail, "\n"), controller));
}

/* The rest of `group` after `top`; null if it lies elsewhere, or outside the namespace. */
static const char *below(const char *group, const char *top) {
    const size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, length) != 0) {
        return NULL;
    }
    const char *rest = group + length;
    return (!*rest || *rest == '/') && strncmp(rest, "/..", 3) != 0 ? rest : NULL;
}

static void climb(const gp_cgroup_walk *walk, const hierarchy *mount) {
    char group[PATH_MAX];
    const char *rest =
        find_own_group(walk, mount->unified, group) ? below(group, mount->top) : NULL;
    char folder[PATH_MAX];
    if (!rest || snprintf(folder, sizeof folder, "%s%s%s", walk->root, mount->point, rest) >=
                     (int)sizeof folder) {
        return;
    }
    const char *inside_mount = folder + strlen(walk->root) + strlen(mount->point);
    walk->visit(walk->user, folder, mount->unified);
    for (char *slash; (slash = strrchr(inside_mount, '/'));) {
        *slash = '\0';
        walk->visit(walk->user, folder, mount->unified);
    }
}

void gp_walk_cgroups(const gp_cgroup_walk *walk) {
    FILE *mounts = open_in(walk->root, "proc/self/mountinfo");
    if (!mounts) {
        return;
    }
    char *line = NULL;
    size_t size = 0;
    while (getline(&line, &size, mounts) > 0) {
        hierarchy mount;
        if (parse_mount(line, walk->controller, &mount)) {
            climb(walk, &mount);
        }
    }
    free(line);
    fclose(mounts);
}
