#include "kernels/methods/digitwise/word.h"
#include "kernels/methods/digitwise/tables.h"

GP_INLINE void append(gp_rule rule, uint64_t radix, gp_prefix *to, uint64_t digit) {
    const uint64_t grown = to->other * radix + gp_step(rule, radix, to->control, digit);
    to->other = to->latest;
    to->latest = grown;
}

/* Takes the top `count` digits of n through the rule, and returns the fraction of the rest. */
GP_INLINE uint64_t walk(gp_rule rule, const gp_plan *plan, uint64_t n, unsigned count,
                        gp_prefix *at) {
    const gp_digitwise_tables *tables = plan->tables[GP_METHOD_digitwise];
    const uint64_t radix = plan->radix;
    uint64_t top_pair;
    uint64_t fraction = gp_fraction_of(n, tables->n_scale, &top_pair);
    const uint64_t top = gp_multiply(top_pair, tables->by_radix).high;
    *at = (gp_prefix){0};
    append(rule, radix, at, top);
    append(rule, radix, at, top_pair - top * radix);
    if (count % 2) {
        append(rule, radix, at, gp_take_digit(&fraction, radix));
    }
    GP_NO_UNROLL
    for (unsigned pairs = count / 2 - 1; pairs > 0; pairs--) {
        uint64_t pair = fraction;
        fraction *= plan->powers[2]; /* so that no pair waits for the digits of the last */
        append(rule, radix, at, gp_take_digit(&pair, radix));
        append(rule, radix, at, gp_take_digit(&pair, radix));
    }
    return fraction;
}

GP_INLINE void point_of(gp_rule rule, const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    gp_prefix whole;
    walk(rule, plan, n, plan->digits, &whole);
    *x = whole.latest;
    *y = whole.other;
}

GP_INLINE void prefix_of(gp_rule rule, const gp_plan *plan, uint64_t n, unsigned position,
                         gp_prefix *prefix, uint64_t *rest) {
    gp_prefix at;
    *rest = walk(rule, plan, n, plan->digits - position, &at);
    at.latest *= plan->powers[position / 2];
    at.other *= plan->powers[(position + 1) / 2];
    *prefix = at;
}

/* Leaves N as high * radix^2 + last_pair: only that step can pass 64 bits. */
GP_INLINE void n_of(gp_rule rule, const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *high,
                    uint64_t *last_pair) {
    const gp_digitwise_tables *tables = plan->tables[GP_METHOD_digitwise];
    const uint64_t radix = plan->radix;
    uint64_t control[2] = {0, 0};
    x = gp_fraction_of(x, tables->coordinate_scale, &(uint64_t){0});
    y = gp_fraction_of(y, tables->coordinate_scale, &(uint64_t){0});
    GP_NO_UNROLL
    for (unsigned pairs = gp_coordinate_digits(plan, 0); pairs > 0; pairs--) {
        *high = *high * plan->powers[2] + *last_pair;
        *last_pair = gp_step(rule, radix, control, gp_take_digit(&y, radix)) * radix;
        *last_pair += gp_step(rule, radix, control, gp_take_digit(&x, radix));
    }
}

void gp_digitwise_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    GP_WITH_RULE(plan->rule, point_of, plan, n, x, y);
}

uint64_t gp_digitwise_prefix(const gp_plan *plan, uint64_t n, unsigned position,
                             gp_prefix *prefix) {
    uint64_t rest;
    GP_WITH_RULE(plan->rule, prefix_of, plan, n, position, prefix, &rest);
    return rest;
}

bool gp_digitwise_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    const gp_digitwise_tables *tables = plan->tables[GP_METHOD_digitwise];
    if (x > tables->greatest[0] || y > tables->greatest[1]) {
        return false;
    }
    uint64_t high = 0;
    uint64_t last_pair = 0;
    GP_WITH_RULE(plan->inverse_rule, n_of, plan, x, y, &high, &last_pair);
    return gp_append_within(high, plan->powers[2], last_pair, n);
}
