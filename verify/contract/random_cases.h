/* Seeded draws, weighted toward the values at which kernels go wrong. */
#ifndef GP_RANDOM_CASES_H
#define GP_RANDOM_CASES_H

#include "support/random.h"
#include "verify/contract/case.h"

/* An N up to `greatest`: often at a digit roll-over, a power of two or an end of the range. */
uint64_t gp_draw_n(gp_random *random, const gp_plan *plan, uint64_t greatest);

/* These may not fit their call: an N that is often just past `greatest`; a point near the last
 * one that fits, or with a coordinate at an edge. */
uint64_t gp_draw_wild_n(gp_random *random, const gp_plan *plan, uint64_t greatest);
void gp_draw_wild_point(gp_random *random, const gp_plan *plan, bool wide, uint64_t point[2]);

/* Any radix: often small, or where the digits of 2^64 or the kernels' methods change. */
uint32_t gp_draw_radix(gp_random *random);

/* A random case of this shape. */
gp_call_case gp_draw_case(gp_random *random, const gp_plan *plan, gp_function function,
                          size_t count);

#endif
