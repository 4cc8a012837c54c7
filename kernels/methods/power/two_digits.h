/* 32-bit arrays and inverses past radix 2^16, where N has two digits: common/two_digits.h with
 * shifts for its divisions. That is so little work that a branch would show, so each rule has its
 * own loop. */
#ifndef GP_POWER_TWO_DIGITS_H
#define GP_POWER_TWO_DIGITS_H

#include "kernels/methods/common/groups.h"

/* Y is the top digit, which no rule changes, and all that can act on X. X need not be masked. */
GP_INLINE vu32 rule_on_x(gp_rule rule, uint32_t digit, vu32 x, vu32 y) {
    return digit & (rule & GP_SECOND       ? x
                    : !(rule & GP_MODULAR) ? x ^ -(y & 1)
                    : rule & GP_SUBTRACT   ? x - y
                                           : x + y);
}

GP_INLINE bool two_digits_to_xy(gp_rule rule, uint32_t radix, gp_batch batch) {
    const unsigned bits = (unsigned)__builtin_ctz(radix);
    vu64 all_bits = {0};
    for (size_t done = 0; done < batch.count; done += GROUP) {
        const size_t index = group_start(done, batch.count);
        EACH_ROW (r) {
            vu64 n[2];
            load_pair(batch.in[0], GP_WIDE, index + r * LANES32, n);
            n[0] = (vu64)vec_opaque((vu32)n[0]); /* or GCC loads them again for each use */
            n[1] = (vu64)vec_opaque((vu32)n[1]);
            all_bits |= n[0] | n[1];
            const vu32 y = vec_narrow(shift_right64(n[0], bits), shift_right64(n[1], bits));
            vec_store(gp_at(batch.out[0], GP_NARROW, index + r * LANES32),
                      rule_on_x(rule, radix - 1, vec_narrow(n[0], n[1]), y));
            vec_store(gp_at(batch.out[1], GP_NARROW, index + r * LANES32), y);
        }
    }
    return !vec_any(all_bits >> 2 * bits);
}

/* False if a coordinate has more than one digit, though its N may fit. */
GP_INLINE bool two_digits_to_n(gp_rule rule, uint32_t radix, gp_batch batch) {
    const unsigned bits = (unsigned)__builtin_ctz(radix);
    vu32 all_bits = {0};
    for (size_t done = 0; done < batch.count; done += GROUP) {
        const size_t index = group_start(done, batch.count);
        EACH_ROW (r) {
            const size_t at = index + r * LANES32;
            const vu32 x = vec_opaque(vec_load(gp_const_at(batch.in[0], GP_NARROW, at)));
            const vu32 y = vec_opaque(vec_load(gp_const_at(batch.in[1], GP_NARROW, at)));
            all_bits |= x | y;
            vu64 n[2];
            vec_widen(rule_on_x(rule, radix - 1, x, y) | shift_left32(y, bits),
                      shift_right32(y, 32 - bits), n);
            store_pair(batch.out[0], GP_WIDE, at, n);
        }
    }
    return !vec_any((vu64)(all_bits & -radix));
}

static GP_NOINLINE bool two_digit_array(const gp_plan *plan, const gp_batch *batch) {
    return GP_WITH_TWO_DIGIT_RULE(plan->rule, two_digits_to_xy, plan->radix, *batch);
}

static GP_NOINLINE bool two_digit_inverse(const gp_plan *plan, const gp_batch *batch) {
    return GP_WITH_TWO_DIGIT_RULE(plan->inverse_rule, two_digits_to_n, plan->radix, *batch);
}

#endif
