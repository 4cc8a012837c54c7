/* Arrays and inverses by chunks: a tile of numbers is cut, the rule runs down its parts two at a
 * time, and they are joined. The including file defines what cut_rows.h needs, and the functions
 * declared here. */
#ifndef GP_CHUNK_TILES_H
#define GP_CHUNK_TILES_H

#include "kernels/methods/common/cut_rows.h"
#include "kernels/methods/methods.h"

/* Two parts of N become one of X and one of Y, in their places; or the reverse. */
static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows);
static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows);

/* The reverse of write_chunk. */
GP_INLINE void join_parts(uint32_t limb, const part *in, size_t stride, vu32 out[ROWS32]);

/* Whether each rule gets its own copy of a loop. Where vectors may become loops over words, that
 * would take megabytes. */
#if VEC_NATIVE || defined(__SSE2__) || defined(__aarch64__)
#define WITH_RULE GP_WITH_RULE
#else
#define WITH_RULE(rule, function, ...) function(rule, __VA_ARGS__)
#endif

typedef struct {
    const part *parts;
    slots of;
    size_t top;
    uint32_t limb, top_limb;
} pieces;

#include "kernels/methods/common/join.h"

GP_INLINE void read_chunk(const pieces *in, size_t index, bool whole, vu32 out[ROWS32]) {
    join_parts(!whole && index == in->top ? in->top_limb : in->limb,
               &in->parts[slot_of(in->of, index)], in->of.stride, out);
}

GP_INLINE vu64 join_each(size_t chunks, bool wide, bool check, const gp_cuts *cuts,
                         const gp_cut *cut, slots of, row_span rows, void *out) {
    const gp_chunk_weights weights = cuts->weights;
    pieces in = {.of = of,
                 .top = chunks - 1,
                 .limb = (uint32_t)cut->limb.value,
                 .top_limb = (uint32_t)cut->top_limb.value};
    vu64 misfits = {0};
    EACH_TILE_ROW (row, rows) {
        in.parts = row->parts;
        if (wide) {
            misfits |= join_wide(&weights, &in, chunks, check, out);
        } else {
            join_narrow(&weights, &in, chunks, out);
        }
        out = gp_at(out, wide, GROUP);
    }
    return misfits;
}

/* The usual numbers of chunks get loops of their own. */
GP_INLINE vu64 join_rows(bool wide, bool check, const gp_cuts *cuts, const gp_cut *cut, slots of,
                         row_span rows, void *out) {
    const size_t fewest = 1 + (size_t)wide + check;
    return cut->chunks == fewest ? join_each(fewest, wide, check, cuts, cut, of, rows, out)
           : cut->chunks == fewest + 1
               ? join_each(fewest + 1, wide, check, cuts, cut, of, rows, out)
               : join_each(cut->chunks, wide, check, cuts, cut, of, rows, out);
}

static const slots OF_N = {.first = 0, .stride = 1};

/* The walk takes parts in pairs, so Y may need a top one that no cut writes. */
GP_INLINE void clear_top(const gp_cut *n, row_span rows) {
    const size_t top = (CHUNK_PARTS * n->chunks - 1) | 1;
    if (n->digits % 2) {
        EACH_TILE_ROW (row, rows) {
            row->parts[top] = (part){0};
        }
    }
}

GP_INLINE bool tile_to_xy(const gp_plan *plan, const gp_cuts *cuts, const gp_batch *batch,
                          size_t index, row_span rows) {
    const gp_cut *n = &cuts->n[batch->wide];
    clear_top(n, rows);
    const bool fits = cut_rows(n, gp_const_at(batch->in[0], GP_WIDE, index), GP_WIDE, OF_N, rows);
    walk_to_xy(plan, n, rows);
    GP_NO_UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        if (batch->wide) {
            join_rows(GP_WIDE, UNCHECKED, cuts, &cuts->coordinate[axis], of_axis(axis), rows,
                      gp_at(batch->out[axis], GP_WIDE, index));
        } else {
            join_rows(GP_NARROW, UNCHECKED, cuts, &cuts->side, of_axis(axis), rows,
                      gp_at(batch->out[axis], GP_NARROW, index));
        }
    }
    return fits;
}

static GP_NOINLINE bool cut_points(const gp_cut *x, const gp_cut *y, const gp_batch *batch,
                                   size_t index, row_span rows) {
    bool fits = true;
    GP_NO_UNROLL
    for (size_t axis = 0; fits && axis < 2; axis++) {
        fits = cut_rows(axis ? y : x, gp_const_at(batch->in[axis], batch->wide, index), batch->wide,
                        of_axis(axis), rows);
    }
    return fits;
}

GP_INLINE bool cut_within_square(const gp_cuts *cuts, const gp_batch *batch, size_t index,
                                 row_span rows) {
    return cuts->side.chunks > 2 ? cut_points(&cuts->side, &cuts->side, batch, index, rows)
                                 : cut_sides(cuts, gp_const_at(batch->in[0], GP_NARROW, index),
                                             gp_const_at(batch->in[1], GP_NARROW, index), rows);
}

/* Points within the 32-bit square have fewer digits, and cannot overflow. */
GP_INLINE bool tile_to_n(const gp_plan *plan, const gp_cuts *cuts, const gp_batch *batch,
                         size_t index, row_span rows) {
    void *out = gp_at(batch->out[0], GP_WIDE, index);
    const gp_cut *n = &cuts->n[GP_NARROW];
    if (!batch->wide && cut_within_square(cuts, batch, index, rows)) {
        walk_to_n(plan, n, rows);
        join_rows(GP_WIDE, UNCHECKED, cuts, n, OF_N, rows, out);
        return true;
    }
    n = &cuts->n[GP_WIDE];
    clear_top(n, rows);
    if (!cut_points(&cuts->coordinate[0], &cuts->coordinate[1], batch, index, rows)) {
        return false;
    }
    walk_to_n(plan, n, rows);
    return !vec_any(join_rows(GP_WIDE, CHECKED, cuts, n, OF_N, rows, out));
}

/* For at least one row. The last may overlap the one before. */
GP_INLINE bool run_tiles(gp_workload workload, const gp_plan *plan, const gp_cuts *cuts,
                         const gp_batch *batch) {
    enum { TILE_POINTS = 256 };
    tile_row room[TILE_POINTS / GROUP];
    bool fits = true;
    for (size_t done = 0; fits && done < batch->count;) {
        const size_t index = gp_min_size(done, batch->count - GROUP);
        const size_t count = gp_min_size(batch->count - index, TILE_POINTS) / GROUP;
        const row_span rows = {room, room + count};
        fits = workload == GP_INVERSE ? tile_to_n(plan, cuts, batch, index, rows)
                                      : tile_to_xy(plan, cuts, batch, index, rows);
        done = index + count * GROUP;
    }
    return fits;
}

#endif
