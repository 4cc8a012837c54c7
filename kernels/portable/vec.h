/* Sixteen bytes of lanes written as plain loops, which the compiler maps to whatever the target
 * has. Lanes are named only by index, so byte order does not matter. */
#ifndef GP_PORTABLE_VEC_H
#define GP_PORTABLE_VEC_H

#define VEC_BYTES 16
#include "kernels/simd/types.h"

GP_INLINE vu64 vec_mul32(vu64 a, vu64 b) {
    return (vu64){(uint64_t)(uint32_t)a[0] * (uint32_t)b[0],
                  (uint64_t)(uint32_t)a[1] * (uint32_t)b[1]};
}

GP_INLINE vu16 vec_mulhi16(vu16 a, vu16 b) {
    uint16_t lanes[3][LANES16];
    vec_store(lanes[0], (vu32)a);
    vec_store(lanes[1], (vu32)b);
    for (size_t i = 0; i < LANES16; i++) {
        lanes[2][i] = (uint16_t)((uint32_t)lanes[0][i] * lanes[1][i] >> 16);
    }
    return (vu16)vec_load(lanes[2]);
}

GP_INLINE vu16 vec_min16(vu16 a, vu16 b) {
    return b ^ ((a ^ b) & (vu16)(a < b));
}

GP_INLINE vu32 vec_narrow(vu64 a, vu64 b) {
    return (vu32){(uint32_t)a[0], (uint32_t)a[1], (uint32_t)b[0], (uint32_t)b[1]};
}

GP_INLINE void vec_widen(vu32 value, vu64 out[2]) {
    out[0] = (vu64){value[0], value[1]};
    out[1] = (vu64){value[2], value[3]};
}

GP_INLINE vu32 vec_load_8_to_32(const uint8_t *from) {
    return (vu32){from[0], from[1], from[2], from[3]};
}

GP_INLINE vu64 vec_load_8_to_64(const uint8_t *from) {
    return (vu64){from[0], from[1]};
}

GP_INLINE vu64 vec_load_32_to_64(const uint32_t *from) {
    return (vu64){from[0], from[1]};
}

#include "kernels/simd/plain_access.h"

#endif
