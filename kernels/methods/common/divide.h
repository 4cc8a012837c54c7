/* Dividing by the estimates of reciprocal.h, with 32-bit multiplies. */
#ifndef GP_DIVIDE_H
#define GP_DIVIDE_H

#include "kernels/methods/common/cut.h"
#include "kernels/simd/access.h"

/* The low 64 bits of wide * narrow, where `narrow` is below 2^32. */
GP_INLINE vu64 multiply(vu64 wide, vu64 narrow) {
    return vec_mul32(wide, narrow) + (vec_mul32(wide >> 32, narrow) << 32);
}

GP_INLINE vu64 scaled_quotient(vu64 value, gp_reciprocal by) {
    return vec_mul32(shift_right64(value, by.drop), splat64(by.multiplier));
}

GP_INLINE vu64 estimate(vu64 value, gp_reciprocal by) {
    return shift_right64(scaled_quotient(value, by), by.shift);
}

/* For a quotient below 2^31, whose reciprocal shifts by 32 or more. */
GP_INLINE vu32 estimate_of_pair(const vu64 pair[2], gp_reciprocal by) {
    return shift_right32(
        vec_narrow_high(scaled_quotient(pair[0], by), scaled_quotient(pair[1], by)), by.shift - 32);
}

/* Takes the low half of a value and an estimate that is short by at most 1, and leaves the
 * remainder and the quotient. The divisor is at most 2^30. */
GP_INLINE void settle(uint32_t divisor, vu32 *low, vu32 *quotient) {
    *low -= *quotient * divisor;
    vec_carry(divisor, low, quotient);
}

#endif
