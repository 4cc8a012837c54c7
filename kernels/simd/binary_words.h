/* Radix-2 points, arrays and inverses, a word at a time, for `portable` and `bmi2`. */
#ifndef GP_SIMD_BINARY_WORDS_H
#define GP_SIMD_BINARY_WORDS_H

#include "kernels/simd/binary_range.h"

/* The including file defines this beside binary_point, as its inverse. */
GP_INLINE uint64_t binary_n(gp_rule rule, uint64_t point);

GP_INLINE void words_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    const uint64_t point = GP_WITH_BINARY_RULE(plan->rule, binary_point, n);
    *x = (uint32_t)point;
    *y = point >> 32;
}

GP_INLINE bool words_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    if ((x | y) >> 32) {
        return false;
    }
    *n = GP_WITH_BINARY_RULE(plan->rule, binary_n, x | y << 32);
    return true;
}

GP_INLINE bool array_loop(gp_rule rule, bool wide, const uint64_t *restrict n, size_t count,
                          void *restrict x, void *restrict y) {
    _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i++) {
        const uint64_t point = binary_point(rule, n[i]);
        gp_put(x, wide, i, (uint32_t)point);
        gp_put(y, wide, i, point >> 32);
    }
    return true;
}

GP_INLINE bool inverse_loop(gp_rule rule, bool wide, const void *restrict xs,
                            const void *restrict ys, size_t count, uint64_t *restrict n) {
    uint64_t all_bits = 0;
    _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i++) {
        const uint64_t x = gp_get(xs, wide, i);
        const uint64_t y = gp_get(ys, wide, i);
        all_bits |= x | y;
        n[i] = binary_n(rule, x | y << 32);
    }
    return !wide || all_bits >> 32 == 0;
}

GP_INLINE bool array_of_rule(gp_rule rule, const gp_batch *batch) {
    return batch->wide
               ? array_loop(rule, true, batch->in[0], batch->count, batch->out[0], batch->out[1])
               : array_loop(rule, false, batch->in[0], batch->count, batch->out[0], batch->out[1]);
}

GP_INLINE bool inverse_of_rule(gp_rule rule, const gp_batch *batch) {
    return batch->wide
               ? inverse_loop(rule, true, batch->in[0], batch->in[1], batch->count, batch->out[0])
               : inverse_loop(rule, false, batch->in[0], batch->in[1], batch->count, batch->out[0]);
}

static bool binary_array(const gp_plan *plan, const gp_batch *batch) {
    return GP_WITH_BINARY_RULE(plan->rule, array_of_rule, batch);
}

static bool binary_inverse(const gp_plan *plan, const gp_batch *batch) {
    return GP_WITH_BINARY_RULE(plan->rule, inverse_of_rule, batch);
}

#endif
