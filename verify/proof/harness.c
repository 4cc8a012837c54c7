/* The prover's way into the library, so that it need not know the layout of any structure. It is
 * compiled to IR only, and is no part of the build. */
#include "kernels/methods/methods.h"

#include <stdlib.h>

// NOLINTBEGIN(clang-diagnostic-missing-prototypes): only the prover calls these

gp_plan *prove_plan(uint32_t radix, graypath_apply apply, graypath_gray gray) {
    gp_plan *plan = malloc(sizeof *plan);
    gp_plan_init(plan, radix, apply, gray);
    return gp_make_tables(plan) ? plan : NULL;
}

/* The function that dispatch would call. After the workloads come to_xy, to_n and short_range. */
uintptr_t prove_entry(const gp_repertoire *repertoire, uint32_t radix, graypath_gray gray,
                      unsigned entry) {
    gp_code code;
    if (!gp_find_code(repertoire, radix, gray, &code)) {
        return 0;
    }
    const uintptr_t entries[] = {(uintptr_t)code.run[GP_RANGE],   (uintptr_t)code.run[GP_ARRAY],
                                 (uintptr_t)code.run[GP_INVERSE], (uintptr_t)code.run[GP_PAIRS],
                                 (uintptr_t)code.to_xy,           (uintptr_t)code.to_n,
                                 (uintptr_t)code.short_range};
    return entries[entry];
}

bool prove_batch(gp_batch_fn run, const gp_plan *plan, uint64_t first, size_t count,
                 const void *in0, const void *in1, void *out0, void *out1, bool wide,
                 bool bypass_cache) {
    const gp_batch batch = {.first = first,
                            .count = count,
                            .in = {in0, in1},
                            .out = {out0, out1},
                            .wide = wide,
                            .bypass_cache = bypass_cache};
    return run(plan, &batch);
}

size_t prove_longest_short_range(void) {
    return GP_SHORT_RANGE;
}

// NOLINTEND(clang-diagnostic-missing-prototypes)
