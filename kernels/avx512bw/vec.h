#ifndef GP_AVX512BW_VEC_H
#define GP_AVX512BW_VEC_H

#define VEC_BYTES 64
#define VEC_NATIVE 1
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

GP_INLINE vu32 vec_narrow_high(vu64 a, vu64 b) {
    const vu32 high_halves = {1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31};
    return (vu32)_mm512_permutex2var_epi32((__m512i)a, (__m512i)high_halves, (__m512i)b);
}

GP_INLINE void vec_widen(vu32 low, vu32 high, vu64 out[2]) {
    const vu32 first = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    out[0] = (vu64)_mm512_permutex2var_epi32((__m512i)low, (__m512i)first, (__m512i)high);
    out[1] = (vu64)_mm512_permutex2var_epi32((__m512i)low, (__m512i)(first + 8), (__m512i)high);
}

GP_INLINE void vec_reorder(const vu64 pair[2]) {
    (void)pair;
}

GP_INLINE vu32 vec_mulhi32(vu32 a, uint32_t factor) {
    const vu32 b = splat32(factor);
    const vu32 high_halves = {1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31};
    return (vu32)_mm512_permutex2var_epi32((__m512i)vec_mul32((vu64)a, (vu64)b),
                                           (__m512i)high_halves,
                                           (__m512i)vec_mul32((vu64)a >> 32, (vu64)b));
}

GP_INLINE vu16 vec_pack16(vu32 a, vu32 b) {
    return (vu16)_mm512_packus_epi32((__m512i)a, (__m512i)b);
}

GP_INLINE void vec_join16(vu16 low, vu16 high, uint32_t scale, vu32 out[2]) {
    const __m512i weights = (__m512i)splat32(1 | scale << 16);
    out[0] = (vu32)_mm512_madd_epi16(_mm512_unpacklo_epi16((__m512i)low, (__m512i)high), weights);
    out[1] = (vu32)_mm512_madd_epi16(_mm512_unpackhi_epi16((__m512i)low, (__m512i)high), weights);
}

GP_INLINE vu8 vec_look_up(vu8 table, vu8 indices) {
    return (vu8)_mm512_shuffle_epi8((__m512i)table, (__m512i)indices);
}

GP_INLINE vu8 vec_min8(vu8 a, vu8 b) {
    return (vu8)_mm512_min_epu8((__m512i)a, (__m512i)b);
}

GP_INLINE vu8 vec_abs8(vu8 value) {
    return (vu8)_mm512_abs_epi8((__m512i)value);
}

GP_INLINE vu16 vec_pack_high16(vu32 a, vu32 b) {
    const vu16 indices = {1,  3,  5,  7,  33, 35, 37, 39, 9,  11, 13, 15, 41, 43, 45, 47,
                          17, 19, 21, 23, 49, 51, 53, 55, 25, 27, 29, 31, 57, 59, 61, 63};
    return (vu16)_mm512_permutex2var_epi16((__m512i)a, (__m512i)indices, (__m512i)b);
}

GP_INLINE vu8 vec_pack8(vu16 a, vu16 b) {
    return (vu8)_mm512_packus_epi16((__m512i)a, (__m512i)b);
}

GP_INLINE void vec_join8(vu8 low, vu8 high, uint32_t scale, vu16 out[2]) {
    const __m512i weights = (__m512i)splat16(1 | scale << 8);
    out[0] = (vu16)_mm512_maddubs_epi16(_mm512_unpacklo_epi8((__m512i)low, (__m512i)high), weights);
    out[1] = (vu16)_mm512_maddubs_epi16(_mm512_unpackhi_epi8((__m512i)low, (__m512i)high), weights);
}

GP_INLINE vu16 vec_reflect16(vu16 digit, vu16 parity, vu16 last, bool small) {
    (void)small;
    return (vu16)_mm512_mask_sub_epi16((__m512i)digit,
                                       _mm512_test_epi16_mask((__m512i)parity, (__m512i)splat16(1)),
                                       (__m512i)last, (__m512i)digit);
}

GP_INLINE vu32 vec_reflect32(vu32 digit, vu32 parity, vu32 last) {
    return (vu32)_mm512_mask_sub_epi32((__m512i)digit,
                                       _mm512_test_epi32_mask((__m512i)parity, (__m512i)splat32(1)),
                                       (__m512i)last, (__m512i)digit);
}

GP_INLINE vu32 vec_dot16(vu32 a, vu32 b) {
    return (vu32)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

#ifndef VEC_PERMUTES_BYTES
/* Bytes move only within 16, so a permute of 64-bit lanes does the rest. */
GP_INLINE vu64 pick_lanes(vu64 a, vu64 b, vu64 indices) {
    return (vu64)_mm512_permutex2var_epi64((__m512i)a, (__m512i)indices, (__m512i)b);
}

GP_INLINE halves vec_part_bytes(const uint64_t *n) {
    const vu8 even_first = splat128(0x0E0C0A0806040200, 0x0F0D0B0907050301);
    const vu64 first = (vu64)vec_look_up((vu8)vec_load(n), even_first);
    const vu64 second = (vu64)vec_look_up((vu8)vec_load(n + LANES64), even_first);
    const vu64 even_lanes = {0, 2, 4, 6, 8, 10, 12, 14};
    return (halves){.even = (vu32)pick_lanes(first, second, even_lanes),
                    .odd = (vu32)pick_lanes(first, second, even_lanes + 1)};
}

GP_INLINE void vec_mix_bytes(halves bytes, vu64 out[2]) {
    const vu64 low = (vu64)_mm512_unpacklo_epi8((__m512i)bytes.even, (__m512i)bytes.odd);
    const vu64 high = (vu64)_mm512_unpackhi_epi8((__m512i)bytes.even, (__m512i)bytes.odd);
    const vu64 first = {0, 1, 8, 9, 2, 3, 10, 11};
    out[0] = pick_lanes(low, high, first);
    out[1] = pick_lanes(low, high, first + 4);
}
#endif

GP_INLINE vu32 vec_max32(vu32 a, vu32 b) {
    return (vu32)_mm512_max_epu32((__m512i)a, (__m512i)b);
}

GP_INLINE vu32 vec_wrap32(vu32 value, vu32 radix) {
    return (vu32)_mm512_min_epu32((__m512i)value, (__m512i)(value + radix));
}

GP_INLINE void vec_carry(uint32_t base, vu32 *low, vu32 *high) {
    const __mmask16 over = _mm512_cmpge_epu32_mask((__m512i)*low, (__m512i)splat32(base));
    *high = (vu32)_mm512_mask_add_epi32((__m512i)*high, over, (__m512i)*high, (__m512i)splat32(1));
    *low = (vu32)_mm512_min_epu32((__m512i)*low, (__m512i)(*low - base));
}

GP_INLINE bool vec_any(vu64 value) {
    return _mm512_test_epi64_mask((__m512i)value, (__m512i)value) != 0;
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    return (vu32)_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)from));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    return (vu64)_mm512_cvtepu8_epi64(_mm_loadl_epi64((const void *)from));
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

enum { VEC_STREAMS = true };

GP_INLINE void vec_stream(void *to, vu32 value) {
    _mm512_stream_si512(to, (__m512i)value);
}

GP_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
