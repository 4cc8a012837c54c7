/* The divisors that cut a number into chunks of digits, from the top. */
#ifndef GP_CUT_H
#define GP_CUT_H

#include "kernels/methods/common/chunks.h"

typedef struct {
    uint64_t value;
    gp_reciprocal by;
} gp_divisor;

GP_INLINE gp_divisor gp_divisor_of(uint64_t value, uint64_t greatest) {
    return (gp_divisor){value, gp_estimating_reciprocal(value, greatest)};
}

/* For numbers of up to `digits` digits, none above `greatest`.
 *
 * Each quotient is an estimate. It is about a chunk at most, and if it is below 2^30 it is short by
 * at most 1 (reciprocal.h). Only a radix within 16 of 2^30 has a greater one; there the multiplier
 * is all but exact, and the dropped bits are worth about 1/2, so the same holds.
 *
 * What an estimate leaves makes the next chunk too large by up to one chunk's worth, and that is
 * carried back up at the end. With the carry from below, a chunk is still under twice its size. */
typedef struct {
    unsigned digits, chunks;
    uint64_t greatest;
    gp_divisor divisors[GP_MAX_CHUNKS]; /* [i] takes off chunk i; [0] is unused */
    /* A chunk's parts are digits, or limbs of digits. These divide one part off, exactly. */
    gp_divisor limb, top_limb;
    unsigned top_parts; /* how many the top chunk has */
} gp_cut;

typedef struct {
    gp_cut n[2];          /* by the width of the output */
    gp_cut coordinate[2]; /* X and Y of any N */
    gp_cut side;          /* a coordinate of an N up to n_max32 */
    /* 2^32 / chunk, rounded down. That costs a 32-bit value's quotient under 1, so the high half of
     * their product is short by at most 1. */
    uint32_t by_side_chunk;
    gp_chunk_weights weights;
} gp_cuts;

/* It leaves the limbs 0, and counts each digit as a part. */
void gp_make_cuts(const gp_plan *plan, unsigned chunk_digits, gp_cuts *cuts);

#endif
