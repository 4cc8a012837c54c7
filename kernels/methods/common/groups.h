/* Arrays and inverses, for a method that converts a group of points at a time. The including file
 * defines GROUP, a multiple of LANES32, and the two functions declared first. It may define
 * ONE_POINT, its own single-point calls; FEW_POINTS, the most that those take in less time than a
 * group; and GROUP_STREAMS if it is fast enough to wait on memory. */
#ifndef GP_GROUPS_H
#define GP_GROUPS_H

#include "kernels/methods/common/padded.h"
#include "kernels/methods/common/streamed.h"
#include "kernels/methods/digitwise/word.h"
#include "kernels/methods/methods.h"
#include "kernels/simd/access.h"

#ifndef ONE_POINT
#define ONE_POINT                                                                                  \
    { .to_xy = gp_digitwise_to_xy, .to_n = gp_digitwise_to_n }
#endif
#ifndef FEW_POINTS
#define FEW_POINTS 1
#endif
#ifndef GROUP_STREAMS
#define GROUP_STREAMS false
#endif

/* For a batch of at least one group. They ignore bypass_cache. */
static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch);
static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch);

/* Where the group that follows `done` points starts: the last may overlap the one before. */
GP_INLINE size_t group_start(size_t done, size_t count) {
    return gp_min_size(done, count - GROUP);
}

_Static_assert(GROUP <= MOST_PADDED, "raise MOST_PADDED");

/* Out of line, so that other batches do not pay for their stack. */
#define STREAMED_SPARE ((size_t)gp_max(GROUP, GP_CACHE_LINE / sizeof(uint32_t)))
static GP_NOINLINE bool streamed_array(const gp_plan *plan, const gp_batch *batch) {
    return run_streamed(GP_ARRAY, array_groups, STREAMED_SPARE, plan, batch);
}

static GP_NOINLINE bool streamed_inverse(const gp_plan *plan, const gp_batch *batch) {
    return run_streamed(GP_INVERSE, inverse_groups, STREAMED_SPARE, plan, batch);
}

GP_INLINE bool any_count(gp_workload workload, const gp_plan *plan, const gp_batch *batch) {
    static const gp_code one_point = ONE_POINT;
    const gp_batch_fn groups = workload == GP_INVERSE ? inverse_groups : array_groups;
    if (batch->count >= GROUP) {
        if (GROUP_STREAMS && batch->bypass_cache) {
            return (workload == GP_INVERSE ? streamed_inverse : streamed_array)(plan, batch);
        }
        return groups(plan, batch);
    }
    return batch->count <= FEW_POINTS ? gp_run_pointwise(&one_point, workload, plan, batch)
                                      : run_padded(workload, groups, GROUP, plan, batch);
}

static bool grouped_array(const gp_plan *plan, const gp_batch *batch) {
    return any_count(GP_ARRAY, plan, batch);
}

static bool grouped_inverse(const gp_plan *plan, const gp_batch *batch) {
    return any_count(GP_INVERSE, plan, batch);
}

#endif
