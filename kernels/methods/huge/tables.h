#ifndef GP_HUGE_TABLES_H
#define GP_HUGE_TABLES_H

#include "kernels/methods/common/cut.h"
#include "kernels/methods/methods.h"

/* Two digits are parted by two estimates. The quotient is below 2^32, so `by` comes within 4 of
 * it, and leaves `fine` one below 5. */
typedef struct {
    gp_reciprocal by;
    gp_divisor fine;
} gp_huge_halving;

/* The top digit of three is at most 15, so one estimate is short by at most 1. */
typedef struct {
    gp_huge_halving halving;
    gp_divisor top_of_n, top_of_x;
    uint64_t greatest_x;
    uint64_t top_quotient, last_digit; /* 2^64-1 divided by the radix, and the remainder */
} gp_huge_tables;

#endif
