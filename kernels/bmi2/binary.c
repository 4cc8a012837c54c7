/* Radix 2 with pext and pdep, which split and join the bits in one instruction each. A range
 * needs them only for its first point. */
#include "kernels/portable/vec.h"

#include "kernels/simd/binary_words.h"

#include <immintrin.h>

GP_INLINE uint64_t binary_point(gp_rule rule, uint64_t n) {
    const uint64_t code = gp_binary_code(rule, n);
    return (uint32_t)_pext_u64(code, GP_EVEN_BITS) | _pext_u64(code, ~GP_EVEN_BITS) << 32;
}

GP_INLINE uint64_t binary_n(gp_rule rule, uint64_t point) {
    const uint64_t code = _pdep_u64(point, GP_EVEN_BITS) | _pdep_u64(point >> 32, ~GP_EVEN_BITS);
    return gp_binary_code(rule ^ GP_FEEDBACK, code);
}

static void to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    words_to_xy(plan, n, x, y);
}

static bool to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    return words_to_n(plan, x, y, n);
}

const gp_methods gp_bmi2_binary = {
    to_xy, to_n, {binary_range, binary_array, binary_inverse, binary_pairs}};
