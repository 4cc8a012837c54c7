/* Arrays and inverses where a limb is one digit, and a chunk has room for three. That takes fewer
 * cuts than `limbs`, and cutting is most of the work. */
#include "vec.h"

#include "kernels/methods/triples/tables.h"

#define GROUP LANES16
#define FEW_POINTS 3
enum { CHUNK_PARTS = 3, TILE_POINTS = 192 };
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
    const vu16 radix = splat16((uint32_t)limb.value);
    vu32 quotients[ROWS32];
    divide_exactly(chunk, limb.by, quotients);
    const vu16 pair = low_halves(quotients);
    out[0] = low_halves(chunk) - pair * radix;
    if (parts == 2) {
        out[stride] = pair;
        return;
    }
    const uint32_t in_pair = gp_radix_in_pair(limb.by);
    const vu16 top =
        vec_pack16(vec_mulhi32(quotients[0], in_pair), vec_mulhi32(quotients[1], in_pair));
    out[stride] = pair - top * radix;
    out[2 * stride] = top;
}

GP_INLINE void join_parts(uint32_t limb, unsigned parts, const part *in, size_t stride,
                          vu32 out[ROWS32]) {
    if (parts < 3) {
        vec_join16(in[0], in[(parts - 1) * stride], parts == 1 ? 0 : limb, out);
        return;
    }
    vu32 pair[ROWS32];
    vec_join16(in[0], (vu16){0}, 1, out);
    vec_join16(in[stride], in[2 * stride], limb, pair);
    out[0] += pair[0] * limb;
    out[1] += pair[1] * limb;
}

#define STEP step16
#define SPLAT splat16
#include "kernels/methods/common/walk_digits.h"

static GP_NOINLINE bool array_groups(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_ARRAY, plan, plan->tables[GP_METHOD_triples], batch);
}

static GP_NOINLINE bool inverse_groups(const gp_plan *plan, const gp_batch *batch) {
    return run_tiles(GP_INVERSE, plan, plan->tables[GP_METHOD_triples], batch);
}

const gp_code GP_CODE(triples) = {
    .run = {[GP_ARRAY] = grouped_array, [GP_INVERSE] = grouped_inverse}};
