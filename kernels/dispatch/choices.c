#include "kernels/dispatch/choices.h"
#include "kernels/dispatch/cpu.h"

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

/* Ordinary stores win until a range has well outgrown the last cache. With an input as well,
 * streaming pays sooner, as it leaves the cache to that. */
size_t gp_built_in_stream_from(gp_call_kind call) {
    const size_t cache = gp_this_cpu()->cache_bytes;
    const size_t point = 2 * gp_coordinate_size(call.wide);
    return call.workload == GP_RANGE ? cache / 2 * 3 / point
                                     : cache / 4 * 3 / (point + sizeof(uint64_t));
}

/* The kernel list's sizes suit radix 2 and ranges. In other arrays and inverses, a point that needs
 * division is so dear that two repay a vector; and powers of two come in groups of several vectors,
 * which a short batch leaves mostly empty. */
static bool is_ranked(const gp_kernel *kernel, uint32_t radix, gp_workload workload, size_t count) {
    if (radix == 2 || workload == GP_RANGE) {
        return gp_kernel_is_ranked(kernel, count);
    }
    if (gp_is_power_of_two(radix)) {
        return gp_kernel_is_ranked(kernel, count / (kernel->needs & GP_CPU_AVX512 ? 8 : 2));
    }
    return gp_kernel_is_ranked(kernel, 2 * count);
}

void gp_built_in_choices(gp_radix_class radix_class, gp_choices *choices) {
    const uint32_t radix = gp_class_examples[radix_class].radix;
    for (size_t row = 0; gp_kernel_at(row); row++) {
        const gp_kernel *kernel = gp_kernel_at(row);
        if (gp_kernel_lack(kernel, radix)) {
            continue;
        }
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            bool ranked = row == 0; /* and once it is, at all longer batches */
            for (unsigned size = 0; size < GP_SIZE_CLASSES; size++) {
                ranked = ranked || is_ranked(kernel, radix, gp_calls[call].workload,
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
    }
}
