#ifndef GP_NEON_VEC_H
#define GP_NEON_VEC_H

#define VEC_BYTES 16
#define VEC_NATIVE 1
#include "kernels/simd/types.h"

#include <arm_neon.h>

GP_INLINE vu64 vec_mul32(vu64 a, vu64 b) {
    return (vu64)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}

GP_INLINE vu16 vec_mulhi16(vu16 a, vu16 b) {
    const uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    const uint32x4_t high = vmull_high_u16((uint16x8_t)a, (uint16x8_t)b);
    return (vu16)vuzp2q_u16((uint16x8_t)low, (uint16x8_t)high);
}

GP_INLINE vu16 vec_min16(vu16 a, vu16 b) {
    return (vu16)vminq_u16((uint16x8_t)a, (uint16x8_t)b);
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    return (vu32)vuzp1q_u32((uint32x4_t)a, (uint32x4_t)b);
}

GP_INLINE vu32 vec_narrow_high(vu64 a, vu64 b) {
    return (vu32)vuzp2q_u32((uint32x4_t)a, (uint32x4_t)b);
}

GP_INLINE void vec_widen(vu32 low, vu32 high, vu64 out[2]) {
    out[0] = (vu64)vzip1q_u32((uint32x4_t)low, (uint32x4_t)high);
    out[1] = (vu64)vzip2q_u32((uint32x4_t)low, (uint32x4_t)high);
}

GP_INLINE void vec_reorder(const vu64 pair[2]) {
    (void)pair;
}

GP_INLINE vu32 vec_mulhi32(vu32 a, uint32_t factor) {
    const vu32 b = splat32(factor);
    const uint64x2_t low = vmull_u32(vget_low_u32((uint32x4_t)a), vget_low_u32((uint32x4_t)b));
    const uint64x2_t high = vmull_high_u32((uint32x4_t)a, (uint32x4_t)b);
    return (vu32)vuzp2q_u32((uint32x4_t)low, (uint32x4_t)high);
}

GP_INLINE vu16 vec_pack16(vu32 a, vu32 b) {
    return (vu16)vuzp1q_u16((uint16x8_t)a, (uint16x8_t)b);
}

GP_INLINE void vec_join16(vu16 low, vu16 high, uint32_t scale, vu32 out[2]) {
    const uint16x8_t lows = (uint16x8_t)low;
    const uint16x8_t highs = (uint16x8_t)high;
    out[0] = (vu32)vmlal_n_u16(vmovl_u16(vget_low_u16(lows)), vget_low_u16(highs), (uint16_t)scale);
    out[1] = (vu32)vmlal_high_n_u16(vmovl_high_u16(lows), highs, (uint16_t)scale);
}

GP_INLINE vu8 vec_look_up(vu8 table, vu8 indices) {
    return (vu8)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

GP_INLINE vu8 vec_min8(vu8 a, vu8 b) {
    return (vu8)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
}

GP_INLINE vu8 vec_abs8(vu8 value) {
    return (vu8)vabsq_s8((int8x16_t)value);
}

GP_INLINE vu16 vec_pack_high16(vu32 a, vu32 b) {
    return (vu16)vuzp2q_u16((uint16x8_t)a, (uint16x8_t)b);
}

GP_INLINE vu8 vec_pack8(vu16 a, vu16 b) {
    return (vu8)vuzp1q_u8((uint8x16_t)a, (uint8x16_t)b);
}

GP_INLINE void vec_join8(vu8 low, vu8 high, uint32_t scale, vu16 out[2]) {
    const uint8x16_t lows = (uint8x16_t)low;
    const uint8x16_t highs = (uint8x16_t)high;
    const uint8x16_t scales = (uint8x16_t)splat8(scale);
    out[0] = (vu16)vmlal_u8(vmovl_u8(vget_low_u8(lows)), vget_low_u8(highs), vget_low_u8(scales));
    out[1] = (vu16)vmlal_high_u8(vmovl_high_u8(lows), highs, scales);
}

GP_INLINE vu16 vec_reflect16(vu16 digit, vu16 parity, vu16 last, bool small) {
    (void)small;
    return (vu16)vabdq_u16((uint16x8_t)digit, (uint16x8_t)((parity & 1) * last));
}

GP_INLINE vu32 vec_reflect32(vu32 digit, vu32 parity, vu32 last) {
    return (vu32)vbslq_u32(vtstq_u32((uint32x4_t)parity, vdupq_n_u32(1)),
                           (uint32x4_t)(last - digit), (uint32x4_t)digit);
}

GP_INLINE vu32 vec_dot16(vu32 a, vu32 b) {
    const int32x4_t low = vmull_s16(vget_low_s16((int16x8_t)a), vget_low_s16((int16x8_t)b));
    return (vu32)vpaddq_s32(low, vmull_high_s16((int16x8_t)a, (int16x8_t)b));
}

GP_INLINE halves vec_part_bytes(const uint64_t *n) {
    const uint8x16x2_t bytes = vld2q_u8((const uint8_t *)n);
    return (halves){.even = (vu32)bytes.val[0], .odd = (vu32)bytes.val[1]};
}

GP_INLINE void vec_mix_bytes(halves bytes, vu64 out[2]) {
    out[0] = (vu64)vzip1q_u8((uint8x16_t)bytes.even, (uint8x16_t)bytes.odd);
    out[1] = (vu64)vzip2q_u8((uint8x16_t)bytes.even, (uint8x16_t)bytes.odd);
}

GP_INLINE vu32 vec_max32(vu32 a, vu32 b) {
    return (vu32)vmaxq_u32((uint32x4_t)a, (uint32x4_t)b);
}

GP_INLINE vu32 vec_wrap32(vu32 value, vu32 radix) {
    return (vu32)vminq_u32((uint32x4_t)value, (uint32x4_t)(value + radix));
}

GP_INLINE void vec_carry(uint32_t base, vu32 *low, vu32 *high) {
    *high -= (vu32)(*low >= base);
    *low = (vu32)vminq_u32((uint32x4_t)*low, (uint32x4_t)(*low - base));
}

GP_INLINE bool vec_any(vu64 value) {
    return vmaxvq_u32((uint32x4_t)value) != 0;
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    uint32_t bytes;
    memcpy(&bytes, from, sizeof bytes);
    return (vu32)vmovl_u16(vget_low_u16(vmovl_u8((uint8x8_t)vdup_n_u32(bytes))));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    return (vu64){from[0], from[1]};
}

/* Arm cores notice long runs of whole-line stores and stream them unasked. */
#include "kernels/simd/plain_access.h"

#endif
