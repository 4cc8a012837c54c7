/* Planted faults, for the tests alone. The linker sends two functions here (--wrap), so the product
 * has no hook for them.
 *
 *   FAULT         which fault
 *   FAULT_KERNEL  the kernel that has it: "planted", a new last row (the default); a real kernel's
 *                 name; or "all" but `scalar`
 *   FAULT_N       where, for the faults at one N or length
 *   FAULT_CPU     the only CPU on which the fault shows; by default all */
#include "kernels/internal.h"

#include <errno.h>
#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

// NOLINTBEGIN(*reserved-identifier): the linker chooses these names
const gp_kernel *__real_gp_kernel_at(size_t index);
const gp_kernel *__wrap_gp_kernel_at(size_t index);
bool __real_gp_pin_thread(int cpu);
bool __wrap_gp_pin_thread(int cpu);
// NOLINTEND(*reserved-identifier)

extern const gp_repertoire gp_portable_repertoire;

static const char *fault = "";
static uint64_t fault_n;
static int fault_cpu;
static atomic_uint *calls; /* of all the processes of a run */

static bool is(const char *name) {
    return strcmp(fault, name) == 0 && (fault_cpu < 0 || sched_getcpu() == fault_cpu);
}

static gp_code sound(const gp_plan *plan) {
    gp_code code;
    gp_find_code(&gp_portable_repertoire, plan->radix, plan->gray, &code);
    return code;
}

static void flip(void *buffer, bool wide, size_t i) {
    gp_put(buffer, wide, i, gp_get(buffer, wide, i) ^ 4);
}

static void swap(void *a, size_t i, void *b, size_t j, bool wide) {
    const uint64_t kept = gp_get(a, wide, i);
    gp_put(a, wide, i, gp_get(b, wide, j));
    gp_put(b, wide, j, kept);
}

static void put_point_of(const gp_plan *plan, uint64_t n, const gp_batch *batch, size_t i) {
    uint64_t point[2];
    sound(plan).to_xy(plan, n, &point[0], &point[1]);
    gp_put(batch->out[0], batch->wide, i, point[0]);
    gp_put(batch->out[1], batch->wide, i, point[1]);
}

/* As by one wrong index in a shuffle. */
static void take_neighbours_top_bytes(const gp_plan *plan, const gp_batch *batch) {
    const uint64_t top = UINT64_C(0xFF) << 56;
    const uint64_t *n = batch->in[0];
    for (size_t i = 1; i < batch->count; i += 2) {
        if ((n[i] ^ n[i - 1]) & top) {
            put_point_of(plan, (n[i] & ~top) | (n[i - 1] & top), batch, i);
        }
    }
}

/* The faults that heed no N. */
static bool call_goes_wrong(const gp_batch *batch) {
    return is("always") || (is("range-of-one") && batch->count == 1 && !batch->in[0]) ||
           (is("rare") && !batch->bypass_cache && ++*calls % 50 == 0) ||
           (is("one-call") && ++*calls == 3) || (is("past-cache") && batch->bypass_cache) ||
           (is("late") && ++*calls > 5) ||
           (is("count") && batch->count % 1000 == fault_n % 1000 && batch->count > 1024);
}

static void spoil_points(const gp_plan *plan, gp_workload workload, const gp_batch *batch) {
    static atomic_flag happened = ATOMIC_FLAG_INIT;
    void *x = batch->out[0];
    void *y = batch->out[1];
    const bool wide = batch->wide;
    const bool at_one_n = is("bit") || is("once") || (is("shared-bit") && batch->count != 2048) ||
                          (is("array-bit") && workload == GP_ARRAY);
    const bool swapped = is("swapped-xy");
    const bool lanes = is("swapped-lanes");
    const bool carry = is("carry") && workload == GP_RANGE;
    for (size_t i = 0; i < batch->count; i++) {
        const uint64_t n = workload == GP_ARRAY ? gp_get(batch->in[0], true, i) : batch->first + i;
        if (at_one_n && n == fault_n && !(is("once") && atomic_flag_test_and_set(&happened))) {
            flip(y, wide, i);
        } else if (swapped) {
            swap(x, i, y, i, wide);
        } else if (lanes && i % 8 == 5) {
            swap(x, i, x, i - 1, wide);
            swap(y, i, y, i - 1, wide);
        } else if (carry && n >> 32 != batch->first >> 32) { /* as if N were counted in 32 bits */
            put_point_of(plan, n - (UINT64_C(1) << 32), batch, i);
        }
    }
    if (workload == GP_ARRAY && (is("top-byte") || is(wide ? "top-byte-64" : "top-byte-32"))) {
        take_neighbours_top_bytes(plan, batch);
    } else if (call_goes_wrong(batch)) {
        flip(y, wide, batch->count / 2);
    } else if (is("overrun")) {
        gp_put(y, wide, batch->count, 0);
    } else if (is("one-thread") && omp_get_thread_num() == 1) {
        flip(x, wide, 0);
    } else if (is("always-crash") || (is("crash") && batch->count % 5 == 0)) {
        abort();
    } else if (is("exit")) {
        exit(0);
    }
    while (is("spin")) {
        __asm__ volatile("");
    }
    while (is("deadlock")) {
        pause();
    }
}

static bool to_points(const gp_plan *plan, gp_workload workload, const gp_batch *batch) {
    gp_batch run = *batch;
    /* The library makes pairs from ranges of 1024 points. */
    run.count -= (is("tail") && run.count > 1) || (is("tail-of-1024") && run.count == 1024);
    const bool idle = is("idle") || (is("late-idle") && ++*calls > 5);
    const bool fits = idle || sound(plan).run[workload](plan, &run);
    if (!idle) {
        spoil_points(plan, workload, batch);
    }
    return fits || is("accepts-too-wide") || (is("streamed-misfit") && batch->bypass_cache);
}

static bool range(const gp_plan *plan, const gp_batch *batch) {
    return to_points(plan, GP_RANGE, batch);
}

static bool array(const gp_plan *plan, const gp_batch *batch) {
    return to_points(plan, GP_ARRAY, batch);
}

static bool inverse(const gp_plan *plan, const gp_batch *batch) {
    const bool fits = sound(plan).run[GP_INVERSE](plan, batch);
    const bool faulty = is("inverse-bit");
    for (size_t i = 0; faulty && fits && i < batch->count; i++) {
        if (gp_get(batch->out[0], true, i) == fault_n) {
            flip(batch->out[0], true, i);
        }
    }
    const bool at_side = fits && batch->count > 64 && !batch->wide && is("side");
    for (size_t i = 0; at_side && i < batch->count; i++) {
        if (gp_get(batch->in[0], false, i) == plan->powers[plan->side_digits]) {
            flip(batch->out[0], true, i);
        }
    }
    if (fits && batch->count > 1 && is("inverse-top-byte")) {
        uint64_t *n = batch->out[0];
        n[1] ^= (n[0] ^ n[1]) >> 56 << 56;
    }
    return fits || is("accepts-overflow");
}

static void to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    sound(plan).to_xy(plan, n, x, y);
    *y ^= is("single-point");
}

static bool to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    return sound(plan).to_n(plan, x, y, n);
}

static const gp_code faulty = {
    .to_xy = to_xy,
    .to_n = to_n,
    .run = {[GP_RANGE] = range, [GP_ARRAY] = array, [GP_INVERSE] = inverse},
};
static gp_repertoire repertoires[GP_MAX_KERNELS];
static gp_kernel table[GP_MAX_KERNELS];
static size_t rows;

/* For the next row: the faulty code, wherever the real kernel has an array. */
static const gp_repertoire *spoiled(const gp_repertoire *real) {
    for (size_t method = 0; method < GP_METHODS; method++) {
        const gp_code *code =
            real->of[method] || !real->base ? real->of[method] : real->base->of[method];
        repertoires[rows].of[method] = code && code->run[GP_ARRAY] ? &faulty : NULL;
    }
    return &repertoires[rows];
}

static const char *setting(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value ? value : otherwise;
}

__attribute__((constructor)) static void plant(void) {
    const char *victim = setting("FAULT_KERNEL", "planted");
    fault = setting("FAULT", "");
    fault_n = strtoull(setting("FAULT_N", "0"), NULL, 10);
    fault_cpu = (int)strtol(setting("FAULT_CPU", "-1"), NULL, 10);
    calls = mmap(NULL, sizeof *calls, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (; __real_gp_kernel_at(rows); rows++) {
        gp_kernel *row = &table[rows];
        *row = *__real_gp_kernel_at(rows);
        if (rows > 0 && row->repertoire &&
            (strcmp(victim, "all") == 0 || strcmp(victim, row->name) == 0)) {
            row->repertoire = spoiled(row->repertoire);
        }
    }
    if (strcmp(victim, "planted") == 0) {
        /* The idle kernel is the fastest, and tops the ranking; the others stay out of `openmp`. */
        const gp_repertoire *repertoire = spoiled(&gp_portable_repertoire);
        table[rows++] = (gp_kernel){.name = "planted",
                                    .summary = "has a fault",
                                    .ranked_from = is("idle") ? 0 : SIZE_MAX,
                                    .repertoire = repertoire};
    }
}

const gp_kernel *__wrap_gp_kernel_at(size_t index) {
    return index < rows ? &table[index] : NULL;
}

bool __wrap_gp_pin_thread(int cpu) {
    if (strcmp(fault, "unpinnable") == 0 && cpu == fault_cpu) {
        errno = EPERM;
        return false;
    }
    return __real_gp_pin_thread(cpu);
}
