/* A limb is as many digits as fit a signed 16-bit lane, up to four; a chunk is two limbs. */
#ifndef GP_LIMB_TABLES_H
#define GP_LIMB_TABLES_H

#include "kernels/methods/common/cut.h"
#include "kernels/methods/methods.h"

enum { GP_LIMB_BITS = 15, GP_MAX_LIMB_DIGITS = 4 };

/* The reciprocals are exact, and are for limbs of two digits or more. So their divisors are below
 * 2^15, their multipliers fit 16 bits, and their shifts are from 17 to 30. */
typedef struct {
    gp_reciprocal by_radix, by_square; /* for any limb */
    /* 2^16 / radix, rounded up: high by e / radix for some e < radix. It divides two digits of a
     * longer limb, where value * e < radix^3 < 2^16, so the excess is under 1 / radix. */
    uint32_t radix_in_pair;
} gp_limb_divisors;

typedef struct {
    gp_cuts cuts;
    unsigned limb_digits;
    gp_limb_divisors divisors;
} gp_limb_tables;

/* The digits of each limb in the top chunk of N, which are also those of X's top limb. */
GP_INLINE unsigned gp_top_limb_digits(const gp_cut *n, unsigned limb_digits) {
    return (n->digits + 1) / 2 - (n->chunks - 1) * limb_digits;
}

#endif
