/* Ranges of any length, handed to a callback block by block. */
#include "kernels/dispatch/route.h"

#include <stdalign.h>
#include <stdatomic.h>

enum { BLOCK = GRAYPATH_STREAM_BLOCK, BLOCKS_PER_CLAIM = GP_BLOCKS_PER_CLAIM };

typedef struct {
    const graypath *path;
    uint64_t first, last;
    graypath_block32_fn narrow_callback;
    graypath_block64_fn wide_callback;
    void *user;
    atomic_bool stopped;
    uint64_t next_block;
} stream;

static uint64_t claim_blocks(stream *job) {
    uint64_t claimed;
#ifdef _OPENMP
#pragma omp atomic capture
#endif
    claimed = job->next_block += BLOCKS_PER_CLAIM;
    return claimed - BLOCKS_PER_CLAIM;
}

static void deliver_blocks(stream *job) {
    alignas(GP_CACHE_LINE) union {
        uint32_t narrow[2][BLOCK];
        uint64_t wide[2][BLOCK];
    } points;
    const bool wide = job->wide_callback != NULL;
    gp_batch batch = {.wide = wide};
    for (int axis = 0; axis < 2; axis++) {
        batch.out[axis] = wide ? (void *)points.wide[axis] : points.narrow[axis];
    }
    for (;;) {
        const uint64_t claimed = claim_blocks(job);
        for (uint64_t block = claimed; block < claimed + BLOCKS_PER_CLAIM; block++) {
            if (block > job->last / BLOCK ||
                atomic_load_explicit(&job->stopped, memory_order_relaxed)) {
                return;
            }
            batch.first = gp_max(block * BLOCK, job->first);
            batch.count =
                (size_t)(gp_min(block * BLOCK + (BLOCK - 1), job->last) - batch.first + 1);
            gp_run_serial(job->path, GP_RANGE, &batch);
            if (wide ? job->wide_callback(job->user, batch.first, batch.count, points.wide[0],
                                          points.wide[1])
                     : job->narrow_callback(job->user, batch.first, batch.count, points.narrow[0],
                                            points.narrow[1])) {
                atomic_store(&job->stopped, true);
            }
        }
    }
}

static graypath_status run_stream(stream *job) {
    if (!job->path || (!job->narrow_callback && !job->wide_callback)) {
        return GRAYPATH_ERROR_NULL;
    }
    if (job->last < job->first) {
        return GRAYPATH_ERROR_RANGE;
    }
    if (job->narrow_callback && job->last > job->path->plan.n_max32) {
        return GRAYPATH_ERROR_TOO_WIDE;
    }
    job->next_block = job->first / BLOCK;
    const uint64_t claims = (job->last / BLOCK - job->next_block) / BLOCKS_PER_CLAIM + 1;
    const int threads = (int)gp_min((uint64_t)gp_path_threads(job->path), claims);
    if (threads > 1) {
#ifdef _OPENMP
#pragma omp parallel num_threads(threads)
#endif
        deliver_blocks(job);
    } else {
        deliver_blocks(job);
    }
    return atomic_load(&job->stopped) ? GRAYPATH_STOPPED : GRAYPATH_OK;
}

graypath_status graypath_stream32(const graypath *path, uint64_t first, uint64_t last,
                                  graypath_block32_fn callback, void *user) {
    return run_stream(&(stream){
        .path = path, .first = first, .last = last, .narrow_callback = callback, .user = user});
}

graypath_status graypath_stream64(const graypath *path, uint64_t first, uint64_t last,
                                  graypath_block64_fn callback, void *user) {
    return run_stream(&(stream){
        .path = path, .first = first, .last = last, .wide_callback = callback, .user = user});
}
