/* Cutting a tile of numbers into exact chunks, as cut.h describes. Each pass is a short loop over
 * the tile's rows, which keeps its constants in registers and lets the rows overlap. The including
 * file defines GROUP, the points in a row; the type `part`, one digit or limb of each;
 * CHUNK_PARTS; and the function declared first. */
#ifndef GP_CUT_ROWS_H
#define GP_CUT_ROWS_H

#include "kernels/methods/common/divide.h"

#define ROWS32 (GROUP / LANES32)
#define EACH_VECTOR(i)                                                                             \
    GP_UNROLL for (size_t i = 0; i < ROWS32; i++) // NOLINT(bugprone-macro-parentheses)

/* Writes a chunk's parts, `stride` apart. */
GP_INLINE void write_chunk(gp_divisor limb, const vu32 chunk[ROWS32], part *out, size_t stride);

typedef struct {
    vu64 rest[ROWS32][2];
    vu32 chunks[GP_MAX_CHUNKS][ROWS32];
    part control[2];
    part parts[CHUNK_PARTS * GP_MAX_CHUNKS]; /* lowest first: N's, or X's and Y's by turns */
} tile_row;

typedef struct {
    tile_row *begin, *end;
} row_span;

#define EACH_TILE_ROW(row, rows)                                                                   \
    GP_NO_UNROLL for (tile_row *row = (rows).begin; row < (rows).end; row++) // NOLINT

/* Which of a row's parts are one number's. */
typedef struct {
    size_t first, stride;
} slots;

GP_INLINE size_t slot_of(slots of, size_t chunk) {
    return of.first + CHUNK_PARTS * chunk * of.stride;
}

typedef enum { NARROW_INPUT, WIDE_INPUT, REST } source;

GP_INLINE vu32 greatest_halves(vu32 so_far, const vu64 pair[2]) {
    return vec_max32(so_far, vec_max32((vu32)pair[0], (vu32)pair[1]));
}

/* The passes that read the input return the greatest of its 32-bit words, lane by lane. */
GP_INLINE vu32 take_chunk(source from, const gp_cut *cut, size_t index, const void *in,
                          row_span rows) {
    const gp_divisor divisor = cut->divisors[index];
    vu32 most = {0};
    EACH_TILE_ROW (row, rows) {
        EACH_VECTOR (i) {
            vu64 value[2];
            vu64 quotient[2];
            if (from != REST) {
                load_pair(in, from == WIDE_INPUT, i * LANES32, value);
                most = greatest_halves(most, value);
            }
            GP_UNROLL
            for (size_t k = 0; k < 2; k++) {
                value[k] = from == REST ? row->rest[i][k] : value[k];
                quotient[k] = estimate(value[k], divisor.by);
                row->rest[i][k] = value[k] - multiply(splat64(divisor.value), quotient[k]);
            }
            row->chunks[index][i] = vec_narrow(quotient[0], quotient[1]);
        }
        in = gp_const_at(in, from == WIDE_INPUT, from == REST ? 0 : GROUP);
    }
    return most;
}

/* A digit goes straight to its place. Halving a chunk gets a pass of its own, or the wait for one
 * row's long chain of operations would hold up the next. */
GP_INLINE vu32 *place_of(tile_row *row, slots to, size_t index) {
    return CHUNK_PARTS == 1 ? (vu32 *)&row->parts[slot_of(to, index)] : row->chunks[index];
}

/* Chunks 0 and 1 need only 32-bit lanes. From the REST, they carry into chunk 2. */
GP_INLINE vu32 take_last_chunks(source from, const gp_cut *cut, const void *in, slots to,
                                row_span rows) {
    const gp_divisor divisor = cut->divisors[1];
    vu32 most = {0};
    EACH_TILE_ROW (row, rows) {
        EACH_VECTOR (i) {
            vu64 value[2] = {0};
            if (from != REST) {
                load_pair(in, from == WIDE_INPUT, i * LANES32, value);
                most = greatest_halves(most, value);
            }
            const vu64 *pair = from == REST ? row->rest[i] : value;
            vu32 low = vec_narrow(pair[0], pair[1]);
            vu32 high = estimate_of_pair(pair, divisor.by);
            settle((uint32_t)divisor.value, &low, &high);
            if (from == REST) {
                vec_carry((uint32_t)divisor.value, &high, &row->chunks[2][i]);
            }
            place_of(row, to, 0)[i] = low;
            place_of(row, to, 1)[i] = high;
        }
        in = gp_const_at(in, from == WIDE_INPUT, from == REST ? 0 : GROUP);
    }
    return most;
}

GP_INLINE void carry_chunk(const gp_cut *cut, size_t index, row_span rows) {
    const uint32_t size = (uint32_t)cut->divisors[1].value;
    EACH_TILE_ROW (row, rows) {
        EACH_VECTOR (i) {
            vec_carry(size, &row->chunks[index][i], &row->chunks[index + 1][i]);
        }
    }
}

GP_INLINE void write_chunks(gp_divisor limb, size_t index, slots to, row_span rows) {
    EACH_TILE_ROW (row, rows) {
        write_chunk(limb, row->chunks[index], &row->parts[slot_of(to, index)], to.stride);
    }
}

/* A number of one chunk also gets a second, of 0. */
GP_INLINE vu32 take_first(source from, const gp_cut *cut, const void *in, slots to, row_span rows) {
    return cut->chunks > 2 ? take_chunk(from, cut, cut->chunks - 1, in, rows)
                           : take_last_chunks(from, cut, in, to, rows);
}

/* False if a number is above the cut's greatest. */
GP_INLINE bool cut_rows(const gp_cut *cut, const void *in, bool wide, slots to, row_span rows) {
    const size_t top = cut->chunks - 1;
    const vu32 most = wide ? take_first(WIDE_INPUT, cut, in, to, rows)
                           : take_first(NARROW_INPUT, cut, in, to, rows);
    if (top > 1) {
        GP_NO_UNROLL
        for (size_t index = top - 1; index > 1; index--) {
            take_chunk(REST, cut, index, in, rows);
        }
        take_last_chunks(REST, cut, in, to, rows);
        GP_NO_UNROLL
        for (size_t index = 2; index < top; index++) {
            carry_chunk(cut, index, rows);
        }
    }
    const size_t lowest = CHUNK_PARTS == 1 ? 2 : 0; /* that is not in its place */
    if (top >= lowest) {                            /* from the top, where the rule starts */
        write_chunks(cut->top_limb, top, to, rows);
    }
    GP_NO_UNROLL
    for (size_t index = top; index-- > lowest;) {
        write_chunks(cut->limb, index, to, rows);
    }
    return all_within(in, wide, (size_t)(rows.end - rows.begin) * GROUP,
                      wide ? (vu32)((vu64)most >> 32) : most, cut->greatest);
}

GP_INLINE slots of_axis(size_t axis) {
    return (slots){.first = axis, .stride = 2};
}

GP_INLINE vu32 take_sides(bool two_chunks, const gp_cuts *cuts, const uint32_t *x,
                          const uint32_t *y, row_span rows) {
    const uint32_t size = (uint32_t)cuts->side.divisors[1].value;
    const uint32_t by_size = cuts->by_side_chunk;
    const gp_divisor limb = cuts->side.limb;
    const gp_divisor top_limb = cuts->side.top_limb;
    vu32 most = {0};
    EACH_TILE_ROW (row, rows) {
        GP_UNROLL
        for (size_t axis = 0; axis < 2; axis++) {
            vu32 low[ROWS32];
            vu32 high[ROWS32];
            EACH_VECTOR (i) {
                low[i] = vec_load((axis ? y : x) + i * LANES32);
                most = vec_max32(most, low[i]);
                if (two_chunks) {
                    high[i] = vec_mulhi32(low[i], by_size);
                    settle(size, &low[i], &high[i]);
                }
            }
            write_chunk(two_chunks ? limb : top_limb, low, &row->parts[axis], 2);
            if (two_chunks) {
                write_chunk(top_limb, high, &row->parts[slot_of(of_axis(axis), 1)], 2);
            }
        }
        x += GROUP;
        y += GROUP;
    }
    return most;
}

/* 32-bit coordinates of at most two chunks. False if one is outside the 32-bit square. */
GP_INLINE bool cut_sides(const gp_cuts *cuts, const uint32_t *x, const uint32_t *y, row_span rows) {
    const vu32 most = cuts->side.chunks == 2 ? take_sides(true, cuts, x, y, rows)
                                             : take_sides(false, cuts, x, y, rows);
    return !vec_any((vu64)(most > (uint32_t)cuts->side.greatest));
}

#endif
