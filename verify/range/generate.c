#include "verify/range/generate.h"
#include "verify/contract/fixed_cases.h"
#include "verify/contract/output.h"
#include "verify/range/compare.h"

enum { RANDOM_CASES = 6 * GP_CALLS, RANDOM_POINTS = 140 };

static gp_fault call_kernel(const gp_output *out, gp_workload workload, const gp_batch *batch,
                            void *end, int *cpu) {
    gp_set_canaries(end);
    const gp_function function = {workload, out->wide, GP_BATCH};
    const bool made_for_it = out->by->maker && workload != GP_INVERSE;
    const graypath_status status =
        gp_call(made_for_it ? out->by->maker : out->subject, function, batch, cpu);
    if (status == GRAYPATH_OK && gp_canaries_live(end)) {
        return (gp_fault){.kind = GP_NO_FAULT};
    }
    gp_fault fault =
        gp_status_fault(function, gp_sequence_at(out->sequence, out->first), GRAYPATH_OK, status);
    fault.kind = fault.kind ? fault.kind : GP_STRAY_WRITE;
    fault.cpu = *cpu;
    return fault;
}

void gp_fill_input(const gp_output *out) {
    if (out->by->workload == GP_ARRAY) {
        gp_sequence_fill(out->sequence, out->first, out->count, out->n);
    }
}

void gp_generate(gp_round *round, gp_output *out) {
    const gp_batch batch = {.first = out->first,
                            .count = out->count,
                            .in = {out->n},
                            .out = {out->x, out->y},
                            .wide = out->wide};
    const gp_fault fault = call_kernel(out, out->by->workload, &batch,
                                       gp_at(out->y, out->wide, out->count), &out->cpu);
    if (fault.kind) {
        gp_report(round, out, out->first, fault);
    }
}

void gp_invert(gp_round *round, gp_output *out) {
    /* After a fault, the points may be wrong; and a plug-in is promised points that fit. */
    out->refused = out->subject->table && !gp_is_needed(round, out->piece + 1);
    if (!out->by->then_inverse || out->refused) {
        return;
    }
    const gp_batch batch = {
        .count = out->count, .in = {out->x, out->y}, .out = {out->n_back}, .wide = out->wide};
    const gp_fault fault =
        call_kernel(out, GP_INVERSE, &batch, out->n_back + out->count, &out->inverse_cpu);
    if (!fault.kind) {
        return;
    }
    /* A wrong point may be refused rightly, and is then the fault to name. */
    for (size_t i = 0; i < out->pieces; i++) {
        const gp_output piece = gp_piece_of(round, out, i);
        if (!gp_agrees_with_scalar(round, &piece, piece.count)) {
            out->refused = true;
            return;
        }
    }
    gp_report(round, out, out->first, fault);
}

void gp_check_edges(gp_round *round, const gp_output *piece, gp_checker *checker) {
    const gp_pass *by = piece->by;
    /* After a fault in the piece itself, they could only hide it with a crash. */
    if (!round->sampled[piece->piece] || by->kernel == 0 ||
        !gp_is_needed(round, piece->piece + 1)) {
        return;
    }
    gp_random random = {round->part.first_piece + piece->piece};
    gp_fault fault = gp_check_random_cases(checker, by->alone, &random,
                                           by->scattered ? RANDOM_CASES : 0, RANDOM_POINTS);
    if (!fault.kind && by->edge_workloads && piece->first == round->shard.first) {
        fault = gp_check_edge_cases(checker, by->alone, by->edge_workloads);
    }
    if (fault.kind) { /* at the last index, so that a fault in the piece itself comes first */
        const gp_output alone = {
            .by = by, .call_first = piece->first, .call_last = piece->first + (piece->count - 1)};
        gp_report(round, &alone, alone.call_last, fault);
    }
}
