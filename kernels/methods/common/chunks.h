/* What it takes to join chunks of digits, each below 2^30, into one number. */
#ifndef GP_CHUNKS_H
#define GP_CHUNKS_H

#include "kernels/core/plan.h"

enum { GP_MAX_CHUNKS = 6 }; /* of eight digits each, in radix 3 */

/* Lowest first. */
typedef struct {
    uint64_t weight[GP_MAX_CHUNKS];
    uint32_t of_greatest[GP_MAX_CHUNKS]; /* the chunks of 2^64-1 */
} gp_chunk_weights;

GP_INLINE gp_chunk_weights gp_weigh_chunks(const gp_plan *plan, unsigned chunk_digits) {
    const uint64_t chunk = plan->powers[chunk_digits];
    gp_chunk_weights weights = {0};
    for (size_t i = 0; i * chunk_digits < plan->digits; i++) {
        weights.weight[i] = plan->powers[i * chunk_digits];
        weights.of_greatest[i] = (uint32_t)(UINT64_MAX / weights.weight[i] % chunk);
    }
    return weights;
}

#endif
