/* Arrays and inverses from radix 2^15 to 2^30: a chunk is one digit, in a 32-bit lane. */
#include "vec.h"

#include "kernels/methods/large/tables.h"

#define GROUP LANES32
#define GROUP_STREAMS VEC_STREAMS
#define FEW_POINTS (batch->wide ? 3U : 1U)
enum { CHUNK_PARTS = 1, TILE_POINTS = 128 };
typedef vu32 part;

#include "kernels/methods/common/chunk_tiles.h"
#include "kernels/methods/common/groups.h"

typedef gp_divisor halving;
#include "kernels/methods/common/two_digits.h"

GP_INLINE halves halve(const halving *radix, vu64 n[2], const vu64 tops[2]) {
    halves digits = {.even = vec_narrow(n[0], n[1]), .odd = estimate_from_tops(tops, radix->by)};
    settle((uint32_t)radix->value, &digits.even, &digits.odd);
    return digits;
}

GP_INLINE vu32 subtract_digits(vu32 a, vu32 b, uint32_t radix) {
    return vec_wrap32(a - b, splat32(radix));
}

GP_INLINE void write_chunk(gp_divisor limb, unsigned parts, const vu32 chunk[ROWS32], part *out,
                           size_t stride) {
    (void)limb, (void)parts, (void)stride;
    *out = *chunk;
}

GP_INLINE void join_parts(uint32_t limb, unsigned parts, const part *in, size_t stride,
                          vu32 out[ROWS32]) {
    (void)limb, (void)parts, (void)stride;
    *out = *in;
}

/* A reflecting control is any odd number. */
#define STEP_TYPE vu32
#define STEP_NAME step32
#define STEP_WRAP vec_wrap32
#define STEP_ODD(digit, radix) digit
#define STEP_REFLECT(digit, control, radix) vec_reflect32(digit, control, (radix)-1)
#include "kernels/core/rule_step.h"

#include "kernels/methods/large/four_digits.h"

#define STEP step32
#define SPLAT splat32
#include "kernels/methods/common/walk_digits.h"

GP_INLINE const gp_cuts *cuts_of(const gp_plan *plan) {
    const gp_large_tables *tables = plan->tables[GP_METHOD_large];
    return &tables->cuts;
}

/* Out of line, so that 32-bit batches need no room for a tile. */
static GP_NOINLINE bool array_tiles(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_ARRAY, plan, cuts_of(plan), batch);
}

static GP_NOINLINE bool inverse_tiles(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_INVERSE, plan, cuts_of(plan), batch);
}

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide ? array_tiles(plan, batch)
           : plan->side_digits == 2
               ? four_digit_array(plan, batch)
               : GP_WITH_TWO_DIGIT_RULE(plan->rule, two_digits_to_xy, plan,
                                        cuts_of(plan)->n[GP_NARROW].divisors[1], *batch);
}

GP_INLINE bool inverse_within_square(const gp_plan *plan, const gp_batch *batch) {
    return plan->side_digits == 2
               ? four_digit_inverse(plan, batch)
               : GP_WITH_TWO_DIGIT_RULE(plan->inverse_rule, two_digits_to_n, plan->radix, *batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    return (!batch->wide && inverse_within_square(plan, batch)) || inverse_tiles(plan, batch);
}

const gp_code GP_CODE(large) = {
    .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
