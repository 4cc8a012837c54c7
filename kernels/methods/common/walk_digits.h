/* The walks of chunk_tiles.h, where a part is one digit. The including file defines STEP, the
 * rule's step on a part, and SPLAT, which makes a part of a constant. */
#ifndef GP_WALK_DIGITS_H
#define GP_WALK_DIGITS_H

#include "kernels/methods/common/chunk_tiles.h"

GP_INLINE void walk_digits(gp_rule rule, part radix, size_t pairs, row_span rows) {
    EACH_TILE_ROW (row, rows) {
        part control[2] = {0};
        GP_NO_UNROLL
        for (size_t i = 2 * pairs; i > 0; i -= 2) {
            row->parts[i - 1] = STEP(rule, radix, control, row->parts[i - 1]);
            row->parts[i - 2] = STEP(rule, radix, control, row->parts[i - 2]);
        }
    }
}

static GP_NOINLINE void walk(gp_rule rule, uint32_t radix, const gp_cut *n, row_span rows) {
    WITH_RULE(rule, walk_digits, SPLAT(radix), (n->digits + 1) / 2, rows);
}

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows) {
    walk(plan->rule, plan->radix, n, rows);
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows) {
    walk(plan->inverse_rule, plan->radix, n, rows);
}

#endif
