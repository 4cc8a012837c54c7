/* Single points in any radix, a digit at a time in ordinary words. */
#ifndef GP_DIGITWISE_WORD_H
#define GP_DIGITWISE_WORD_H

#include "kernels/core/plan.h"

void gp_digitwise_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y);
bool gp_digitwise_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n);

/* What the digits from some position up have produced. */
typedef struct {
    uint64_t control[2];
    uint64_t latest, other; /* those digits' share of that position's coordinate; of the other */
} gp_prefix;

/* Of the digits of n from `position` up, which must be at least two. Returns the fraction of
 * the rest, as in fraction.h. */
uint64_t gp_digitwise_prefix(const gp_plan *plan, uint64_t n, unsigned position, gp_prefix *prefix);

#endif
