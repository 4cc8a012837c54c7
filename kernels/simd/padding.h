/* Short batches go through buffers of whole vectors. Copying by vectors, rather than by memcpy,
 * lets the processor forward each store to the load that follows it. */
#ifndef GP_SIMD_PADDING_H
#define GP_SIMD_PADDING_H

/* Fills `vectors` vectors with the bytes and then zeros. */
GP_INLINE void pad(vu32 *to, size_t vectors, const void *from, size_t bytes) {
    for (size_t i = 0; i < vectors; i++) {
        const size_t done = gp_min_size(i * VEC_BYTES, bytes);
        const char *next = (const char *)from + done;
        to[i] = bytes - done >= VEC_BYTES ? vec_load(next) : vec_load_part(next, bytes - done);
    }
}

GP_INLINE void unpad(void *to, const vu32 *from, size_t vectors, size_t bytes) {
    for (size_t i = 0; i < vectors && i * VEC_BYTES < bytes; i++) {
        vec_store_part((char *)to + i * VEC_BYTES, from[i],
                       gp_min_size(bytes - i * VEC_BYTES, VEC_BYTES));
    }
}

#endif
