#include "verify/range/round.h"

static void lower(atomic_size_t *limit, size_t piece) {
    size_t seen = atomic_load(limit);
    while (piece < seen && !atomic_compare_exchange_weak(limit, &seen, piece)) {
    }
}

void gp_begin_round(gp_round *round, gp_span part) {
    round->part = part;
    round->mismatch = (gp_mismatch){0};
    round->last_needed = GP_NO_PIECE;
    round->suspect = GP_NO_PIECE;
}

void gp_report(gp_round *round, const gp_output *out, uint64_t index, gp_fault fault) {
    fault.scattered = out->by->scattered;
    const gp_mismatch found = {.fault = fault,
                               .index = index,
                               .kernel = out->by->kernel,
                               .start = out->call_first,
                               .count = out->call_last - out->call_first + 1,
                               .threads = round->threads};
#pragma omp critical(gp_round_mismatch)
    gp_keep_earlier(&round->mismatch, &found);
    lower(&round->last_needed, (size_t)(index / GP_PIECE - round->part.first_piece));
}

void gp_suspect_first_pass(gp_round *round, size_t piece) {
    lower(&round->suspect, piece);
    lower(&round->last_needed, piece);
}

/* A plug-in's 64-bit pass follows its 32-bit one, and of consecutive N covers all that that did. */
static void tally_plugin(const gp_round *round, const gp_pass *by, gp_tally *tally) {
    gp_coverage taken = {0};
    for (size_t piece = gp_next_piece(round, by, 0);
         piece < round->part.pieces && gp_piece_fits(round, by, piece);
         piece += gp_pass_stride(by)) {
        gp_add_coverage(&taken,
                        (gp_coverage){.points = gp_span_points(gp_subspan(round->part, piece, 1)),
                                      .digest = round->hashes[piece]});
    }
    if (by->scattered) {
        gp_add_coverage(&tally->scatter_rows[by->kernel], taken);
        return;
    }
    if (!by->maker) {
        tally->rows[by->kernel][by->workload] = taken;
    }
    if (by->then_inverse) {
        tally->rows[by->kernel][GP_INVERSE] = taken;
    }
}

void gp_tally_round(const gp_round *round, const gp_pass_list *passes, gp_tally *tally) {
    gp_coverage whole = {.points = gp_span_points(round->part)};
    gp_coverage sample = {0};
    for (size_t piece = 0; piece < round->part.pieces; piece++) {
        const gp_u128 hash = round->hashes[piece];
        whole.digest = gp_add(whole.digest, hash);
        if (round->sampled[piece] && passes->at->kernel != 0) {
            const gp_u128 points = gp_span_points(gp_subspan(round->part, piece, 1));
            gp_add_coverage(&sample, (gp_coverage){.points = points, .digest = hash});
        }
    }
    if (passes->at->scattered) {
        tally->scatter_total = whole;
        tally->scatter_rows[0] = sample;
    } else {
        tally->total = whole;
        tally->rows[0][GP_RANGE] = sample;
    }
    for (const gp_pass *by = passes->at; by < passes->at + passes->count; by++) {
        if (by->kernel >= GP_MAX_KERNELS) {
            tally_plugin(round, by, tally);
            continue;
        }
        gp_coverage *row = by->scattered ? &tally->scatter_rows[by->kernel]
                                         : &tally->rows[by->kernel][by->workload];
        row->points = whole.points;
        row->digest = whole.digest;
        row->has_shared = gp_is_threaded(by->kernel);
        row->shared.low += by->shared_points; /* scatter has a pass for each width */
        if (by->then_inverse && !by->scattered) {
            tally->rows[by->kernel][GP_INVERSE] = *row;
        }
    }
}
