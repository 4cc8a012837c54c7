#ifndef GP_LARGE_TABLES_H
#define GP_LARGE_TABLES_H

#include "kernels/methods/common/cut.h"
#include "kernels/methods/methods.h"

/* Below radix 2^16, N up to n_max32 has four digits, and `square` halves them. Its estimate loses
 * under 2^drop / radix^2 to the dropped bits, and under radix^4 / 2^(drop + shift) to the
 * multiplier's rounding. Those sum to at most 3, so with the last shift it is short by at most 3.
 * `radix` is for what that leaves, which is below 2^34; so its shifts are always the same. */
enum { GP_LEFT_BITS = 34, GP_LEFT_DROP = 2, GP_LEFT_SHIFT = 45 };
typedef struct {
    gp_divisor square, radix;
} gp_quartering;

typedef struct {
    gp_cuts cuts;
    gp_quartering quartering;
} gp_large_tables;

#endif
