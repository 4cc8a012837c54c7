/* Why a limb's 16-bit fraction has exactly that limb's digits.
 *
 * Limb j of N is v when the fraction f of N / limb^(j+1) is (v + g) / limb, where g is the like
 * fraction for limb j - 1. In units of 2^-16, each v has a span of W = 2^16 / limb,
 * and to_fractions aims at its middle: it takes g * W off f, and the offset adds W / 2. It misses
 * by:
 *   - each word of N times the rounding of its multiplier: a range of at most 1/2 a word, which the
 *     offset centres. That is 2 in all, and for the multipliers of radix 11 under 0.82;
 *   - rounding down f, rounding down g * W, and rounding the offset: a range of 1 each;
 *   - taking W to the nearest whole number: under 0.48;
 *   - taking g from the limb below, where it was centred, and so moved by under 1 / limb: a range
 *     of 2 * W / limb. That is 0.34 in radix 5, and under 0.001 in radix 11.
 * The ranges sum to under 5.9, and W is at least 6.55; in radix 11, to 4.3 against 4.47. Having
 * been centred, g is never so near 0 or 1 as to wrap round. */
#include "kernels/methods/common/fractions.h"

enum { WORDS = 7 }; /* of 2^96 / limb^(j+1), 16 bits each, lowest first */

static void divide(uint32_t words[WORDS], uint32_t divisor) {
    uint32_t remainder = 0;
    for (size_t i = WORDS; i-- > 0;) {
        const uint32_t value = remainder << 16 | words[i];
        words[i] = value / divisor;
        remainder = value % divisor;
    }
}

static int32_t as_signed(uint32_t word) {
    return (int32_t)((word & 0xFFFF) ^ 0x8000) - 0x8000;
}

/* The multipliers of one 32-bit half of N, from four words of the reciprocal: `whole` for the half,
 * and `fine` for its upper word. Returns what they add to the offset. */
static uint32_t round_multipliers(const uint32_t words[4], uint32_t *whole, int32_t *fine) {
    const int32_t dropped = as_signed(words[0]);
    const uint64_t rounded = ((uint64_t)words[3] << 32 | words[2] << 16 | words[1]) + (dropped < 0);
    *fine = as_signed((uint32_t)rounded);
    *whole = (uint32_t)((rounded + 0x8000) >> 16);
    /* The upper word comes less 2^15; and an average word, 2^15, meets both roundings. */
    return (uint32_t)(*fine * 0x8000 + (*fine + dropped) / 2);
}

static uint32_t top_half_twice(uint32_t offset) {
    return ((offset + 0x8000) >> 16) * 0x10001;
}

static void make_scales(gp_fraction_tables *tables) {
    uint32_t words[WORDS] = {[WORDS - 1] = 1};
    for (size_t j = 0; j < GP_MAX_BYTE_LIMBS; j++) {
        uint32_t whole[2];
        int32_t fine[2];
        divide(words, tables->limb);
        const uint32_t low_offset =
            (tables->limb_span << 15) + round_multipliers(&words[2], &whole[0], &fine[0]);
        const uint32_t high_offset = round_multipliers(&words[0], &whole[1], &fine[1]);
        tables->scales[GP_NARROW][j] = (gp_fraction_scale){.low = whole[0],
                                                           .fine = (uint32_t)fine[0] << 16,
                                                           .offsets = top_half_twice(low_offset)};
        tables->scales[GP_WIDE][j] =
            (gp_fraction_scale){.low = whole[0],
                                .high = whole[1],
                                .fine = ((uint32_t)fine[0] & 0xFFFF) | (uint32_t)fine[1] << 16,
                                .offsets = top_half_twice(low_offset + high_offset)};
    }
}

static unsigned symbols_for(const gp_fraction_tables *tables, unsigned digits) {
    return (digits + tables->symbol_digits - 1) / tables->symbol_digits;
}

void gp_make_fraction_tables(const gp_plan *plan, unsigned symbol_digits,
                             gp_fraction_tables *tables) {
    const uint32_t symbol = (uint32_t)plan->powers[symbol_digits];
    const uint32_t limb = symbol * symbol * symbol * symbol;
    *tables = (gp_fraction_tables){
        .symbol = symbol,
        .byte = symbol * symbol,
        .limb = limb,
        .symbol_digits = symbol_digits,
        .limb_span = (0x10000 + limb / 2) / limb,
        .weights = gp_weigh_chunks(plan, 2 * GP_LIMB_SYMBOLS * symbol_digits),
    };
    make_scales(tables);
    tables->coordinate_symbols[GP_NARROW] = symbols_for(tables, plan->side_digits);
    tables->coordinate_symbols[GP_WIDE] = symbols_for(tables, gp_coordinate_digits(plan, 0));
    tables->n_symbols[GP_NARROW] = (symbols_for(tables, 2 * plan->side_digits) + 1) / 2 * 2;
    tables->n_symbols[GP_WIDE] = (symbols_for(tables, plan->digits) + 1) / 2 * 2;
}
