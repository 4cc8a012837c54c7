/* Joining a group's digits into whole numbers, a chunk at a time. The including file defines GROUP,
 * the type `pieces`, and the function declared first. */
#ifndef GP_JOIN_H
#define GP_JOIN_H

#include "kernels/methods/common/chunks.h"
#include "kernels/simd/access.h"

#define ROWS32 (GROUP / LANES32)

/* Chunk `index` of each number. Unless it is `whole`, it may be the top one, and short. */
enum { MAYBE_SHORT = false, WHOLE = true };
GP_INLINE void read_chunk(const pieces *in, size_t index, bool whole, vu32 out[ROWS32]);

/* The values must fit 32 bits. */
GP_INLINE void join_narrow(const gp_chunk_weights *weights, const pieces *in, size_t chunks,
                           uint32_t *out) {
    vu32 sum[ROWS32];
    read_chunk(in, chunks - 1, MAYBE_SHORT, sum);
    GP_NO_UNROLL
    for (size_t index = chunks - 1; index-- > 0;) {
        vu32 chunk[ROWS32];
        read_chunk(in, index, WHOLE, chunk);
        GP_UNROLL
        for (size_t i = 0; i < ROWS32; i++) {
            sum[i] = sum[i] * (uint32_t)weights->weight[1] + chunk[i];
        }
    }
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        vec_store(out + i * LANES32, sum[i]);
    }
}

GP_INLINE void multiply_wide(vu32 value, uint32_t factor, vu64 pair[2]) {
    vec_widen(value, value, pair);
    pair[0] = vec_mul32(pair[0], (vu64)splat32(factor));
    pair[1] = vec_mul32(pair[1], (vu64)splat32(factor));
}

enum { UNCHECKED = false, CHECKED = true };

/* Modulo 2^64: each chunk times its weight, whose high half can only reach the high half of the
 * sum. With `check`, returns the lanes past 2^64-1 as nonzero. */
GP_INLINE vu64 join_wide(const gp_chunk_weights *weights, const pieces *in, size_t chunks,
                         bool check, uint64_t *out) {
    vu32 lowest[ROWS32];
    vu32 chunk[ROWS32] = {0};
    vu32 high[ROWS32] = {0};
    vu64 sum[ROWS32][2];
    vi32 borrow[ROWS32]; /* of 2^64-1 minus the value, chunk by chunk */
    read_chunk(in, 0, chunks > 1, lowest);
    if (chunks > 1) {
        read_chunk(in, 1, MAYBE_SHORT, chunk);
    }
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        multiply_wide(chunk[i], (uint32_t)weights->weight[1], sum[i]);
        borrow[i] = (vi32)lowest[i] > (int32_t)weights->of_greatest[0];
        borrow[i] = (vi32)chunk[i] - borrow[i] > (int32_t)weights->of_greatest[1];
    }
    GP_NO_UNROLL
    for (size_t index = 2; index < chunks; index++) {
        const uint64_t weight = weights->weight[index];
        read_chunk(in, index, MAYBE_SHORT, chunk);
        GP_UNROLL
        for (size_t i = 0; i < ROWS32; i++) {
            vu64 pair[2];
            multiply_wide(chunk[i], (uint32_t)weight, pair);
            sum[i][0] += pair[0];
            sum[i][1] += pair[1];
            high[i] += chunk[i] * (uint32_t)(weight >> 32);
            borrow[i] = (vi32)chunk[i] - borrow[i] > (int32_t)weights->of_greatest[index];
        }
    }
    vi32 misfits = {0};
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        vu64 pair[2];
        vec_widen(lowest[i], high[i], pair);
        pair[0] += sum[i][0];
        pair[1] += sum[i][1];
        store_pair(out, GP_WIDE, i * LANES32, pair);
        misfits |= borrow[i];
    }
    return check ? (vu64)misfits : (vu64){0};
}

#endif
