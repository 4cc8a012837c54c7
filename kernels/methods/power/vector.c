/* Arrays and inverses in a radix that is a power of two, which needs no division. Points go in
 * 32-bit lanes wherever they can, as that is twice as many to an instruction. The radix and the
 * rule are not constants: their branches come once a group, and cost the vector units nothing. */
#include "vec.h"

#include "kernels/methods/power/word.h"

/* Without native vectors, shifting each lane by its own count may be a loop. */
#if VEC_NATIVE
#define SHIFT32(lanes) vec_load(&(lanes))
#define SHIFT64(lanes) ((vu64)vec_load(&(lanes)))
#else
#define SHIFT32(lanes) ((lanes).narrow[0])
#define SHIFT64(lanes) ((lanes).wide[0])
#endif

#define LANE vu64
#define LANE_VALUE(lanes) ((vu64)vec_load(&(lanes)))
#define LANE_SHIFT SHIFT64
#define LANE_MULTIPLIES false
#include "kernels/methods/power/few.h"

enum { ROWS = VEC_BYTES == 64 ? 8 : 4 }; /* AVX-512 has twice the registers */
#define GROUP (ROWS * LANES32)
#define GROUP_STREAMS VEC_STREAMS
#define ONE_POINT                                                                                  \
    { .to_xy = gp_power_to_xy, .to_n = gp_power_to_n }
#include "kernels/methods/common/groups.h"
#include "kernels/methods/power/two_digits.h"

#define LANE_NAME(name) name##64
#include "kernels/methods/power/wide.h"
#undef LANE
#undef LANE_VALUE
#undef LANE_SHIFT
#undef LANE_MULTIPLIES
#undef LANE_NAME

#define LANE vu32
#define LANE_VALUE(lanes) vec_load(&(lanes))
#define LANE_SHIFT SHIFT32
#define LANE_MULTIPLIES VEC_NATIVE
#define LANE_NAME(name) name##32
#include "kernels/methods/power/fields.h"

GP_INLINE void swap_runs(const gp_power_tables *tables, unsigned step, vu32 x[ROWS], vu32 y[ROWS]) {
    EACH_ROW (r) {
        const vu32 differ = ((x[r] >> SHIFT32(tables->narrow.shifts[step])) ^ y[r]) &
                            vec_load(&tables->split.swapped[step]);
        x[r] ^= differ << SHIFT32(tables->narrow.shifts[step]);
        y[r] ^= differ;
    }
}

/* From the low and high words of N, where its digits do not fill them. */
GP_INLINE void deal_runs(const gp_narrow_split *split, vu32 x[ROWS], vu32 y[ROWS]) {
    const vu32 run = vec_load(&split->run);
    const vu32 rest = vec_load(&split->rest);
    if (split->has_rest) {
        EACH_ROW (r) {
            const vu32 middle = y[r] << SHIFT32(split->past_run) | x[r] >> SHIFT32(split->run_bits);
            x[r] = (x[r] & run) | (middle & rest);
            y[r] = (middle & run) | (y[r] << SHIFT32(split->past_half) & rest);
        }
    } else {
        EACH_ROW (r) {
            y[r] = y[r] << SHIFT32(split->past_run) | x[r] >> SHIFT32(split->run_bits);
            x[r] &= run;
        }
    }
}

GP_INLINE void gather_runs(const gp_narrow_split *split, vu32 x[ROWS], vu32 y[ROWS]) {
    const vu32 rest = vec_load(&split->rest);
    if (split->has_rest) {
        EACH_ROW (r) {
            const vu32 middle = y[r] ^ ((x[r] ^ y[r]) & rest);
            x[r] = (x[r] & ~rest) | middle << SHIFT32(split->run_bits);
            y[r] = middle >> SHIFT32(split->past_run) | (y[r] & rest) >> SHIFT32(split->past_half);
        }
    } else {
        EACH_ROW (r) {
            x[r] |= y[r] << SHIFT32(split->run_bits);
            y[r] >>= SHIFT32(split->past_run);
        }
    }
}

GP_INLINE vu64 narrow_group_to_xy(bool wide, const gp_plan *plan, const gp_batch *batch,
                                  size_t index) {
    const gp_power_tables *tables = plan->tables[GP_METHOD_power];
    const gp_narrow_split *split = &tables->split;
    const uint64_t *n = gp_const_at(batch->in[0], GP_WIDE, index);
    void *const out[2] = {batch->out[0], batch->out[1]};
    vu32 x[ROWS];
    vu32 y[ROWS];
    vu32 high_bits = {0};
    if (split->by_bytes) {
        EACH_ROW (r) {
            const halves bytes = vec_part_bytes(n + r * LANES32);
            x[r] = bytes.even;
            y[r] = bytes.odd;
        }
    } else {
        EACH_ROW (r) {
            vu64 pair[2];
            load_pair(n, GP_WIDE, r * LANES32, pair);
            x[r] = vec_narrow(pair[0], pair[1]);
            y[r] = vec_narrow_high(pair[0], pair[1]);
        }
    }
    if (!tables->always_narrow) {
        EACH_ROW (r) {
            high_bits |= y[r];
        }
        deal_runs(split, x, y);
    }
    GP_NO_UNROLL
    for (unsigned step = split->swaps; step-- > 0;) {
        swap_runs(tables, step, x, y);
    }
    apply_rule32(&tables->narrow, plan->rule, x, y);
    EACH_ROW (r) {
        store_coordinates(out[0], wide, index + r * LANES32, x[r]);
    }
    EACH_ROW (r) {
        store_coordinates(out[1], wide, index + r * LANES32, y[r]);
    }
    return (vu64)(high_bits & ~(uint32_t)(plan->n_max32 >> 32));
}

GP_INLINE void narrow_group_to_n(const gp_plan *plan, vu32 x[ROWS], vu32 y[ROWS], uint64_t *n) {
    const gp_power_tables *tables = plan->tables[GP_METHOD_power];
    const gp_narrow_split *split = &tables->split;
    apply_rule32(&tables->narrow, plan->inverse_rule, x, y);
    GP_NO_UNROLL
    for (unsigned step = 0; step < split->swaps; step++) {
        swap_runs(tables, step, x, y);
    }
    vu64 pair[2];
    if (split->by_bytes) {
        EACH_ROW (r) {
            vec_mix_bytes((halves){.even = x[r], .odd = y[r]}, pair);
            store_pair(n, GP_WIDE, r * LANES32, pair);
        }
        return;
    }
    if (!tables->always_narrow) {
        gather_runs(split, x, y);
    }
    EACH_ROW (r) {
        vec_widen(x[r], y[r], pair);
        store_pair(n, GP_WIDE, r * LANES32, pair);
    }
}

/* 64-bit lanes take a group in two halves. */
static GP_NOINLINE void wide_group_to_xy(const gp_plan *plan, const gp_batch *batch, size_t index) {
    void *const out[2] = {batch->out[0], batch->out[1]};
    GP_NO_UNROLL
    for (size_t at = index; at < index + GROUP; at += GROUP / 2) {
        vu64 n[ROWS];
        vu64 xy[2][ROWS];
        EACH_ROW (r) {
            n[r] = (vu64)vec_load(gp_const_at(batch->in[0], GP_WIDE, at + r * LANES64));
        }
        wide_to_xy64(plan, n, xy[0], xy[1]);
        EACH_ROW (r) {
            vec_store(gp_at(out[0], GP_WIDE, at + r * LANES64), (vu32)xy[0][r]);
            vec_store(gp_at(out[1], GP_WIDE, at + r * LANES64), (vu32)xy[1][r]);
        }
    }
}

static GP_NOINLINE vu64 wide_group_to_n(const gp_plan *plan, const gp_batch *batch, size_t index) {
    void *const out = batch->out[0];
    vu64 misfits = {0};
    GP_NO_UNROLL
    for (size_t at = index; at < index + GROUP; at += GROUP / 2) {
        vu64 n[ROWS];
        vu64 xy[2][ROWS];
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r += 2) {
            load_pair(batch->in[0], batch->wide, at + r * LANES64, &xy[0][r]);
            load_pair(batch->in[1], batch->wide, at + r * LANES64, &xy[1][r]);
        }
        misfits |= wide_to_n64(plan, xy[0], xy[1], n);
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r += 2) {
            store_pair(out, GP_WIDE, at + r * LANES64, &n[r]);
        }
    }
    return misfits;
}

/* These return nonzero lanes if any point does not fit. */
GP_INLINE vu64 group_to_xy(bool wide, const gp_plan *plan, const gp_batch *batch, size_t index) {
    const gp_power_tables *tables = plan->tables[GP_METHOD_power];
    if (wide && !tables->always_narrow) {
        wide_group_to_xy(plan, batch, index);
        return (vu64){0};
    }
    return narrow_group_to_xy(wide, plan, batch, index);
}

GP_INLINE vu64 group_to_n(bool wide, const gp_plan *plan, const gp_batch *batch, size_t index) {
    const gp_power_tables *tables = plan->tables[GP_METHOD_power];
    if (wide && !tables->always_narrow) {
        return wide_group_to_n(plan, batch, index);
    }
    vu32 x[ROWS];
    vu32 y[ROWS];
    vu64 wide_bits = {0};
    EACH_ROW (r) {
        x[r] = load_coordinates(batch->in[0], wide, index + r * LANES32, &wide_bits);
        y[r] = load_coordinates(batch->in[1], wide, index + r * LANES32, &wide_bits);
    }
    if (!wide && !tables->always_narrow) {
        vu32 all_bits = {0};
        EACH_ROW (r) {
            all_bits |= x[r] | y[r];
        }
        if (vec_any((vu64)(all_bits & ~vec_load(&tables->split.half)))) {
            return wide_group_to_n(plan, batch, index);
        }
    }
    narrow_group_to_n(plan, x, y, gp_at(batch->out[0], GP_WIDE, index));
    return wide_bits >> 32;
}

GP_INLINE bool run_groups(gp_workload workload, bool wide, const gp_plan *plan,
                          const gp_batch *batch) {
    vu64 misfits = {0};
    for (size_t done = 0; done < batch->count; done += GROUP) {
        const size_t index = group_start(done, batch->count);
        misfits |= workload == GP_INVERSE ? group_to_n(wide, plan, batch, index)
                                          : group_to_xy(wide, plan, batch, index);
    }
    return !vec_any(misfits);
}

/* Each loop has a function of its own, or GCC spills their rows. */
static GP_NOINLINE bool narrow_array(const gp_plan *plan, const gp_batch *batch) {
    return run_groups(GP_ARRAY, GP_NARROW, plan, batch);
}

static GP_NOINLINE bool narrow_inverse(const gp_plan *plan, const gp_batch *batch) {
    return run_groups(GP_INVERSE, GP_NARROW, plan, batch);
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide              ? run_groups(GP_ARRAY, GP_WIDE, plan, batch)
           : plan->side_digits == 1 ? two_digit_array(plan, batch)
                                    : narrow_array(plan, batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide ? run_groups(GP_INVERSE, GP_WIDE, plan, batch)
                       : (plan->side_digits == 1 && two_digit_inverse(plan, batch)) ||
                             narrow_inverse(plan, batch);
}

GP_INLINE bool is_few(const gp_batch *batch) {
    return batch->count > 1 && batch->count <= GROUP / 2;
}

static bool array(const gp_plan *plan, const gp_batch *batch) {
    return is_few(batch) ? few_points(GP_ARRAY, plan, batch) : grouped_array(plan, batch);
}

static bool inverse(const gp_plan *plan, const gp_batch *batch) {
    return is_few(batch) ? few_points(GP_INVERSE, plan, batch) : grouped_inverse(plan, batch);
}

const gp_code GP_CODE(power) = {
    .to_xy = gp_power_to_xy,
    .to_n = gp_power_to_n,
    .run = {[GP_ARRAY] = array, [GP_INVERSE] = inverse},
};
