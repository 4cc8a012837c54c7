/* Single points in radix 3, four digits to a look-up. */
#ifndef GP_TERNARY_WORD_H
#define GP_TERNARY_WORD_H

#include "kernels/core/plan.h"

void gp_ternary_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y);
bool gp_ternary_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n);

#endif
