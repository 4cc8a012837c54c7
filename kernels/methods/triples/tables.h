#ifndef GP_TRIPLE_TABLES_H
#define GP_TRIPLE_TABLES_H

#include "kernels/methods/common/cut.h"
#include "kernels/methods/methods.h"

/* From the radix's exact reciprocal, one that needs no shift: 2^32 / radix, high by e / radix for
 * some e <= 2 * radix. It divides two digits, where value * e < 2 * radix^3 < 2^32, so the excess
 * is under 1 / radix. */
GP_INLINE uint32_t gp_radix_in_pair(gp_reciprocal by_radix) {
    return (uint32_t)(by_radix.multiplier >> (by_radix.shift - 32)) + 1;
}

#endif
