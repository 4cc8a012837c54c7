/* Steps the digits just above a block, redoing the rule only from the highest that changed. When
 * they run out, it starts afresh. A block is all the N that share their digits from `block_digits`
 * up. */
#ifndef GP_ODOMETER_H
#define GP_ODOMETER_H

#include "kernels/core/batch.h"
#include "kernels/methods/digitwise/fraction.h"
#include "kernels/methods/digitwise/word.h"

typedef struct {
    uint32_t digits[GP_MAX_DIGITS];
    gp_prefix above[GP_MAX_DIGITS]; /* [i] covers the digits higher than i */
    unsigned top;                   /* the position of the first digit that is not stepped */
} odometer;

GP_INLINE gp_prefix extend(const gp_plan *plan, gp_prefix higher, unsigned position,
                           uint64_t digit) {
    const uint64_t result = gp_step(plan->rule, plan->radix, higher.control, digit);
    const uint64_t grown = higher.other + result * plan->powers[position / 2];
    higher.other = higher.latest;
    higher.latest = grown;
    return higher;
}

/* Redoes the rule from `position` down to the block, and returns the block's prefix. */
GP_INLINE gp_prefix descend(const gp_plan *plan, odometer *walk, unsigned block_digits,
                            unsigned position) {
    gp_prefix now = walk->above[position];
    for (;; position--) {
        now = extend(plan, now, position, walk->digits[position]);
        if (position == block_digits) {
            return now;
        }
        walk->above[position - 1] = now;
    }
}

/* The block that holds n, and n's place in it. */
GP_INLINE gp_prefix block_of(const gp_plan *plan, odometer *walk, unsigned block_digits, uint64_t n,
                             uint64_t *offset) {
    gp_prefix above;
    uint64_t fraction = gp_digitwise_prefix(plan, n, walk->top, &above);
    gp_prefix now = above; /* whose address is not taken, so it stays in registers */
    for (unsigned position = walk->top; position-- > block_digits;) {
        walk->above[position] = now;
        walk->digits[position] = (uint32_t)gp_take_digit(&fraction, plan->radix);
        now = extend(plan, now, position, walk->digits[position]);
    }
    *offset = gp_take_digit(&fraction, plan->powers[block_digits]);
    return now;
}

/* The block that starts at n. */
GP_INLINE gp_prefix next_block(const gp_plan *plan, odometer *walk, unsigned block_digits,
                               uint64_t n) {
    for (unsigned position = block_digits; position < walk->top; position++) {
        if (++walk->digits[position] < plan->radix) {
            return descend(plan, walk, block_digits, position);
        }
        walk->digits[position] = 0;
    }
    return block_of(plan, walk, block_digits, n, &(uint64_t){0});
}

/* It steps as many digits as a block has; or none, for so few blocks that each is quicker made
 * afresh. */
GP_INLINE gp_prefix first_block(const gp_plan *plan, odometer *walk, unsigned block_digits,
                                const gp_batch *batch, uint64_t *offset) {
    const bool steps =
        batch->count > plan->powers[block_digits] && 2 * block_digits + 2 <= plan->digits;
    walk->top = steps ? 2 * block_digits : block_digits;
    walk->digits[block_digits] = 0; /* GCC cannot tell that these are not read unless it steps */
    walk->above[block_digits] = (gp_prefix){0};
    return block_of(plan, walk, block_digits, batch->first, offset);
}

#endif
