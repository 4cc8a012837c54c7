/* A number's digits from the top, with one multiply each. If v has d digits, the fraction
 * v / base^d times the base is its top digit plus the fraction of the rest. Any fraction from the
 * true one up to the next number's has the same digits, so each is rounded up, and must be high by
 * less than 1 / base^d. */
#ifndef GP_DIGITWISE_FRACTION_H
#define GP_DIGITWISE_FRACTION_H

#include "kernels/base.h"

typedef struct {
    uint64_t high, low;
} gp_two_words;

GP_INLINE gp_two_words gp_multiply(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    __extension__ const unsigned __int128 product = (unsigned __int128)a * b;
    return (gp_two_words){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t middle = (a >> 32) * (uint32_t)b + ((a & UINT32_MAX) * (uint32_t)b >> 32);
    const uint64_t other = (a & UINT32_MAX) * (b >> 32) + (uint32_t)middle;
    return (gp_two_words){(a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32), a * b};
#endif
}

GP_INLINE uint64_t gp_take_digit(uint64_t *fraction, uint64_t base) {
    const gp_two_words product = gp_multiply(*fraction, base);
    *fraction = product.low;
    return product.high;
}

/* 2^128 / base^digits, rounded up. */
gp_two_words gp_fraction_scale_of(uint32_t base, unsigned digits);

/* The fraction of value / base^d, in units of 2^-64; `whole` gets the quotient. The scale's
 * rounding adds under value / 2^64 units, and the product's at most 1. So it is right where
 *     1 + value / 2^64 <= 2^64 / base^d.
 * That holds for any value if base^d <= 2^63, as for all but the top two digits of N. It holds for
 * the coordinates of a 64-bit N too: where base^d is larger, they are below 2 * base. */
GP_INLINE uint64_t gp_fraction_of(uint64_t value, gp_two_words scale, uint64_t *whole) {
    gp_two_words product = gp_multiply(value, scale.high);
    const uint64_t rest = gp_multiply(value, scale.low).high + 1;
    *whole = product.high + __builtin_add_overflow(product.low, rest, &product.low);
    return product.low;
}

#endif
