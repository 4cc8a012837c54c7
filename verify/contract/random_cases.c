#include "verify/contract/random_cases.h"

/* Changing any number here changes what a seed draws. */
enum { SMALL_RADICES = 40 };

static uint64_t any_length(gp_random *random) {
    const uint64_t bits = gp_next(random);
    return bits >> gp_up_to(random, 63);
}

/* Digits that are mostly 0 or radix - 1. */
static uint64_t extreme_digits(gp_random *random, const gp_plan *plan) {
    uint64_t value = 0;
    for (unsigned i = 0; i < plan->digits; i++) {
        const uint64_t kind = gp_up_to(random, 4);
        const uint64_t digit = kind < 2 ? 0 : plan->radix - 1;
        value = value * plan->radix + (kind == 4 ? gp_up_to(random, digit) : digit);
    }
    return value;
}

uint64_t gp_draw_n(gp_random *random, const gp_plan *plan, uint64_t greatest) {
    const uint64_t power = plan->powers[gp_up_to(random, plan->digits - 1)];
    uint64_t n;
    switch (gp_up_to(random, 9)) {
    case 0: n = any_length(random); break;
    case 1: n = power; break;
    case 2:
    case 3: n = gp_up_to(random, greatest / power) * power; break;
    case 4: n = UINT64_C(1) << gp_up_to(random, 63); break;
    case 5: n = gp_one_in(random, 2) ? UINT64_C(1) << 32 : plan->n_max32; break;
    case 6: n = gp_one_in(random, 4) ? 0 : greatest; break;
    case 7: n = extreme_digits(random, plan); break;
    default: return gp_up_to(random, greatest);
    }
    n += gp_up_to(random, 4) - 2;
    return n <= greatest ? n : greatest - (n - greatest - 1) % (greatest + 1);
}

uint64_t gp_draw_wild_n(gp_random *random, const gp_plan *plan, uint64_t greatest) {
    return gp_one_in(random, 2) ? greatest + 1 : gp_draw_n(random, plan, UINT64_MAX);
}

void gp_draw_wild_point(gp_random *random, const gp_plan *plan, bool wide, uint64_t point[2]) {
    const uint64_t greatest = wide ? UINT64_MAX : UINT32_MAX;
    gp_scalar.to_xy(plan, UINT64_MAX, &point[0], &point[1]);
    for (int axis = 0; axis < 2; axis++) {
        const uint64_t step = plan->powers[gp_up_to(random, plan->digits / 2)];
        const uint64_t direction = gp_up_to(random, 2) - 1;
        point[axis] += direction * (gp_one_in(random, 2) ? 1 : step);
        if (point[axis] > greatest || gp_one_in(random, 4)) {
            point[axis] = gp_draw_n(random, plan, greatest);
        }
    }
}

/* The greatest value whose `exponent`th power is at most `limit`. */
static uint64_t root(uint64_t limit, uint64_t exponent) {
    uint64_t value = 0;
    for (uint64_t bit = UINT64_C(1) << 32; bit > 0; bit >>= 1) {
        uint64_t rest = limit;
        for (uint64_t i = 0; i < exponent; i++) {
            rest /= value + bit;
        }
        value += rest > 0 ? bit : 0;
    }
    return value;
}

uint32_t gp_draw_radix(gp_random *random) {
    static const uint64_t limits[] = {INT16_MAX, UINT64_C(1) << 32, UINT64_C(1) << 63, UINT64_MAX};
    uint64_t radix;
    switch (gp_up_to(random, 7)) {
    case 0:
    case 1: return 2;
    case 2:
    case 3: return 3 + (uint32_t)gp_up_to(random, SMALL_RADICES);
    case 4: radix = UINT64_C(1) << gp_up_to(random, 32); break;
    case 5: {
        const uint64_t limit = limits[gp_up_to(random, GP_LENGTH(limits) - 1)];
        radix = root(limit, 1 + gp_up_to(random, 9));
        break;
    }
    default: radix = any_length(random) >> 16;
    }
    return (uint32_t)gp_min(gp_max(radix + gp_up_to(random, 2), 3) - 1, UINT32_MAX);
}

gp_call_case gp_draw_case(gp_random *random, const gp_plan *plan, gp_function function,
                          size_t count) {
    gp_call_case drawn = {.function = function, .count = count};
    const uint64_t greatest = gp_last_n(plan, function.wide);
    const uint64_t reach = count ? count - 1 : 0;
    const uint64_t inside = gp_draw_n(random, plan, greatest);
    drawn.first = gp_min(inside - gp_min(inside, gp_up_to(random, reach)), greatest - reach);
    drawn.seed = gp_next(random);
    drawn.edge = gp_one_in(random, 8) ? GP_DRAWN_EDGE : GP_NO_EDGE;
    drawn.at_start = gp_one_in(random, 4);
    const bool touching = gp_one_in(random, 2);
    for (int k = 0; k < GP_BUFFERS; k++) {
        drawn.gaps[k] = touching ? 0 : (size_t)gp_up_to(random, GP_MAX_GAP - 1);
    }
    return drawn;
}
