/* One round of a cross-check: its passes, and what they have found so far.
 *
 * A pass runs one kernel's range or array call over the pieces of the round. The first pass leaves
 * each piece's hash and is held to `scalar` on the sample; later passes must give the same hashes.
 * Where two differ, `scalar` says which is wrong.
 *
 * A round's N are all consecutive or all scattered. A scattered pass has one width and takes every
 * second piece, so a kernel has two of them, and the first kernel's are both first.
 *
 * A plug-in has a pass for each width too, and is never first. Its 64-bit calls also take the
 * pieces that fit 32 bits, which in radix 2 are all there are. */
#ifndef GP_ROUND_H
#define GP_ROUND_H

#include "verify/range/job.h"
#include "verify/sequence.h"

#include <stdatomic.h>

typedef struct {
    int kernel;
    gp_workload workload;
    bool then_inverse;
    bool is_first;
    unsigned edge_workloads; /* whose edge cases it runs at the start of the shard */
    bool scattered;
    bool wide; /* if scattered or a plug-in's; else a piece is as wide as its N need */
    const gp_subject *alone;  /* runs on the calling thread */
    const gp_subject *maker;  /* if not null, it makes the points for the inverse of `alone` */
    const gp_subject *shared; /* shares a call among all threads; null for a serial kernel */
    uint64_t shared_points;   /* of this round */
} gp_pass;

typedef struct {
    gp_pass at[2 * GP_MAX_KERNELS + 4 * GP_MAX_PLUGINS];
    size_t count;
} gp_pass_list;

#define GP_NO_PIECE SIZE_MAX

/* Pieces are numbered from the start of `part`. */
typedef struct {
    const gp_plan *plan;
    int threads;
    gp_span shard, part;
    gp_u128 *hashes;
    int16_t *cpus; /* where the first pass ran each piece */
    bool *sampled;
    gp_mismatch mismatch;      /* the one with the least index */
    atomic_size_t last_needed; /* later pieces cannot hold the first mismatch */
    atomic_size_t suspect;     /* the first piece that the first pass is known to have got wrong */
} gp_round;

/* The buffers of one call of a kernel, or of one piece of that call. */
typedef struct {
    const gp_pass *by;
    const gp_subject *subject;
    size_t piece, pieces;
    uint64_t first; /* the index of its first point */
    size_t count;
    uint64_t call_first, call_last; /* the indices that the whole call spans */
    gp_sequence sequence;
    bool wide;
    uint64_t *n; /* an array's input */
    void *x, *y;
    uint64_t *n_back;     /* the inverse's output */
    bool refused;         /* the inverse left no output, since a point was wrong */
    int cpu, inverse_cpu; /* where the calls ran, or GP_NO_CPU */
} gp_output;

GP_INLINE size_t gp_pass_stride(const gp_pass *by) {
    return by->scattered ? 2 : 1;
}

/* The first piece from `piece` on that the pass takes. */
GP_INLINE size_t gp_next_piece(const gp_round *round, const gp_pass *by, size_t piece) {
    return piece + (by->scattered && (round->part.first_piece + piece) % 2 != by->wide);
}

GP_INLINE bool gp_has_one_width(const gp_pass *by) {
    return by->scattered || by->kernel >= GP_MAX_KERNELS;
}

/* False if the pass has only 32-bit calls, and the piece's N need more. */
GP_INLINE bool gp_piece_fits(const gp_round *round, const gp_pass *by, size_t piece) {
    return by->kernel < GP_MAX_KERNELS || by->scattered || by->wide ||
           gp_subspan(round->part, piece, 1).last <= round->plan->n_max32;
}

void gp_begin_round(gp_round *round, gp_span part);

/* Any thread may call these. The fault is at `index`. */
void gp_report(gp_round *round, const gp_output *out, uint64_t index, gp_fault fault);
void gp_suspect_first_pass(gp_round *round, size_t piece);

GP_INLINE bool gp_is_needed(gp_round *round, size_t piece) {
    return piece <= atomic_load_explicit(&round->last_needed, memory_order_relaxed);
}

/* Sets the coverage of a round in which every pass gave the same hashes. */
void gp_tally_round(const gp_round *round, const gp_pass_list *passes, gp_tally *tally);

#endif
