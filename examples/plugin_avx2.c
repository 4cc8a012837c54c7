/* A plug-in to beat: the default path with AVX2, eight points at a time.
 * Run: graypath try plugin_avx2.c mine.c
 *
 * With E and O for the even and odd bits of N, TsF comes to X = from_gray(E ^ O) and Y = X ^ E. */
#include <graypath_plugin.h>

#include <immintrin.h>
#include <string.h>

enum { LANES = 8 };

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

static __m256i from_gray(__m256i code) {
    for (int shift = 1; shift < 32; shift *= 2) {
        code ^= _mm256_srli_epi32(code, shift);
    }
    return code;
}

/* Taking every second bit is a transposition, which three exchanges make once the even bytes of
 * each N are in one vector and its odd bytes in another. */
static inline void to_points(const uint64_t *n, uint32_t *x, uint32_t *y) {
    const __m256i by_parity = BYTES(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
    const __m256i a = _mm256_loadu2_m128i((const void *)(n + 4), (const void *)n);
    const __m256i b = _mm256_loadu2_m128i((const void *)(n + 6), (const void *)(n + 2));
    const __m256i first = _mm256_shuffle_epi8(a, by_parity);
    const __m256i second = _mm256_shuffle_epi8(b, by_parity);
    __m256i even = _mm256_unpacklo_epi64(first, second);
    __m256i odd = _mm256_unpackhi_epi64(first, second);
    exchange(&even, &odd, 4, 0x0F);
    exchange(&even, &odd, 2, 0x33);
    exchange(&even, &odd, 1, 0x55);
    const __m256i result = from_gray(even ^ odd);
    _mm256_storeu_si256((void *)x, result);
    _mm256_storeu_si256((void *)y, result ^ even);
}

/* The same steps backwards. */
static inline void to_n(const uint32_t *x, const uint32_t *y, uint64_t *n) {
    __m256i even = load(x) ^ load(y);
    __m256i odd = load(y) ^ _mm256_srli_epi32(load(x), 1);
    exchange(&even, &odd, 1, 0x55);
    exchange(&even, &odd, 2, 0x33);
    exchange(&even, &odd, 4, 0x0F);
    _mm256_storeu2_m128i((void *)(n + 4), (void *)n, _mm256_unpacklo_epi8(even, odd));
    _mm256_storeu2_m128i((void *)(n + 6), (void *)(n + 2), _mm256_unpackhi_epi8(even, odd));
}

/* The last few points go through buffers, as nothing past a batch may be read or written. */
void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count, uint32_t *x,
                             uint32_t *y) {
    (void)state;
    for (; count >= LANES; count -= LANES, n += LANES, x += LANES, y += LANES) {
        to_points(n, x, y);
    }
    uint64_t last_n[LANES] = {0};
    uint32_t last_x[LANES];
    uint32_t last_y[LANES];
    memcpy(last_n, n, count * sizeof *n);
    to_points(last_n, last_x, last_y);
    memcpy(x, last_x, count * sizeof *x);
    memcpy(y, last_y, count * sizeof *y);
}

void graypath_plugin_inverse32(const void *state, const uint32_t *x, const uint32_t *y,
                               size_t count, uint64_t *n) {
    (void)state;
    for (; count >= LANES; count -= LANES, n += LANES, x += LANES, y += LANES) {
        to_n(x, y, n);
    }
    uint32_t last_x[LANES] = {0};
    uint32_t last_y[LANES] = {0};
    uint64_t last_n[LANES];
    memcpy(last_x, x, count * sizeof *x);
    memcpy(last_y, y, count * sizeof *y);
    to_n(last_x, last_y, last_n);
    memcpy(n, last_n, count * sizeof *n);
}
