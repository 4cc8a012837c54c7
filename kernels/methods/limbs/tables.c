#include "kernels/methods/limbs/tables.h"

#include <stdlib.h>

/* For two such limbs. A shift of 32 costs nothing, so none is less. */
static gp_divisor limb_of(const gp_plan *plan, unsigned digits) {
    const uint32_t limb = (uint32_t)plan->powers[digits];
    const uint64_t bits = gp_max(gp_bit_length(limb * limb - 1), 32 - gp_bit_length(limb - 1));
    return (gp_divisor){limb, gp_exact_reciprocal(limb, (unsigned)bits)};
}

static void set_coordinate_limbs(const gp_plan *plan, unsigned limb_digits, gp_cut *cut) {
    cut->limb = limb_of(plan, limb_digits);
    cut->top_limb = cut->limb;
    cut->top_parts = cut->top_parts > limb_digits ? 2 : 1;
}

bool gp_limb_tables_new(const gp_plan *plan, void **made) {
    gp_limb_tables *tables = malloc(sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    const uint32_t radix = plan->radix;
    const unsigned limb_digits =
        (unsigned)gp_min(gp_digits_within(plan, (1 << GP_LIMB_BITS) - 1), GP_MAX_LIMB_DIGITS);
    tables->limb_digits = limb_digits;
    tables->divisors =
        (gp_limb_divisors){.by_radix = gp_exact_reciprocal(radix, GP_LIMB_BITS),
                           .by_square = gp_exact_reciprocal(radix * radix, GP_LIMB_BITS),
                           .radix_in_pair = UINT16_MAX / radix + 1};
    gp_cuts *cuts = &tables->cuts;
    gp_make_cuts(plan, 2 * limb_digits, cuts);
    for (size_t i = 0; i < 2; i++) {
        cuts->n[i].limb = limb_of(plan, limb_digits);
        cuts->n[i].top_limb = limb_of(plan, gp_top_limb_digits(&cuts->n[i], limb_digits));
        cuts->n[i].top_parts = 2;
        set_coordinate_limbs(plan, limb_digits, &cuts->coordinate[i]);
    }
    set_coordinate_limbs(plan, limb_digits, &cuts->side);
    return true;
}
