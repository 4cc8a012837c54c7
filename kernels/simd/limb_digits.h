/* The digit loop across 16-bit lanes. A limb becomes a fraction, from which one multiply gives the
 * top digit and another the rest: digits come top first, as the rules need them. A chunk of N
 * corresponds to one limb of X and one of Y. */
#ifndef GP_SIMD_LIMB_DIGITS_H
#define GP_SIMD_LIMB_DIGITS_H

#include "kernels/simd/limbs.h"

GP_INLINE vu16 wrap16(vu16 value, vu16 radix) {
    return vec_min16(value, value + radix);
}

#define STEP_TYPE vu16
#define STEP_NAME step16
#define STEP_WRAP wrap16
#include "kernels/rule_step.h"

/* The digits of the two coordinates alternate, so the two slots swap after every digit. */
typedef struct {
    vu16 control[2];
    vu16 next, after; /* sums being built, or fractions being read */
} lane_state;

/* A fraction inside the interval of values that begin with the limb's digits. */
GP_INLINE vu16 to_fraction(const gp_plan *plan, vu16 limb, unsigned digits) {
    const uint32_t scale = plan->to_fraction[digits];
    return limb * splat16(scale >> 16) + vec_mulhi16(limb, splat16(scale)) + 1;
}

GP_INLINE bool digits_to_xy(gp_rule rule, const gp_plan *plan, const gp_cut *cut, const limbs *n,
                            limbs xy[2]) {
    const vu16 radix = splat16(plan->radix);
    const unsigned limb_digits = plan->limb_digits;
    lane_state state[ROWS] = {0};
    size_t index = cut->limbs - 1;
    for (unsigned count = cut->digits - (unsigned)index * limb_digits;; index--, count = limb_digits) {
        vu16 fraction[ROWS];
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            fraction[r] = to_fraction(plan, n->limb[index][r], count);
        }
        do {
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                lane_state *lane = &state[r];
                const vu16 sum = lane->next * radix + step16(rule, radix, lane->control,
                                                             vec_mulhi16(fraction[r], radix));
                fraction[r] *= radix;
                lane->next = lane->after;
                lane->after = sum;
            }
        } while (--count > 0);
        if (index % 2 == 0) {
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                xy[0].limb[index / 2][r] = state[r].after;
                xy[1].limb[index / 2][r] = state[r].next;
                state[r].next = state[r].after = (vu16){0};
            }
        }
        if (index == 0) {
            return true;
        }
    }
}

GP_INLINE bool digits_to_n(gp_rule rule, const gp_plan *plan, const gp_cut *cut, const limbs xy[2],
                           limbs *n) {
    const vu16 radix = splat16(plan->radix);
    const unsigned limb_digits = plan->limb_digits;
    lane_state state[ROWS] = {0};
    unsigned digits = cut->digits;
    for (size_t chunk = cut->chunks; chunk-- > 0;) {
        unsigned left = digits - (unsigned)chunk * 2 * limb_digits; /* in this chunk of N */
        const unsigned axis = (left - 1) % 2;                       /* of its top digit */
        digits -= left;
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            state[r].next = to_fraction(plan, xy[axis].limb[chunk][r], (left + 1) / 2);
            if (left > 1) {
                state[r].after = to_fraction(plan, xy[!axis].limb[chunk][r], left / 2);
            }
        }
        for (size_t half = 2; half-- > 0;) {
            vu16 sum[ROWS] = {0};
            for (; left > half * limb_digits; left--) {
                GP_UNROLL
                for (size_t r = 0; r < ROWS; r++) {
                    lane_state *lane = &state[r];
                    const vu16 fraction = lane->next;
                    sum[r] = sum[r] * radix +
                             step16(rule, radix, lane->control, vec_mulhi16(fraction, radix));
                    lane->next = lane->after;
                    lane->after = fraction * radix;
                }
            }
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                n->limb[2 * chunk + half][r] = sum[r];
            }
        }
    }
    return true;
}

GP_INLINE bool run_digits(gp_rule rule, bool inverse, const gp_plan *plan, const gp_cut *cut,
                          limbs *n, limbs xy[2]) {
    return inverse ? digits_to_n(rule, plan, cut, xy, n)
                   : digits_to_xy(rule, plan, cut, n, xy);
}

#define RULE_CASE(constant)                                                                        \
    case constant: return run_digits(constant, inverse, plan, cut, n, xy)

GP_INLINE bool run_rule(bool inverse, const gp_plan *plan, const gp_cut *cut, limbs *n, limbs xy[2]) {
    switch (inverse ? plan->inverse_rule : plan->rule) {
        RULE_CASE(GP_NEXT);
        RULE_CASE(GP_SECOND);
        RULE_CASE(GP_FEEDBACK);
        RULE_CASE(GP_SECOND | GP_FEEDBACK);
        RULE_CASE(GP_CROSS);
        RULE_CASE(GP_MODULAR);
        RULE_CASE(GP_MODULAR | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_FEEDBACK);
        RULE_CASE(GP_MODULAR | GP_FEEDBACK | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_SECOND | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_SECOND | GP_FEEDBACK);
    default: __builtin_unreachable();
    }
}

static GP_NOINLINE void limbs_to_xy(const gp_plan *plan, const gp_cut *cut, limbs *n, limbs xy[2]) {
    run_rule(false, plan, cut, n, xy);
}

static GP_NOINLINE void limbs_to_n(const gp_plan *plan, const gp_cut *cut, limbs *n, limbs xy[2]) {
    run_rule(true, plan, cut, n, xy);
}

#endif
