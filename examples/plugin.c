/* A plug-in for the default path: radix 2, TsF. Run: graypath try plugin.c */
#include <graypath_plugin.h>

/* Bits 0, 2, 4, ... of a word, side by side. */
static uint32_t even_bits(uint64_t word) {
    word &= 0x5555555555555555;
    word = (word | word >> 1) & 0x3333333333333333;
    word = (word | word >> 2) & 0x0F0F0F0F0F0F0F0F;
    word = (word | word >> 4) & 0x00FF00FF00FF00FF;
    word = (word | word >> 8) & 0x0000FFFF0000FFFF;
    return (uint32_t)(word | word >> 16);
}

/* Each bit becomes the parity of itself and all those above it. */
static uint32_t from_gray(uint32_t code) {
    for (int shift = 1; shift < 32; shift *= 2) {
        code ^= code >> shift;
    }
    return code;
}

void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count, uint32_t *x,
                             uint32_t *y) {
    (void)state;
    for (size_t i = 0; i < count; i++) {
        const uint64_t gray = n[i] ^ n[i] >> 1; /* T: to Gray code */
        x[i] = from_gray(even_bits(gray));      /* s: split the bits; F: from Gray code */
        y[i] = from_gray(even_bits(gray >> 1));
    }
}
