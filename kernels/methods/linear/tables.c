#include "kernels/methods/linear/tables.h"
#include "kernels/methods/binary/word.h"
#include "kernels/methods/power/word.h"

#include <stdlib.h>
#include <string.h>

static void point_of(const gp_plan *plan, uint64_t n, uint64_t point[2]) {
    (plan->radix == 2 ? gp_binary_to_xy : gp_power_to_xy)(plan, n, &point[0], &point[1]);
}

/* Writes a point as element `index` of each column's `values` or `carries`, where there is room. */
static void put_element(gp_linear_tables *tables, bool carry, size_t index,
                        const uint64_t point[2]) {
    const uint32_t narrow[2] = {(uint32_t)point[0], (uint32_t)point[1]};
    for (int wide = 0; wide < 2; wide++) {
        const void *pair = wide ? (const void *)point : narrow;
        for (int c = 0; c < GP_COLUMNS; c++) {
            gp_column *column = &tables->columns[wide][c];
            const size_t size = gp_coordinate_size(wide) * (c == GP_COLUMN_PAIRS ? 2 : 1);
            if (carry || (index + 1) * size <= sizeof column->values) {
                memcpy((carry ? column->carries : column->values) + index * size,
                       gp_const_at(pair, wide, c == GP_COLUMN_Y), size);
            }
        }
    }
}

bool gp_linear_tables_new(const gp_plan *plan, void **made) {
    enum { VALUE = false, CARRY = true };
    gp_linear_tables *tables = aligned_alloc(alignof(gp_linear_tables), sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    memset(tables, 0, sizeof *tables);
    uint64_t point[2];
    /* The carries come first, so that a value written past its array would show in them. */
    for (size_t t = 0; t < GP_MAX_DIGITS; t++) {
        const uint64_t changed = UINT64_MAX >> (63 - t);
        point_of(plan, changed, point);
        put_element(tables, CARRY, t, point);
        point_of(plan, changed & ~(uint64_t)(2 * GP_SHORT_RANGE - 1), point);
        tables->jumps[t][0] = (uint32_t)point[0];
        tables->jumps[t][1] = (uint32_t)point[1];
    }
    for (size_t n = 0; n < GP_LENGTH(tables->two_blocks[0]); n++) {
        point_of(plan, n, point);
        put_element(tables, VALUE, n, point);
        tables->two_blocks[0][n] = (uint32_t)point[0];
        tables->two_blocks[1][n] = (uint32_t)point[1];
        tables->two_blocks[2][n] = n < GP_SHORT_RANGE ? 0 : UINT32_MAX;
    }
    return true;
}
