/* A pass runs one kernel's range or array call over the pieces of a round. The first pass leaves
 * each piece's hash and is held to `scalar` on the sample; later passes must give the same hashes.
 * Where two differ, `scalar` says which is wrong.
 *
 * A buffer is spoiled before each pass, and within a pass holds the points of other N, so output
 * that a kernel leaves unwritten is wrong output. */
#include "verify/checker.h"
#include "kernels/path.h"
#include "verify/call.h"
#include "verify/sample.h"
#include "verify/trial.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* A threaded kernel gets this many pieces in a call, to have something to share out. */
enum { THREADED_PIECES = 128, CANARY_BYTES = 64, SPOILED = 0xA5, NO_PIECE = GP_MAX_ROUND };

typedef struct {
    int kernel;
    gp_workload workload;
    bool then_inverse;
} pass;

typedef struct {
    uint64_t *n;  /* the array's input, or the inverse's output */
    void *points; /* all X, then all Y, then canaries */
    size_t capacity;
} buffers;

struct gp_checker {
    gp_job job;
    gp_span shard;
    int threads;
    graypath *paths[GP_MAX_KERNELS];
    const gp_plan *plan;
    pass passes[2 * GP_MAX_KERNELS];
    size_t pass_count;
    buffers *own;   /* one for each thread */
    buffers shared; /* for a threaded kernel */

    /* The round under way. Pieces are numbered from its start. */
    gp_span part;
    gp_tally *tally;
    gp_u128 *hashes;
    bool *sampled;
    size_t last_needed; /* later pieces cannot hold the first wrong N */
    size_t suspect;     /* the first piece that the first pass is known to have got wrong */
};

/* The points of one call of a kernel. */
typedef struct {
    const pass *by;
    uint64_t first;
    size_t count;
    bool wide;
    void *x, *y;
} output;

static void lower(size_t *limit, size_t piece) {
#pragma omp critical(gp_checker_limits)
    if (piece < *limit) {
#pragma omp atomic write
        *limit = piece;
    }
}

static bool is_needed(gp_checker *checker, size_t piece) {
    size_t last;
#pragma omp atomic read
    last = checker->last_needed;
    return piece <= last;
}

static void report(gp_checker *checker, const output *out, gp_fault fault) {
    fault.wide = out->wide;
    const gp_mismatch found = {fault,      out->by->kernel,  0, out->first,
                               out->count, checker->threads, ""};
#pragma omp critical(gp_checker_mismatch)
    gp_keep_earlier(&checker->tally->mismatch, &found);
    lower(&checker->last_needed, (size_t)(fault.n / GP_PIECE - checker->part.first_piece));
}

/* Holds the points of `span`, which lie within the output, to `scalar`. */
static bool agrees_with_scalar(gp_checker *checker, const output *out, gp_span span) {
    for (size_t i = (size_t)(span.first - out->first); i <= span.last - out->first; i++) {
        gp_fault fault = {GP_WRONG_POINT, out->by->workload, .n = out->first + i,
                          .actual = {gp_get(out->x, out->wide, i), gp_get(out->y, out->wide, i)}};
        gp_scalar.to_xy(checker->plan, fault.n, &fault.expected[0], &fault.expected[1]);
        if (fault.actual[0] != fault.expected[0] || fault.actual[1] != fault.expected[1]) {
            report(checker, out, fault);
            return false;
        }
    }
    return true;
}

static void set_canaries(void *after) {
    memset(after, SPOILED, CANARY_BYTES);
}

static void call_kernel(gp_checker *checker, const output *out, gp_workload workload,
                        const gp_batch *batch, unsigned char *canaries) {
    set_canaries(canaries);
    const graypath_status status = gp_call(checker->paths[out->by->kernel], workload, batch);
    unsigned char untouched[CANARY_BYTES];
    set_canaries(untouched);
    if (status != GRAYPATH_OK) {
        report(checker, out,
               (gp_fault){GP_WRONG_STATUS, workload, .n = out->first, .actual = {status}});
    } else if (memcmp(canaries, untouched, CANARY_BYTES) != 0) {
        report(checker, out, (gp_fault){GP_STRAY_WRITE, workload, .n = out->first});
    }
}

static output generate(gp_checker *checker, const pass *by, gp_span span, const buffers *in) {
    output out = {by,
                  span.first,
                  (size_t)(span.last - span.first + 1),
                  span.last > checker->plan->n_max32,
                  in->points,
                  NULL};
    out.y = gp_at(out.x, out.wide, out.count);
    if (by->workload == GP_ARRAY) {
        uint64_t *n = in->n;
        for (size_t i = 0; i < out.count; i++) {
            n[i] = out.first + i;
        }
    }
    const gp_batch batch = {out.first, out.count, {in->n}, {out.x, out.y}, .wide = out.wide};
    call_kernel(checker, &out, by->workload, &batch, gp_at(out.y, out.wide, out.count));
    return out;
}

static void check_inverse(gp_checker *checker, const output *out, const buffers *in) {
    const uint64_t *n = in->n;
    const uint64_t first = out->first;
    const gp_batch batch = {0, out->count, {out->x, out->y}, {in->n}, .wide = out->wide};
    call_kernel(checker, out, GP_INVERSE, &batch, (unsigned char *)(in->n + out->count));
    uint64_t differences = 0;
    for (size_t i = 0; i < out->count; i++) {
        differences |= n[i] ^ (first + i);
    }
    for (size_t i = 0; differences; i++) {
        if (n[i] != first + i) {
            /* A wrong point inverts to a wrong N, and is then the fault to name. */
            if (agrees_with_scalar(checker, out, (gp_span){first, first + i, 0, 1})) {
                report(checker, out,
                       (gp_fault){
                           GP_WRONG_N, GP_INVERSE, .n = first + i,
                           .expected = {gp_get(out->x, out->wide, i), gp_get(out->y, out->wide, i)},
                           .actual = {n[i]}});
            }
            return;
        }
    }
}

/* `points` is the piece of the output, laid out for hashing. */
static void check_piece(gp_checker *checker, const output *out, size_t piece, const void *points) {
    const gp_span span = gp_subspan(checker->part, piece, 1);
    const gp_u128 hash =
        gp_hash_piece(span.first, (size_t)(span.last - span.first + 1), out->wide, points);
    if (out->by == checker->passes) {
        checker->hashes[piece] = hash;
        if (checker->sampled[piece]) {
            agrees_with_scalar(checker, out, span);
        }
    } else if (!gp_equal(hash, checker->hashes[piece]) && agrees_with_scalar(checker, out, span)) {
        lower(&checker->suspect, piece);
        lower(&checker->last_needed, piece);
    }
}

static void spoil(const buffers *in, uint64_t pieces) {
    const size_t points = (size_t)gp_min(in->capacity, pieces * GP_PIECE);
    memset(in->n, SPOILED, points * sizeof(uint64_t));
    memset(in->points, SPOILED, 2 * points * sizeof(uint64_t));
}

static int pieces_per_claim(const gp_checker *checker) {
    return (int)gp_min(checker->part.pieces / (16 * (uint64_t)checker->threads) + 1, 256);
}

static void serial_pass(gp_checker *checker, const pass *by) {
    const size_t pieces = (size_t)checker->part.pieces;
#pragma omp parallel num_threads(checker->threads)
    {
        const buffers *in = &checker->own[omp_get_thread_num()];
        spoil(in, 1);
#pragma omp for schedule(dynamic, pieces_per_claim(checker))
        for (size_t piece = 0; piece < pieces; piece++) {
            if (is_needed(checker, piece)) {
                const output out = generate(checker, by, gp_subspan(checker->part, piece, 1), in);
                check_piece(checker, &out, piece, in->points);
                if (by->then_inverse) {
                    check_inverse(checker, &out, in);
                }
            }
        }
    }
}

/* The pieces from `piece` on that go into one threaded call; they share a width. */
static gp_span threaded_span(const gp_checker *checker, size_t piece) {
    const uint64_t n_max32 = checker->plan->n_max32;
    const gp_span most =
        gp_subspan(checker->part, piece, gp_min(THREADED_PIECES, checker->part.pieces - piece));
    if (most.last > n_max32 && gp_subspan(most, 0, 1).last <= n_max32) {
        return gp_subspan(most, 0, (n_max32 + 1) / GP_PIECE - most.first_piece);
    }
    return most;
}

static void threaded_pass(gp_checker *checker, const pass *by) {
    spoil(&checker->shared, checker->part.pieces);
    for (size_t piece = 0; piece < checker->part.pieces && is_needed(checker, piece);) {
        const gp_span span = threaded_span(checker, piece);
        const output out = generate(checker, by, span, &checker->shared);
#pragma omp parallel for schedule(static) num_threads(checker->threads)
        for (size_t i = 0; i < (size_t)span.pieces; i++) {
            const gp_span one = gp_subspan(span, i, 1);
            const size_t offset = (size_t)(one.first - span.first);
            const size_t bytes = (size_t)(one.last - one.first + 1) * gp_coordinate_size(out.wide);
            char *points = checker->own[omp_get_thread_num()].points;
            memcpy(points, gp_at(out.x, out.wide, offset), bytes);
            memcpy(points + bytes, gp_at(out.y, out.wide, offset), bytes);
            check_piece(checker, &out, piece + i, points);
        }
        if (by->then_inverse) {
            check_inverse(checker, &out, &checker->shared);
        }
        piece += (size_t)span.pieces;
    }
}

static bool is_threaded(const pass *by) {
    return gp_kernel_at((size_t)by->kernel)->threaded;
}

/* Holds one piece to `scalar` on every thread, to find a fault that only one of them has. */
static void audit(gp_checker *checker, const pass *by, size_t piece) {
    const gp_span span = gp_subspan(checker->part, piece, 1);
#pragma omp parallel num_threads(is_threaded(by) ? 1 : checker->threads)
    {
        const buffers *in = &checker->own[omp_get_thread_num()];
        spoil(in, 1);
        const output out = generate(checker, by, span, in);
        if (agrees_with_scalar(checker, &out, span) && by->then_inverse) {
            check_inverse(checker, &out, in);
        }
    }
}

static void run_pass(gp_checker *checker, const pass *by) {
    if (is_threaded(by)) {
        threaded_pass(checker, by);
    } else {
        serial_pass(checker, by);
    }
}

/* The first pass's output is gone by the time that its hash proves wrong, so it runs again. */
static void question_first_pass(gp_checker *checker) {
    const gp_span span = gp_subspan(checker->part, checker->suspect, 1);
    const gp_fault *found = &checker->tally->mismatch.fault;
    checker->sampled[checker->suspect] = true;
    run_pass(checker, checker->passes);
    audit(checker, checker->passes, checker->suspect);
    if (!found->kind || found->n > span.last) {
        const output out = {checker->passes, span.first, (size_t)(span.last - span.first + 1),
                            .wide = span.last > checker->plan->n_max32};
        report(checker, &out, (gp_fault){GP_UNREPEATABLE, out.by->workload, .n = span.first});
    }
}

static void count_coverage(const gp_checker *checker, gp_tally *tally) {
    tally->total.points = gp_span_points(checker->part);
    for (size_t piece = 0; piece < checker->part.pieces; piece++) {
        const gp_u128 hash = checker->hashes[piece];
        tally->total.digest = gp_add(tally->total.digest, hash);
        if (checker->sampled[piece]) {
            const gp_u128 points = gp_span_points(gp_subspan(checker->part, piece, 1));
            gp_add_coverage(&tally->rows[0][GP_RANGE], (gp_coverage){points, hash});
        }
    }
    /* Every pass gave these hashes, piece for piece. */
    for (const pass *by = checker->passes; by < checker->passes + checker->pass_count; by++) {
        tally->rows[by->kernel][by->workload] = tally->total;
        if (by->then_inverse) {
            tally->rows[by->kernel][GP_INVERSE] = tally->total;
        }
    }
}

void gp_check(gp_checker *checker, gp_span part, gp_tally *tally) {
    memset(tally, 0, sizeof *tally);
    if (part.pieces == 0) {
        return;
    }
    checker->part = part;
    checker->tally = tally;
    checker->last_needed = checker->suspect = NO_PIECE;
    if (checker->passes[0].kernel == 0) {
        memset(checker->sampled, 0, (size_t)part.pieces * sizeof(bool));
    } else {
        gp_mark_sample(checker->plan, checker->shard, part, checker->sampled);
    }
    for (const pass *by = checker->passes; by < checker->passes + checker->pass_count; by++) {
        if (part.first_piece == checker->shard.first_piece && by->kernel != 0) {
            audit(checker, by, 0);
        }
        run_pass(checker, by);
    }
    if (checker->suspect != NO_PIECE) {
        question_first_pass(checker);
    }
    if (!tally->mismatch.fault.kind) {
        count_coverage(checker, tally);
    }
}

static bool allocate(buffers *in, size_t pieces) {
    const size_t bytes = pieces * GP_PIECE * sizeof(uint64_t);
    *in = (buffers){aligned_alloc(GP_CACHE_LINE, bytes + CANARY_BYTES),
                    aligned_alloc(GP_CACHE_LINE, 2 * bytes + CANARY_BYTES), pieces * GP_PIECE};
    return in->n && in->points;
}

static bool add_kernel(gp_checker *checker, int kernel, gp_error *error) {
    const unsigned workloads = checker->job.workloads;
    graypath *path = gp_open_path(checker->job.path, gp_kernel_at((size_t)kernel)->name,
                                  checker->threads, error);
    if (!path) {
        return false;
    }
    gp_force_threads(path);
    checker->paths[kernel] = path;
    checker->plan = &path->plan;
    if (workloads & (1 << GP_RANGE | 1 << GP_INVERSE)) {
        checker->passes[checker->pass_count++] =
            (pass){kernel, GP_RANGE, workloads >> GP_INVERSE & 1};
    }
    if (workloads & 1 << GP_ARRAY) {
        checker->passes[checker->pass_count++] = (pass){kernel, GP_ARRAY, false};
    }
    return true;
}

static bool prepare(gp_checker *checker, gp_error *error) {
    const gp_job *job = &checker->job;
    unsigned kernels = job->kernels ? job->kernels : gp_available_kernels(job->path.radix);
    /* `scalar` is row 0. It takes every point if asked to, or if no other kernel would. */
    kernels = job->full || kernels == 1 ? kernels | 1 : kernels & ~1U;
    for (int kernel = 0; kernel < GP_MAX_KERNELS; kernel++) {
        if (kernels >> kernel & 1 && !add_kernel(checker, kernel, error)) {
            return false;
        }
    }
    checker->hashes = malloc(GP_MAX_ROUND * sizeof *checker->hashes);
    checker->sampled = malloc(GP_MAX_ROUND * sizeof *checker->sampled);
    checker->own = calloc((size_t)checker->threads, sizeof *checker->own);
    bool enough = checker->hashes && checker->sampled && checker->own &&
                  allocate(&checker->shared, THREADED_PIECES);
    for (int i = 0; enough && i < checker->threads; i++) {
        enough = allocate(&checker->own[i], 1);
    }
    return enough || gp_fail(error, "out of memory");
}

int gp_threads_or_default(int threads) {
    return threads > 0 ? threads
                       : (int)gp_min((uint64_t)omp_get_max_threads(), GRAYPATH_MAX_THREADS);
}

gp_checker *gp_checker_new(const gp_job *job, int threads, gp_error *error) {
    gp_checker *checker = calloc(1, sizeof *checker);
    if (!checker) {
        gp_fail(error, "out of memory");
        return NULL;
    }
    checker->job = *job;
    checker->shard = gp_shard_span(job);
    checker->threads = gp_threads_or_default(threads);
    if (!prepare(checker, error)) {
        gp_checker_free(checker);
        return NULL;
    }
    return checker;
}

void gp_checker_free(gp_checker *checker) {
    if (!checker) {
        return;
    }
    for (int i = 0; checker->own && i < checker->threads; i++) {
        free(checker->own[i].n);
        free(checker->own[i].points);
    }
    for (int kernel = 0; kernel < GP_MAX_KERNELS; kernel++) {
        graypath_free(checker->paths[kernel]);
    }
    free(checker->shared.n);
    free(checker->shared.points);
    free(checker->own);
    free(checker->sampled);
    free(checker->hashes);
    free(checker);
}
