/* Ranges in larger radices: while only the lowest digit changes, Y is constant and X is a ramp. */
#include "vec.h"

#include "kernels/methods/common/odometer.h"
#include "kernels/methods/common/streamed.h"
#include "kernels/methods/methods.h"

enum { BLOCK_DIGITS = 1 };

/* Element i is base + slope * i; the slope is 1, 0 or -1. */
typedef struct {
    uint64_t base, slope;
} ramp;

GP_INLINE vu32 ramp_vector(bool wide, ramp from, size_t index) {
    static const uint8_t counting[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const uint64_t base = from.base + from.slope * index;
    const uint64_t sign = -(from.slope >> 63);
    const uint64_t moving = -(from.slope & 1);
    if (wide) {
        return (vu32)(base + (((vec_load_8_to_64(counting) & moving) ^ sign) - sign));
    }
    return (uint32_t)base +
           (((vec_load_8_to_32(counting) & (uint32_t)moving) ^ (uint32_t)sign) - (uint32_t)sign);
}

GP_INLINE vu32 advance(bool wide, vu32 value, uint64_t step) {
    return wide ? (vu32)((vu64)value + step) : value + (uint32_t)step;
}

GP_INLINE void write_ramp(bool wide, ramp from, size_t count, void *out) {
    const size_t lanes = wide ? LANES64 : LANES32;
    if (count < lanes) {
        vec_store_part(out, ramp_vector(wide, from, 0), count * gp_coordinate_size(wide));
        return;
    }
    /* Unaligned vectors at the two ends overlap the aligned ones between. */
    const size_t last = count - lanes;
    const uint64_t stride = from.slope * lanes;
    size_t i = lanes - (uintptr_t)out % VEC_BYTES / gp_coordinate_size(wide);
    vec_store(out, ramp_vector(wide, from, 0));
    _Pragma("GCC unroll 4") for (vu32 value = ramp_vector(wide, from, i); i < last; i += lanes) {
        vec_store(gp_at(out, wide, i), value);
        value = advance(wide, value, stride);
    }
    vec_store(gp_at(out, wide, last), ramp_vector(wide, from, last));
}

/* The same, but it runs on by up to SPILL points, which are overwritten later: so the loop has the
 * same length at any alignment, and its end is predicted. */
#define SPILL (3 * LANES32)
GP_INLINE void spill_ramp(bool wide, ramp from, size_t count, void *out) {
    const size_t lanes = wide ? LANES64 : LANES32;
    const size_t head = lanes - (uintptr_t)out % VEC_BYTES / gp_coordinate_size(wide);
    vu32 value = ramp_vector(wide, from, 0);
    vec_store(out, value);
    value = advance(wide, value, from.slope * head);
    for (size_t i = 0; i + 1 < count; i += 2 * lanes) {
        vec_store(gp_at(out, wide, head + i), value);
        vec_store(gp_at(out, wide, head + i + lanes), advance(wide, value, from.slope * lanes));
        value = advance(wide, value, from.slope * 2 * lanes);
    }
}

GP_INLINE bool walk_range(bool wide, const gp_plan *plan, const gp_batch *batch) {
    const uint64_t radix = plan->radix;
    const size_t count = batch->count;
    odometer walk;
    uint64_t digit;
    gp_prefix block = first_block(plan, &walk, BLOCK_DIGITS, batch, &digit);
    for (size_t done = 0;;) {
        const bool modular = plan->rule & GP_MODULAR;
        const gp_prefix point = extend(plan, block, 0, digit);
        const ramp x = {.base = point.latest, .slope = modular ? 1 : block.control[0] | 1};
        const ramp y = {.base = point.other, .slope = 0};
        const size_t length = (size_t)gp_min(radix - digit, count - done);
        /* A modular ramp starts again where the lowest digit wraps. */
        const size_t unwrapped =
            modular ? (size_t)gp_min(length, block.other + radix - point.latest) : length;
        const ramp wrapped = {.base = block.other, .slope = 1};
        void *xs = gp_at(batch->out[0], wide, done);
        void *ys = gp_at(batch->out[1], wide, done);
        if (count - done >= length + SPILL) {
            spill_ramp(wide, x, unwrapped, xs);
            if (modular) {
                spill_ramp(wide, wrapped, length - unwrapped, gp_at(xs, wide, unwrapped));
            }
            spill_ramp(wide, y, length, ys);
        } else {
            write_ramp(wide, x, unwrapped, xs);
            if (unwrapped < length) {
                write_ramp(wide, wrapped, length - unwrapped, gp_at(xs, wide, unwrapped));
            }
            write_ramp(wide, y, length, ys);
        }
        done += length;
        if (done == count) {
            return true;
        }
        digit = 0;
        block = next_block(plan, &walk, BLOCK_DIGITS, batch->first + done);
    }
}

static GP_NOINLINE bool cached_range(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide ? walk_range(GP_WIDE, plan, batch) : walk_range(GP_NARROW, plan, batch);
}

static bool any_range(const gp_plan *plan, const gp_batch *batch) {
    return range_streamed_if_large(cached_range, plan, batch);
}

const gp_code GP_CODE(ramps) = {.run = {[GP_RANGE] = any_range}};
