#include "kernels/dispatch/choices.h"
#include "kernels/dispatch/cpu.h"

#include <string.h>

const gp_class_example gp_class_examples[] = {
#define GP_METHOD(...)
#define GP_TUNED_METHOD(folder, least, greatest, example, make_tables)                             \
    {.name = #folder, .radix = (example), .most = (greatest)},
#include "kernels/methods/list.h"
#undef GP_METHOD
};

gp_radix_class gp_class_of_radix(uint32_t radix) {
    gp_radix_class c = 0;
    while (c + 1 < GP_RADIX_CLASSES &&
           !gp_is_among(radix, 0, gp_class_examples[c].most, gp_class_examples[c].radix)) {
        c++;
    }
    return c;
}

uint32_t gp_class_start(gp_radix_class radix_class) {
    const bool powers = gp_is_power_of_two(gp_class_examples[radix_class].radix);
    uint32_t before = 1;
    for (gp_radix_class c = 0; c < radix_class; c++) {
        before = gp_is_power_of_two(gp_class_examples[c].radix) == powers
                     ? gp_class_examples[c].most
                     : before;
    }
    return powers ? 1U << gp_bit_length(before) : before + 1 + gp_is_power_of_two(before + 1);
}

/* Where microarchitectures differ. 0 is for no exception. */
typedef struct {
    const char *microarchitecture;
    size_t stream_from_percent; /* of the last cache, for a range */
    size_t portable_from_bytes; /* for a range in radix 2, until it streams */
    size_t most_cache_bytes;    /* that one core can use, whatever is reported */
    bool vectors_start_late;    /* in ranges and in radix 2 */
} cpu_traits;

static cpu_traits traits_of_this_cpu(void) {
    static const cpu_traits table[] = {
        /* Measured with tests/tuning_trial.c. It also serves the CPUs that have no row. */
        {"Zen 5", .stream_from_percent = 150},
        /* Likewise. */
        {"Zen 2", .stream_from_percent = 75, .most_cache_bytes = 16 << 20,
         .vectors_start_late = true},
        /* From reported figures, not measured with this code: ordinary stores ran at 0.60 and 0.55
         * of streaming ones at 16 and 32 MiB, with a cache of 32 MiB. */
        {"Zen 3", .stream_from_percent = 50},
        /* Likewise: 512-bit stores ran at 0.84 to 0.92 of `portable` from 8 to 32 MiB. */
        {"Skylake-X or Cascade Lake", .stream_from_percent = 150, .portable_from_bytes = 8 << 20},
    };
    const char *name = gp_this_cpu()->microarchitecture;
    for (size_t i = 0; name && i < GP_LENGTH(table); i++) {
        if (strcmp(name, table[i].microarchitecture) == 0) {
            return table[i];
        }
    }
    return table[0];
}

/* With an input as well as an output, streaming pays before the last cache is full, as it leaves
 * the cache to the input. */
size_t gp_built_in_stream_from(gp_call_kind call) {
    const cpu_traits traits = traits_of_this_cpu();
    const uint64_t cache = gp_min(gp_this_cpu()->cache_bytes,
                                  traits.most_cache_bytes ? traits.most_cache_bytes : SIZE_MAX);
    const size_t point = 2 * gp_coordinate_size(call.wide);
    return (size_t)(call.workload == GP_RANGE ? cache * traits.stream_from_percent / 100 / point
                                              : cache / 4 * 3 / (point + sizeof(uint64_t)));
}

/* The kernel list's sizes suit radix 2 and ranges. In other arrays and inverses, a point that needs
 * much division is so dear that two repay a vector. The rest pay for a copy unless the batch fills
 * a step, which is a vector of 32-bit lanes, or two in the method `aligned`. */
static bool is_ranked(const gp_kernel *kernel, uint32_t radix, bool aligned, bool late,
                      gp_call_kind call, size_t count) {
    if (radix == 2 || call.workload == GP_RANGE) {
        const size_t delay = !late ? 1 : call.workload == GP_RANGE && !call.wide ? 4 : 2;
        return gp_kernel_is_ranked(kernel, count / delay);
    }
    if (gp_is_power_of_two(radix) || (radix > 1 << 16 && !call.wide)) {
        return gp_kernel_is_ranked(kernel,
                                   count / (kernel->needs & GP_CPU_AVX512 ? 4 : 2) >> aligned);
    }
    return gp_kernel_is_ranked(kernel, 2 * count);
}

/* The exceptions to the ranking, by which a later kernel keeps every longer batch. `narrower` is
 * the best kernel without 512-bit vectors. */
static void prefer_narrower(uint32_t radix, bool aligned, gp_call_kind call,
                            const gp_kernel *narrower, gp_choice *choice) {
    if (!(gp_this_cpu()->features & GP_CPU_OS_YMM)) {
        return;
    }
    const gp_kernel *portable = gp_kernel_named("portable");
    const size_t portable_from =
        traits_of_this_cpu().portable_from_bytes / (2 * gp_coordinate_size(call.wide));
    if (call.workload != GP_RANGE &&
        (radix == 2 || aligned)) { /* 8 points fill one step of these */
        choice->kernel[gp_size_class(8)] = aligned ? portable : narrower;
    } else if (call.workload == GP_RANGE && radix == 2 && portable_from) {
        for (size_t count = portable_from; count < choice->stream_from; count *= 2) {
            choice->kernel[gp_size_class(count)] = portable;
        }
    }
}

void gp_built_in_choices_for(uint32_t radix, graypath_gray gray, gp_choices *choices) {
    const bool aligned = gp_method_serves(GP_METHOD_aligned, radix, gray);
    const bool late = traits_of_this_cpu().vectors_start_late;
    const gp_kernel *narrower = NULL;
    for (size_t row = 0; gp_kernel_at(row); row++) {
        const gp_kernel *kernel = gp_kernel_at(row);
        if (gp_kernel_lack(kernel, radix)) {
            continue;
        }
        if (!(kernel->needs & GP_CPU_AVX512) && gp_kernel_is_ranked(kernel, 8)) {
            narrower = kernel;
        }
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            bool ranked = row == 0; /* and once it is, at all longer batches */
            for (unsigned size = 0; size < GP_SIZE_CLASSES; size++) {
                ranked = ranked || is_ranked(kernel, radix, aligned, late, gp_calls[call],
                                             gp_size_class_start(size));
                if (ranked) {
                    choices->calls[call].kernel[size] = kernel;
                }
            }
        }
    }
    const bool by_bits = gp_is_power_of_two(radix);
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        gp_choice *choice = &choices->calls[call];
        choice->stream_from = gp_built_in_stream_from(gp_calls[call]);
        /* About 10 microseconds of work, several times the cost of waking a team. */
        choice->threads_from = gp_calls[call].workload == GP_RANGE ? 131072
                               : by_bits                           ? 65536
                                                                   : 16384;
        prefer_narrower(radix, aligned, gp_calls[call], narrower, choice);
    }
}

void gp_built_in_choices(gp_radix_class radix_class, gp_choices *choices) {
    gp_built_in_choices_for(gp_class_examples[radix_class].radix, GRAYPATH_GRAY_REFLECTED, choices);
}
