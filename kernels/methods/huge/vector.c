/* Arrays and inverses past radix 2^30. N has three digits at most, and a remainder may not fit 32
 * bits until it is exact, so they are divided out in 64-bit lanes. */
#include "vec.h"

#include "kernels/methods/common/divide.h"
#include "kernels/methods/huge/tables.h"

enum { ROWS = 2 }; /* a pair */
#define GROUP LANES32
#define GROUP_STREAMS VEC_STREAMS
#include "kernels/methods/common/groups.h"

typedef gp_huge_halving halving;
#include "kernels/methods/common/two_digits.h"

/* Leaves the remainder in the value. The estimate must be short by at most 1. */
GP_INLINE vu64 take_digit(vu64 *value, gp_divisor radix) {
    typedef int64_t vi64 __attribute__((vector_size(VEC_BYTES)));
    const vu64 quotient = estimate(*value, radix.by);
    *value -= vec_mul32(quotient, splat64(radix.value));
    const vu64 short_by_one = (vu64)((vi64)*value > (int64_t)radix.value - 1);
    *value -= short_by_one & radix.value;
    return quotient - short_by_one;
}

GP_INLINE vu64 take_top_digit(vu64 *n, gp_divisor square) {
    const vu64 quotient = estimate(*n, square.by);
    *n -= multiply(splat64(square.value), quotient);
    const vu64 short_by_one = (vu64)(*n >= square.value);
    *n -= short_by_one & square.value;
    return quotient - short_by_one;
}

GP_INLINE halves halve(const halving *radix, vu64 n[2], const vu64 tops[2]) {
    vu64 high[ROWS];
    EACH_ROW (r) {
        high[r] = estimate_from_top(tops[r], radix->by);
        n[r] -= vec_mul32(high[r], splat64(radix->fine.value));
        high[r] += take_digit(&n[r], radix->fine);
    }
    return (halves){.even = vec_narrow(n[0], n[1]), .odd = vec_narrow(high[0], high[1])};
}

GP_INLINE vu32 subtract_digits(vu32 a, vu32 b, uint32_t radix) {
    return a - b + ((vu32)(a < b) & radix);
}

/* The rule on the digits below the top one, which it leaves as it is. */
GP_INLINE halves below_top(gp_rule rule, uint32_t radix, vu32 top, halves in) {
    const vu32 y = rule_on_x(rule, radix, in.odd, top);
    const bool accumulates = (rule & (GP_FEEDBACK | GP_MODULAR)) == GP_FEEDBACK;
    const vu32 control = rule & GP_SECOND     ? top
                         : accumulates        ? top ^ in.odd
                         : rule & GP_FEEDBACK ? y
                                              : in.odd;
    return (halves){.even = rule_on_x(rule & ~(gp_rule)GP_SECOND, radix, in.even, control),
                    .odd = y};
}

/* high * radix + digit */
GP_INLINE void append(vu64 high[2], uint32_t radix, vu32 digit) {
    vu64 low[2];
    vec_widen(digit, (vu32){0}, low);
    EACH_ROW (r) {
        high[r] = vec_mul32(high[r], splat64(radix)) + low[r];
    }
}

static GP_NOINLINE bool three_digits_to_xy(const gp_plan *restrict plan,
                                           const gp_batch *restrict batch) {
    const gp_huge_tables tables = *(const gp_huge_tables *)plan->tables[GP_METHOD_huge];
    for (size_t done = 0; done < batch->count; done += GROUP) {
        const size_t index = group_start(done, batch->count);
        vu64 n[ROWS];
        vu64 x[ROWS];
        vu64 tops[ROWS];
        load_pair(batch->in[0], GP_WIDE, index, n);
        EACH_ROW (r) {
            x[r] = take_top_digit(&n[r], tables.top_of_n);
        }
        take_tops(n, tables.halving.by, tops);
        const halves digits = below_top(plan->rule, plan->radix, vec_narrow(x[0], x[1]),
                                        halve(&tables.halving, n, tops));
        append(x, plan->radix, digits.even);
        store_pair(batch->out[0], GP_WIDE, index, x);
        store_coordinates(batch->out[1], GP_WIDE, index, digits.odd);
    }
    return true;
}

static GP_NOINLINE bool three_digits_to_n(const gp_plan *restrict plan,
                                          const gp_batch *restrict batch) {
    const gp_huge_tables tables = *(const gp_huge_tables *)plan->tables[GP_METHOD_huge];
    const uint32_t radix = plan->radix;
    vu64 misfits = {0};
    vu64 signs = {0};
    for (size_t done = 0; done < batch->count; done += GROUP) {
        const size_t index = group_start(done, batch->count);
        vu64 x[ROWS];
        vu64 y[ROWS];
        vu64 n[ROWS];
        load_pair(batch->in[0], batch->wide, index, x);
        load_pair(batch->in[1], batch->wide, index, y);
        misfits |= any_above(x, tables.greatest_x) | any_above(y, radix - 1);
        EACH_ROW (r) {
            n[r] = take_digit(&x[r], tables.top_of_x);
        }
        const halves digits =
            below_top(plan->inverse_rule, radix, vec_narrow(n[0], n[1]),
                      (halves){.even = vec_narrow(x[0], x[1]), .odd = vec_narrow(y[0], y[1])});
        append(n, radix, digits.odd);
        vec_widen(digits.even, (vu32){0}, x);
        EACH_ROW (r) {
            /* The sign of 2^64-1 minus N, a digit at a time. */
            signs |= tables.top_quotient - n[r] - ((tables.last_digit - x[r]) >> 63);
            n[r] = multiply(n[r], splat64(radix)) + x[r];
        }
        store_pair(batch->out[0], GP_WIDE, index, n);
    }
    return !vec_any(misfits | signs >> 63);
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    const gp_huge_tables *tables = plan->tables[GP_METHOD_huge];
    return batch->wide ? three_digits_to_xy(plan, batch)
                       : GP_WITH_TWO_DIGIT_RULE(plan->rule, two_digits_to_xy, plan, tables->halving,
                                                *batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    return (!batch->wide &&
            GP_WITH_TWO_DIGIT_RULE(plan->inverse_rule, two_digits_to_n, plan->radix, *batch)) ||
           three_digits_to_n(plan, batch);
}

const gp_code GP_CODE(huge) = {.run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
