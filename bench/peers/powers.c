/* The peer for powers of two: TsF in the plain C that a user would write for one fixed radix, left
 * to the compiler to vectorise. `bits` is the width of a digit, and always a constant. The Gray
 * steps act on the 32-bit halves, which is their cheapest form. */
#include "bench/peers/plain.h"

/* `width` ones, every `period` bits. */
GP_INLINE uint64_t stripes(unsigned width, unsigned period) {
    uint64_t mask = (UINT64_C(1) << width) - 1;
    GP_UNROLL
    for (unsigned doubling = 0; doubling < 5; doubling++) {
        mask |= period << doubling < 64 ? mask << (period << doubling) : 0;
    }
    return mask;
}

/* The bits that the whole digits of a coordinate fill. */
GP_INLINE unsigned used(unsigned bits) {
    return 32 / bits * bits;
}

GP_INLINE uint32_t lowest_bits(unsigned bits) {
    return (uint32_t)stripes(1, bits) & UINT32_MAX >> (32 - used(bits));
}

/* All ones in each odd digit. */
GP_INLINE uint32_t where_odd(uint32_t digits, unsigned bits) {
    const uint32_t odd = digits & lowest_bits(bits);
    return (odd << bits) - odd;
}

GP_INLINE uint32_t add(uint32_t a, uint32_t b, unsigned bits) {
    const uint32_t top = lowest_bits(bits) << (bits - 1);
    return ((a & ~top) + (b & ~top)) ^ ((a ^ b) & top);
}

GP_INLINE uint32_t subtract(uint32_t a, uint32_t b, unsigned bits) {
    const uint32_t top = lowest_bits(bits) << (bits - 1);
    return ((a | top) - (b & ~top)) ^ ((a ^ ~b) & top);
}

/* Of every four fields of this width, the middle two change places. */
GP_INLINE uint64_t swap_middles(uint64_t word, unsigned width) {
    const uint64_t change = (word ^ word >> width) & stripes(width, 4 * width) << width;
    return word ^ change ^ change << width;
}

/* Doubling a digit's width takes it to 32 bits in at most this many steps. */
enum { STEPS = 4 };

/* Masked swaps where the digits fill the word, and otherwise shifts. */
GP_INLINE halves split(uint64_t n, unsigned bits) {
    uint64_t even = n & stripes(bits, 2 * bits);
    uint64_t odd = n >> bits & stripes(bits, 2 * bits);
    GP_UNROLL
    for (unsigned step = 0; step < STEPS; step++) {
        const unsigned width = bits << step;
        if (width < used(bits)) {
            n = swap_middles(n, width);
            even = (even | even >> width) & stripes(2 * width, 4 * width);
            odd = (odd | odd >> width) & stripes(2 * width, 4 * width);
        }
    }
    return used(bits) == 32 ? (halves){.x = (uint32_t)n, .y = (uint32_t)(n >> 32)}
                            : (halves){.x = (uint32_t)even, .y = (uint32_t)odd};
}

GP_INLINE uint64_t join(halves digits, unsigned bits) {
    uint64_t n = (uint64_t)digits.y << 32 | digits.x;
    uint64_t even = digits.x;
    uint64_t odd = digits.y;
    GP_UNROLL
    for (unsigned step = 1; step <= STEPS; step++) {
        const unsigned width = bits << (STEPS - step);
        if (width < used(bits)) {
            n = swap_middles(n, width);
            even = (even | even << width) & stripes(width, 2 * width);
            odd = (odd | odd << width) & stripes(width, 2 * width);
        }
    }
    return used(bits) == 32 ? n : even | odd << bits;
}

GP_INLINE halves to_point(uint64_t n, unsigned bits, graypath_gray gray) {
    const halves d = split(n, bits);
    const bool modular = gray == GRAYPATH_GRAY_MODULAR;
    /* From the top: the running sum of the digits' differences, or the parity of those above. */
    uint32_t running = modular ? subtract(d.x, d.y, bits) : (d.x ^ d.y) >> bits;
    GP_UNROLL
    for (unsigned step = 0; step < STEPS; step++) {
        const unsigned width = bits << step;
        if (width < used(bits) - (modular ? 0 : bits)) {
            running = modular ? add(running, running >> width, bits) : running ^ running >> width;
        }
    }
    return modular ? (halves){.x = running, .y = subtract(d.x, running, bits)}
                   : (halves){.x = d.x ^ where_odd(running ^ d.y, bits),
                              .y = d.y ^ where_odd(running, bits)};
}

GP_INLINE uint64_t to_n(uint32_t x, uint32_t y, unsigned bits, graypath_gray gray) {
    return join(gray == GRAYPATH_GRAY_MODULAR
                    ? (halves){.x = add(x, y, bits), .y = add(y, x >> bits, bits)}
                    : (halves){.x = x ^ where_odd(y, bits), .y = y ^ where_odd(x >> bits, bits)},
                bits);
}

GP_INLINE void range(uint32_t radix, graypath_gray gray, uint64_t first, size_t count,
                     uint32_t *restrict x, uint32_t *restrict y) {
    for (size_t i = 0; i < count; i++) {
        const halves point = to_point(first + i, (unsigned)__builtin_ctz(radix), gray);
        x[i] = point.x;
        y[i] = point.y;
    }
}

GP_INLINE void array(uint32_t radix, graypath_gray gray, const uint64_t *restrict n, size_t count,
                     uint32_t *restrict x, uint32_t *restrict y) {
    for (size_t i = 0; i < count; i++) {
        const halves point = to_point(n[i], (unsigned)__builtin_ctz(radix), gray);
        x[i] = point.x;
        y[i] = point.y;
    }
}

GP_INLINE void inverse(uint32_t radix, graypath_gray gray, const uint32_t *restrict x,
                       const uint32_t *restrict y, size_t count, uint64_t *restrict n) {
    for (size_t i = 0; i < count; i++) {
        n[i] = to_n(x[i], y[i], (unsigned)__builtin_ctz(radix), gray);
    }
}

#define EACH_RADIX(X, gray)                                                                        \
    X(4, gray)                                                                                     \
    X(8, gray) X(16, gray) X(32, gray) X(256, gray) X(1024, gray) X(65536, gray) X(1048576, gray)
PEERS(EACH_RADIX);

const gp_plugin_table *GP_POWERS_NAME(uint32_t radix, int gray) {
    return find_peer(peers, GP_LENGTH(peers), radix, gray);
}
