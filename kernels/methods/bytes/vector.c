/* Radix 5 to 11: the rule across byte lanes, with a loop for each rule. */
#include "vec.h"

#include "kernels/methods/methods.h"

#if VEC_NATIVE
#include "kernels/methods/common/fraction_tiles.h"

GP_INLINE const gp_fraction_tables *fraction_tables(const gp_plan *plan) {
    return plan->tables[GP_METHOD_bytes];
}

GP_INLINE vu8 wrap8(vu8 value, vu8 radix) {
    return vec_min8(value, value + radix);
}

/* A reflecting control is radix - 1, and the reflection is the distance from it. */
#define STEP_TYPE vu8
#define STEP_NAME step8
#define STEP_WRAP wrap8
#define STEP_ODD(digit, radix) vec_look_up((vu8)((vu16)((radix)-1) << 8), digit)
#define STEP_REFLECT(digit, control, radix) vec_abs8((digit) - (control))
#include "kernels/core/rule_step.h"

/* Takes a fraction's top digit through the rule, and appends it to `high`. */
GP_INLINE vu8 append(gp_rule rule, uint32_t radix, vu8 control[2], vu8 high, vu16 fraction[2]) {
    return multiply_bytes(high, radix) +
           step8(rule, splat8(radix), control, take_top(fraction, radix));
}

/* The top limb may have only one of its two pairs of digits. */
GP_INLINE void limb_to_xy(gp_rule rule, uint32_t radix, vu8 control[ROWS][2], size_t limb,
                          unsigned pairs, tile_row *const rows[ROWS]) {
    EACH_ROW (r) {
        vu16 fraction[2];
        vu8 x = {0};
        vu8 y = {0};
        load_limb(rows[r]->in, limb, pairs == 2 ? 1 : radix * radix, fraction);
        GP_UNROLL
        for (unsigned i = 0; i < pairs; i++) {
            y = append(rule, radix, control[r], y, fraction);
            x = append(rule, radix, control[r], x, fraction);
        }
        rows[r]->out[0].byte[limb] = x;
        rows[r]->out[1].byte[limb] = y;
    }
}

GP_INLINE void rows_to_xy(gp_rule rule, const gp_plan *plan, unsigned digits,
                          tile_row *const rows[ROWS]) {
    const uint32_t radix = plan->radix;
    vu8 control[ROWS][2] = {0};
    size_t limb = digits / GP_LIMB_SYMBOLS;
    if (digits % GP_LIMB_SYMBOLS) {
        limb_to_xy(rule, radix, control, limb, 1, rows);
    }
    GP_NO_UNROLL
    while (limb-- > 0) {
        limb_to_xy(rule, radix, control, limb, 2, rows);
    }
}

/* `count` digits of a limb of X and of Y, from its digit `top` down. */
GP_INLINE void limb_to_n(gp_rule rule, uint32_t radix, vu8 control[ROWS][2], size_t limb,
                         size_t top, size_t count, uint32_t skip, tile_row *const rows[ROWS]) {
    EACH_ROW (r) {
        vu16 x[2];
        vu16 y[2];
        load_limb(&rows[r]->in[0], limb, skip, x);
        load_limb(&rows[r]->in[1], limb, skip, y);
        GP_UNROLL
        for (size_t i = 0; i < count; i++) {
            const vu8 high = append(rule, radix, control[r], (vu8){0}, y);
            rows[r]->out->byte[GP_LIMB_SYMBOLS * limb + top - i] =
                append(rule, radix, control[r], high, x);
        }
    }
}

GP_INLINE void rows_to_n(gp_rule rule, const gp_plan *plan, unsigned digits,
                         tile_row *const rows[ROWS]) {
    enum { TOP = GP_LIMB_SYMBOLS - 1 };
    const uint32_t radix = plan->radix;
    vu8 control[ROWS][2] = {0};
    size_t limb = digits / GP_LIMB_SYMBOLS;
    GP_NO_UNROLL
    for (size_t top = digits % GP_LIMB_SYMBOLS; top-- > 0;) {
        limb_to_n(rule, radix, control, limb, top, 1, (uint32_t)plan->powers[TOP - top], rows);
    }
    GP_NO_UNROLL
    while (limb-- > 0) {
        limb_to_n(rule, radix, control, limb, TOP, GP_LIMB_SYMBOLS, 1, rows);
    }
}

GP_INLINE void walk_rule(gp_rule rule, gp_workload workload, const gp_plan *plan, unsigned digits,
                         tile_row *tile, size_t groups) {
    GP_NO_UNROLL
    for (size_t g = 0; g < groups; g += ROWS) {
        tile_row *rows[ROWS];
        pick_rows(tile, g, groups, rows);
        if (workload == GP_INVERSE) {
            rows_to_n(rule, plan, digits, rows);
        } else {
            rows_to_xy(rule, plan, digits, rows);
        }
    }
}

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, unsigned symbols, tile_row *tile,
                                   size_t groups) {
    GP_WITH_RULE(plan->rule, walk_rule, GP_ARRAY, plan, symbols, tile, groups);
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, unsigned symbols, tile_row *tile,
                                  size_t groups) {
    GP_WITH_RULE(plan->inverse_rule, walk_rule, GP_INVERSE, plan, symbols, tile, groups);
}

/* A row of `limbs` is half of one here, and goes alone. */
extern const gp_code GP_CODE(limbs);

static bool array(const gp_plan *plan, const gp_batch *batch) {
    return (batch->count <= LANES16 ? GP_CODE(limbs).run[GP_ARRAY] : grouped_array)(plan, batch);
}

static bool inverse(const gp_plan *plan, const gp_batch *batch) {
    return (batch->count <= LANES16 ? GP_CODE(limbs).run[GP_INVERSE] : grouped_inverse)(plan,
                                                                                        batch);
}

const gp_code GP_CODE(bytes) = {.run = {[GP_ARRAY] = array, [GP_INVERSE] = inverse}};
#else
const gp_code GP_CODE(bytes) = {0}; /* `limbs` takes its calls */
#endif
