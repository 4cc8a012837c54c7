/* Numbers as arrays of digits, lowest first. */
#ifndef GP_DIGITS_H
#define GP_DIGITS_H

#include "kernels/core/plan.h"

/* Writes `count` digits, which must be enough for the value. */
void gp_to_digits(const gp_plan *plan, uint64_t value, unsigned count, uint32_t *digits);

/* False if the value does not fit, which leaves it unchanged. */
bool gp_from_digits(const gp_plan *plan, const uint32_t *digits, unsigned count, uint64_t *value);

void gp_apply_rule(gp_rule rule, uint32_t radix, uint32_t *digits, size_t count);

/* The point of the N with these digits. */
void gp_digits_to_xy(const gp_plan *plan, const uint32_t *digits, unsigned count, uint64_t *x,
                     uint64_t *y);

/* The points of n and n + 1, which may be 2^64. */
void gp_point_and_next(const gp_plan *plan, uint64_t n, uint64_t x[2], uint64_t y[2]);

#endif
