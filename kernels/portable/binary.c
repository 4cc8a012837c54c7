/* Radix 2 with shifts and masks: the Gray steps on the whole word, then five swaps. */
#include "kernels/portable/vec.h"

#include "kernels/simd/binary_words.h"

GP_INLINE uint64_t binary_point(gp_rule rule, uint64_t n) {
    return gp_binary_point(rule, n);
}

GP_INLINE uint64_t binary_n(gp_rule rule, uint64_t point) {
    return gp_binary_n(rule, point);
}

void gp_binary_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    words_to_xy(plan, n, x, y);
}

bool gp_binary_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    return words_to_n(plan, x, y, n);
}

const gp_methods gp_portable_binary = {
    gp_binary_to_xy, gp_binary_to_n, {binary_range, binary_array, binary_inverse, binary_pairs}};
