#include "kernels/core/digits.h"

void gp_to_digits(const gp_plan *plan, uint64_t value, unsigned count, uint32_t *digits) {
    const uint64_t radix = plan->radix;
    const unsigned chunk_digits = plan->digits_at_once;
    const uint64_t chunk_size = plan->powers[chunk_digits];
    const gp_reciprocal by_radix = plan->by_radix;
    for (unsigned i = 0; i < count;) {
        uint64_t chunk = value;
        const unsigned end = count - i > chunk_digits ? i + chunk_digits : count;
        if (end < count) {
            chunk = value % chunk_size;
            value /= chunk_size;
        }
        for (; i + 1 < end; i++) {
            const uint64_t higher = (chunk * by_radix.multiplier) >> by_radix.shift;
            digits[i] = (uint32_t)(chunk - higher * radix);
            chunk = higher;
        }
        digits[i++] = (uint32_t)chunk;
    }
}

bool gp_from_digits(const gp_plan *plan, const uint32_t *digits, unsigned count, uint64_t *value) {
    uint64_t sum = 0;
    for (unsigned i = count; i-- > 0;) {
        if (!gp_append_within(sum, plan->radix, digits[i], &sum)) {
            return false;
        }
    }
    *value = sum;
    return true;
}

void gp_apply_rule(gp_rule rule, uint32_t radix, uint32_t *digits, size_t count) {
    uint64_t control[2] = {0, 0};
    while (count-- > 0) {
        digits[count] = (uint32_t)gp_step(rule, radix, control, digits[count]);
    }
}

void gp_digits_to_xy(const gp_plan *plan, const uint32_t *digits, unsigned count, uint64_t *x,
                     uint64_t *y) {
    uint64_t control[2] = {0, 0};
    uint64_t latest = 0;
    uint64_t other = 0;
    while (count-- > 0) {
        const uint64_t grown =
            other * plan->radix + gp_step(plan->rule, plan->radix, control, digits[count]);
        other = latest;
        latest = grown;
    }
    *x = latest;
    *y = other;
}

void gp_point_and_next(const gp_plan *plan, uint64_t n, uint64_t x[2], uint64_t y[2]) {
    uint32_t digits[GP_MAX_DIGITS + 1] = {0};
    gp_to_digits(plan, n, plan->digits, digits);
    gp_digits_to_xy(plan, digits, plan->digits, &x[0], &y[0]);
    for (size_t i = 0; ++digits[i] == plan->radix; i++) {
        digits[i] = 0;
    }
    gp_digits_to_xy(plan, digits, plan->digits + 1, &x[1], &y[1]);
}
