#include "support/memory.h"
#include "support/cgroups.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { KIB = 1024, MIB = 1024 * KIB };
static const char CAP[] = "GRAYPATH_MEMORY_MIB";
static const uint64_t NO_LIMIT = UINT64_C(1) << 62; /* version 1 writes "max" as nearly 2^63 */

static uint64_t left_of(uint64_t whole, uint64_t taken) {
    return whole - gp_min(whole, taken);
}

static uint64_t number_or(uint64_t otherwise, const char *folder, const char *name,
                          const char *key) {
    gp_read_number(folder, name, key, key != NULL, &otherwise);
    return otherwise;
}

static void tighten(void *user, const char *folder, bool unified) {
    /* Past memory.high the process all but stops. Version 1's hierarchical limit takes in the
     * groups above a container, which it cannot see. */
    const uint64_t limit =
        unified ? gp_min(number_or(NO_LIMIT, folder, "memory.max", NULL),
                         number_or(NO_LIMIT, folder, "memory.high", NULL))
                : gp_min(number_or(NO_LIMIT, folder, "memory.limit_in_bytes", NULL),
                         number_or(NO_LIMIT, folder, "memory.stat", "hierarchical_memory_limit"));
    if (limit >= NO_LIMIT) {
        return;
    }
    /* Not `file` or `cache`, which count tmpfs too. */
    static const char *const reclaimable[2][4] = {
        {"total_active_file", "total_inactive_file"},
        {"active_file", "inactive_file", "slab_reclaimable"}};
    uint64_t held =
        number_or(0, folder, unified ? "memory.current" : "memory.usage_in_bytes", NULL);
    for (const char *const *key = reclaimable[unified]; *key; key++) {
        held = left_of(held, number_or(0, folder, "memory.stat", *key));
    }
    uint64_t *room = user;
    *room = gp_min(*room, left_of(limit, held));
}

uint64_t gp_read_memory_room(const char *root) {
    uint64_t kib;
    uint64_t room =
        gp_read_number(root, "proc/meminfo", "MemAvailable:", 1, &kib) ? kib * KIB : UINT64_MAX;
    gp_walk_cgroups(
        &(gp_cgroup_walk){.root = root, .controller = "memory", .visit = tighten, .user = &room});
    return room;
}

static bool find_room(uint64_t *room) {
    const char *cap = getenv(CAP);
    *room = gp_read_memory_room("");
    if (!cap || !*cap) {
        return true;
    }
    const uint64_t bytes = gp_min(strtoull(cap, NULL, 10), NO_LIMIT / MIB) * MIB;
    *room = gp_min(*room, left_of(bytes, number_or(0, "", "proc/self/status", "RssAnon:") * KIB));
    return !cap[strspn(cap, "0123456789")];
}

uint64_t gp_memory_room(void) {
    uint64_t room;
    return find_room(&room) ? room : 0;
}

static uint64_t whole_mib(uint64_t bytes) {
    return bytes / MIB + (bytes % MIB != 0);
}

bool gp_memory_fits(const char *what, uint64_t bytes, gp_error *error) {
    uint64_t room;
    if (!find_room(&room)) {
        return gp_fail(error, "%s=%.40s: not a whole number of MiB", CAP, getenv(CAP));
    }
    return bytes <= room ||
           gp_fail(error, "%s needs %" PRIu64 " MiB of memory, and %" PRIu64 " MiB are available",
                   what, whole_mib(bytes), room / MIB);
}

bool gp_memory_refused(const char *what, uint64_t bytes, gp_error *error) {
    return gp_fail(error, "%s needs %" PRIu64 " MiB of memory, which the system refused", what,
                   whole_mib(bytes));
}
