#include "bench/timing/placement.h"
#include "bench/peers/store_loop.h"
#include "bench/timing/core_kind.h"
#include "bench/timing/statistics.h"
#include "kernels/base.h"
#include "support/clock.h"
#include "support/cpus.h"

#include <math.h>
#include <stdalign.h>
#include <string.h>

enum { CPUS_TRIED = 4, SAMPLES = 15, PASSES = 32, PROBE_BYTES = 16384 };

static int home = -1;
static bool pinned;
static gp_cpu kind;
static gp_cpu_set of_that_kind; /* empty until it is chosen */

/* Stores to the first cache, which a neighbour on the same core slows the most. */
static double probe_seconds(void) {
    static alignas(GP_CACHE_LINE) char buffer[PROBE_BYTES];
    const gp_batch batch = {.count = PROBE_BYTES / 8, .out = {buffer, buffer + PROBE_BYTES / 2}};
    double samples[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        const double start = gp_now();
        gp_store_base(GP_RANGE, &batch, PASSES);
        samples[i] = gp_now() - start;
    }
    return gp_quartiles_of(samples, SAMPLES).median;
}

static void keep_to_kind_of(int chosen) {
    const gp_cpu_set *allowed = gp_allowed_cpus();
    kind = gp_identify_core("", gp_this_cpu(), chosen);
    for (int cpu = gp_next_cpu(allowed, 0); cpu >= 0; cpu = gp_next_cpu(allowed, cpu + 1)) {
        const gp_cpu core = gp_identify_core("", gp_this_cpu(), cpu);
        if (strcmp(core.name, kind.name) == 0) {
            gp_add_cpu(&of_that_kind, cpu);
        }
    }
}

void gp_find_quiet_cpu(void) {
    const bool first = gp_count_cpus(&of_that_kind) == 0;
    const gp_cpu_set *allowed = first ? gp_allowed_cpus() : &of_that_kind;
    const int count = gp_count_cpus(allowed);
    const int stride = (count + CPUS_TRIED - 1) / CPUS_TRIED;
    double least = INFINITY;
    int cpu = home = home < 0 ? sched_getcpu() : home;
    for (int i = 0; i < count && cpu >= 0; i++) {
        if (i % stride == 0 && gp_pin_thread(cpu)) {
            const double seconds = probe_seconds();
            if (seconds * (1 + GP_LEAST_DIFFERENCE) < least) {
                least = seconds;
                home = cpu;
            }
        }
        cpu = gp_next_cpu(allowed, cpu + 1);
        cpu = cpu < 0 ? gp_next_cpu(allowed, 0) : cpu;
    }
    pinned = home >= 0 && gp_pin_thread(home);
    if (first && home >= 0) {
        keep_to_kind_of(home);
    }
}

void gp_choose_core_kind(void) {
    gp_find_quiet_cpu();
    gp_settle_for(GP_MAX_CPUS);
}

const gp_cpu *gp_timed_cpu(void) {
    return kind.name[0] ? &kind : gp_this_cpu();
}

void gp_settle_for(int threads) {
    if (threads > 1 && pinned) {
        pinned = !gp_unpin_thread();
    } else if (threads <= 1 && !pinned && home >= 0) {
        pinned = gp_pin_thread(home);
    }
}
