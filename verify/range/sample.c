#include "verify/range/sample.h"
#include "verify/contract/random_cases.h"

#include <string.h>

/* At the widest stride, `scalar` takes a few percent of the fastest kernel's time. */
enum { LEAST_SAMPLES = 32, WIDEST_STRIDE = 1 << 17 };

static void mark(gp_span part, uint64_t piece, bool *marks) {
    if (piece - part.first_piece < part.pieces) {
        marks[piece - part.first_piece] = true;
    }
}

/* Both sides of the shard's first roll-over to a multiple of `period`. */
static void mark_rollover(gp_span shard, gp_span part, uint64_t period, bool *marks) {
    if (period > 0 && shard.first / period < shard.last / period) {
        const uint64_t n = (shard.first / period + 1) * period;
        mark(part, (n - 1) / GP_PIECE, marks);
        mark(part, n / GP_PIECE, marks);
    }
}

void gp_mark_rollovers(const gp_plan *plan, gp_span shard, gp_span part, bool *marks) {
    for (unsigned i = 1; i < plan->digits; i++) {
        mark_rollover(shard, part, plan->powers[i], marks);
    }
    mark_rollover(shard, part, UINT64_C(1) << 32, marks);
    mark_rollover(shard, part, UINT64_C(1) << 63, marks);
    mark_rollover(shard, part, plan->n_max32 + 1, marks);
}

void gp_mark_sample(gp_span shard, gp_span part, bool *marks) {
    memset(marks, 0, (size_t)part.pieces * sizeof *marks);
    mark(part, shard.first_piece, marks);
    mark(part, shard.last / GP_PIECE, marks);
    const uint64_t stride = gp_min(gp_max(shard.pieces / LEAST_SAMPLES, 1), WIDEST_STRIDE);
    for (uint64_t i = part.first_piece / stride; i <= part.last / GP_PIECE / stride; i++) {
        mark(part, i * stride + gp_up_to(&(gp_random){i}, stride - 1), marks);
    }
}
