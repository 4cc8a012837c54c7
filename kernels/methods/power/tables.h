/* Masks for a radix 2^bits, whose digits are fields of a word. */
#ifndef GP_POWER_TABLES_H
#define GP_POWER_TABLES_H

#include "kernels/methods/methods.h"

#include <stdalign.h>

enum { GP_MAX_DOUBLINGS = 4 }; /* radix 4 has 16 digits a side */

/* A constant in every lane. An instruction takes it straight from memory, where making it from a
 * word would take two more. */
typedef union {
    alignas(GP_MAX_VECTOR) uint32_t narrow[GP_MAX_VECTOR / sizeof(uint32_t)];
    uint64_t wide[GP_MAX_VECTOR / sizeof(uint64_t)];
} gp_lanes;

/* A coordinate of some number of digits. */
typedef struct {
    gp_lanes low, high, rest; /* of every digit: the lowest bit, the highest, all but that */
    gp_lanes even;            /* all the bits of digits 0, 2, 4, ... */
    gp_lanes digit;           /* radix - 1 */
    gp_lanes shifts[GP_MAX_DOUBLINGS]; /* the bits of 1, 2, 4, ... digits */
    unsigned doublings;                /* of one digit, to span them all */
} gp_digit_fields;

/* Splitting in 32-bit lanes, for N up to n_max32. N is dealt to two words in runs of digits, whose
 * length is a power of two: its bytes, or a long run each and then a shorter one for the rest.
 * Swap i exchanges the first word's odd runs of 2^i digits with the second's even ones, which
 * halves the runs. So the last leaves the even digits in one word and the odd in the other. Every
 * swap undoes itself. */
typedef struct {
    gp_lanes half;      /* the mask of a coordinate */
    gp_lanes run, rest; /* those of the long run, and of the shorter one above */
    gp_lanes run_bits;
    gp_lanes past_run, past_half;       /* how many of the 32 bits lie above each */
    gp_lanes swapped[GP_MAX_DOUBLINGS]; /* of the second word */
    unsigned swaps;
    bool by_bytes, has_rest;
} gp_narrow_split;

typedef struct {
    gp_digit_fields narrow, wide; /* for N up to n_max32, and for any N */
    gp_narrow_split split;
    /* Splitting in 64 bits: where the even digits lie once runs of 2^i have closed up. */
    gp_lanes runs[GP_MAX_DOUBLINGS + 1];
    uint64_t beyond[2]; /* the bits of X and of Y that put N past 2^64-1 */
    bool always_narrow; /* n_max32 is 2^64-1 */
} gp_power_tables;

#endif
