#include "kernels/methods/common/cut.h"

static gp_cut make_cut(const gp_plan *plan, unsigned digits, unsigned chunk_digits) {
    gp_cut cut = {
        .digits = digits,
        .chunks = (digits + chunk_digits - 1) / chunk_digits,
        .top_parts = (digits - 1) % chunk_digits + 1,
        .greatest = gp_greatest_of(plan, digits),
    };
    uint64_t greatest = cut.greatest;
    cut.divisors[1] = (gp_divisor){plan->powers[chunk_digits], {.shift = 32}}; /* for one chunk */
    for (unsigned i = cut.chunks - 1; i > 0; i--) {
        const uint64_t divisor = plan->powers[(size_t)i * chunk_digits];
        cut.divisors[i] = gp_divisor_of(divisor, greatest);
        greatest = gp_greatest_remainder(divisor, greatest);
    }
    return cut;
}

void gp_make_cuts(const gp_plan *plan, unsigned chunk_digits, gp_cuts *cuts) {
    cuts->n[GP_NARROW] = make_cut(plan, 2 * plan->side_digits, chunk_digits);
    cuts->n[GP_WIDE] = make_cut(plan, plan->digits, chunk_digits);
    for (unsigned axis = 0; axis < 2; axis++) {
        cuts->coordinate[axis] = make_cut(plan, gp_coordinate_digits(plan, axis), chunk_digits);
    }
    cuts->side = make_cut(plan, plan->side_digits, chunk_digits);
    cuts->by_side_chunk = (uint32_t)(UINT32_MAX / plan->powers[chunk_digits]);
    cuts->weights = gp_weigh_chunks(plan, chunk_digits);
}
