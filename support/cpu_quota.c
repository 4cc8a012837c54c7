#include "support/cpu_quota.h"
#include "support/cgroups.h"

#include <limits.h>
#include <stddef.h>
#include <sys/stat.h>

static void tighten(void *user, const char *folder, bool unified) {
    gp_cpu_quota *quota = user;
    uint64_t time = 0;
    uint64_t period = 0;
    gp_read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", NULL, 0, &time);
    gp_read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", NULL, unified, &period);
    struct stat status;
    if (time == 0 || period == 0 || stat(folder, &status) != 0) {
        return;
    }
    /* Of equal quotas the outer one counts, because more processes share it. */
    const uint64_t cpus = (time - 1) / period + 1;
    if (cpus <= (uint64_t)(quota->cpus ? quota->cpus : INT_MAX)) {
        *quota = (gp_cpu_quota){.cpus = (int)cpus, .group = status.st_ino};
    }
}

gp_cpu_quota gp_read_cpu_quota(const char *root) {
    gp_cpu_quota quota = {0};
    gp_walk_cgroups(
        &(gp_cgroup_walk){.root = root, .controller = "cpu", .visit = tighten, .user = &quota});
    return quota;
}
