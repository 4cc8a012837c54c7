/* The CPUs that this process may use, and keeping a thread on some of them. */
#ifndef GP_CPUS_H
#define GP_CPUS_H

#include <sched.h>
#include <stdbool.h>

enum { GP_MAX_CPUS = 8192 }; /* the most that Linux can be built for */

/* Plain data, so that it can cross processes. All zeros is the empty set. */
typedef struct {
    cpu_set_t masks[GP_MAX_CPUS / CPU_SETSIZE];
} gp_cpu_set;

void gp_add_cpu(gp_cpu_set *set, int cpu);
bool gp_has_cpu(const gp_cpu_set *set, int cpu);
int gp_count_cpus(const gp_cpu_set *set);

/* The least member that is `from` or more, or -1:
 *   for (int cpu = gp_next_cpu(set, 0); cpu >= 0; cpu = gp_next_cpu(set, cpu + 1)) */
int gp_next_cpu(const gp_cpu_set *set, int from);

/* Never empty. The first call settles the answer, so pinning does not change it; make that call
 * on the main thread. */
const gp_cpu_set *gp_allowed_cpus(void);

/* By the system call, as an emulator's sched_getcpu may always give 0. -1 if it fails. */
int gp_current_cpu(void);

/* Both move the calling thread. False, with errno, if the system refuses. */
bool gp_pin_thread(int cpu);
bool gp_unpin_thread(void);

#endif
