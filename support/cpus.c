#include "support/cpus.h"

#include <omp.h>
#include <sys/syscall.h>
#include <unistd.h>

void gp_add_cpu(gp_cpu_set *set, int cpu) {
    CPU_SET_S((size_t)cpu, sizeof set->masks, set->masks);
}

bool gp_has_cpu(const gp_cpu_set *set, int cpu) {
    return CPU_ISSET_S((size_t)cpu, sizeof set->masks, set->masks);
}

int gp_count_cpus(const gp_cpu_set *set) {
    return CPU_COUNT_S(sizeof set->masks, set->masks);
}

int gp_next_cpu(const gp_cpu_set *set, int from) {
    for (int cpu = from; cpu < GP_MAX_CPUS; cpu++) {
        if (gp_has_cpu(set, cpu)) {
            return cpu;
        }
    }
    return -1;
}

/* Under OMP_PROC_BIND, libgomp narrows the main thread to one place before main begins. Its list
 * of places is then the only record of the others. */
static void add_openmp_places(gp_cpu_set *set) {
    static int cpus[GP_MAX_CPUS];
    const int places = omp_get_proc_bind() == omp_proc_bind_false ? 0 : omp_get_num_places();
    for (int place = 0; place < places; place++) {
        omp_get_place_proc_ids(place, cpus);
        for (int i = 0; i < omp_get_place_num_procs(place); i++) {
            gp_add_cpu(set, cpus[i]);
        }
    }
}

const gp_cpu_set *gp_allowed_cpus(void) {
    static gp_cpu_set allowed;
    if (gp_count_cpus(&allowed) == 0) {
        if (sched_getaffinity(0, sizeof allowed.masks, allowed.masks) != 0) {
            for (int cpu = 0; cpu < omp_get_num_procs(); cpu++) {
                gp_add_cpu(&allowed, cpu);
            }
        }
        add_openmp_places(&allowed);
    }
    return &allowed;
}

int gp_current_cpu(void) {
    unsigned cpu;
    return syscall(SYS_getcpu, &cpu, NULL, NULL) == 0 ? (int)cpu : -1;
}

static bool confine_thread(const gp_cpu_set *set) {
    return sched_setaffinity(0, sizeof set->masks, set->masks) == 0;
}

bool gp_pin_thread(int cpu) {
    gp_allowed_cpus(); /* while the system can still tell */
    gp_cpu_set one = {0};
    gp_add_cpu(&one, cpu);
    return confine_thread(&one);
}

bool gp_unpin_thread(void) {
    return confine_thread(gp_allowed_cpus());
}
