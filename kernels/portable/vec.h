/* Sixteen bytes of lanes and no intrinsics, which the compiler maps to whatever the target
 * has, in either byte order. */
#ifndef GP_PORTABLE_VEC_H
#define GP_PORTABLE_VEC_H

#define VEC_BYTES 16
#define VEC_NATIVE 0
#include "kernels/simd/types.h"

enum { HIGH_FIRST = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };

/* The listed lanes of a and then b. */
#ifdef __clang__
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#endif

GP_INLINE vu64 vec_mul32(vu64 a, vu64 b) {
    return (vu64){(uint64_t)(uint32_t)a[0] * (uint32_t)b[0],
                  (uint64_t)(uint32_t)a[1] * (uint32_t)b[1]};
}

GP_INLINE vu16 vec_mulhi16(vu16 a, vu16 b) {
#if defined(__SSE2__) || defined(__aarch64__)
    uint16_t lanes[3][LANES16];
    vec_store(lanes[0], (vu32)a);
    vec_store(lanes[1], (vu32)b);
    GP_NO_UNROLL /* only as a loop is it recognised as one instruction */
        for (size_t i = 0; i < LANES16; i++) {
        lanes[2][i] = (uint16_t)((uint32_t)lanes[0][i] * lanes[1][i] >> 16);
    }
    return (vu16)vec_load(lanes[2]);
#else
    /* Without a vector unit, GCC 12 turns that loop into one wrong multiply of a whole word. */
    const vu32 low = ((vu32)a & 0xFFFF) * ((vu32)b & 0xFFFF);
    const vu32 high = ((vu32)a >> 16) * ((vu32)b >> 16);
    return (vu16)(low >> 16 | (high & 0xFFFF0000));
#endif
}

GP_INLINE vu16 vec_min16(vu16 a, vu16 b) {
    return b ^ ((a ^ b) & (vu16)(a < b));
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    return SHUFFLE(vu32, (vu32)a, (vu32)b, HIGH_FIRST, HIGH_FIRST + 2, HIGH_FIRST + 4,
                   HIGH_FIRST + 6);
}

GP_INLINE vu32 vec_narrow_high(vu64 a, vu64 b) {
    return SHUFFLE(vu32, (vu32)a, (vu32)b, 1 - HIGH_FIRST, 3 - HIGH_FIRST, 5 - HIGH_FIRST,
                   7 - HIGH_FIRST);
}

GP_INLINE void vec_widen(vu32 low, vu32 high, vu64 out[2]) {
    const vu32 first = HIGH_FIRST ? high : low;
    const vu32 second = HIGH_FIRST ? low : high;
    out[0] = (vu64)SHUFFLE(vu32, first, second, 0, 4, 1, 5);
    out[1] = (vu64)SHUFFLE(vu32, first, second, 2, 6, 3, 7);
}

GP_INLINE void vec_reorder(const vu64 pair[2]) {
    (void)pair;
}

GP_INLINE vu32 vec_mulhi32(vu32 a, uint32_t factor) {
    const vu32 b = splat32(factor);
    return (vu32)(vec_mul32((vu64)a, (vu64)b) >> 32 |
                  vec_mul32((vu64)a >> 32, (vu64)b) >> 32 << 32);
}

GP_INLINE vu16 vec_pack16(vu32 a, vu32 b) {
    return (vu16)(a | b << 16);
}

GP_INLINE void vec_join16(vu16 low, vu16 high, uint32_t scale, vu32 out[2]) {
    const vu16 sum = high * splat16(scale) + low;
    const vu16 top = vec_mulhi16(high, splat16(scale)) - (vu16)(sum < low);
    out[0] = ((vu32)sum & 0xFFFF) | (vu32)top << 16;
    out[1] = (vu32)sum >> 16 | ((vu32)top & 0xFFFF0000);
}

GP_INLINE halves vec_part_bytes(const uint64_t *n) {
    const vu8 a = (vu8)vec_load(n);
    const vu8 b = (vu8)vec_load(n + LANES64);
    const vu32 first =
        (vu32)SHUFFLE(vu8, a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    const vu32 second =
        (vu32)SHUFFLE(vu8, a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
    return (halves){.even = HIGH_FIRST ? second : first, .odd = HIGH_FIRST ? first : second};
}

GP_INLINE void vec_mix_bytes(halves bytes, vu64 out[2]) {
    const vu8 a = (vu8)(HIGH_FIRST ? bytes.odd : bytes.even);
    const vu8 b = (vu8)(HIGH_FIRST ? bytes.even : bytes.odd);
    out[0] = (vu64)SHUFFLE(vu8, a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    out[1] = (vu64)SHUFFLE(vu8, a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

GP_INLINE vu32 vec_max32(vu32 a, vu32 b) {
    return b ^ ((a ^ b) & (vu32)(a > b));
}

GP_INLINE vu16 vec_reflect16(vu16 digit, vu16 parity, vu16 last, bool small) {
    (void)small;
    return digit ^ ((digit ^ (last - digit)) & -(parity & 1));
}

/* ~digit + last + 1 is last - digit. */
GP_INLINE vu32 vec_reflect32(vu32 digit, vu32 parity, vu32 last) {
    const vu32 odd = -(parity & 1);
    return (digit ^ odd) + (odd & (last + 1));
}

GP_INLINE vu32 vec_wrap32(vu32 value, vu32 radix) {
    return value + (radix & (vu32)((vi32)value >> 31));
}

GP_INLINE void vec_carry(uint32_t base, vu32 *low, vu32 *high) {
    const vu32 over = (vu32)((vi32)*low > (int32_t)base - 1);
    *high -= over;
    *low -= over & base;
}

GP_INLINE bool vec_any(vu64 value) {
    return (value[0] | value[1]) != 0;
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    if (HIGH_FIRST) {
        return (vu32){from[0], from[1], from[2], from[3]};
    }
    uint32_t word;
    memcpy(&word, from, sizeof word);
    /* Two interleavings with zeros, which are one instruction each nearly everywhere. */
    vu64 lanes[2];
    vec_mix_bytes((halves){.even = {word}}, lanes);
    return (vu32)SHUFFLE(vu16, (vu16)lanes[0], (vu16){0}, 0, 8, 1, 9, 2, 10, 3, 11);
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    vu64 lanes[2];
    vec_widen(vec_load_8_to_32(from), (vu32){0}, lanes);
    return lanes[0];
}

#include "kernels/simd/plain_access.h"

#endif
