/* On busy cores every barrier can cost a time slice, so threads meet as seldom as they can: each
 * claims some pieces and takes them through all the passes. A threaded kernel does the same
 * with the pieces that it does not share.
 *
 * A buffer is spoiled whenever it turns to another pass, and within a pass holds the points of
 * other N, so output that a kernel leaves unwritten is wrong output. */
#include "verify/range/passes.h"
#include "support/cpus.h"
#include "verify/contract/fixed_cases.h"
#include "verify/contract/output.h"
#include "verify/range/compare.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CLAIMED = 256, CLAIMS_PER_THREAD = 16 };

bool gp_pass_runner_init(gp_pass_runner *runner, int threads, gp_error *error) {
    *runner =
        (gp_pass_runner){.threads = threads, .own = calloc((size_t)threads, sizeof *runner->own)};
    runner->pins = threads > 1 && threads == gp_count_cpus(gp_allowed_cpus()) &&
                   omp_get_proc_bind() == omp_proc_bind_false;
    bool enough =
        runner->own && gp_buffers_init(&runner->shared, threads > 1 ? GP_SHARED_PIECES : 1);
    for (int i = 0; enough && i < threads; i++) {
        enough = gp_buffers_init(&runner->own[i].buffers, 1) &&
                 gp_checker_init(&runner->own[i].checker, GP_EDGE_CASE_POINTS, error);
    }
    return enough || gp_fail(error, "out of memory");
}

void gp_pass_runner_release(gp_pass_runner *runner) {
    for (int i = 0; runner->own && i < runner->threads; i++) {
        gp_buffers_release(&runner->own[i].buffers);
        gp_checker_release(&runner->own[i].checker);
    }
    gp_buffers_release(&runner->shared);
    free(runner->own);
}

/* The calling thread's own. On busy cores two threads may come to share a CPU, and one then spins
 * away its time slice at every barrier; so where each can have a CPU, it keeps to that. */
static gp_pass_thread *settle(const gp_pass_runner *runner) {
    static _Thread_local bool pinned; /* OpenMP replaces threads after a smaller team */
    if (runner->pins && !pinned) {
        int cpu = -1;
        for (int i = 0; i <= omp_get_thread_num(); i++) {
            cpu = gp_next_cpu(gp_allowed_cpus(), cpu + 1);
        }
        gp_pin_thread(cpu);
        pinned = true;
    }
    return &runner->own[omp_get_thread_num()];
}

/* How many pieces in a row the pass shares, from this one on. */
static size_t shared_pieces(const gp_round *round, const gp_pass *by, size_t piece) {
    const size_t place =
        (size_t)((round->part.first_piece + piece - round->shard.first_piece) % GP_SHARING_PERIOD);
    return by->shared && place < GP_SHARED_PIECES ? GP_SHARED_PIECES - place : 0;
}

static void run_claim(gp_round *round, const gp_pass *by, size_t from, size_t to,
                      gp_pass_thread *own) {
    gp_spoil(&own->buffers);
    for (size_t piece = gp_next_piece(round, by, from); piece < to && gp_is_needed(round, piece);
         piece += gp_pass_stride(by)) {
        if (!shared_pieces(round, by, piece) && gp_piece_fits(round, by, piece)) {
            gp_output out = gp_generate_piece(round, by, by->alone, piece, &own->buffers);
            gp_compare_piece(round, &out, out.x);
            gp_invert(round, &out);
            gp_compare_inverse(round, &out);
            gp_check_edges(round, &out, &own->checker);
        }
    }
}

/* Takes the pieces through the passes, each thread by itself. */
static void run_apart(const gp_pass_runner *runner, gp_round *round, const gp_pass *passes,
                      size_t count) {
    const size_t pieces = (size_t)round->part.pieces;
    const size_t claims = runner->threads > 1 ? CLAIMS_PER_THREAD * (size_t)runner->threads : 1;
    const size_t claim = gp_min_size(pieces / claims + 1, MOST_CLAIMED);
#pragma omp parallel for schedule(dynamic) num_threads(runner->threads)
    for (size_t first = 0; first < pieces; first += claim) {
        for (size_t i = 0; i < count; i++) {
            run_claim(round, &passes[i], first, gp_min_size(first + claim, pieces), settle(runner));
        }
    }
}

/* How many of the pass's pieces, from `piece` on, go into one shared call; they share a width. */
static size_t pieces_of_call(const gp_round *round, const gp_pass *by, size_t piece) {
    const size_t span =
        gp_min_size(shared_pieces(round, by, piece), (size_t)round->part.pieces - piece);
    const size_t pieces = (span - 1) / gp_pass_stride(by) + 1;
    const uint64_t n_max32 = round->plan->n_max32;
    const gp_span most = gp_subspan(round->part, piece, pieces);
    if (!by->scattered && most.last > n_max32 && gp_subspan(most, 0, 1).last <= n_max32) {
        return (size_t)((n_max32 + 1) / GP_PIECE - most.first_piece);
    }
    return pieces;
}

/* The static schedule gives each thread nearly the pieces that the kernel gives it. */
static void run_shared_call(const gp_pass_runner *runner, gp_round *round, gp_output *call) {
#pragma omp parallel for schedule(static) num_threads(runner->threads)
    for (size_t i = 0; i < call->pieces; i++) {
        const gp_output out = gp_piece_of(round, call, i);
        const gp_batch points = {.out = {out.x, out.y}, .wide = out.wide};
        gp_spoil_output(GP_RANGE, &points, 0, out.count);
        if (out.by->workload == GP_RANGE) { /* an array's N will lie there */
            gp_spoil_output(GP_INVERSE, &(gp_batch){.out = {out.n_back}}, 0, out.count);
        }
        gp_fill_input(&out);
    }
    gp_generate(round, call);
    gp_invert(round, call);
#pragma omp parallel for schedule(static) num_threads(runner->threads)
    for (size_t i = 0; i < call->pieces; i++) {
        gp_pass_thread *own = settle(runner);
        const gp_output out = gp_piece_of(round, call, i);
        const size_t bytes = out.count * gp_coordinate_size(out.wide);
        memcpy(own->buffers.points, out.x, bytes);
        memcpy((char *)own->buffers.points + bytes, out.y, bytes);
        gp_compare_piece(round, &out, own->buffers.points);
        gp_compare_inverse(round, &out);
        gp_check_edges(round, &out, &own->checker);
    }
}

static void run_shared(const gp_pass_runner *runner, gp_round *round, gp_pass *by) {
    by->shared_points = 0;
    for (size_t piece = gp_next_piece(round, by, 0), pieces;
         by->shared && piece < round->part.pieces && gp_is_needed(round, piece);
         piece += pieces * gp_pass_stride(by)) {
        pieces = 1;
        if (shared_pieces(round, by, piece)) {
            pieces = pieces_of_call(round, by, piece);
            gp_output call = gp_lay_out(round, by, by->shared, piece, pieces, &runner->shared);
            run_shared_call(runner, round, &call);
            by->shared_points += call.count >= GP_FORCED_THREADS_FROM ? call.count : 0;
        }
    }
}

void gp_run_passes(gp_pass_runner *runner, gp_round *round, gp_pass *passes, size_t count) {
    size_t done = 0;
    for (; done < count && passes[done].shared; done++) { /* the first pass leaves the hashes */
        run_shared(runner, round, &passes[done]);
    }
    run_apart(runner, round, passes, count);
    for (; done < count; done++) {
        run_shared(runner, round, &passes[done]);
    }
}

static gp_u128 hash_by_scalar(const gp_round *round, const gp_pass *by, size_t piece,
                              const gp_buffers *own) {
    const gp_output out = gp_lay_out(round, by, by->alone, piece, 1, own);
    gp_sequence_fill(out.sequence, out.first, out.count, out.n);
    const gp_batch batch = {
        .count = out.count, .in = {out.n}, .out = {out.x, out.y}, .wide = out.wide};
    gp_scalar.run[GP_ARRAY](round->plan, &batch);
    return gp_hash_piece(out.first, out.count, out.wide, out.x);
}

static void audit(gp_round *round, const gp_pass *by, size_t piece, gp_u128 right,
                  const gp_buffers *own) {
    gp_spoil(own);
    gp_output out = gp_generate_piece(round, by, by->alone, piece, own);
    if (gp_equal(gp_hash_piece(out.first, out.count, out.wide, out.x), right) ||
        gp_agrees_with_scalar(round, &out, out.count)) {
        gp_invert(round, &out);
        gp_compare_inverse(round, &out);
    }
}

void gp_audit_passes(gp_pass_runner *runner, gp_round *round, const gp_pass *passes, size_t count,
                     size_t piece) {
    gp_u128 right[2] = {{0}}; /* by a pass's `wide` */
    for (const gp_pass *by = passes; by < passes + count && by->is_first; by++) {
        right[by->wide] = hash_by_scalar(round, by, piece, &runner->own->buffers);
    }
#pragma omp parallel num_threads(runner->threads)
    for (const gp_pass *by = passes; by < passes + count; by++) {
        if (by->kernel != 0 && gp_piece_fits(round, by, piece)) {
            audit(round, by, piece, right[by->wide], &settle(runner)->buffers);
        }
    }
}
