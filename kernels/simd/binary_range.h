/* Radix-2 ranges. The path is linear over GF(2), so in an aligned block of N a coordinate is one
 * base value XORed with a fixed table, and the base changes between blocks by a value that depends
 * only on how far the carry runs. The table stays in eight registers: one XOR for each store.
 *
 * Stores are aligned to the buffer rather than to N. The table is then read at an offset, and one
 * vector a block straddles two bases. X and Y are written one after the other, which makes their
 * relative alignment and distance irrelevant. */
#ifndef GP_SIMD_BINARY_RANGE_H
#define GP_SIMD_BINARY_RANGE_H

#include "kernels/binary.h"
#include "kernels/kernel.h"
#include "kernels/simd/access.h"

#define BLOCK_BYTES ((size_t)GP_BINARY_BLOCK_VECTORS * VEC_BYTES)

typedef struct {
    const gp_column *column;
    size_t size;         /* of an element */
    size_t offset;       /* in bytes, within the block */
    uint64_t next_block; /* its first N */
    vu32 base, to_next;  /* to_next turns this block's base into the next one's */
} cursor;

GP_INLINE vu32 splat_element(const void *element, size_t size) {
    if (size == 4) {
        uint32_t value;
        memcpy(&value, element, sizeof value);
        return splat32(value);
    }
    uint64_t halves[2];
    memcpy(halves, element, size);
    vu64 value = splat64(halves[0]);
    if (size == 16) {
        GP_UNROLL
        for (size_t i = 1; i < LANES64; i += 2) {
            value[i] = halves[1];
        }
    }
    return (vu32)value;
}

GP_INLINE void find_next_block(cursor *at) {
    const size_t size = at->size;
    at->next_block += BLOCK_BYTES / size;
    const size_t carry = (size_t)__builtin_ctzll(at->next_block | UINT64_C(1) << 63);
    at->to_next = splat_element(at->column->carries + carry * size, size) ^
                  splat_element(at->column->values + BLOCK_BYTES - size, size);
}

GP_INLINE void advance(cursor *at, size_t bytes) {
    at->offset += bytes;
    if (at->offset >= BLOCK_BYTES) {
        at->offset -= BLOCK_BYTES;
        at->base ^= at->to_next;
        find_next_block(at);
    }
}

/* The lanes of the vector at `offset` that lie in the next block. */
GP_INLINE vu32 lanes_past_block(size_t offset) {
    static const int32_t window[2 * GP_MAX_VECTOR / 4] = {
        [16] = -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    };
    const size_t within = gp_min_size(BLOCK_BYTES - offset, VEC_BYTES);
    return vec_load((const char *)window + GP_MAX_VECTOR - within);
}

/* The table at `offset`, continued into the next block as if it started again. */
GP_INLINE vu32 table_at(const cursor *at, size_t offset) {
    const unsigned char *values = at->column->values;
    return vec_load(values + offset) ^
           (lanes_past_block(offset) & splat_element(values + BLOCK_BYTES, at->size));
}

GP_INLINE vu32 vector_at(const cursor *at) {
    return table_at(at, at->offset) ^ at->base ^ (lanes_past_block(at->offset) & at->to_next);
}

/* The cursor must be within the first vector of a block. */
GP_INLINE void fill_blocks(cursor *at, char *out, size_t blocks, bool stream) {
    enum { LAST = GP_BINARY_BLOCK_VECTORS - 1 };
    vu32 table[GP_BINARY_BLOCK_VECTORS];
    GP_UNROLL
    for (size_t i = 0; i < LAST; i++) {
        table[i] = vec_load(at->column->values + at->offset + i * VEC_BYTES);
    }
    table[LAST] = table_at(at, at->offset + (size_t)LAST * VEC_BYTES);
    const vu32 straddling = lanes_past_block(at->offset + (size_t)LAST * VEC_BYTES);
    for (const char *end = out + blocks * BLOCK_BYTES; out < end; out += BLOCK_BYTES) {
        GP_UNROLL
        for (size_t i = 0; i < LAST; i++) {
            store_or_stream(out + i * VEC_BYTES, at->base ^ table[i], stream);
        }
        store_or_stream(out + (size_t)LAST * VEC_BYTES,
                        at->base ^ table[LAST] ^ (at->to_next & straddling), stream);
        at->base ^= at->to_next;
        find_next_block(at);
    }
}

GP_INLINE void fill_column(const gp_column *column, size_t size, const void *first_element,
                           const gp_batch *batch, char *out) {
    const size_t within = (size_t)(batch->first % (BLOCK_BYTES / size));
    const size_t bytes = batch->count * size;
    cursor at = {column, size, within * size, .next_block = batch->first - within};
    at.base = splat_element(first_element, size) ^ splat_element(column->values + at.offset, size);
    find_next_block(&at);
    if (bytes < VEC_BYTES) {
        vec_store_part(out, vector_at(&at), bytes);
        return;
    }
    const size_t last = bytes - VEC_BYTES; /* the last vector may overlap the one before */
    size_t done = 0;
    if (bytes >= 3 * BLOCK_BYTES) {
        const size_t head = bytes_to_alignment(out, VEC_BYTES);
        const bool alignable = head % size == 0;
        if (alignable && head > 0) {
            vec_store(out, vector_at(&at));
            advance(&at, done = head);
        }
        for (; at.offset >= VEC_BYTES; done += VEC_BYTES) {
            vec_store(out + done, vector_at(&at));
            advance(&at, VEC_BYTES);
        }
        const size_t blocks =
            ((bytes - done) % BLOCK_BYTES ? last - done : bytes - done) / BLOCK_BYTES;
        if (batch->bypass_cache && alignable) {
            fill_blocks(&at, out + done, blocks, true);
            vec_stream_fence();
        } else {
            fill_blocks(&at, out + done, blocks, false);
        }
        done += blocks * BLOCK_BYTES;
        if (done == bytes) {
            return;
        }
    }
    for (; done + VEC_BYTES <= last; done += VEC_BYTES) {
        vec_store(out + done, vector_at(&at));
        advance(&at, VEC_BYTES);
    }
    if (done < last) {
        vec_store(out + done, vector_at(&at));
        advance(&at, last - done);
    }
    vec_store(out + last, vector_at(&at));
}

/* `point` is that of the batch's first N: X in the low half, Y in the high half. */
GP_INLINE bool binary_range_from(const gp_plan *plan, const gp_batch *batch, uint64_t point) {
    if (batch->wide) {
        for (int axis = 0; axis < 2; axis++, point >>= 32) {
            const uint64_t first = (uint32_t)point;
            fill_column(&plan->columns[1][axis], sizeof first, &first, batch, batch->out[axis]);
        }
    } else {
        for (int axis = 0; axis < 2; axis++, point >>= 32) {
            const uint32_t first = (uint32_t)point;
            fill_column(&plan->columns[0][axis], sizeof first, &first, batch, batch->out[axis]);
        }
    }
    return true;
}

GP_INLINE bool binary_pairs_from(const gp_plan *plan, const gp_batch *batch, uint64_t point) {
    if (batch->wide) {
        const uint64_t first[2] = {(uint32_t)point, point >> 32};
        fill_column(&plan->columns[1][GP_COLUMN_PAIRS], sizeof first, first, batch, batch->out[0]);
    } else {
        const uint32_t first[2] = {(uint32_t)point, (uint32_t)(point >> 32)};
        fill_column(&plan->columns[0][GP_COLUMN_PAIRS], sizeof first, first, batch, batch->out[0]);
    }
    return true;
}

/* The including file defines this: the point of one N, in its cheapest way. */
GP_INLINE uint64_t binary_point(gp_rule rule, uint64_t n);

static bool binary_range(const gp_plan *plan, const gp_batch *batch) {
    return binary_range_from(plan, batch,
                             GP_WITH_BINARY_RULE(plan->rule, binary_point, batch->first));
}

static bool binary_pairs(const gp_plan *plan, const gp_batch *batch) {
    return binary_pairs_from(plan, batch,
                             GP_WITH_BINARY_RULE(plan->rule, binary_point, batch->first));
}

#endif
