/* Arrays and inverses by chunks: a tile of numbers is cut, the rule runs down its parts two at a
 * time, and they are joined. The including file defines what cut_rows.h needs, the functions
 * declared here, and TILE_POINTS: a longer tile spreads the cost of starting each pass, but takes
 * more stack. */
#ifndef GP_CHUNK_TILES_H
#define GP_CHUNK_TILES_H

#include "kernels/methods/common/cut_rows.h"
#include "kernels/methods/methods.h"

/* Two parts of N become one of X and one of Y, in their places; or the reverse. */
static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows);
static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows);

/* The reverse of write_chunk. */
GP_INLINE void join_parts(uint32_t limb, unsigned parts, const part *in, size_t stride,
                          vu32 out[ROWS32]);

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
    unsigned top_parts;
} pieces;

#include "kernels/methods/common/join.h"

GP_INLINE void read_chunk(const pieces *in, size_t index, bool whole, vu32 out[ROWS32]) {
    const bool is_top = !whole && index == in->top;
    join_parts(is_top ? in->top_limb : in->limb, is_top ? in->top_parts : CHUNK_PARTS,
               &in->parts[slot_of(in->of, index)], in->of.stride, out);
}

GP_INLINE vu64 join_each(size_t chunks, bool wide, bool check, const gp_cuts *cuts,
                         const gp_cut *cut, slots of, row_span rows, void *out) {
    const gp_chunk_weights weights = cuts->weights;
    pieces in = {.of = of,
                 .top = chunks - 1,
                 .limb = (uint32_t)cut->limb.value,
                 .top_limb = (uint32_t)cut->top_limb.value,
                 .top_parts = cut->top_parts};
    vu64 misfits = {0};
    EACH_TILE_ROW (row, rows) {
        in.parts = row->parts;
        if (wide) {
            misfits |= join_wide(&weights, &in, chunks, check, gp_at(out, GP_WIDE, row->index));
        } else {
            join_narrow(&weights, &in, chunks, gp_at(out, GP_NARROW, row->index));
        }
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
    const size_t top = (CHUNK_PARTS * (n->chunks - 1) + n->top_parts - 1) | 1;
    if (n->digits % 2) {
        EACH_TILE_ROW (row, rows) {
            row->parts[top] = (part){0};
        }
    }
}

GP_INLINE bool tile_to_xy(const gp_plan *plan, const gp_cuts *cuts, const gp_batch *batch,
                          row_span rows) {
    const gp_cut *n = &cuts->n[batch->wide];
    clear_top(n, rows);
    const bool fits = cut_rows(n, batch->in[0], GP_WIDE, OF_N, rows);
    walk_to_xy(plan, n, rows);
    GP_NO_UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        if (batch->wide) {
            join_rows(GP_WIDE, UNCHECKED, cuts, &cuts->coordinate[axis], of_axis(axis), rows,
                      batch->out[axis]);
        } else {
            join_rows(GP_NARROW, UNCHECKED, cuts, &cuts->side, of_axis(axis), rows,
                      batch->out[axis]);
        }
    }
    return fits;
}

static GP_NOINLINE bool cut_points(const gp_cut *x, const gp_cut *y, const gp_batch *batch,
                                   row_span rows) {
    bool fits = true;
    GP_NO_UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        fits = fits && cut_rows(axis ? y : x, batch->in[axis], batch->wide, of_axis(axis), rows);
    }
    return fits;
}

GP_INLINE bool cut_within_square(const gp_cuts *cuts, const gp_batch *batch, row_span rows) {
    return cuts->side.chunks > 2 ? cut_points(&cuts->side, &cuts->side, batch, rows)
                                 : cut_sides(cuts, batch->in[0], batch->in[1], rows);
}

/* Points within the 32-bit square have fewer digits, and cannot overflow. */
GP_INLINE bool tile_to_n(const gp_plan *plan, const gp_cuts *cuts, const gp_batch *batch,
                         row_span rows) {
    void *out = batch->out[0];
    const gp_cut *n = &cuts->n[GP_NARROW];
    if (!batch->wide && cut_within_square(cuts, batch, rows)) {
        walk_to_n(plan, n, rows);
        join_rows(GP_WIDE, UNCHECKED, cuts, n, OF_N, rows, out);
        return true;
    }
    n = &cuts->n[GP_WIDE];
    clear_top(n, rows);
    if (!cut_points(&cuts->coordinate[0], &cuts->coordinate[1], batch, rows)) {
        return false;
    }
    walk_to_n(plan, n, rows);
    return !vec_any(join_rows(GP_WIDE, CHECKED, cuts, n, OF_N, rows, out));
}

/* For at least one row. The last may overlap the one before. */
GP_INLINE bool run_tiles(gp_workload workload, const gp_plan *plan, const gp_cuts *cuts,
                         const gp_batch *batch) {
    tile_row room[TILE_POINTS / GROUP];
    bool fits = true;
    for (size_t done = 0; fits && done < batch->count;) {
        row_span rows = {room, room};
        const size_t end = gp_min_size(done + TILE_POINTS, batch->count);
        GP_NO_UNROLL
        for (; done < end; done += GROUP) {
            rows.end->control[0] = rows.end->control[1] = (part){0};
            rows.end++->index = gp_min_size(done, batch->count - GROUP);
        }
        fits = workload == GP_INVERSE ? tile_to_n(plan, cuts, batch, rows)
                                      : tile_to_xy(plan, cuts, batch, rows);
    }
    return fits;
}

#endif
