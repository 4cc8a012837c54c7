/* Below, d is the divisor and L its bits, rounded up: 2^(L-1) < d <= 2^L. */
#include "kernels/core/reciprocal.h"

/* With s = bits + L, rounding 2^s / d up gives m = (2^s + e) / d for some e < d. So
 *     v * m / 2^s = v / d + v * e / (d * 2^s).
 * For v < 2^bits, v * e < 2^s, and the excess is below 1 / d. But v / d is at least 1 / d short of
 * the next whole number, so both round down to the same one. */
gp_reciprocal gp_exact_reciprocal(uint32_t divisor, unsigned bits) {
    const unsigned shift = bits + gp_bit_length(divisor - 1);
    return (gp_reciprocal){.multiplier = ((UINT64_C(1) << shift) - 1) / divisor + 1,
                           .shift = shift};
}

/* The multiplier is 2^(31+L) / d rounded down, and the value keeps the top 32 bits of `greatest`.
 * Three roundings, all downward, make the estimate low:
 *   - the dropped bits are worth under greatest / 2^31, which is Q / 2^31 in the quotient;
 *   - the multiplier, at least 2^31, lost under 1, which is again Q / 2^31;
 *   - the last shift loses under 1. */
gp_reciprocal gp_estimating_reciprocal(uint64_t divisor, uint64_t greatest) {
    const unsigned length = gp_bit_length(greatest);
    const unsigned drop = length > 32 ? length - 32 : 0;
    const unsigned scale = 31 + gp_bit_length((divisor - 1) | 1);
    /* Long division of 2^scale, whose first quotient bit is the 1 here. */
    uint64_t multiplier = 1;
    uint64_t remainder = (UINT64_MAX >> __builtin_clzll((divisor - 1) | 1)) - (divisor - 1);
    for (int bit = 0; bit < 31; bit++) {
        const bool fits = remainder >= divisor - remainder;
        multiplier = 2 * multiplier + fits;
        remainder = 2 * remainder - (fits ? divisor : 0);
    }
    return (gp_reciprocal){.multiplier = multiplier, .drop = drop, .shift = scale - drop};
}

uint64_t gp_greatest_remainder(uint64_t divisor, uint64_t greatest) {
    return divisor + gp_min((greatest >> 30) + 1, greatest - divisor);
}
