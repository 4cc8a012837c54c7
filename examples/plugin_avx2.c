/* A plug-in to beat: the default path with AVX2, 32 points at a time.
 * Run: graypath try plugin_avx2.c mine.c
 *
 * With E and O for the even and odd bits of N: X is E ^ O, taken back from Gray code;
 * and Y is X ^ E. */
#include <graypath_plugin.h>

#include <immintrin.h>
#include <string.h>

/* Each step waits for the one before, so several vectors go through them side by side. */
enum { ROWS = 4, GROUP = 8 * ROWS };
#define EACH_ROW for (size_t row = 0; row < ROWS; row++)

#define BYTES(...) _mm256_setr_epi8(__VA_ARGS__, __VA_ARGS__)

static __m256i load(const void *from) {
    return _mm256_loadu_si256(from);
}

/* Exchanges the bits of `a` under `mask << shift` with those of `b` under `mask`. */
static void exchange(__m256i *a, __m256i *b, int shift, char mask) {
    const __m256i change = (_mm256_srli_epi16(*a, shift) ^ *b) & _mm256_set1_epi8(mask);
    *a ^= _mm256_slli_epi16(change, shift);
    *b ^= change;
}

/* Taking every second bit is a transposition, which three exchanges make once the even bytes of
 * each N are in one vector and its odd bytes in another. */
static inline void split(const uint64_t *n, __m256i *even, __m256i *odd) {
    const __m256i by_parity = BYTES(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
    const __m256i a = _mm256_loadu2_m128i((const void *)(n + 4), (const void *)n);
    const __m256i b = _mm256_loadu2_m128i((const void *)(n + 6), (const void *)(n + 2));
    const __m256i first = _mm256_shuffle_epi8(a, by_parity);
    const __m256i second = _mm256_shuffle_epi8(b, by_parity);
    *even = _mm256_unpacklo_epi64(first, second);
    *odd = _mm256_unpackhi_epi64(first, second);
}

static inline void to_points(const uint64_t *n, uint32_t *x, uint32_t *y) {
    __m256i even[ROWS];
    __m256i odd[ROWS];
    EACH_ROW {
        split(n + 8 * row, &even[row], &odd[row]);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 4, 0x0F);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 2, 0x33);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 1, 0x55);
        odd[row] ^= even[row];
    }
    for (int shift = 1; shift < 32; shift *= 2) {
        EACH_ROW {
            odd[row] ^= _mm256_srli_epi32(odd[row], shift);
        }
    }
    EACH_ROW {
        _mm256_storeu_si256((void *)(x + 8 * row), odd[row]);
        _mm256_storeu_si256((void *)(y + 8 * row), odd[row] ^ even[row]);
    }
}

/* The same steps backwards. */
static inline void to_n(const uint32_t *x, const uint32_t *y, uint64_t *n) {
    __m256i even[ROWS];
    __m256i odd[ROWS];
    EACH_ROW {
        even[row] = load(x + 8 * row) ^ load(y + 8 * row);
        odd[row] = load(y + 8 * row) ^ _mm256_srli_epi32(load(x + 8 * row), 1);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 1, 0x55);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 2, 0x33);
    }
    EACH_ROW {
        exchange(&even[row], &odd[row], 4, 0x0F);
    }
    EACH_ROW {
        const __m256i low = _mm256_unpacklo_epi8(even[row], odd[row]);
        const __m256i high = _mm256_unpackhi_epi8(even[row], odd[row]);
        _mm256_storeu_si256((void *)(n + 8 * row), _mm256_permute2x128_si256(low, high, 0x20));
        _mm256_storeu_si256((void *)(n + 8 * row + 4), _mm256_permute2x128_si256(low, high, 0x31));
    }
}

/* The last few points go through buffers, as nothing past a batch may be read or written. */
void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count, uint32_t *x,
                             uint32_t *y) {
    (void)state;
    for (; count >= GROUP; count -= GROUP, n += GROUP, x += GROUP, y += GROUP) {
        to_points(n, x, y);
    }
    uint64_t last_n[GROUP] = {0};
    uint32_t last_x[GROUP];
    uint32_t last_y[GROUP];
    memcpy(last_n, n, count * sizeof *n);
    to_points(last_n, last_x, last_y);
    memcpy(x, last_x, count * sizeof *x);
    memcpy(y, last_y, count * sizeof *y);
}

void graypath_plugin_inverse32(const void *state, const uint32_t *x, const uint32_t *y,
                               size_t count, uint64_t *n) {
    (void)state;
    for (; count >= GROUP; count -= GROUP, n += GROUP, x += GROUP, y += GROUP) {
        to_n(x, y, n);
    }
    uint32_t last_x[GROUP] = {0};
    uint32_t last_y[GROUP] = {0};
    uint64_t last_n[GROUP];
    memcpy(last_x, x, count * sizeof *x);
    memcpy(last_y, y, count * sizeof *y);
    to_n(last_x, last_y, last_n);
    memcpy(n, last_n, count * sizeof *n);
}
