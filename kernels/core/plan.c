#include "kernels/core/plan.h"

unsigned gp_digits_within(const gp_plan *plan, uint64_t limit) {
    unsigned digits = 0;
    while (digits + 1 < plan->digits && plan->powers[digits + 1] <= limit) {
        digits++;
    }
    return digits;
}

void gp_plan_init(gp_plan *plan, uint32_t radix, graypath_apply apply, graypath_gray gray) {
    *plan = (gp_plan){
        .radix = radix,
        .apply = apply,
        .gray = gray,
        .rule = gp_rule_of_path(radix, apply, gray),
        .digits = 1,
        .powers = {1},
        .by_radix = gp_exact_reciprocal(radix, GP_EXACT_BITS),
    };
    plan->inverse_rule = gp_rule_inverse(radix, plan->rule);
    uint64_t power = 1;
    while (!__builtin_mul_overflow(power, radix, &power)) {
        plan->powers[plan->digits++] = power;
    }
    plan->side_digits = gp_digits_within(plan, UINT64_C(1) << 32);
    plan->n_max32 = gp_greatest_of(plan, 2 * plan->side_digits);
    plan->digits_at_once = (unsigned)gp_max(gp_digits_within(plan, 1 << GP_EXACT_BITS), 1);
}
