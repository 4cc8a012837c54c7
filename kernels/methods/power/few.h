/* Batches that would leave half a group empty go LANES32 points at a time, in 64-bit lanes. The
 * including file defines the macros of fields.h for those, but for LANE_NAME and ROWS. */
#ifndef GP_POWER_FEW_H
#define GP_POWER_FEW_H

#include "kernels/methods/common/padded.h"

#define ROWS 2 /* a pair */
#define LANE_NAME(name) name##_of_pair
#include "kernels/methods/power/wide.h"
#undef LANE_NAME
#undef ROWS

static GP_NOINLINE bool array_by_pairs(const gp_plan *plan, const gp_batch *batch) {
    vu64 all_bits = {0};
    for (size_t done = 0; done < batch->count; done += LANES32) {
        const size_t index = gp_min_size(done, batch->count - LANES32);
        vu64 n[2];
        vu64 xy[2][2];
        load_pair(batch->in[0], GP_WIDE, index, n);
        all_bits |= n[0] | n[1];
        wide_to_xy_of_pair(plan, n, xy[0], xy[1]);
        store_pair(batch->out[0], batch->wide, index, xy[0]);
        store_pair(batch->out[1], batch->wide, index, xy[1]);
    }
    return batch->wide || !vec_any(all_bits & ~plan->n_max32);
}

static GP_NOINLINE bool inverse_by_pairs(const gp_plan *plan, const gp_batch *batch) {
    vu64 misfits = {0};
    for (size_t done = 0; done < batch->count; done += LANES32) {
        const size_t index = gp_min_size(done, batch->count - LANES32);
        vu64 n[2];
        vu64 xy[2][2];
        load_pair(batch->in[0], batch->wide, index, xy[0]);
        load_pair(batch->in[1], batch->wide, index, xy[1]);
        misfits |= wide_to_n_of_pair(plan, xy[0], xy[1], n);
        store_pair(batch->out[0], GP_WIDE, index, n);
    }
    return !vec_any(misfits);
}

GP_INLINE bool few_points(gp_workload workload, const gp_plan *plan, const gp_batch *batch) {
    const gp_batch_fn by_pairs = workload == GP_INVERSE ? inverse_by_pairs : array_by_pairs;
    return batch->count < LANES32 ? run_padded(workload, by_pairs, LANES32, plan, batch)
                                  : by_pairs(plan, batch);
}

#endif
