#include "kernels/methods/huge/tables.h"

#include <stdlib.h>

static gp_divisor divisor_of(uint64_t value, uint64_t greatest) {
    return (gp_divisor){value, gp_estimating_reciprocal(value, greatest)};
}

bool gp_huge_tables_new(const gp_plan *plan, void **made) {
    gp_huge_tables *tables = malloc(sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    const uint64_t radix = plan->radix;
    const uint64_t greatest_x = gp_greatest_coordinate(plan, 0);
    *tables = (gp_huge_tables){
        .halving = {.coarse = gp_estimating_reciprocal(radix, plan->n_max32),
                    .fine = divisor_of(radix, gp_greatest_remainder(radix, plan->n_max32))},
        .top_of_n = divisor_of(plan->powers[2], UINT64_MAX),
        .top_of_x = divisor_of(radix, greatest_x),
        .greatest_x = greatest_x,
        .top_quotient = UINT64_MAX / radix,
        .last_digit = UINT64_MAX % radix,
    };
    return true;
}
