#ifndef GP_AVX512_VEC_H
#define GP_AVX512_VEC_H

#define VEC_BYTES 64
#include "kernels/simd/types.h"

#include <immintrin.h>

GP_INLINE vu64 vec_mul32(vu64 a, vu64 b) {
    return (vu64)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

GP_INLINE vu16 vec_mulhi16(vu16 a, vu16 b) {
    return (vu16)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

GP_INLINE vu16 vec_min16(vu16 a, vu16 b) {
    return (vu16)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    const vu32 low_halves = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    return (vu32)_mm512_permutex2var_epi32((__m512i)a, (__m512i)low_halves, (__m512i)b);
}

GP_INLINE void vec_widen(vu32 value, vu64 out[2]) {
    out[0] = (vu64)_mm512_cvtepu32_epi64(_mm512_castsi512_si256((__m512i)value));
    out[1] = (vu64)_mm512_cvtepu32_epi64(_mm512_extracti64x4_epi64((__m512i)value, 1));
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    return (vu32)_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)from));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    return (vu64)_mm512_cvtepu8_epi64(_mm_loadl_epi64((const void *)from));
}

GP_INLINE vu64 vec_load_32_to_64(const uint32_t *from) {
    return (vu64)_mm512_cvtepu32_epi64(_mm256_loadu_si256((const void *)from));
}

GP_INLINE __mmask16 first_lanes(size_t bytes) {
    return (__mmask16)((1U << bytes / 4) - 1);
}

GP_INLINE vu32 vec_load_part(const void *from, size_t bytes) {
    return (vu32)_mm512_maskz_loadu_epi32(first_lanes(bytes), from);
}

GP_INLINE void vec_store_part(void *to, vu32 value, size_t bytes) {
    _mm512_mask_storeu_epi32(to, first_lanes(bytes), (__m512i)value);
}

GP_INLINE void vec_stream(void *to, vu32 value) {
    _mm512_stream_si512(to, (__m512i)value);
}

GP_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
