/* Reflected arrays and inverses in radix 4, 16, 256 and 65536, whose digits never straddle a byte
 * or half a lane. These take the steps of `power`, but so few that it pays to compile a loop for
 * each radix and rule. */
#include "vec.h"

#include "kernels/methods/binary/word.h"
#include "kernels/methods/power/word.h"

enum { ROWS = 2 };
#define GROUP (ROWS * LANES32)
#define GROUP_STREAMS VEC_STREAMS
#define ONE_POINT                                                                                  \
    { .to_xy = gp_power_to_xy, .to_n = gp_power_to_n }
#include "kernels/methods/aligned/steps.h"
#include "kernels/methods/common/groups.h"

GP_INLINE bool array_loop(gp_rule rule, unsigned bits, bool wide, gp_batch batch) {
    for (size_t done = 0; done < batch.count; done += GROUP) {
        const size_t index = group_start(done, batch.count);
        halves point[ROWS];
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            point[r] = reflect(rule, bits,
                               split(bits, gp_const_at(batch.in[0], GP_WIDE, index + r * LANES32)));
        }
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            store_coordinates(batch.out[0], wide, index + r * LANES32, point[r].even);
            store_coordinates(batch.out[1], wide, index + r * LANES32, point[r].odd);
        }
    }
    return true;
}

GP_INLINE bool inverse_loop(gp_rule rule, unsigned bits, bool wide, gp_batch batch) {
    vu64 wide_bits = {0};
    for (size_t done = 0; done < batch.count; done += GROUP) {
        const size_t index = group_start(done, batch.count);
        vu64 n[ROWS][2];
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            const halves point = {
                .even = load_coordinates(batch.in[0], wide, index + r * LANES32, &wide_bits),
                .odd = load_coordinates(batch.in[1], wide, index + r * LANES32, &wide_bits)};
            join(bits, reflect(rule, bits, point), n[r]);
        }
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            store_pair(batch.out[0], GP_WIDE, index + r * LANES32, n[r]);
        }
    }
    return !vec_any(wide_bits >> 32);
}

/* A radix that is even has the rules of radix 2. */
#define WITH_RADIX_AND_RULE(radix, rule, loop, ...)                                                \
    ((radix) == 4     ? GP_WITH_BINARY_RULE(rule, loop, 2, __VA_ARGS__)                            \
     : (radix) == 16  ? GP_WITH_BINARY_RULE(rule, loop, 4, __VA_ARGS__)                            \
     : (radix) == 256 ? GP_WITH_BINARY_RULE(rule, loop, 8, __VA_ARGS__)                            \
                      : GP_WITH_BINARY_RULE(rule, loop, 16, __VA_ARGS__))

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    return batch->wide
               ? WITH_RADIX_AND_RULE(plan->radix, plan->rule, array_loop, GP_WIDE, *batch)
               : WITH_RADIX_AND_RULE(plan->radix, plan->rule, array_loop, GP_NARROW, *batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    const gp_rule rule = plan->inverse_rule;
    return batch->wide ? WITH_RADIX_AND_RULE(plan->radix, rule, inverse_loop, GP_WIDE, *batch)
                       : WITH_RADIX_AND_RULE(plan->radix, rule, inverse_loop, GP_NARROW, *batch);
}

const gp_code GP_CODE(aligned) = {
    .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
