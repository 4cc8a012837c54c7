/* Arrays and inverses below radix 2^15. Chunks are halved into limbs, and all the work on digits is
 * in 16-bit lanes, with a loop for each rule and length of limb. */
#include "vec.h"

#include "kernels/methods/limbs/tables.h"

#define GROUP LANES16
#define FEW_POINTS 3
enum { CHUNK_PARTS = 2, TILE_POINTS = 256 };
typedef vu16 part;

#include "kernels/methods/common/chunk_tiles.h"
#include "kernels/methods/common/groups.h"
#include "kernels/methods/common/lanes16.h"

GP_INLINE void write_chunk(gp_divisor limb, unsigned parts, const vu32 chunk[ROWS32], part *out,
                           size_t stride) {
    if (parts == 1) {
        out[0] = vec_pack16(chunk[0], chunk[1]);
        return;
    }
    vu32 quotients[ROWS32];
    divide_exactly(chunk, limb.by, quotients);
    const vu16 high = vec_pack16(quotients[0], quotients[1]);
    out[0] = low_halves(chunk) - high * splat16((uint32_t)limb.value);
    out[stride] = high;
}

GP_INLINE void join_parts(uint32_t limb, unsigned parts, const part *in, size_t stride,
                          vu32 out[ROWS32]) {
    vec_join16(in[0], in[(parts - 1) * stride], parts == 1 ? 0 : limb, out);
}

/* The shift is a second multiply, as x86 shifts 16-bit lanes by a variable in two operations. */
typedef struct {
    vu16 multiplier, shift;
} reciprocal16;

GP_INLINE reciprocal16 splat_reciprocal(gp_reciprocal by) {
    return (reciprocal16){splat16((uint32_t)by.multiplier), splat16(1U << (32 - by.shift))};
}

GP_INLINE vu16 divide16(vu16 value, reciprocal16 by) {
    return vec_mulhi16(vec_mulhi16(value, by.multiplier), by.shift);
}

/* `first` is by the radix in a limb of two digits, and by its square in a longer one. */
typedef struct {
    vu16 radix, in_pair;
    reciprocal16 first;
} divisors;

/* Writes the digits `stride` apart, lowest first. */
GP_INLINE void to_digits(const divisors *by, unsigned count, vu16 limb, vu16 *out, size_t stride) {
    vu16 pairs[2] = {limb};
    if (count > 2) {
        pairs[1] = divide16(limb, by->first);
        pairs[0] -= pairs[1] * (by->radix * by->radix);
    }
    GP_UNROLL
    for (size_t i = 0; i < count; i += 2) {
        out[i * stride] = pairs[i / 2];
        if (i + 1 < count) {
            const vu16 high =
                count > 2 ? vec_mulhi16(pairs[i / 2], by->in_pair) : divide16(limb, by->first);
            out[i * stride] -= high * by->radix;
            out[(i + 1) * stride] = high;
        }
    }
}

GP_INLINE vu16 from_digits(vu16 radix, unsigned count, const vu16 *in, size_t stride) {
    vu16 limb = in[(count - 1) * stride];
    GP_UNROLL
    for (size_t i = 1; i < count; i++) {
        limb = limb * radix + in[(count - 1 - i) * stride];
    }
    return limb;
}

/* A chunk of N, whose limbs have `count` digits each. */
GP_INLINE void walk_chunk(gp_rule rule, bool inverse, unsigned count, const divisors *by,
                          vu16 control[2], vu16 limbs[2]) {
    vu16 digits[2 * GP_MAX_LIMB_DIGITS];
    GP_UNROLL
    for (size_t k = 0; k < 2; k++) {
        to_digits(by, count, limbs[k], &digits[inverse ? k : k * count], 1 + inverse);
    }
    GP_UNROLL
    for (size_t i = 1; i <= (size_t)2 * count; i++) {
        vu16 *digit = &digits[(size_t)2 * count - i];
        *digit = count > 2 ? small_step16(rule, by->radix, control, *digit)
                           : step16(rule, by->radix, control, *digit);
    }
    GP_UNROLL
    for (size_t k = 0; k < 2; k++) {
        limbs[k] = from_digits(by->radix, count, &digits[inverse ? k * count : k], 2 - inverse);
    }
}

/* From the chunk below `above` down to `lowest`. */
GP_INLINE void walk_chunks(gp_rule rule, bool inverse, unsigned count, const gp_plan *plan,
                           size_t above, size_t lowest, row_span rows) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    const gp_limb_divisors *of = &tables->divisors;
    const divisors by = {.radix = splat16(plan->radix),
                         .in_pair = splat16(of->radix_in_pair),
                         .first = splat_reciprocal(count > 2 ? of->by_square : of->by_radix)};
    GP_NO_UNROLL
    for (size_t index = above; index-- > lowest;) {
        EACH_TILE_ROW (row, rows) {
            vu16 control[2] = {row->control[0], row->control[1]};
            walk_chunk(rule, inverse, count, &by, control, &row->parts[2 * index]);
            row->control[0] = control[0];
            if (rule & (GP_SECOND | GP_CROSS)) {
                row->control[1] = control[1];
            }
        }
    }
}

GP_INLINE void walk(gp_rule rule, bool inverse, const gp_plan *plan, const gp_cut *n,
                    row_span rows) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    unsigned count = gp_top_limb_digits(n, tables->limb_digits);
    GP_NO_UNROLL
    for (size_t above = n->chunks; above > 0; count = tables->limb_digits) {
        const size_t lowest = count == tables->limb_digits ? 0 : above - 1;
        if (count == 1) {
            walk_chunks(rule, inverse, 1, plan, above, lowest, rows);
        } else if (count == 2) {
            walk_chunks(rule, inverse, 2, plan, above, lowest, rows);
        } else if (count == 3) {
            walk_chunks(rule, inverse, 3, plan, above, lowest, rows);
        } else {
            walk_chunks(rule, inverse, 4, plan, above, lowest, rows);
        }
        above = lowest;
    }
}

enum { TO_XY = false, TO_N = true };

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows) {
    WITH_RULE(plan->rule, walk, TO_XY, plan, n, rows);
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows) {
    WITH_RULE(plan->inverse_rule, walk, TO_N, plan, n, rows);
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    return run_tiles(GP_ARRAY, plan, &tables->cuts, batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    return run_tiles(GP_INVERSE, plan, &tables->cuts, batch);
}

const gp_code GP_CODE(limbs) = {
    .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
