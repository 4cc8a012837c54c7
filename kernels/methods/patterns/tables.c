#include "kernels/methods/patterns/tables.h"

#include <stdlib.h>
#include <string.h>

/* Shorter blocks spend too much of their time stepping the high digits. */
enum { MIN_BLOCK = 256 };

/* While only the lowest digit changes, X's counts round, up or down from `first`. */
static void fill_lowest(const gp_plan *plan, uint8_t first, uint8_t base, uint8_t *xs) {
    const uint8_t radix = (uint8_t)plan->radix;
    const bool down = first && !(plan->rule & GP_MODULAR);
    const uint8_t wrap = (uint8_t)(radix - first);
    for (uint8_t digit = 0; digit < radix; digit++) {
        xs[digit] =
            (uint8_t)(base + (down ? first - digit : first + digit - (digit < wrap ? 0 : radix)));
    }
}

/* Fills the entries from `index` on that share their digits above `position`. */
static void fill_pattern(const gp_plan *plan, const gp_pattern_tables *tables, unsigned position,
                         const uint64_t control[2], uint64_t x, uint64_t y, size_t index) {
    const uint32_t radix = plan->radix;
    for (uint32_t digit = 0; digit < radix; digit++) {
        uint64_t below[2] = {control[0], control[1]};
        const uint64_t result = gp_step(plan->rule, radix, below, digit);
        if (position == 0) {
            fill_lowest(plan, (uint8_t)result, (uint8_t)(x * radix), tables->patterns[0] + index);
            memset(tables->patterns[1] + index, (int)y, radix);
            return;
        }
        fill_pattern(plan, tables, position - 1, below, position % 2 ? x : x * radix + result,
                     position % 2 ? y * radix + result : y,
                     index + (size_t)(digit * plan->powers[position]));
    }
}

/* In a modular block of two digits, a control rotates the upper digit, or under GP_SECOND the
 * lower. So every row is a window on two copies of row 0. */
static void overlap_rows(const gp_plan *plan, gp_pattern_tables *tables, size_t block) {
    for (int axis = 0; axis < 2; axis++) {
        memcpy(tables->patterns[axis] + block, tables->patterns[axis], block);
    }
    tables->row_step[0] = plan->rule & GP_SECOND ? 1 : plan->rule & GP_FEEDBACK ? plan->radix : 0;
    tables->row_step[1] = plan->radix;
}

bool gp_pattern_tables_new(const gp_plan *plan, void **made) {
    const unsigned block_digits = gp_digits_within(plan, MIN_BLOCK - 1) + 1;
    const bool modular = plan->rule & GP_MODULAR;
    const bool overlapping = modular && block_digits == 2;
    const size_t block = (size_t)plan->powers[block_digits];
    const size_t rows = modular && !overlapping ? plan->radix : 2;
    /* A run may load past its end, by three vectors of points at most. */
    gp_pattern_tables *tables = calloc(sizeof *tables + 2 * rows * block + GP_MAX_VECTOR, 1);
    *made = tables;
    if (!tables) {
        return false;
    }
    tables->block_digits = block_digits;
    for (size_t axis = 0; axis < 2; axis++) {
        tables->patterns[axis] = tables->bytes + axis * rows * block;
        tables->row_step[axis] = block;
    }
    for (size_t row = 0; row < (overlapping ? 1 : rows); row++) {
        /* Each coordinate feels only one of the controls, so one pass serves both. */
        const uint64_t value = modular ? gp_pattern_row(plan, row) : -(uint64_t)row;
        const uint64_t control[2] = {value, value};
        fill_pattern(plan, tables, block_digits - 1, control, 0, 0, row * block);
    }
    if (overlapping) {
        overlap_rows(plan, tables, block);
    }
    return true;
}
