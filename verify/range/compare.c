#include "verify/range/compare.h"
#include "verify/contract/output.h"

bool gp_agrees_with_scalar(gp_round *round, const gp_output *out, size_t count) {
    for (size_t i = 0; i < count; i++) {
        /* The inverse may have overwritten the N. */
        const gp_batch point = {.first = gp_sequence_at(out->sequence, out->first + i),
                                .count = 1,
                                .out = {gp_at(out->x, out->wide, i), gp_at(out->y, out->wide, i)},
                                .wide = out->wide};
        gp_fault fault = gp_check_element(round->plan, (gp_function){.wide = out->wide}, &point, 0);
        if (fault.kind) {
            fault.function.workload = out->by->workload;
            fault.cpu = out->cpu;
            gp_report(round, out, out->first + i, fault);
            return false;
        }
    }
    return true;
}

/* Of 64-bit points that the first pass had in 32 bits. If any is wider, it is a wrong hash. */
static gp_u128 hash_as_narrow(const gp_output *out, const uint64_t *points) {
    uint32_t narrow[2 * GP_PIECE];
    uint64_t bits = 0;
    for (size_t i = 0; i < 2 * out->count; i++) {
        narrow[i] = (uint32_t)points[i];
        bits |= points[i];
    }
    return bits >> 32 ? (gp_u128){0, 0} : gp_hash_piece(out->first, out->count, GP_NARROW, narrow);
}

void gp_compare_piece(gp_round *round, const gp_output *out, const void *points) {
    const bool widened =
        out->wide && !out->by->scattered && out->first + (out->count - 1) <= round->plan->n_max32;
    const gp_u128 hash = widened ? hash_as_narrow(out, points)
                                 : gp_hash_piece(out->first, out->count, out->wide, points);
    if (out->by->is_first) {
        round->hashes[out->piece] = hash;
        round->cpus[out->piece] = (int16_t)out->cpu;
        if (round->sampled[out->piece] && out->by->kernel != 0) {
            gp_agrees_with_scalar(round, out, out->count);
        }
    } else if (!gp_equal(hash, round->hashes[out->piece]) &&
               gp_agrees_with_scalar(round, out, out->count)) {
        gp_suspect_first_pass(round, out->piece);
    }
}

void gp_compare_inverse(gp_round *round, const gp_output *out) {
    if (!out->by->then_inverse || out->refused) {
        return;
    }
    const size_t i = gp_sequence_match(out->sequence, out->first, out->count, out->n_back);
    /* A wrong point inverts to a wrong N, and is then the fault to name. */
    if (i < out->count && gp_agrees_with_scalar(round, out, i + 1)) {
        const gp_fault fault = {
            .kind = GP_WRONG_N,
            .function = {GP_INVERSE, out->wide, GP_BATCH},
            .cpu = out->inverse_cpu,
            .n = gp_sequence_at(out->sequence, out->first + i),
            .expected = {gp_get(out->x, out->wide, i), gp_get(out->y, out->wide, i)},
            .actual = {out->n_back[i]}};
        gp_report(round, out, out->first + i, fault);
    }
}
