/* Shows the tests what graypath makes of machines that they describe.
 *
 *   quota ROOT                      the quota's CPUs and group, read from a mock tree
 *   memory ROOT                     the bytes of room, likewise
 *   core ROOT NAME ID CPU           that CPU's name and id, likewise
 *   shares MASK:QUOTA:GROUP...      the share of each of these processes
 *   pin                             each allowed CPU, and the CPU that a thread pinned to it is on
 */
#include "bench/timing/core_kind.h"
#include "support/memory.h"
#include "support/thread_count.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PROCESSES = 8 };

static void print_shares(char **processes, int count) {
    static gp_cpu_allowance all[MOST_PROCESSES];
    for (int i = 0; i < count; i++) {
        char *rest;
        const uint64_t mask = strtoull(processes[i], &rest, 16);
        all[i].quota.cpus = (int)strtol(rest + 1, &rest, 10);
        all[i].quota.group = strtoull(rest + 1, NULL, 10);
        for (int cpu = 0; cpu < 64; cpu++) {
            if (mask >> cpu & 1) {
                gp_add_cpu(&all[i].cpus, cpu);
            }
        }
    }
    for (int i = 0; i < count; i++) {
        printf("%d\n", gp_cpu_share(all, count, i));
    }
}

static void print_pinning(void) {
    const gp_cpu_set *allowed = gp_allowed_cpus();
    for (int cpu = gp_next_cpu(allowed, 0); cpu >= 0; cpu = gp_next_cpu(allowed, cpu + 1)) {
        printf("%d %d\n", cpu, gp_pin_thread(cpu) ? sched_getcpu() : -1);
    }
}

static void print_core(char **words) {
    gp_cpu machine = {0};
    snprintf(machine.name, sizeof machine.name, "%s", words[1]);
    snprintf(machine.id, sizeof machine.id, "%s", words[2]);
    const gp_cpu core = gp_identify_core(words[0], &machine, (int)strtol(words[3], NULL, 10));
    printf("%s\n%s\n", core.name, core.id);
}

int main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "quota") == 0) {
        const gp_cpu_quota quota = gp_read_cpu_quota(argv[2]);
        printf("%d %" PRIu64 "\n", quota.cpus, quota.group);
    } else if (argc == 3 && strcmp(argv[1], "memory") == 0) {
        printf("%" PRIu64 "\n", gp_read_memory_room(argv[2]));
    } else if (argc == 6 && strcmp(argv[1], "core") == 0) {
        print_core(argv + 2);
    } else if (argc > 2 && argc - 2 <= MOST_PROCESSES && strcmp(argv[1], "shares") == 0) {
        print_shares(argv + 2, argc - 2);
    } else if (argc == 2 && strcmp(argv[1], "pin") == 0) {
        print_pinning();
    } else {
        return 2;
    }
    return 0;
}
