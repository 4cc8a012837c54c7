/* Radix 3: the rule by look-ups across byte lanes. */
#include "vec.h"

#include "kernels/methods/ternary/tables.h"
#include "kernels/methods/ternary/word.h"

#define SINGLE_CALLS .to_xy = gp_ternary_to_xy, .to_n = gp_ternary_to_n

#if VEC_NATIVE
#define ONE_POINT                                                                                  \
    { SINGLE_CALLS }
#define FEW_POINTS 4
#include "kernels/methods/ternary/by_digits.h"
#ifdef VEC_PERMUTES_BYTES
#include "kernels/methods/ternary/by_quads.h"
#endif

enum { ONE_STATE = false, OWN_STATES = true };

GP_INLINE const gp_fraction_tables *fraction_tables(const gp_plan *plan) {
    const gp_ternary_tables *tables = plan->tables[GP_METHOD_ternary];
    return &tables->fractions;
}

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, unsigned symbols, tile_row *restrict tile,
                                   size_t groups) {
    const gp_ternary_tables *tables = plan->tables[GP_METHOD_ternary];
    for (size_t g = 0; g < groups; g += ROWS) {
        tile_row *rows[ROWS];
        pick_rows(tile, g, groups, rows);
#ifdef VEC_PERMUTES_BYTES
        if (!(plan->rule & GP_MODULAR)) {
            quads_to_xy(&tables->quads, symbols, rows);
            continue;
        }
#endif
        if (plan->rule & GP_SECOND) {
            digits_to_xy(&tables->to_xy, OWN_STATES, symbols, rows);
        } else {
            digits_to_xy(&tables->to_xy, ONE_STATE, symbols, rows);
        }
    }
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, unsigned symbols, tile_row *restrict tile,
                                  size_t groups) {
    const gp_ternary_tables *tables = plan->tables[GP_METHOD_ternary];
    for (size_t g = 0; g < groups; g += ROWS) {
        tile_row *rows[ROWS];
        pick_rows(tile, g, groups, rows);
#ifdef VEC_PERMUTES_BYTES
        if (!(plan->rule & GP_MODULAR)) {
            quads_to_n(plan, &tables->quads, symbols, rows);
            continue;
        }
#endif
        if (plan->rule & GP_SECOND) {
            digits_to_n(plan, &tables->to_n, OWN_STATES, symbols, rows);
        } else {
            digits_to_n(plan, &tables->to_n, ONE_STATE, symbols, rows);
        }
    }
}

const gp_code GP_CODE(ternary) = {
    SINGLE_CALLS, .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
#else
const gp_code GP_CODE(ternary) = {SINGLE_CALLS}; /* `limbs` takes its batches */
#endif
