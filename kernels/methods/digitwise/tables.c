#include "kernels/methods/digitwise/tables.h"

#include <stdlib.h>

bool gp_digitwise_tables_new(const gp_plan *plan, void **made) {
    gp_digitwise_tables *tables = malloc(sizeof *tables);
    *made = tables;
    if (tables) {
        *tables = (gp_digitwise_tables){
            .n_scale = gp_fraction_scale_of(plan->radix, plan->digits - 2),
            .by_radix = UINT64_MAX / plan->radix + 1,
            .coordinate_scale = gp_fraction_scale_of(plan->radix, gp_coordinate_digits(plan, 0)),
            .greatest = {gp_greatest_coordinate(plan, 0), gp_greatest_coordinate(plan, 1)},
        };
    }
    return tables != NULL;
}
