/* Arrays and inverses from radix 2^15 to 2^30: a chunk is one digit, in a 32-bit lane. */
#include "vec.h"

#define GROUP LANES32
#define GROUP_STREAMS VEC_STREAMS
enum { CHUNK_PARTS = 1 };
typedef vu32 part;

#include "kernels/methods/common/chunk_tiles.h"
#include "kernels/methods/common/groups.h"

typedef gp_divisor halving;
#include "kernels/methods/common/two_digits.h"

GP_INLINE halves halve(const halving *by, vu64 n[2]) {
    halves digits = {.even = vec_narrow(n[0], n[1]), .odd = estimate_of_pair(n, by->by)};
    settle((uint32_t)by->value, &digits.even, &digits.odd);
    return digits;
}

GP_INLINE void write_chunk(gp_divisor limb, const vu32 chunk[ROWS32], part *out, size_t stride) {
    (void)limb, (void)stride;
    *out = *chunk;
}

GP_INLINE void join_parts(uint32_t limb, const part *in, size_t stride, vu32 out[ROWS32]) {
    (void)limb, (void)stride;
    *out = *in;
}

GP_INLINE vu32 wrap32(vu32 value, vu32 radix) {
    return value + (radix & (vu32)((vi32)value >> 31));
}

#define STEP_TYPE vu32
#define STEP_NAME step32
#define STEP_WRAP wrap32
#include "kernels/core/rule_step.h"

GP_INLINE void walk_digits(gp_rule rule, vu32 radix, size_t pairs, row_span rows) {
    EACH_TILE_ROW (row, rows) {
        vu32 control[2] = {0};
        GP_NO_UNROLL
        for (size_t i = 2 * pairs; i > 0; i -= 2) {
            row->parts[i - 1] = step32(rule, radix, control, row->parts[i - 1]);
            row->parts[i - 2] = step32(rule, radix, control, row->parts[i - 2]);
        }
    }
}

static GP_NOINLINE void walk(gp_rule rule, uint32_t radix, const gp_cut *n, row_span rows) {
    WITH_RULE(rule, walk_digits, splat32(radix), (n->digits + 1) / 2, rows);
}

static GP_NOINLINE void walk_to_xy(const gp_plan *plan, const gp_cut *n, row_span rows) {
    walk(plan->rule, plan->radix, n, rows);
}

static GP_NOINLINE void walk_to_n(const gp_plan *plan, const gp_cut *n, row_span rows) {
    walk(plan->inverse_rule, plan->radix, n, rows);
}

GP_INLINE bool has_two_digits(const gp_plan *plan, const gp_batch *batch) {
    return !batch->wide && plan->side_digits == 1;
}

/* Out of line, so that two digits need no room for a tile. */
static GP_NOINLINE bool array_tiles(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_ARRAY, plan, plan->tables[GP_METHOD_large], batch);
}

static GP_NOINLINE bool inverse_tiles(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_INVERSE, plan, plan->tables[GP_METHOD_large], batch);
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    const gp_cuts *cuts = plan->tables[GP_METHOD_large];
    return has_two_digits(plan, batch)
               ? GP_WITH_TWO_DIGIT_RULE(plan->rule, two_digits_to_xy, plan,
                                        cuts->n[GP_NARROW].divisors[1], *batch)
               : array_tiles(plan, batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    return (has_two_digits(plan, batch) &&
            GP_WITH_TWO_DIGIT_RULE(plan->inverse_rule, two_digits_to_n, plan->radix, *batch)) ||
           inverse_tiles(plan, batch);
}

const gp_code GP_CODE(large) = {
    .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
