#include "kernels/methods/large/tables.h"

#include <stdlib.h>

bool gp_large_tables_new(const gp_plan *plan, void **made) {
    gp_large_tables *tables = calloc(1, sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    gp_make_cuts(plan, 1, &tables->cuts);
    if (plan->side_digits == 2) {
        const uint64_t square = plan->powers[2];
        tables->quartering =
            (gp_quartering){.square = gp_divisor_of(square, plan->n_max32),
                            .radix = gp_divisor_of(plan->radix, (UINT64_C(1) << GP_LEFT_BITS) - 1)};
    }
    return true;
}
