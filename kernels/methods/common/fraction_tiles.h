/* Arrays and inverses with a digit to a byte lane, which is twice the points that `limbs` takes to
 * an instruction. Three multiplies take a number to each limb's fraction; the including file's walk
 * takes the symbols off those and applies the rule; and the bytes that it leaves are joined. */
#ifndef GP_FRACTION_TILES_H
#define GP_FRACTION_TILES_H

#include "kernels/methods/common/fractions.h"

/* Lowest first. */
typedef struct {
    vu16 limb[GP_MAX_BYTE_LIMBS][2];
} fractions;

typedef struct {
    vu8 byte[2 * GP_MAX_BYTE_LIMBS];
} packed;

/* One group on its way: N, or X and Y, before the rule and after it. */
typedef struct {
    fractions in[2];
    packed out[2];
} tile_row;

/* The including file defines these. Each limb of N makes a byte of X and one of Y; each symbol of
 * Y, with that of X, makes a byte of N. */
GP_INLINE const gp_fraction_tables *fraction_tables(const gp_plan *plan);
static GP_NOINLINE void walk_to_xy(const gp_plan *plan, unsigned symbols, tile_row *tile,
                                   size_t groups);
static GP_NOINLINE void walk_to_n(const gp_plan *plan, unsigned symbols, tile_row *tile,
                                  size_t groups);

/* Two groups go side by side, as a rule with feedback is one long chain. */
enum { ROWS = 2 };

/* The groups from g on; an odd one out is done twice. */
GP_INLINE void pick_rows(tile_row *tile, size_t g, size_t groups, tile_row *rows[ROWS]) {
    rows[0] = &tile[g];
    rows[1] = &tile[gp_min_size(g + 1, groups - 1)];
}

/* A limb's fractions, times `skip` to pass over symbols that are known to be 0. */
GP_INLINE void load_limb(const fractions *in, size_t limb, uint32_t skip, vu16 out[2]) {
    out[0] = in->limb[limb][0] * splat16(skip);
    out[1] = in->limb[limb][1] * splat16(skip);
}

/* Takes the top digit, in a base below 256, off two vectors of fractions. */
GP_INLINE vu8 take_top(vu16 fraction[2], uint32_t base) {
    const vu8 top =
        vec_pack8(vec_mulhi16(fraction[0], splat16(base)), vec_mulhi16(fraction[1], splat16(base)));
    fraction[0] *= splat16(base);
    fraction[1] *= splat16(base);
    return top;
}

/* For a product that stays within its byte, a 16-bit multiply does. */
GP_INLINE vu8 multiply_bytes(vu8 bytes, uint32_t factor) {
    return (vu8)((vu16)bytes * splat16(factor));
}

#define GROUP ((size_t)VEC_BYTES)
#include "kernels/methods/common/groups.h"

/* `count` bytes of digits. */
typedef struct {
    const packed *of;
    size_t count;
    uint32_t byte, limb; /* how many values each has */
} pieces;

#include "kernels/methods/common/join.h"

enum { CHUNK_BYTES = 4 };

GP_INLINE void read_chunk(const pieces *in, size_t index, bool whole, vu32 out[ROWS32]) {
    const vu8 *bytes = &in->of->byte[CHUNK_BYTES * index];
    const size_t count = whole ? CHUNK_BYTES : in->count - CHUNK_BYTES * index;
    vu16 limbs[2][2] = {0};
    vec_join8(bytes[0], count > 1 ? bytes[1] : (vu8){0}, in->byte, limbs[0]);
    if (count > 2) {
        vec_join8(bytes[2], count > 3 ? bytes[3] : (vu8){0}, in->byte, limbs[1]);
    }
    vec_join16(limbs[0][0], limbs[1][0], in->limb, &out[0]);
    vec_join16(limbs[0][1], limbs[1][1], in->limb, &out[2]);
}

/* Never one, which saves the join a test. */
GP_INLINE size_t chunks_of(const pieces *in) {
    return gp_max((in->count + CHUNK_BYTES - 1) / CHUNK_BYTES, 2);
}

/* The fractions of a group's numbers, up to their `symbols`. Returns the greatest of their top 32
 * bits, lane by lane. */
GP_INLINE vu32 to_fractions(const gp_fraction_tables *tables, const void *in, bool wide,
                            unsigned symbols, fractions *out) {
    vu32 low[ROWS32];
    vu32 high[ROWS32] = {0};
    vu32 upper_words[ROWS32];
    vu32 greatest = {0};
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        if (wide) {
            vu64 pair[2];
            load_pair(in, GP_WIDE, i * LANES32, pair);
            low[i] = vec_narrow(pair[0], pair[1]);
            high[i] = vec_narrow_high(pair[0], pair[1]);
        } else {
            low[i] = vec_load(gp_const_at(in, GP_NARROW, i * LANES32));
        }
        greatest = vec_max32(greatest, wide ? high[i] : low[i]);
        upper_words[i] =
            wide ? (low[i] >> 16 | (high[i] & 0xFFFF0000)) ^ 0x80008000 : low[i] ^ 0x80000000;
    }
    vu16 below[2] = {0};
    GP_NO_UNROLL
    for (size_t limb = 0; limb * GP_LIMB_SYMBOLS < symbols; limb++) {
        const gp_fraction_scale *scale = &tables->scales[wide][limb];
        vu32 sum[ROWS32];
        GP_UNROLL
        for (size_t i = 0; i < ROWS32; i++) {
            sum[i] = low[i] * scale->low + high[i] * scale->high +
                     vec_dot16(upper_words[i], splat32(scale->fine));
        }
        GP_UNROLL
        for (size_t i = 0; i < 2; i++) {
            below[i] = vec_pack_high16(sum[2 * i], sum[2 * i + 1]) + (vu16)splat32(scale->offsets) -
                       vec_mulhi16(below[i], splat16(tables->limb_span));
            out->limb[limb][i] = below[i];
        }
    }
    return greatest;
}

/* A tile goes through each stage whole: within one group, each stage waits for the last. */
enum { TILE_GROUPS = 4 };

GP_INLINE size_t tile_groups(const gp_batch *batch, size_t done) {
    return gp_min_size((batch->count - done + GROUP - 1) / GROUP, TILE_GROUPS);
}

/* Where group g of the tile that follows `done` points starts. */
GP_INLINE size_t row_start(const gp_batch *batch, size_t done, size_t g) {
    return group_start(done + g * GROUP, batch->count);
}

GP_INLINE bool array_tiles(bool wide, const gp_plan *plan, const gp_batch *batch) {
    const gp_fraction_tables *tables = fraction_tables(plan);
    const unsigned symbols = tables->n_symbols[wide];
    tile_row tile[TILE_GROUPS];
    vu32 greatest = {0};
    for (size_t done = 0; done < batch->count; done += TILE_GROUPS * GROUP) {
        const size_t groups = tile_groups(batch, done);
        GP_NO_UNROLL
        for (size_t g = 0; g < groups; g++) {
            const void *n = gp_const_at(batch->in[0], GP_WIDE, row_start(batch, done, g));
            greatest = vec_max32(greatest, to_fractions(tables, n, GP_WIDE, symbols, tile[g].in));
        }
        walk_to_xy(plan, symbols, tile, groups);
        GP_NO_UNROLL
        for (size_t i = 0; i < 2 * groups; i++) {
            const pieces in = {.of = &tile[i / 2].out[i % 2],
                               .count = (symbols + GP_LIMB_SYMBOLS - 1) / GP_LIMB_SYMBOLS,
                               .byte = tables->byte,
                               .limb = tables->limb};
            void *out = gp_at(batch->out[i % 2], wide, row_start(batch, done, i / 2));
            if (wide) {
                join_wide(&tables->weights, &in, chunks_of(&in), UNCHECKED, out);
            } else {
                join_narrow(&tables->weights, &in, 2, out); /* a chunk has 18 to 28 bits */
            }
        }
    }
    return wide || all_within(batch->in[0], GP_WIDE, batch->count, greatest, plan->n_max32);
}

/* Unless `any_n`, it takes fewer digits, and gives up at a coordinate past the 32-bit square. */
GP_INLINE bool inverse_tiles(bool wide, bool any_n, const gp_plan *plan, const gp_batch *batch) {
    const gp_fraction_tables *tables = fraction_tables(plan);
    const unsigned symbols = tables->coordinate_symbols[any_n];
    const uint32_t side = (uint32_t)plan->powers[plan->side_digits];
    tile_row tile[TILE_GROUPS];
    vu32 greatest[2] = {0};
    vu64 misfits = {0};
    for (size_t done = 0; done < batch->count; done += TILE_GROUPS * GROUP) {
        const size_t groups = tile_groups(batch, done);
        GP_NO_UNROLL
        for (size_t g = 0; g < groups; g++) {
            GP_UNROLL
            for (size_t axis = 0; axis < 2; axis++) {
                const void *in = gp_const_at(batch->in[axis], wide, row_start(batch, done, g));
                greatest[axis] = vec_max32(
                    greatest[axis], to_fractions(tables, in, wide, symbols, &tile[g].in[axis]));
            }
        }
        if (!any_n && vec_any((vu64)(vec_max32(greatest[0], greatest[1]) >= side))) {
            return false;
        }
        walk_to_n(plan, symbols, tile, groups);
        GP_NO_UNROLL
        for (size_t g = 0; g < groups; g++) {
            const pieces n = {
                .of = tile[g].out, .count = symbols, .byte = tables->byte, .limb = tables->limb};
            misfits |= join_wide(&tables->weights, &n, chunks_of(&n), any_n ? CHECKED : UNCHECKED,
                                 gp_at(batch->out[0], GP_WIDE, row_start(batch, done, g)));
        }
    }
    bool fits = !vec_any(misfits);
    for (unsigned axis = 0; any_n && axis < 2; axis++) {
        const uint64_t limit = plan->powers[gp_coordinate_digits(plan, axis)] - 1;
        fits = fits && all_within(batch->in[axis], wide, batch->count, greatest[axis], limit);
    }
    return fits;
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide ? array_tiles(GP_WIDE, plan, batch) : array_tiles(GP_NARROW, plan, batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    enum { WITHIN_SQUARE = false, ANY_N = true };
    if (batch->wide) {
        return inverse_tiles(GP_WIDE, ANY_N, plan, batch);
    }
    return inverse_tiles(GP_NARROW, WITHIN_SQUARE, plan, batch) ||
           inverse_tiles(GP_NARROW, ANY_N, plan, batch);
}

#endif
