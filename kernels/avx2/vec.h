#ifndef GP_AVX2_VEC_H
#define GP_AVX2_VEC_H

#define VEC_BYTES 32
#include "kernels/simd/types.h"

#include <immintrin.h>

GP_INLINE vu64 vec_mul32(vu64 a, vu64 b) {
    return (vu64)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

GP_INLINE vu16 vec_mulhi16(vu16 a, vu16 b) {
    return (vu16)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

GP_INLINE vu16 vec_min16(vu16 a, vu16 b) {
    return (vu16)_mm256_min_epu16((__m256i)a, (__m256i)b);
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    const __m256 low_halves = _mm256_shuffle_ps((__m256)a, (__m256)b, _MM_SHUFFLE(2, 0, 2, 0));
    return (vu32)_mm256_permute4x64_epi64((__m256i)low_halves, _MM_SHUFFLE(3, 1, 2, 0));
}

GP_INLINE void vec_widen(vu32 value, vu64 out[2]) {
    const __m256i ordered = _mm256_permute4x64_epi64((__m256i)value, _MM_SHUFFLE(3, 1, 2, 0));
    out[0] = (vu64)_mm256_unpacklo_epi32(ordered, _mm256_setzero_si256());
    out[1] = (vu64)_mm256_unpackhi_epi32(ordered, _mm256_setzero_si256());
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    return (vu32)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)from));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    int bytes;
    memcpy(&bytes, from, sizeof bytes);
    return (vu64)_mm256_cvtepu8_epi64(_mm_cvtsi32_si128(bytes));
}

GP_INLINE vu64 vec_load_32_to_64(const uint32_t *from) {
    return (vu64)_mm256_cvtepu32_epi64(_mm_loadu_si128((const void *)from));
}

/* Not vpmaskmov, whose stores are slow on AMD. */
GP_INLINE __m128i load_half(const char *from, size_t bytes) {
    if (bytes >= 16) {
        return _mm_loadu_si128((const void *)from);
    }
    int last = 0;
    if (bytes & 4) {
        memcpy(&last, from + (bytes & 8), sizeof last);
    }
    const __m128i value = _mm_cvtsi32_si128(last);
    return bytes & 8 ? _mm_unpacklo_epi64(_mm_loadl_epi64((const void *)from), value) : value;
}

GP_INLINE vu32 vec_load_part(const void *from, size_t bytes) {
    const __m128i high =
        bytes > 16 ? load_half((const char *)from + 16, bytes - 16) : _mm_setzero_si128();
    return (vu32)_mm256_set_m128i(high, load_half(from, bytes));
}

GP_INLINE void vec_store_part(void *to, vu32 value, size_t bytes) {
    char *next = to;
    __m128i rest = _mm256_castsi256_si128((__m256i)value);
    if (bytes == VEC_BYTES) {
        vec_store(to, value);
    }
    if (bytes & 16) {
        _mm_storeu_si128(to, rest);
        rest = _mm256_extracti128_si256((__m256i)value, 1);
        next += 16;
    }
    if (bytes & 8) {
        _mm_storel_epi64((void *)next, rest);
        rest = _mm_unpackhi_epi64(rest, rest);
        next += 8;
    }
    if (bytes & 4) {
        const int last = _mm_cvtsi128_si32(rest);
        memcpy(next, &last, sizeof last);
    }
}

GP_INLINE void vec_stream(void *to, vu32 value) {
    _mm256_stream_si256(to, (__m256i)value);
}

GP_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
