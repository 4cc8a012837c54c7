/* The peer for other radices: TsF in the plain C that a user would write for one fixed radix.
 *
 * Compilers vectorise a division by a constant only up to 32 bits, and best in 16. So one pass
 * cuts N into two 32-bit halves, and a second takes those apart in 16-bit arithmetic. */
#include "bench/peers/plain.h"

#include <math.h>

enum { MOST_DIGITS = 20, BLOCK = 256 };
#define EACH_DIGIT _Pragma("GCC unroll 20")

/* The constants of a radix. A coordinate, or half of N, has `digits` digits and is below `side`.
 * Its digits go in groups of `grouped`, each below `group`, which fit in 16 bits. */
typedef struct {
    uint32_t radix, side, group;
    unsigned digits, grouped;
    bool modular;
} shape;

/* The compiler folds these calls, in time to unroll the loops over digits. */
GP_INLINE shape shape_of(uint32_t radix, graypath_gray gray) {
    const unsigned digits = (unsigned)(32 / log2(radix));
    const unsigned grouped = (unsigned)(16 / log2(radix));
    return (shape){.radix = radix,
                   .side = (uint32_t)pow(radix, digits),
                   .group = (uint32_t)pow(radix, grouped),
                   .digits = digits,
                   .grouped = grouped,
                   .modular = gray == GRAYPATH_GRAY_MODULAR};
}

/* Lowest first. */
GP_INLINE void to_digits(shape s, uint32_t word, uint16_t *digit) {
    uint16_t group = 0;
    EACH_DIGIT
    for (unsigned i = 0; i < s.digits; i++) {
        if (i % s.grouped == 0) {
            const uint32_t above = i + s.grouped < s.digits ? word / s.group : 0;
            group = (uint16_t)(word - above * s.group);
            word = above;
        }
        const bool is_top = (i + 1) % s.grouped == 0 || i + 1 == s.digits;
        const uint16_t above = is_top ? 0 : (uint16_t)(group / (uint16_t)s.radix);
        digit[i] = (uint16_t)(group - above * s.radix);
        group = above;
    }
}

GP_INLINE uint32_t from_digits(shape s, const uint16_t *digit) {
    uint32_t word = 0;
    uint16_t group = 0;
    EACH_DIGIT
    for (unsigned done = 0; done < s.digits; done++) {
        const unsigned i = s.digits - 1 - done;
        group = (uint16_t)(group * s.radix + digit[i]);
        if (i % s.grouped == 0) {
            word = word * s.group + group;
            group = 0;
        }
    }
    return word;
}

GP_INLINE uint16_t reflect_if_odd(shape s, uint16_t digit, uint16_t control) {
    const uint16_t odd = (uint16_t)(0 - (control & 1));
    return (uint16_t)((digit ^ odd) + (odd & s.radix));
}

GP_INLINE uint16_t subtract(shape s, uint16_t a, uint16_t b) {
    const uint16_t difference = (uint16_t)(a - b);
    const uint16_t wrapped = (uint16_t)(difference + s.radix);
    if (s.radix <= 1 << 15) { /* the lesser is the one in range */
        return difference < wrapped ? difference : wrapped;
    }
    return a < b ? wrapped : difference;
}

GP_INLINE uint16_t add(shape s, uint16_t a, uint16_t b) {
    return subtract(s, a, (uint16_t)(s.radix - b));
}

/* Turns one pair of N's digits into X's and Y's, or back. Pairs go from the top, and `above` keeps
 * what a pair needs of those before it. */
GP_INLINE void turn_pair(shape s, bool back, uint16_t *x, uint16_t *y, uint16_t above[2]) {
    const uint16_t a = *x;
    const uint16_t b = *y;
    if (s.modular) {
        *x = back ? add(s, a, b) : subtract(s, a, subtract(s, b, above[0]));
        *y = back ? add(s, b, above[0]) : subtract(s, b, above[0]);
        above[0] = back ? a : *x;
    } else if (s.radix % 2) {
        above[1] ^= b;
        *x = reflect_if_odd(s, a, above[1]);
        *y = reflect_if_odd(s, b, above[0]);
        above[0] ^= a;
    } else {
        *x = reflect_if_odd(s, a, back ? b : above[0] ^ b);
        *y = reflect_if_odd(s, b, above[0]);
        above[0] = back ? a : above[0] ^ a ^ b;
    }
}

/* With one digit to a coordinate, the halves of N are its digits, and Y is the higher. */
GP_INLINE uint32_t turn_low_digit(shape s, bool back, uint32_t low, uint32_t high) {
    if (!s.modular) {
        const uint32_t odd = 0 - (high & 1);
        return (low ^ odd) + (odd & s.radix);
    }
    const uint32_t difference = back ? low + high - s.radix : low - high;
    const uint32_t wrapped = difference + s.radix;
    return difference < wrapped ? difference : wrapped;
}

GP_INLINE halves to_point(shape s, uint32_t low, uint32_t high) {
    if (s.digits == 1) {
        return (halves){.x = turn_low_digit(s, false, low, high), .y = high};
    }
    uint16_t n[2 * MOST_DIGITS];
    uint16_t x[MOST_DIGITS];
    uint16_t y[MOST_DIGITS];
    uint16_t above[2] = {0};
    to_digits(s, low, n);
    to_digits(s, high, n + s.digits);
    EACH_DIGIT
    for (size_t done = 0; done < s.digits; done++) {
        const size_t i = s.digits - 1 - done;
        x[i] = n[2 * i];
        y[i] = n[2 * i + 1];
        turn_pair(s, false, &x[i], &y[i], above);
    }
    return (halves){.x = from_digits(s, x), .y = from_digits(s, y)};
}

GP_INLINE uint64_t to_n(shape s, halves point) {
    if (s.digits == 1) {
        return (uint64_t)point.y * s.side + turn_low_digit(s, true, point.x, point.y);
    }
    uint16_t n[2 * MOST_DIGITS];
    uint16_t x[MOST_DIGITS];
    uint16_t y[MOST_DIGITS];
    uint16_t above[2] = {0};
    to_digits(s, point.x, x);
    to_digits(s, point.y, y);
    EACH_DIGIT
    for (size_t done = 0; done < s.digits; done++) {
        const size_t i = s.digits - 1 - done;
        turn_pair(s, true, &x[i], &y[i], above);
        n[2 * i] = x[i];
        n[2 * i + 1] = y[i];
    }
    return (uint64_t)from_digits(s, n + s.digits) * s.side + from_digits(s, n);
}

GP_INLINE void array(uint32_t radix, graypath_gray gray, const uint64_t *restrict n, size_t count,
                     uint32_t *restrict x, uint32_t *restrict y) {
    const shape s = shape_of(radix, gray);
    for (size_t start = 0; start < count; start += BLOCK) {
        const size_t length = gp_min_size(BLOCK, count - start);
        uint32_t high[BLOCK];
        _Pragma("GCC unroll 4") for (size_t i = 0; i < length; i++) {
            high[i] = (uint32_t)(n[start + i] / s.side);
        }
        for (size_t i = 0; i < length; i++) {
            const halves point = to_point(s, (uint32_t)n[start + i] - high[i] * s.side, high[i]);
            x[start + i] = point.x;
            y[start + i] = point.y;
        }
    }
}

GP_INLINE void inverse(uint32_t radix, graypath_gray gray, const uint32_t *restrict x,
                       const uint32_t *restrict y, size_t count, uint64_t *restrict n) {
    const shape s = shape_of(radix, gray);
    for (size_t i = 0; i < count; i++) {
        n[i] = to_n(s, (halves){.x = x[i], .y = y[i]});
    }
}

/* While only N's lowest digit changes, Y stays and X's lowest digit counts up, down or round.
 * Writes `count` points of such a row, from its point `skip` on. */
GP_INLINE void fill_row(shape s, halves start, uint32_t skip, uint32_t count, uint32_t *restrict x,
                        uint32_t *restrict y) {
    const uint32_t low = start.x % s.radix;
    const uint32_t down = low ? UINT32_MAX : 0;
    uint32_t step = skip;
    /* Unrolled first, a short row would not be vectorised. */
    _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i++, step++) {
        const uint32_t sum = low + step;
        const uint32_t wrapped = sum - s.radix;
        x[i] = s.modular ? start.x - low + (sum < wrapped ? sum : wrapped)
                         : start.x + ((step ^ down) - down);
        y[i] = start.y;
    }
}

/* Only the first point of each row is converted, by the peer's own array. */
GP_INLINE void range(uint32_t radix, graypath_gray gray, uint64_t first, size_t count,
                     uint32_t *restrict x, uint32_t *restrict y) {
    const shape s = shape_of(radix, gray);
    const gp_plugin_table *self = GP_PLAIN_NAME(radix, (int)gray);
    const uint32_t lanes = (uint32_t)gp_min(GP_STORE_BYTES / sizeof *x, radix < 4 ? 4 : 16);
    const uint32_t padded = (radix + lanes - 1) / lanes * lanes;
    uint32_t skip = (uint32_t)(first % radix);
    for (uint64_t next = first - skip; count > 0;) {
        const size_t rows = gp_min_size(BLOCK, (skip + count - 1) / radix + 1);
        uint64_t n[BLOCK];
        uint32_t xs[BLOCK];
        uint32_t ys[BLOCK];
        for (size_t row = 0; row < rows; row++, next += radix) {
            n[row] = next;
        }
        self->array32(NULL, n, rows, xs, ys);
        for (size_t row = 0; row < rows; row++) {
            const halves start = {.x = xs[row], .y = ys[row]};
            size_t done = radix;
            if (skip == 0 && count >= padded) { /* the next row overwrites the excess */
                fill_row(s, start, 0, padded, x, y);
            } else {
                done = gp_min_size(radix - skip, count);
                fill_row(s, start, skip, (uint32_t)done, x, y);
                skip = 0;
            }
            x += done;
            y += done;
            count -= done;
        }
    }
}

#define EACH_RADIX(X, gray)                                                                        \
    X(3, gray)                                                                                     \
    X(10, gray)                                                                                    \
    X(36, gray) X(100, gray) X(1000, gray) X(65535, gray) X(100003, gray) X(1000000, gray)
PEERS(EACH_RADIX);

const gp_plugin_table *GP_PLAIN_NAME(uint32_t radix, int gray) {
    const gp_plugin_table *peer = find_peer(peers, GP_LENGTH(peers), radix, gray);
    return peer ? peer : GP_POWERS_NAME(radix, gray);
}
