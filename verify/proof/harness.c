/* The prover's way into the library, so that it need not know the layout of any structure. It is
 * compiled to IR only, and is no part of the build. */
#include "kernels/dispatch/kernels.h"

#include <stdalign.h>
#include <stdlib.h>

/* A new call in gp_code, or a new field in gp_batch, must stop the proof until it has claims. */
_Static_assert(sizeof(gp_code) == 7 * sizeof(gp_batch_fn), "the prover does not know every call");
#pragma GCC diagnostic error "-Wmissing-field-initializers"

// NOLINTBEGIN(clang-diagnostic-missing-prototypes): only the prover calls these

/* Null past the last row. */
const char *prove_kernel_name(size_t row) {
    return gp_kernel_at(row) ? gp_kernel_at(row)->name : NULL;
}

/* Neither the reference, nor one that only shares out the work. */
bool prove_kernel_is_fast(size_t row) {
    return row > 0 && (gp_kernel_at(row)->repertoire || !gp_kernel_at(row)->threaded);
}

const gp_repertoire *prove_repertoire(size_t row) {
    return gp_kernel_at(row)->repertoire;
}

/* The library keeps a plan within a block from malloc. */
gp_plan *prove_plan(uint32_t radix, graypath_apply apply, graypath_gray gray) {
    gp_plan *plan =
        aligned_alloc(gp_min_size(alignof(gp_plan), alignof(max_align_t)), sizeof *plan);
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

size_t prove_batch_size(void) {
    return sizeof(gp_batch);
}

void prove_fill_batch(gp_batch *batch, uint64_t first, size_t count, const void *in0,
                      const void *in1, void *out0, void *out1, bool wide, bool bypass_cache) {
    *batch = (gp_batch){first, count, {in0, in1}, {out0, out1}, wide, bypass_cache};
}

/* Each call is made from C, so that a function of another type is noticed. */
bool prove_batch(gp_batch_fn run, const gp_plan *plan, const gp_batch *batch) {
    return run(plan, batch);
}

bool prove_to_xy(void (*to_xy)(const gp_plan *, uint64_t, uint64_t *, uint64_t *),
                 const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    to_xy(plan, n, x, y);
    return true;
}

bool prove_to_n(bool (*to_n)(const gp_plan *, uint64_t, uint64_t, uint64_t *), const gp_plan *plan,
                uint64_t x, uint64_t y, uint64_t *n) {
    return to_n(plan, x, y, n);
}

bool prove_short_range(gp_short_range_fn run, const gp_plan *plan, uint64_t first, size_t count,
                       uint32_t *x, uint32_t *y) {
    return run(plan, first, count, x, y) == GRAYPATH_OK;
}

size_t prove_longest_short_range(void) {
    return GP_SHORT_RANGE;
}

// NOLINTEND(clang-diagnostic-missing-prototypes)
