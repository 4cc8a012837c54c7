/* 32-bit arrays and inverses below radix 2^16, where N has four digits. Those stay in registers
 * from the cutting to the joining. The including file defines step32. */
#ifndef GP_LARGE_FOUR_DIGITS_H
#define GP_LARGE_FOUR_DIGITS_H

#include "kernels/core/batch.h"
#include "kernels/methods/common/divide.h"
#include "kernels/methods/large/tables.h"

GP_INLINE void part_digits(uint32_t radix, uint32_t by_radix, vu32 value, vu32 *low, vu32 *high) {
    *low = value;
    *high = vec_mulhi32(value, by_radix);
    settle(radix, low, high);
}

/* N on its way to its digits: two estimates, and the low word of what the first left. */
typedef struct {
    vu32 by_square, by_radix, low;
} estimates;

GP_INLINE estimates estimate_digits(const gp_quartering *by, const uint64_t *in, vu32 *most) {
    vu64 n[2];
    vu64 quotients[2];
    load_pair(in, GP_WIDE, 0, n);
    take_tops(n, by->square.by, quotients);
    *most = greatest_halves(*most, quotients);
    GP_UNROLL
    for (size_t k = 0; k < 2; k++) {
        quotients[k] = estimate_from_top(quotients[k], by->square.by);
        n[k] -= vec_mul32(quotients[k], splat64(by->square.value));
    }
    const gp_reciprocal by_radix = {by->radix.by.multiplier, GP_LEFT_DROP, GP_LEFT_SHIFT};
    return (estimates){.by_square = vec_narrow(quotients[0], quotients[1]),
                       .by_radix = estimate_of_pair(n, by_radix),
                       .low = vec_narrow(n[0], n[1])};
}

GP_INLINE void settle_digits(uint32_t radix, uint32_t by_radix, estimates from, vu32 digits[4]) {
    digits[0] = from.low;
    digits[1] = from.by_radix;
    settle(radix, &digits[0], &digits[1]);
    vu32 twos = {0};
    vec_carry(2 * radix, &digits[1], &twos);
    vu32 high = from.by_square + twos + twos;
    vec_carry(radix, &digits[1], &high);
    part_digits(radix, by_radix, high, &digits[2], &digits[3]);
}

/* No rule changes the top digit, so it need only be passed on. */
GP_INLINE void rule_on_four(gp_rule rule, uint32_t radix, vu32 digits[4]) {
    vu32 control[2] = {0};
    const gp_rule passing_on = rule & GP_MODULAR ? rule & ~(gp_rule)GP_FEEDBACK : rule;
    step32(passing_on, splat32(radix), control, digits[3]);
    GP_UNROLL
    for (size_t i = 1; i < 4; i++) {
        digits[3 - i] = step32(rule, splat32(radix), control, digits[3 - i]);
    }
}

GP_INLINE void finish_rows(gp_rule rule, const gp_large_tables *tables, const estimates *rows,
                           size_t count, uint32_t *x, uint32_t *y) {
    const uint32_t radix = (uint32_t)tables->quartering.radix.value;
    const uint32_t by_radix = tables->cuts.by_side_chunk;
    for (size_t i = 0; i < count; i++) {
        vu32 digits[4];
        settle_digits(radix, by_radix, rows[i], digits);
        rule_on_four(rule, radix, digits);
        vec_store(x + i * LANES32, digits[2] * radix + digits[0]);
        vec_store(y + i * LANES32, digits[3] * radix + digits[1]);
    }
}

GP_INLINE void four_digits_to_n(gp_rule rule, const gp_large_tables *tables, gp_batch batch,
                                vu32 *greatest) {
    const uint32_t radix = (uint32_t)tables->quartering.radix.value;
    const uint32_t by_radix = tables->cuts.by_side_chunk;
    vu32 most = {0};
    for (size_t done = 0; done < batch.count; done += LANES32) {
        const size_t index = gp_min_size(done, batch.count - LANES32);
        vu32 digits[4];
        GP_UNROLL
        for (size_t axis = 0; axis < 2; axis++) {
            const vu32 value = vec_load(gp_const_at(batch.in[axis], GP_NARROW, index));
            most = vec_max32(most, value);
            part_digits(radix, by_radix, value, &digits[axis], &digits[2 + axis]);
        }
        rule_on_four(rule, radix, digits);
        vu64 n[2];
        join_halves(digits[1] * radix + digits[0], digits[3] * radix + digits[2], radix * radix, n);
        store_pair(batch.out[0], GP_WIDE, index, n);
    }
    *greatest = most;
}

/* The estimates get a pass of their own, or one row's long chain would hold up the next. */
static GP_NOINLINE bool four_digit_array(const gp_plan *plan, const gp_batch *batch) {
    const gp_large_tables *tables = plan->tables[GP_METHOD_large];
    const gp_quartering by = tables->quartering;
    estimates rows[TILE_POINTS / LANES32];
    vu32 most = {0};
    for (size_t done = 0; done < batch->count;) {
        const size_t index = gp_min_size(done, batch->count - LANES32);
        const size_t count = gp_min_size((batch->count - index) / LANES32, GP_LENGTH(rows));
        const uint64_t *n = gp_const_at(batch->in[0], GP_WIDE, index);
        for (size_t i = 0; i < count; i++) {
            rows[i] = estimate_digits(&by, n + i * LANES32, &most);
        }
        WITH_RULE(plan->rule, finish_rows, tables, rows, count,
                  gp_at(batch->out[0], GP_NARROW, index), gp_at(batch->out[1], GP_NARROW, index));
        done = index + count * LANES32;
    }
    return tops_within(batch->in[0], batch->count, most, by.square.by.drop, plan->n_max32);
}

/* False if a coordinate has more than two digits, though its N may fit. */
static GP_NOINLINE bool four_digit_inverse(const gp_plan *plan, const gp_batch *batch) {
    vu32 most;
    WITH_RULE(plan->inverse_rule, four_digits_to_n, plan->tables[GP_METHOD_large], *batch, &most);
    return !vec_any((vu64)(most >= (uint32_t)plan->powers[2]));
}

#endif
