#include "kernels/methods/huge/tables.h"

#include <stdlib.h>

bool gp_huge_tables_new(const gp_plan *plan, void **made) {
    gp_huge_tables *tables = malloc(sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    const uint64_t radix = plan->radix;
    const uint64_t greatest_x = gp_greatest_coordinate(plan, 0);
    *tables = (gp_huge_tables){
        .halving = {.by = gp_estimating_reciprocal(radix, plan->n_max32),
                    .fine = gp_divisor_of(radix, gp_greatest_remainder(radix, plan->n_max32))},
        .top_of_n = gp_divisor_of(plan->powers[2], UINT64_MAX),
        .top_of_x = gp_divisor_of(radix, greatest_x),
        .greatest_x = greatest_x,
        .top_quotient = UINT64_MAX / radix,
        .last_digit = UINT64_MAX % radix,
    };
    return true;
}
