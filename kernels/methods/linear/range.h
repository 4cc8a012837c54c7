/* Ranges of a reflected path in a radix that is a power of two. Such a path is linear over GF(2),
 * so in an aligned block of N a coordinate is one base value XORed with a fixed table, and the base
 * changes between blocks by a value that depends only on how far the carry runs. The table stays in
 * eight registers: one XOR for each store.
 *
 * Stores are aligned to the buffer rather than to N. The table is then read at an offset, and one
 * vector a block straddles two bases. X and Y are written one after the other, which makes their
 * relative alignment and distance irrelevant. */
#ifndef GP_LINEAR_RANGE_H
#define GP_LINEAR_RANGE_H

#include "kernels/methods/common/streamed.h"
#include "kernels/methods/linear/tables.h"
#include "kernels/simd/access.h"

#define BLOCK_BYTES ((size_t)GP_LINEAR_BLOCK_VECTORS * VEC_BYTES)

typedef struct {
    const gp_column *column;
    size_t size;        /* of an element */
    size_t offset;      /* in bytes, within the block */
    uint64_t block;     /* N divided by the length of a block */
    vu32 base, to_next; /* to_next turns this block's base into the next one's */
    vu32 last_in_table;
} cursor;

GP_INLINE vu32 splat_element(const void *element, size_t size) {
    if (size == 4) {
        uint32_t value;
        memcpy(&value, element, sizeof value);
        return splat32(value);
    }
    uint64_t words[2];
    memcpy(words, element, size);
    return size == 16 ? (vu32)splat128(words[0], words[1]) : (vu32)splat64(words[0]);
}

GP_INLINE void find_next_block(cursor *at) {
    const size_t size = at->size;
    const size_t carry =
        (size_t)__builtin_ctzll(at->block + 1) + (size_t)__builtin_ctzll(BLOCK_BYTES / size);
    at->to_next = splat_element(at->column->carries + carry * size, size) ^ at->last_in_table;
}

GP_INLINE void enter_next_block(cursor *at) {
    at->base ^= at->to_next;
    at->block++;
    find_next_block(at);
}

/* Any stretch, with the table read from memory. A vector may run past the end of a block, as the
 * next block overwrites it. */
GP_INLINE void fill_bytes(cursor *at, char *out, size_t bytes) {
    for (;;) {
        const unsigned char *values = at->column->values + at->offset;
        const size_t room = BLOCK_BYTES - at->offset;
        const size_t whole = gp_min_size(room, bytes / VEC_BYTES * VEC_BYTES);
        size_t done = 0;
        GP_NO_UNROLL
        for (; done < whole; done += VEC_BYTES) {
            vec_store(out + done, at->base ^ vec_load(values + done));
        }
        if (done < gp_min_size(room, bytes)) {
            vec_store_part(out + done, at->base ^ vec_load(values + done), bytes - done);
        }
        if (bytes < room) {
            at->offset += bytes;
            return;
        }
        out += room;
        bytes -= room;
        at->offset = 0;
        enter_next_block(at);
    }
}

/* The cursor must be within the first vector of a block, so only the last one straddles. */
GP_INLINE void fill_blocks(cursor *at, char *out, size_t blocks, bool stream) {
    enum { LAST = GP_LINEAR_BLOCK_VECTORS - 1 };
    static const int32_t window[2 * GP_MAX_VECTOR / 4] = {
        [16] = -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    };
    const vu32 straddling = vec_load((const char *)window + GP_MAX_VECTOR - VEC_BYTES + at->offset);
    vu32 table[GP_LINEAR_BLOCK_VECTORS];
    GP_UNROLL
    for (size_t i = 0; i <= LAST; i++) {
        table[i] = vec_load(at->column->values + at->offset + i * VEC_BYTES);
    }
    /* Past the block, the table must start again from 0. */
    table[LAST] ^= straddling & splat_element(at->column->values + BLOCK_BYTES, at->size);
    const char *start = out;
    for (const char *end = out + blocks * BLOCK_BYTES; out < end; out += BLOCK_BYTES) {
        if (stream) {
            prefetch_page_ahead(start, (size_t)(out - start), BLOCK_BYTES, blocks * BLOCK_BYTES);
        }
        GP_UNROLL
        for (size_t i = 0; i <= LAST; i++) {
            const vu32 base = i == LAST ? at->base ^ (at->to_next & straddling) : at->base;
            store_or_stream(out + i * VEC_BYTES, base ^ table[i], stream);
            __asm__ volatile("" ::: "memory"); /* stores in address order fill each line at once */
        }
        enter_next_block(at);
    }
}

GP_INLINE void fill_column(const gp_column *column, size_t size, const void *first_element,
                           const gp_batch *batch, char *out) {
    const size_t within = (size_t)(batch->first % (BLOCK_BYTES / size));
    size_t bytes = batch->count * size;
    cursor at = {.column = column,
                 .size = size,
                 .offset = within * size,
                 .block = batch->first / (BLOCK_BYTES / size),
                 .last_in_table = splat_element(column->values + BLOCK_BYTES - size, size)};
    at.base = splat_element(first_element, size) ^ splat_element(column->values + at.offset, size);
    find_next_block(&at);
    if (bytes >= 2 * BLOCK_BYTES) {
        /* Up to the next block, and on to an aligned address if whole elements can reach one. */
        size_t head = (BLOCK_BYTES - at.offset) % BLOCK_BYTES;
        const size_t to_alignment = bytes_to_alignment(out + head, VEC_BYTES);
        const bool aligned = to_alignment % size == 0;
        head += aligned ? to_alignment : 0;
        fill_bytes(&at, out, head);
        const size_t blocks = (bytes - head) / BLOCK_BYTES;
        if (VEC_STREAMS && batch->bypass_cache && aligned) {
            fill_blocks(&at, out + head, blocks, STREAMED);
            vec_stream_fence();
        } else {
            fill_blocks(&at, out + head, blocks, CACHED);
        }
        out += head + blocks * BLOCK_BYTES;
        bytes -= head + blocks * BLOCK_BYTES;
    }
    fill_bytes(&at, out, bytes);
}

/* `point` is that of the batch's first N. */
GP_INLINE bool range_from(const gp_plan *plan, const gp_batch *batch, const uint64_t point[2]) {
    const gp_linear_tables *tables = plan->tables[GP_METHOD_linear];
    if (batch->wide) {
        for (int axis = 0; axis < 2; axis++) {
            const uint64_t first = axis ? point[1] : point[0];
            fill_column(&tables->columns[GP_WIDE][axis], sizeof first, &first, batch,
                        batch->out[axis]);
        }
    } else {
        for (int axis = 0; axis < 2; axis++) {
            const uint32_t first = (uint32_t)(axis ? point[1] : point[0]);
            fill_column(&tables->columns[GP_NARROW][axis], sizeof first, &first, batch,
                        batch->out[axis]);
        }
    }
    return true;
}

GP_INLINE bool pairs_from(const gp_plan *plan, const gp_batch *batch, const uint64_t point[2]) {
    const gp_linear_tables *tables = plan->tables[GP_METHOD_linear];
    if (batch->wide) {
        fill_column(&tables->columns[GP_WIDE][GP_COLUMN_PAIRS], 2 * sizeof *point, point, batch,
                    batch->out[0]);
    } else {
        const uint32_t first[2] = {(uint32_t)point[0], (uint32_t)point[1]};
        fill_column(&tables->columns[GP_NARROW][GP_COLUMN_PAIRS], sizeof first, first, batch,
                    batch->out[0]);
    }
    return true;
}

#endif
