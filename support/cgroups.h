/* The control groups, version 1 or 2, that enclose this process. */
#ifndef GP_CGROUPS_H
#define GP_CGROUPS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *root; /* the folder that holds proc/ and the mounts: "" for the system's own */
    const char *controller;                                      /* such as "cpu" */
    void (*visit)(void *user, const char *folder, bool unified); /* `unified` is version 2 */
    void *user;
} gp_cgroup_walk;

/* Visits the process's group and then those above it, in each hierarchy that may have the
 * controller. */
void gp_walk_cgroups(const gp_cgroup_walk *walk);

/* Reads word `index`, 0 or 1, of the file's line that begins with `key`; of any line if that is
 * null. False, with `number` untouched, if there is no number there, as with "max" or -1. */
bool gp_read_number(const char *folder, const char *name, const char *key, int index,
                    uint64_t *number);

#endif
