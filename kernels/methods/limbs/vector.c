/* Arrays and inverses below radix 2^15. Chunks are halved into limbs, and all the work on digits is
 * in 16-bit lanes, with a loop for each rule and length of limb. */
#include "vec.h"

#include "kernels/methods/limbs/tables.h"

#define GROUP LANES16
#define FEW_POINTS 3
enum { CHUNK_PARTS = 2 };
typedef vu16 part;

#include "kernels/methods/common/chunk_tiles.h"
#include "kernels/methods/common/groups.h"

GP_INLINE void write_chunk(gp_divisor limb, const vu32 chunk[ROWS32], part *out, size_t stride) {
    if (!limb.value) {
        out[0] = vec_pack16(chunk[0], chunk[1]);
        return;
    }
    const uint32_t multiplier = (uint32_t)limb.by.multiplier;
    const vu16 high =
        vec_pack16(shift_right32(vec_mulhi32(chunk[0], multiplier), limb.by.shift - 32),
                   shift_right32(vec_mulhi32(chunk[1], multiplier), limb.by.shift - 32));
    out[0] =
        vec_pack16(chunk[0] & 0xFFFF, chunk[1] & 0xFFFF) - high * splat16((uint32_t)limb.value);
    out[stride] = high;
}

GP_INLINE void join_parts(uint32_t limb, const part *in, size_t stride, vu32 out[ROWS32]) {
    vec_join16(in[0], in[limb ? stride : 0], limb, out);
}

GP_INLINE vu16 wrap16(vu16 value, vu16 radix) {
    return vec_min16(value, value + radix);
}

/* A reflecting control is any odd number. The second step is for radices below 2^7. */
#if !VEC_NATIVE
GP_INLINE vu16 vec_reflect16(vu16 digit, vu16 parity, vu16 last, bool small) {
    (void)small;
    return digit ^ ((digit ^ (last - digit)) & -(parity & 1));
}
#endif

#define STEP_TYPE vu16
#define STEP_NAME step16
#define STEP_WRAP wrap16
#define STEP_ODD(digit, radix) digit
#define STEP_REFLECT(digit, control, radix) vec_reflect16(digit, control, (radix)-1, false)
#include "kernels/core/rule_step.h"

#define STEP_TYPE vu16
#define STEP_NAME small_step16
#define STEP_WRAP wrap16
#define STEP_ODD(digit, radix) digit
#define STEP_REFLECT(digit, control, radix) vec_reflect16(digit, control, (radix)-1, true)
#include "kernels/core/rule_step.h"

GP_INLINE vu16 divide16(vu16 value, gp_reciprocal by) {
    /* A second multiply, as x86 shifts 16-bit lanes by a variable in two operations. */
    return vec_mulhi16(vec_mulhi16(value, splat16((uint32_t)by.multiplier)),
                       splat16(1U << (32 - by.shift)));
}

/* Writes the digits `stride` apart, lowest first. */
GP_INLINE void to_digits(const gp_limb_divisors *by, vu16 radix, unsigned count, vu16 limb,
                         vu16 *out, size_t stride) {
    vu16 pairs[2] = {limb};
    if (count > 2) {
        pairs[1] = divide16(limb, by->by_square);
        pairs[0] -= pairs[1] * (radix * radix);
    }
    GP_UNROLL
    for (size_t i = 0; i < count; i += 2) {
        out[i * stride] = pairs[i / 2];
        if (i + 1 < count) {
            const vu16 high = count > 2 ? vec_mulhi16(pairs[i / 2], splat16(by->radix_in_pair))
                                        : divide16(limb, by->by_radix);
            out[i * stride] -= high * radix;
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

/* One chunk of N, whose limbs have `count` digits each. */
GP_INLINE void walk_chunk(gp_rule rule, bool inverse, unsigned count, const gp_plan *plan,
                          size_t index, bool is_top, row_span rows) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    const gp_limb_divisors by = tables->divisors;
    const vu16 radix = splat16(plan->radix);
    static const vu16 none[2] = {0};
    const char *controls = (const char *)(is_top ? none : rows.begin->control);
    EACH_TILE_ROW (row, rows) {
        vu16 *limbs = &row->parts[2 * index];
        vu16 digits[2 * GP_MAX_LIMB_DIGITS];
        vu16 control[2] = {(vu16)vec_load(controls), (vu16)vec_load(controls + sizeof(vu16))};
        controls += is_top ? 0 : sizeof *row;
        GP_UNROLL
        for (size_t k = 0; k < 2; k++) {
            to_digits(&by, radix, count, limbs[k], &digits[inverse ? k : k * count], 1 + inverse);
        }
        GP_UNROLL
        for (size_t i = 1; i <= (size_t)2 * count; i++) {
            vu16 *digit = &digits[(size_t)2 * count - i];
            *digit = count > 2 ? small_step16(rule, radix, control, *digit)
                               : step16(rule, radix, control, *digit);
        }
        GP_UNROLL
        for (size_t k = 0; k < 2; k++) {
            limbs[k] = from_digits(radix, count, &digits[inverse ? k * count : k], 2 - inverse);
        }
        row->control[0] = control[0];
        if (rule & (GP_SECOND | GP_CROSS)) {
            row->control[1] = control[1];
        }
    }
}

GP_INLINE void walk_chunks(gp_rule rule, bool inverse, const gp_plan *plan, const gp_cut *n,
                           row_span rows) {
    const gp_limb_tables *tables = plan->tables[GP_METHOD_limbs];
    unsigned count = gp_top_limb_digits(n, tables->limb_digits);
    GP_NO_UNROLL
    for (size_t index = n->chunks; index-- > 0; count = tables->limb_digits) {
        const bool is_top = index + 1 == n->chunks;
        if (count == 1) {
            walk_chunk(rule, inverse, 1, plan, index, is_top, rows);
        } else if (count == 2) {
            walk_chunk(rule, inverse, 2, plan, index, is_top, rows);
        } else if (count == 3) {
            walk_chunk(rule, inverse, 3, plan, index, is_top, rows);
        } else {
            walk_chunk(rule, inverse, 4, plan, index, is_top, rows);
        }
    }
}

enum { TO_XY = false, TO_N = true };

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows) {
    WITH_RULE(plan->rule, walk_chunks, TO_XY, plan, n, rows);
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows) {
    WITH_RULE(plan->inverse_rule, walk_chunks, TO_N, plan, n, rows);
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
