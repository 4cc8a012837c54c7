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
GP_INLINE void write_chunk(gp_divisor limb, unsigned parts, const vu32 chunk[ROWS32], part *out,
                           size_t stride);

typedef struct {
    vu64 rest[ROWS32][2]; /* what the chunks taken so far have left */
    vu32 chunks[GP_MAX_CHUNKS][ROWS32];
    part control[2];                         /* for a walk that takes several passes */
    part parts[CHUNK_PARTS * GP_MAX_CHUNKS]; /* lowest first: N's, or X's and Y's by turns */
    size_t index;                            /* in the batch, of its first point */
} tile_row;

typedef struct {
    tile_row *begin, *end;
} row_span;

/* Knowing that no span is empty saves a test before each loop. */
GP_INLINE tile_row *first_row(row_span rows) {
    if (rows.begin >= rows.end) {
        __builtin_unreachable();
    }
    return rows.begin;
}

#define EACH_TILE_ROW(row, rows)                                                                   \
    GP_NO_UNROLL for (tile_row *row = first_row(rows); row < (rows).end; row++) // NOLINT

/* Which of a row's parts are one number's. */
typedef struct {
    size_t first, stride;
} slots;

GP_INLINE size_t slot_of(slots of, size_t chunk) {
    return of.first + CHUNK_PARTS * chunk * of.stride;
}

typedef enum { NARROW_INPUT, WIDE_INPUT, REST } source;

/* Vector `i` of a row, and its tops. `most` gets the greatest words of the input's tops. */
GP_INLINE void read_pair(source from, const void *in, size_t first, const tile_row *row, size_t i,
                         gp_reciprocal by, vu64 pair[2], vu64 tops[2], vu32 *most) {
    if (from == REST) {
        pair[0] = row->rest[i][0];
        pair[1] = row->rest[i][1];
    } else {
        load_pair(in, from == WIDE_INPUT, first + i * LANES32, pair);
    }
    take_tops(pair, by, tops);
    if (from != REST) {
        *most = greatest_halves(*most, from == WIDE_INPUT ? tops : pair);
    }
}

GP_INLINE vu32 take_chunk(source from, const gp_cut *cut, size_t index, const void *in,
                          row_span rows) {
    const gp_divisor divisor = cut->divisors[index];
    vu32 most = {0};
    EACH_TILE_ROW (row, rows) {
        const size_t first = row->index;
        EACH_VECTOR (i) {
            vu64 value[2];
            vu64 quotient[2];
            read_pair(from, in, first, row, i, divisor.by, value, quotient, &most);
            GP_UNROLL
            for (size_t k = 0; k < 2; k++) {
                quotient[k] = estimate_from_top(quotient[k], divisor.by);
                row->rest[i][k] = value[k] - multiply(splat64(divisor.value), quotient[k]);
            }
            row->chunks[index][i] = vec_narrow(quotient[0], quotient[1]);
        }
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
        const size_t first = row->index;
        EACH_VECTOR (i) {
            vu64 pair[2];
            vu64 tops[2];
            read_pair(from, in, first, row, i, divisor.by, pair, tops, &most);
            vu32 low = vec_narrow(pair[0], pair[1]);
            vu32 high = estimate_from_tops(tops, divisor.by);
            settle((uint32_t)divisor.value, &low, &high);
            if (from == REST) {
                vec_carry((uint32_t)divisor.value, &high, &row->chunks[2][i]);
            }
            place_of(row, to, 0)[i] = low;
            place_of(row, to, 1)[i] = high;
        }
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

GP_INLINE void write_chunks(gp_divisor limb, unsigned parts, size_t index, slots to,
                            row_span rows) {
    EACH_TILE_ROW (row, rows) {
        write_chunk(limb, parts, row->chunks[index], &row->parts[slot_of(to, index)], to.stride);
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
        write_chunks(cut->top_limb, cut->top_parts, top, to, rows);
    }
    GP_NO_UNROLL
    for (size_t index = top; index-- > lowest;) {
        write_chunks(cut->limb, CHUNK_PARTS, index, to, rows);
    }
    const size_t first = rows.begin->index;
    return wide ? tops_within(gp_const_at(in, wide, first), rows.end[-1].index + GROUP - first,
                              most, cut->divisors[top ? top : 1].by.drop, cut->greatest)
                : !vec_any((vu64)(most > (uint32_t)gp_min(cut->greatest, UINT32_MAX)));
}

GP_INLINE slots of_axis(size_t axis) {
    return (slots){.first = axis, .stride = 2};
}

GP_INLINE vu32 take_sides(bool two_chunks, const gp_cuts *cuts, const uint32_t *x,
                          const uint32_t *y, row_span rows) {
    const uint32_t size = (uint32_t)cuts->side.divisors[1].value;
    const uint32_t by_size = cuts->by_side_chunk;
    const gp_divisor limb = cuts->side.limb;
    const unsigned top_parts = cuts->side.top_parts;
    vu32 most = {0};
    EACH_TILE_ROW (row, rows) {
        const size_t index = row->index;
        GP_UNROLL
        for (size_t axis = 0; axis < 2; axis++) {
            vu32 low[ROWS32];
            vu32 high[ROWS32];
            EACH_VECTOR (i) {
                low[i] = vec_load((axis ? y : x) + index + i * LANES32);
                most = vec_max32(most, low[i]);
                if (two_chunks) {
                    high[i] = vec_mulhi32(low[i], by_size);
                    settle(size, &low[i], &high[i]);
                }
            }
            write_chunk(limb, two_chunks ? CHUNK_PARTS : top_parts, low, &row->parts[axis], 2);
            if (two_chunks) {
                write_chunk(limb, top_parts, high, &row->parts[slot_of(of_axis(axis), 1)], 2);
            }
        }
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
