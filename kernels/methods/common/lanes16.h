/* Digits in 16-bit lanes: taking them from two vectors of chunks, and the rule on them. */
#ifndef GP_LANES16_H
#define GP_LANES16_H

#include "kernels/core/reciprocal.h"
#include "kernels/core/rule.h"

/* By an exact reciprocal that shifts by 32 or more. */
GP_INLINE void divide_exactly(const vu32 values[2], gp_reciprocal by, vu32 quotients[2]) {
    quotients[0] = vec_mulhi32(values[0], (uint32_t)by.multiplier);
    quotients[1] = vec_mulhi32(values[1], (uint32_t)by.multiplier);
    if (by.shift > 32) {
        quotients[0] = shift_right32(quotients[0], by.shift - 32);
        quotients[1] = shift_right32(quotients[1], by.shift - 32);
    }
}

GP_INLINE vu16 low_halves(const vu32 values[2]) {
    return vec_pack16(values[0] & 0xFFFF, values[1] & 0xFFFF);
}

GP_INLINE vu16 wrap16(vu16 value, vu16 radix) {
    return vec_min16(value, value + radix);
}

/* A reflecting control is any odd number. The second step is for radices below 2^7. */
#define STEP_TYPE vu16
#define STEP_NAME step16
#define STEP_WRAP wrap16
#define STEP_ODD(digit, radix) digit
#define STEP_REFLECT(digit, control, radix) vec_reflect16(digit, control, (radix)-1, false)
#include "kernels/core/rule_step.h"

#define STEP_TYPE vu16
#define STEP_NAME small_step16
#define STEP_WRAP wrap16
#define STEP_ODD(digit, radix) digit
#define STEP_REFLECT(digit, control, radix) vec_reflect16(digit, control, (radix)-1, true)
#include "kernels/core/rule_step.h"

#endif
