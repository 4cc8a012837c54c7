/* 32-bit arrays and inverses past radix 2^16, where N has two digits. That is so little work that
 * it all goes in one loop. The including file defines the type `halving`, whose reciprocal `by`
 * makes the first estimate, and the functions declared first. */
#ifndef GP_TWO_DIGITS_H
#define GP_TWO_DIGITS_H

#include "kernels/core/batch.h"
#include "kernels/methods/common/divide.h"

/* The two digits of each N up to n_max32. */
GP_INLINE halves halve(const halving *radix, vu64 n[2], const vu64 tops[2]);

/* Modulo the radix, which `b` may equal. */
GP_INLINE vu32 subtract_digits(vu32 a, vu32 b, uint32_t radix);

/* Y is the top digit, which no rule changes, and all that can act on X. */
GP_INLINE vu32 rule_on_x(gp_rule rule, uint32_t radix, vu32 x, vu32 y) {
    if (rule & GP_SECOND) {
        return x;
    }
    if (rule & GP_MODULAR) {
        return subtract_digits(x, rule & GP_SUBTRACT ? y : radix - y, radix);
    }
    return vec_reflect32(x, y, splat32(radix - 1));
}

GP_INLINE bool two_digits_to_xy(gp_rule rule, const gp_plan *plan, halving halver, gp_batch batch) {
    const uint32_t radix = plan->radix;
    vu32 most = {0};
    for (size_t done = 0; done < batch.count; done += LANES32) {
        const size_t index = gp_min_size(done, batch.count - LANES32);
        vu64 n[2];
        vu64 tops[2];
        load_pair(batch.in[0], GP_WIDE, index, n);
        take_tops(n, halver.by, tops);
        most = greatest_halves(most, tops);
        const halves digits = halve(&halver, n, tops);
        vec_store(gp_at(batch.out[0], GP_NARROW, index),
                  rule_on_x(rule, radix, digits.even, digits.odd));
        vec_store(gp_at(batch.out[1], GP_NARROW, index), digits.odd);
    }
    return tops_within(batch.in[0], batch.count, most, halver.by.drop, plan->n_max32);
}

/* False if a coordinate has more than one digit, though its N may fit. */
GP_INLINE bool two_digits_to_n(gp_rule rule, uint32_t radix, gp_batch batch) {
    vu32 most = {0};
    for (size_t done = 0; done < batch.count; done += LANES32) {
        const size_t index = gp_min_size(done, batch.count - LANES32);
        const vu32 x = vec_load(gp_const_at(batch.in[0], GP_NARROW, index));
        const vu32 y = vec_load(gp_const_at(batch.in[1], GP_NARROW, index));
        most = vec_max32(most, vec_max32(x, y));
        vu64 n[2];
        join_halves(rule_on_x(rule, radix, x, y), y, radix, n);
        store_pair(batch.out[0], GP_WIDE, index, n);
    }
    return !vec_any((vu64)(most >= radix));
}

#endif
