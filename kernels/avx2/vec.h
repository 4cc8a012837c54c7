#ifndef GP_AVX2_VEC_H
#define GP_AVX2_VEC_H

#define VEC_BYTES 32
#define VEC_NATIVE 1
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

GP_INLINE vu32 vec_mulhi32(vu32 a, uint32_t factor) {
    const vu32 b = splat32(factor);
    return (vu32)_mm256_blend_epi32((__m256i)(vec_mul32((vu64)a, (vu64)b) >> 32),
                                    (__m256i)vec_mul32((vu64)a >> 32, (vu64)b), 0xAA);
}

/* Shuffles stay within the 128-bit halves, so a pair holds lanes 0 1 4 5 and 2 3 6 7. */
GP_INLINE void vec_reorder(vu64 pair[2]) {
    const __m256i first = (__m256i)pair[0];
    const __m256i second = (__m256i)pair[1];
    pair[0] = (vu64)_mm256_inserti128_si256(first, _mm256_castsi256_si128(second), 1);
    pair[1] = (vu64)_mm256_permute2x128_si256(first, second, 0x31);
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    return (vu32)_mm256_shuffle_ps((__m256)a, (__m256)b, _MM_SHUFFLE(2, 0, 2, 0));
}

GP_INLINE vu32 vec_narrow_high(vu64 a, vu64 b) {
    return (vu32)_mm256_shuffle_ps((__m256)a, (__m256)b, _MM_SHUFFLE(3, 1, 3, 1));
}

GP_INLINE void vec_widen(vu32 low, vu32 high, vu64 out[2]) {
    out[0] = (vu64)_mm256_unpacklo_epi32((__m256i)low, (__m256i)high);
    out[1] = (vu64)_mm256_unpackhi_epi32((__m256i)low, (__m256i)high);
}

GP_INLINE vu16 vec_pack16(vu32 a, vu32 b) {
    return (vu16)_mm256_packus_epi32((__m256i)a, (__m256i)b);
}

GP_INLINE void vec_join16(vu16 low, vu16 high, uint32_t scale, vu32 out[2]) {
    const __m256i weights = (__m256i)splat32(1 | scale << 16);
    out[0] = (vu32)_mm256_madd_epi16(_mm256_unpacklo_epi16((__m256i)low, (__m256i)high), weights);
    out[1] = (vu32)_mm256_madd_epi16(_mm256_unpackhi_epi16((__m256i)low, (__m256i)high), weights);
}

GP_INLINE vu8 vec_look_up(vu8 table, vu8 indices) {
    return (vu8)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

GP_INLINE vu8 vec_min8(vu8 a, vu8 b) {
    return (vu8)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

GP_INLINE vu8 vec_abs8(vu8 value) {
    return (vu8)_mm256_abs_epi8((__m256i)value);
}

GP_INLINE vu16 vec_pack_high16(vu32 a, vu32 b) {
    return vec_pack16(a >> 16, b >> 16);
}

GP_INLINE vu8 vec_pack8(vu16 a, vu16 b) {
    return (vu8)_mm256_packus_epi16((__m256i)a, (__m256i)b);
}

GP_INLINE void vec_join8(vu8 low, vu8 high, uint32_t scale, vu16 out[2]) {
    const __m256i weights = (__m256i)splat16(1 | scale << 8);
    out[0] = (vu16)_mm256_maddubs_epi16(_mm256_unpacklo_epi8((__m256i)low, (__m256i)high), weights);
    out[1] = (vu16)_mm256_maddubs_epi16(_mm256_unpackhi_epi8((__m256i)low, (__m256i)high), weights);
}

GP_INLINE vu16 vec_reflect16(vu16 digit, vu16 parity, vu16 last, bool small) {
    const vu16 from = small ? (vu16)vec_look_up((vu8)(last << 8), (vu8)parity)
                            : (vu16)_mm256_sign_epi16((__m256i)last, (__m256i)(parity & 1));
    return (vu16)_mm256_abs_epi16((__m256i)(digit - from));
}

GP_INLINE vu32 vec_reflect32(vu32 digit, vu32 parity, vu32 last) {
    return (vu32)_mm256_blendv_ps((__m256)digit, (__m256)(last - digit), (__m256)(parity << 31));
}

GP_INLINE vu32 vec_dot16(vu32 a, vu32 b) {
    return (vu32)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}

/* Two N in each 128-bit half, with their even bytes before their odd bytes. */
GP_INLINE __m256i load_sorted(const uint64_t *n) {
    const __m256i both = _mm256_loadu2_m128i((const void *)(n + 4), (const void *)n);
    return (__m256i)vec_look_up((vu8)both, splat128(0x0E0C0A0806040200, 0x0F0D0B0907050301));
}

GP_INLINE halves vec_part_bytes(const uint64_t *n) {
    const __m256i first = load_sorted(n);
    const __m256i second = load_sorted(n + 2);
    return (halves){.even = (vu32)_mm256_unpacklo_epi64(first, second),
                    .odd = (vu32)_mm256_unpackhi_epi64(first, second)};
}

GP_INLINE void vec_mix_bytes(halves bytes, vu64 out[2]) {
    out[0] = (vu64)_mm256_unpacklo_epi8((__m256i)bytes.even, (__m256i)bytes.odd);
    out[1] = (vu64)_mm256_unpackhi_epi8((__m256i)bytes.even, (__m256i)bytes.odd);
}

GP_INLINE vu32 vec_max32(vu32 a, vu32 b) {
    return (vu32)_mm256_max_epu32((__m256i)a, (__m256i)b);
}

GP_INLINE vu32 vec_wrap32(vu32 value, vu32 radix) {
    return (vu32)_mm256_min_epu32((__m256i)value, (__m256i)(value + radix));
}

GP_INLINE void vec_carry(uint32_t base, vu32 *low, vu32 *high) {
    *high -= (vu32)((vi32)*low > (int32_t)base - 1);
    *low = (vu32)_mm256_min_epu32((__m256i)*low, (__m256i)(*low - base));
}

GP_INLINE bool vec_any(vu64 value) {
    return !_mm256_testz_si256((__m256i)value, (__m256i)value);
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    return (vu32)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)from));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    int bytes;
    memcpy(&bytes, from, sizeof bytes);
    return (vu64)_mm256_cvtepu8_epi64(_mm_cvtsi32_si128(bytes));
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

enum { VEC_STREAMS = true };

GP_INLINE void vec_stream(void *to, vu32 value) {
    _mm256_stream_si256(to, (__m256i)value);
}

GP_INLINE void vec_stream_fence(void) {
    _mm_sfence();
}

#endif
