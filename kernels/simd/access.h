/* Loads and stores of LANES32 elements of either width, and of short batches. */
#ifndef GP_SIMD_ACCESS_H
#define GP_SIMD_ACCESS_H

/* The values of `stream`. */
enum { CACHED = false, STREAMED = true };

GP_INLINE void store_or_stream(void *to, vu32 value, bool stream) {
    if (stream) {
        vec_stream(to, value);
    } else {
        vec_store(to, value);
    }
}

/* A pair is two vectors of 64-bit lanes, in the order of vec_narrow and vec_widen. */
GP_INLINE void load_pair(const void *in, bool wide, size_t index, vu64 pair[2]) {
    if (wide) {
        pair[0] = (vu64)vec_load(gp_const_at(in, GP_WIDE, index));
        pair[1] = (vu64)vec_load(gp_const_at(in, GP_WIDE, index + LANES64));
        vec_reorder(pair);
    } else {
        vec_widen(vec_load(gp_const_at(in, GP_NARROW, index)), (vu32){0}, pair);
    }
}

/* Nonzero if any lane is above the limit. */
GP_INLINE vu64 any_above(const vu64 pair[2], uint64_t limit) {
    return (vu64)((pair[0] > limit) | (pair[1] > limit));
}

/* Each 32-bit half of a lane counts apart. */
GP_INLINE vu32 greatest_halves(vu32 so_far, const vu64 pair[2]) {
    return vec_max32(so_far, vec_max32((vu32)pair[0], (vu32)pair[1]));
}

/* For at least LANES64 values. */
GP_INLINE bool none_above(const uint64_t *values, size_t count, uint64_t limit) {
    vu64 misfits = {0};
    for (size_t done = 0; done < count; done += LANES64) {
        misfits |= (vu64)((vu64)vec_load(values + gp_min_size(done, count - LANES64)) > limit);
    }
    return !vec_any(misfits);
}

/* As none_above, given the greatest of the values' top 32 bits. That nearly always settles it. */
GP_INLINE bool all_within(const void *values, bool wide, size_t count, vu32 greatest,
                          uint64_t limit) {
    if (!wide) {
        return !vec_any((vu64)(greatest > (uint32_t)gp_min(limit, UINT32_MAX)));
    }
    return limit == UINT64_MAX || !vec_any((vu64)(greatest >= (uint32_t)(limit >> 32))) ||
           none_above(values, count, limit);
}

/* Spoils the pair. */
GP_INLINE void store_pair(void *out, bool wide, size_t index, vu64 pair[2]) {
    if (wide) {
        vec_reorder(pair);
        vec_store(gp_at(out, GP_WIDE, index), (vu32)pair[0]);
        vec_store(gp_at(out, GP_WIDE, index + LANES64), (vu32)pair[1]);
    } else {
        vec_store(gp_at(out, GP_NARROW, index), vec_narrow(pair[0], pair[1]));
    }
}

GP_INLINE void store_coordinates(void *out, bool wide, size_t index, vu32 value) {
    if (wide) {
        vu64 pair[2];
        vec_widen(value, (vu32){0}, pair);
        store_pair(out, GP_WIDE, index, pair);
    } else {
        vec_store(gp_at(out, GP_NARROW, index), value);
    }
}

/* Of 64-bit coordinates, the low halves; all their bits are ORed into `wide_bits`. */
GP_INLINE vu32 load_coordinates(const void *in, bool wide, size_t index, vu64 *wide_bits) {
    if (!wide) {
        return vec_load(gp_const_at(in, GP_NARROW, index));
    }
    vu64 pair[2];
    load_pair(in, GP_WIDE, index, pair);
    *wide_bits |= pair[0] | pair[1];
    return vec_narrow(pair[0], pair[1]);
}

/* Short batches go through buffers of whole vectors. Copying by vectors, rather than by memcpy,
 * lets the processor forward each store to the load that follows it. Zeros fill the rest. */
GP_INLINE void pad(vu32 *to, size_t vectors, const void *from, size_t bytes) {
    _Pragma("GCC unroll 2") for (size_t i = 0; i < vectors; i++) {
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
