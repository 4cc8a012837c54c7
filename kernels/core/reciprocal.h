/* Dividing by multiplying. reciprocal.c shows why each bound holds. */
#ifndef GP_RECIPROCAL_H
#define GP_RECIPROCAL_H

#include "kernels/base.h"

/* ((v >> drop) * multiplier) >> shift stands for v / divisor. The multiplier fits 32 bits. */
typedef struct {
    uint64_t multiplier;
    unsigned drop, shift;
} gp_reciprocal;

enum { GP_EXACT_BITS = 30 };

/* Exact for values below 2^bits. The multiplier has one bit more than that. */
gp_reciprocal gp_exact_reciprocal(uint32_t divisor, unsigned bits);

/* For values up to `greatest`, which is at least `divisor`. With Q = greatest / divisor, the
 * estimate is never too high, and is too low by less than 1 + Q / 2^30. */
gp_reciprocal gp_estimating_reciprocal(uint64_t divisor, uint64_t greatest);

/* The most that such an estimate leaves of a value. */
uint64_t gp_greatest_remainder(uint64_t divisor, uint64_t greatest);

#endif
