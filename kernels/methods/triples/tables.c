#include "kernels/methods/triples/tables.h"

#include <stdlib.h>

static void set_limbs(uint32_t radix, gp_cut *cut) {
    cut->limb = (gp_divisor){radix, gp_exact_reciprocal(radix, GP_EXACT_BITS)};
    cut->top_limb = cut->limb;
}

bool gp_triple_tables_new(const gp_plan *plan, void **made) {
    gp_cuts *cuts = malloc(sizeof *cuts);
    *made = cuts;
    if (!cuts) {
        return false;
    }
    gp_make_cuts(plan, 3, cuts);
    for (size_t i = 0; i < 2; i++) {
        set_limbs(plan->radix, &cuts->n[i]);
        set_limbs(plan->radix, &cuts->coordinate[i]);
    }
    set_limbs(plan->radix, &cuts->side);
    return true;
}
