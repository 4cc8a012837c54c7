/* Dividing by the estimates of reciprocal.h, with 32-bit multiplies. */
#ifndef GP_DIVIDE_H
#define GP_DIVIDE_H

#include "kernels/methods/common/cut.h"
#include "kernels/simd/access.h"

/* The low 64 bits of wide * narrow, where `narrow` is below 2^32. */
GP_INLINE vu64 multiply(vu64 wide, vu64 narrow) {
    return vec_mul32(wide, narrow) + (vec_mul32(wide >> 32, narrow) << 32);
}

/* The bits of each value that an estimate looks at. */
GP_INLINE void take_tops(const vu64 pair[2], gp_reciprocal by, vu64 tops[2]) {
    tops[0] = shift_right64(pair[0], by.drop);
    tops[1] = shift_right64(pair[1], by.drop);
}

/* Whether no value is above `limit`, given the greatest words of their tops. Those nearly always
 * settle it. */
GP_INLINE bool tops_within(const uint64_t *values, size_t count, vu32 greatest, unsigned drop,
                           uint64_t limit) {
    return limit == UINT64_MAX || !vec_any((vu64)((vu64)greatest >= limit >> drop)) ||
           none_above(values, count, limit);
}

GP_INLINE vu64 estimate_from_top(vu64 top, gp_reciprocal by) {
    return shift_right64(vec_mul32(top, splat64(by.multiplier)), by.shift);
}

GP_INLINE vu64 estimate(vu64 value, gp_reciprocal by) {
    return estimate_from_top(shift_right64(value, by.drop), by);
}

/* For a quotient below 2^31, whose reciprocal shifts by 32 or more. */
GP_INLINE vu32 estimate_from_tops(const vu64 tops[2], gp_reciprocal by) {
    const vu64 multiplier = splat64(by.multiplier);
    return shift_right32(
        vec_narrow_high(vec_mul32(tops[0], multiplier), vec_mul32(tops[1], multiplier)),
        by.shift - 32);
}

GP_INLINE vu32 estimate_of_pair(const vu64 pair[2], gp_reciprocal by) {
    vu64 tops[2];
    take_tops(pair, by, tops);
    return estimate_from_tops(tops, by);
}

/* Takes the low half of a value and an estimate that is short by at most 1, and leaves the
 * remainder and the quotient. The divisor is at most 2^30. */
GP_INLINE void settle(uint32_t divisor, vu32 *low, vu32 *quotient) {
    *low -= *quotient * divisor;
    vec_carry(divisor, low, quotient);
}

/* high * weight + low */
GP_INLINE void join_halves(vu32 low, vu32 high, uint32_t weight, vu64 pair[2]) {
    vu64 wide[2];
    vec_widen(low, (vu32){0}, pair);
    vec_widen(high, high, wide);
    pair[0] += vec_mul32(wide[0], splat64(weight));
    pair[1] += vec_mul32(wide[1], splat64(weight));
}

#endif
