/* Where a call's pieces lie in its buffers. */
#ifndef GP_OUTPUT_H
#define GP_OUTPUT_H

#include "verify/buffers.h"
#include "verify/range/round.h"

/* A call over `pieces` of the pass's pieces from `piece` on, which must share a width, on one of
 * the pass's subjects. */
GP_INLINE gp_output gp_lay_out(const gp_round *round, const gp_pass *by, const gp_subject *subject,
                               size_t piece, size_t pieces, const gp_buffers *buffers) {
    const size_t skipped = (pieces - 1) * (gp_pass_stride(by) - 1);
    const gp_span span = gp_subspan(round->part, piece, pieces + skipped);
    const size_t count = (size_t)(span.last - span.first + 1) - skipped * GP_PIECE;
    const bool wide = gp_has_one_width(by) ? by->wide : span.last > round->plan->n_max32;
    return (gp_output){
        .by = by,
        .subject = subject,
        .piece = piece,
        .pieces = pieces,
        .first = span.first,
        .count = count,
        .call_first = span.first,
        .call_last = span.last,
        .sequence = by->scattered ? gp_scattered(round->plan, wide) : (gp_sequence){0},
        .wide = wide,
        .n = buffers->n,
        .x = buffers->points,
        .y = gp_at(buffers->points, wide, count),
        .n_back = buffers->n_back,
        .cpu = GP_NO_CPU,
        .inverse_cpu = GP_NO_CPU,
    };
}

/* Piece `i` of the call. */
GP_INLINE gp_output gp_piece_of(const gp_round *round, const gp_output *call, size_t i) {
    gp_output out = *call;
    out.piece += i * gp_pass_stride(call->by);
    out.pieces = 1;
    const gp_span span = gp_subspan(round->part, out.piece, 1);
    const size_t offset = i > 0 ? i * GP_PIECE - (size_t)(call->first % GP_PIECE) : 0;
    out.first = span.first;
    out.count = (size_t)(span.last - span.first + 1);
    out.n += offset;
    out.x = gp_at(out.x, out.wide, offset);
    out.y = gp_at(out.y, out.wide, offset);
    out.n_back += offset;
    return out;
}

#endif
