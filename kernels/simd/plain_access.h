/* Partial and streaming accesses for a vec.h that has no instructions for them. */
#ifndef GP_SIMD_PLAIN_ACCESS_H
#define GP_SIMD_PLAIN_ACCESS_H

GP_INLINE vu32 vec_load_part(const void *from, size_t bytes) {
    vu32 value = {0};
    GP_UNROLL
    for (size_t i = 0; i < LANES32; i++) {
        if (4 * i < bytes) {
            uint32_t lane;
            memcpy(&lane, (const char *)from + 4 * i, sizeof lane);
            value[i] = lane;
        }
    }
    return value;
}

GP_INLINE void vec_store_part(void *to, vu32 value, size_t bytes) {
    GP_UNROLL
    for (size_t i = 0; i < LANES32; i++) {
        if (4 * i < bytes) {
            const uint32_t lane = value[i];
            memcpy((char *)to + 4 * i, &lane, sizeof lane);
        }
    }
}

enum { VEC_STREAMS = false };

GP_INLINE void vec_stream(void *to, vu32 value) {
    vec_store(to, value);
}

GP_INLINE void vec_stream_fence(void) {}

#endif
