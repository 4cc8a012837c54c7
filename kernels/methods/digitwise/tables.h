#ifndef GP_DIGITWISE_TABLES_H
#define GP_DIGITWISE_TABLES_H

#include "kernels/methods/digitwise/fraction.h"
#include "kernels/methods/methods.h"

typedef struct {
    gp_two_words n_scale; /* for all but its top two digits */
    /* 2^64 / radix, rounded up: high by e / radix for some e < radix. It parts those two, whose
     * value times e is below N, so the excess is under 1 / radix. */
    uint64_t by_radix;
    gp_two_words coordinate_scale; /* Y is given as many digits as X */
    uint64_t greatest[2];          /* past which X or Y has no 64-bit N */
} gp_digitwise_tables;

#endif
