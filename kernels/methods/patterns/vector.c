/* Ranges in small radices: each block of at least 256 points is a base plus a row of bytes, which
 * the control values of the higher digits choose. */
#include "vec.h"

#include "kernels/methods/common/odometer.h"
#include "kernels/methods/common/streamed.h"
#include "kernels/methods/patterns/tables.h"

/* Element i is base + pattern[i]. */
typedef struct {
    uint64_t base;
    const uint8_t *pattern;
} run;

GP_INLINE vu32 run_vector(bool wide, run from, size_t index) {
    return wide ? (vu32)(from.base + vec_load_8_to_64(from.pattern + index))
                : (uint32_t)from.base + vec_load_8_to_32(from.pattern + index);
}

GP_INLINE void write_run(bool wide, run from, size_t count, void *out) {
    const size_t lanes = wide ? LANES64 : LANES32;
    if (count < lanes) {
        vec_store_part(out, run_vector(wide, from, 0), count * gp_coordinate_size(wide));
        return;
    }
    /* Unaligned vectors at the two ends overlap the aligned ones between. */
    const size_t last = count - lanes;
    size_t i = lanes - (uintptr_t)out % VEC_BYTES / gp_coordinate_size(wide);
    vec_store(out, run_vector(wide, from, 0));
    for (; i + 3 * lanes < last; i += 4 * lanes) {
        GP_UNROLL
        for (size_t k = i; k < i + 4 * lanes; k += lanes) {
            vec_store(gp_at(out, wide, k), run_vector(wide, from, k));
        }
    }
    for (; i < last; i += lanes) {
        vec_store(gp_at(out, wide, i), run_vector(wide, from, i));
    }
    vec_store(gp_at(out, wide, last), run_vector(wide, from, last));
}

/* The rest of a block, in both coordinates. It runs on by up to SPILL points, which the next block
 * overwrites: so the loop has the same length at any alignment, and its end is predicted. */
#define SPILL (3 * LANES32)
GP_INLINE void write_block(bool wide, run x, run y, size_t count, void *xs, void *ys) {
    const size_t lanes = wide ? LANES64 : LANES32;
    const size_t size = gp_coordinate_size(wide);
    const size_t x_head = lanes - (uintptr_t)xs % VEC_BYTES / size;
    const size_t y_head = lanes - (uintptr_t)ys % VEC_BYTES / size;
    vec_store(xs, run_vector(wide, x, 0));
    vec_store(ys, run_vector(wide, y, 0));
    for (size_t i = 0; i + 1 < count; i += 2 * lanes) {
        vec_store(gp_at(xs, wide, x_head + i), run_vector(wide, x, x_head + i));
        vec_store(gp_at(xs, wide, x_head + i + lanes), run_vector(wide, x, x_head + i + lanes));
        vec_store(gp_at(ys, wide, y_head + i), run_vector(wide, y, y_head + i));
        vec_store(gp_at(ys, wide, y_head + i + lanes), run_vector(wide, y, y_head + i + lanes));
    }
}

/* The run of one coordinate from `offset` within a block. */
GP_INLINE run pattern_run(const gp_plan *plan, const gp_pattern_tables *tables,
                          const gp_prefix *block, unsigned axis, size_t offset) {
    const bool has_top_digit = (tables->block_digits - 1) % 2 == axis;
    const bool own_control = !has_top_digit && plan->rule & (GP_SECOND | GP_CROSS);
    const uint64_t control = own_control ? block->control[1] : block->control[0];
    return (run){
        .base = has_top_digit ? block->other : block->latest,
        .pattern = tables->patterns[axis] + gp_pattern_row(plan, control) * tables->row_step[axis] +
                   offset,
    };
}

GP_INLINE bool walk_range(bool wide, const gp_plan *restrict plan, const gp_batch *restrict batch) {
    /* A copy, so that stores do not make it load again. */
    const gp_pattern_tables copy = *(const gp_pattern_tables *)plan->tables[GP_METHOD_patterns];
    const gp_pattern_tables *tables = &copy;
    const size_t block_size = (size_t)plan->powers[tables->block_digits];
    const size_t count = batch->count;
    odometer walk;
    uint64_t start;
    gp_prefix block = first_block(plan, &walk, tables->block_digits, batch, &start);
    size_t offset = (size_t)start;
    for (size_t done = 0;; offset = 0) {
        const size_t length = gp_min_size(block_size - offset, count - done);
        const run x = pattern_run(plan, tables, &block, 0, offset);
        const run y = pattern_run(plan, tables, &block, 1, offset);
        void *xs = gp_at(batch->out[0], wide, done);
        void *ys = gp_at(batch->out[1], wide, done);
        if (count - done >= length + SPILL) {
            write_block(wide, x, y, length, xs, ys);
        } else {
            write_run(wide, x, length, xs);
            write_run(wide, y, length, ys);
        }
        done += length;
        if (done == count) {
            return true;
        }
        block = next_block(plan, &walk, tables->block_digits, batch->first + done);
    }
}

static GP_NOINLINE bool cached_range(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide ? walk_range(GP_WIDE, plan, batch) : walk_range(GP_NARROW, plan, batch);
}

static bool any_range(const gp_plan *plan, const gp_batch *batch) {
    return range_streamed_if_large(cached_range, plan, batch);
}

/* A short range lies in two blocks at most. */
static graypath_status short_range(const gp_plan *plan, uint64_t first, size_t count, uint32_t *x,
                                   uint32_t *y) {
    const gp_pattern_tables *tables = plan->tables[GP_METHOD_patterns];
    const size_t block_size = (size_t)plan->powers[tables->block_digits];
    GP_NO_UNROLL
    for (size_t done = 0, length; done < count; done += length) {
        gp_prefix block;
        uint64_t rest = gp_digitwise_prefix(plan, first + done, tables->block_digits, &block);
        const size_t offset = (size_t)gp_take_digit(&rest, block_size);
        const run runs[2] = {pattern_run(plan, tables, &block, 0, offset),
                             pattern_run(plan, tables, &block, 1, offset)};
        length = gp_min_size(block_size - offset, count - done);
        size_t i = 0;
        GP_NO_UNROLL
        for (; i + LANES32 < length; i += LANES32) {
            vec_store(x + done + i, run_vector(GP_NARROW, runs[0], i));
            vec_store(y + done + i, run_vector(GP_NARROW, runs[1], i));
        }
        vec_store_part(x + done + i, run_vector(GP_NARROW, runs[0], i), (length - i) * sizeof *x);
        vec_store_part(y + done + i, run_vector(GP_NARROW, runs[1], i), (length - i) * sizeof *y);
    }
    return GRAYPATH_OK;
}

const gp_code GP_CODE(patterns) = {.run = {[GP_RANGE] = any_range}, .short_range = short_range};
