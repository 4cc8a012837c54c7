/* How much more memory this process may take. Past a container's limit an allocation succeeds, and
 * the process is killed when it touches the pages, so ask before allocating. */
#ifndef GP_MEMORY_H
#define GP_MEMORY_H

#include "support/error.h"

/* In bytes, the least of MemAvailable and each enclosing control group's limit less what it holds
 * and cannot reclaim; UINT64_MAX if none is known. `root` is as in cgroups.h. */
uint64_t gp_read_memory_room(const char *root);

/* The same for this system, and no more than $GRAYPATH_MEMORY_MIB less what the process holds; 0 if
 * that is no number. Pages count as held only once they are touched. Each call reads a few files.
 */
uint64_t gp_memory_room(void);

/* False, with "WHAT needs ... MiB of memory, and ... MiB are available", unless there is room for
 * `bytes` more. Also false for any size, with its own text, if the variable is no number. */
bool gp_memory_fits(const char *what, uint64_t bytes, gp_error *error);

/* The like, for an allocation that failed all the same, as under `ulimit -v`. Returns false. */
bool gp_memory_refused(const char *what, uint64_t bytes, gp_error *error);

#endif
