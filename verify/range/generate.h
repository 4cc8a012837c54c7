/* Making a kernel's calls for a pass. They report a wrong status or a write past the end. */
#ifndef GP_GENERATE_H
#define GP_GENERATE_H

#include "verify/contract/checker.h"
#include "verify/range/output.h"

/* Writes the N of one piece, if the pass's call takes any. */
void gp_fill_input(const gp_output *out);

/* Runs the pass's range or array call. */
void gp_generate(gp_round *round, gp_output *out);

/* Lays one piece out, and does both of those. */
GP_INLINE gp_output gp_generate_piece(gp_round *round, const gp_pass *by, const gp_subject *subject,
                                      size_t piece, const gp_buffers *buffers) {
    gp_output out = gp_lay_out(round, by, subject, piece, 1, buffers);
    gp_fill_input(&out);
    gp_generate(round, &out);
    return out;
}

/* Runs the inverse of the output, if the pass includes it. */
void gp_invert(gp_round *round, gp_output *out);

/* A piece is hardly ever short, or at the end of what fits. So the shard's first adds the edge
 * cases of the fixed list, and each sampled piece of scatter some short random ones. */
void gp_check_edges(gp_round *round, const gp_output *piece, gp_checker *checker);

#endif
