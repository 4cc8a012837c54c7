#include "kernels/methods/common/cut.h"
#include "kernels/methods/methods.h"

#include <stdlib.h>

bool gp_large_tables_new(const gp_plan *plan, void **made) {
    gp_cuts *cuts = malloc(sizeof *cuts);
    *made = cuts;
    if (cuts) {
        gp_make_cuts(plan, 1, cuts);
    }
    return cuts != NULL;
}
