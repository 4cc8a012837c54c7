#ifndef GP_NEON_VEC_H
#define GP_NEON_VEC_H

#define VEC_BYTES 16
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

GP_INLINE void vec_widen(vu32 value, vu64 out[2]) {
    out[0] = (vu64)vmovl_u32(vget_low_u32((uint32x4_t)value));
    out[1] = (vu64)vmovl_high_u32((uint32x4_t)value);
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    uint32_t bytes;
    memcpy(&bytes, from, sizeof bytes);
    return (vu32)vmovl_u16(vget_low_u16(vmovl_u8((uint8x8_t)vdup_n_u32(bytes))));
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    return (vu64){from[0], from[1]};
}

GP_INLINE vu64 vec_load_32_to_64(const uint32_t *from) {
    return (vu64)vmovl_u32(vld1_u32(from));
}

/* Arm cores notice long runs of whole-line stores and stream them unasked. */
#include "kernels/simd/plain_access.h"

#endif
