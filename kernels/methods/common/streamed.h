/* Output past the caches. */
#ifndef GP_STREAMED_H
#define GP_STREAMED_H

#include "kernels/core/batch.h"

/* Past the caches each new page misses the TLB, and a streaming store waits for the page walk,
 * which is slow in a virtual machine. One prefetch a page starts the walk early. A loop calls this
 * for each `step` bytes of a buffer of `size`, up to a page at a time. */
GP_INLINE void prefetch_page_ahead(const void *buffer, size_t done, size_t step, size_t size) {
    enum { PAGE = 4096, AHEAD = 5 * PAGE / 2 };
    if (done % PAGE < step && done + AHEAD < size) {
        __builtin_prefetch((const char *)buffer + done + AHEAD);
    }
}

/* For a method whose stores do not come in whole cache lines.
 *
 * The output is made a tile at a time and streamed from there. A tile has some spare points, at
 * least a line, which lets X and Y each go in whole lines whatever their alignment: a part of a
 * line would have to be read from memory first. `cached` ignores bypass_cache. */
GP_INLINE bool run_streamed(gp_workload workload, gp_batch_fn cached, size_t spare,
                            const gp_plan *plan, const gp_batch *batch) {
    enum { TILE_BYTES = 4096, MOST_SPARE_BYTES = 16 * GP_CACHE_LINE };
    const int outputs = workload == GP_INVERSE ? 1 : 2;
    const size_t size = gp_coordinate_size(batch->wide || workload == GP_INVERSE);
    const size_t points = TILE_BYTES / size;
    vu32 tiles[2][(TILE_BYTES + MOST_SPARE_BYTES) / VEC_BYTES];
    gp_batch rest = gp_batch_slice(batch, workload, 0, gp_min_size(spare, batch->count));
    bool fits = cached(plan, &rest);
    for (rest = *batch; rest.count >= points + spare;
         rest = gp_batch_slice(&rest, workload, points, rest.count - points)) {
        gp_batch tile = rest;
        tile.count = points + spare;
        tile.out[0] = tiles[0];
        tile.out[1] = tiles[1];
        for (int k = 0; k < outputs; k++) { /* the walks overlap the making of the tile */
            prefetch_page_ahead(rest.out[k], 0, TILE_BYTES, rest.count * size);
        }
        fits = cached(plan, &tile) && fits;
        for (int k = 0; k < outputs; k++) {
            char *out = rest.out[k];
            const size_t head = bytes_to_alignment(out, GP_CACHE_LINE);
            for (size_t i = head; i < head + TILE_BYTES; i += VEC_BYTES) {
                vec_stream(out + i, vec_load((const char *)tiles[k] + i));
            }
        }
    }
    vec_stream_fence();
    return cached(plan, &rest) && fits;
}

/* For a method's range. */
GP_INLINE bool range_streamed_if_large(gp_batch_fn cached, const gp_plan *plan,
                                       const gp_batch *batch) {
    if (!VEC_STREAMS || !batch->bypass_cache) {
        return cached(plan, batch);
    }
    return run_streamed(GP_RANGE, cached, GP_CACHE_LINE / gp_coordinate_size(batch->wide), plan,
                        batch);
}

#endif
