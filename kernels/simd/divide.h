/* Division and multiplication in 64-bit lanes, from 32-bit multiplies. */
#ifndef GP_SIMD_DIVIDE_H
#define GP_SIMD_DIVIDE_H

#include "kernels/plan.h"

/* The low 64 bits of wide * narrow, where `narrow` is below 2^32. */
GP_INLINE vu64 multiply(vu64 wide, vu64 narrow) {
    return vec_mul32(wide, narrow) + (vec_mul32(wide >> 32, narrow) << 32);
}

/* Takes an underestimate of value / divisor out of the value, and returns it. */
GP_INLINE vu64 take_estimate(vu64 *value, uint64_t divisor, const gp_reciprocal *reciprocal,
                             bool wide_divisor) {
    const vu64 quotient =
        vec_mul32(*value >> splat64(reciprocal->drop), splat64(reciprocal->multiplier)) >>
        splat64(reciprocal->shift);
    *value -=
        wide_divisor ? multiply(splat64(divisor), quotient) : vec_mul32(splat64(divisor), quotient);
    return quotient;
}

/* Leaves the remainder in the value and returns the quotient, which must be below 2^30.
 * `wide_divisor` may be false for a divisor below 2^32. */
GP_INLINE vu64 take_quotient(vu64 *value, const gp_divisor *divisor, bool wide_divisor) {
    const vu64 quotient = take_estimate(value, divisor->value, &divisor->fine, wide_divisor);
    if (wide_divisor) {
        const vu64 short_by_one = (vu64)(*value > divisor->value - 1);
        *value -= short_by_one & divisor->value;
        return quotient - short_by_one;
    }
    /* Both sides are small, and signed comparison is the cheaper one on x86. */
    typedef int64_t vi64 __attribute__((vector_size(VEC_BYTES)));
    const vu64 short_by_one = (vu64)((vi64)*value > (int64_t)divisor->value - 1);
    *value -= short_by_one & divisor->value;
    return quotient - short_by_one;
}

/* high * chunk + low, marking in `misfits` the lanes where that passes 2^64-1. */
GP_INLINE vu64 append_last_chunk(const gp_plan *plan, vu64 high, vu64 low, vu64 *misfits) {
    /* The sign of a difference compares terms below 2^63; a larger `high` is a misfit itself. */
    *misfits |= (high | (plan->top_quotient - high - ((plan->top_remainder - low) >> 63))) >> 63;
    return multiply(high, splat64(plan->chunk)) + low;
}

GP_INLINE vu64 load_lanes(const void *in, bool wide, size_t index) {
    return wide ? (vu64)vec_load(gp_const_at(in, true, index))
                : vec_load_32_to_64(gp_const_at(in, false, index));
}

/* 2 * LANES64 elements from `index` on. */
GP_INLINE void store_lanes(void *out, bool wide, size_t index, vu64 low, vu64 high) {
    if (wide) {
        vec_store(gp_at(out, true, index), (vu32)low);
        vec_store(gp_at(out, true, index + LANES64), (vu32)high);
    } else {
        vec_store(gp_at(out, false, index), vec_narrow(low, high));
    }
}

#endif
