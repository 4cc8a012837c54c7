/* Steps the high digits of N once a block, redoing the rule only from the highest digit that
 * changed. A block is all the N that share their digits from `block_digits` up. */
#ifndef GP_ODOMETER_H
#define GP_ODOMETER_H

#include "kernels/core/batch.h"
#include "kernels/core/digits.h"
#include "kernels/methods/digitwise/word.h"

typedef struct {
    uint32_t digits[GP_MAX_DIGITS];
    gp_prefix above[GP_MAX_DIGITS]; /* [i] covers the digits higher than i */
    bool is_set;                    /* not for so few blocks that each is quicker made afresh */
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

/* The block that starts at n. */
GP_INLINE gp_prefix next_block(const gp_plan *plan, odometer *walk, unsigned block_digits,
                               uint64_t n) {
    if (!walk->is_set) {
        gp_prefix block;
        gp_digitwise_prefix(plan, n, block_digits, &block);
        return block;
    }
    unsigned position = block_digits;
    while (++walk->digits[position] == plan->radix) {
        walk->digits[position++] = 0;
    }
    return descend(plan, walk, block_digits, position);
}

/* The block that holds the batch's first N, and that N's place in it. */
GP_INLINE gp_prefix first_block(const gp_plan *plan, odometer *walk, unsigned block_digits,
                                const gp_batch *batch, uint64_t *offset) {
    walk->is_set = batch->count / 2 > plan->powers[block_digits];
    if (!walk->is_set) {
        gp_prefix block;
        *offset = gp_digitwise_prefix(plan, batch->first, block_digits, &block);
        return block;
    }
    gp_to_digits(plan, batch->first, plan->digits, walk->digits);
    *offset = 0;
    for (unsigned i = 0; i < block_digits; i++) {
        *offset += walk->digits[i] * plan->powers[i];
    }
    walk->above[plan->digits - 1] = (gp_prefix){0};
    return descend(plan, walk, block_digits, plan->digits - 1);
}

#endif
