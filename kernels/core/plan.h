/* What every kernel knows about a path: its options, its rule and the size of its numbers. */
#ifndef GP_PLAN_H
#define GP_PLAN_H

#include "kernels/core/reciprocal.h"
#include "kernels/core/rule.h"

enum { GP_MAX_DIGITS = 64, GP_MAX_METHODS = 16 };

typedef struct {
    uint32_t radix;
    graypath_apply apply;
    graypath_gray gray;
    gp_rule rule, inverse_rule;
    uint64_t n_max32;

    /* Each method's own constants and tables, by its row in methods/list.h; null if it does not
     * serve this path. */
    void *tables[GP_MAX_METHODS];

    unsigned digits;                /* of 2^64-1 */
    unsigned side_digits;           /* of a coordinate, for N up to n_max32 */
    uint64_t powers[GP_MAX_DIGITS]; /* radix^i, for i < digits */

    /* gp_to_digits divides off this many digits at a time: one, or a value below 2^30. */
    unsigned digits_at_once;
    gp_reciprocal by_radix;
} gp_plan;

/* The options must be valid. The methods' tables are left null. */
void gp_plan_init(gp_plan *plan, uint32_t radix, graypath_apply apply, graypath_gray gray);

/* The most digits d with radix^d <= limit. */
unsigned gp_digits_within(const gp_plan *plan, uint64_t limit);

/* The greatest 64-bit value that has at most this many digits. */
GP_INLINE uint64_t gp_greatest_of(const gp_plan *plan, unsigned digits) {
    return digits < plan->digits ? plan->powers[digits] - 1 : UINT64_MAX;
}

/* The digits of X (axis 0) or of Y, for any 64-bit N. */
GP_INLINE unsigned gp_coordinate_digits(const gp_plan *plan, unsigned axis) {
    return (plan->digits + 1 - axis) / 2;
}

/* No rule changes the top digit, so that of 2^64-1 bounds one coordinate's. */
GP_INLINE uint64_t gp_greatest_coordinate(const gp_plan *plan, unsigned axis) {
    const unsigned top = plan->digits - 1;
    return axis == top % 2 ? (UINT64_MAX / plan->powers[top] + 1) * plan->powers[top / 2] - 1
                           : plan->powers[gp_coordinate_digits(plan, axis)] - 1;
}

#endif
