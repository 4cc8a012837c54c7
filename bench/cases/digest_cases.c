#include "bench/cases/digest_cases.h"
#include "verify/sequence.h"
#include "verify/subject/repeat.h"

#include <stdio.h>

enum { PIECES = 512, SUBJECTS = 2 };

/* A piece. `scalar` checks each power of the radix, and near N = 0 they come so often that a few
 * rounds would time little else. */
enum { PAST_THE_START = (1 << 20) + 1 };

static const char *apart_name(size_t kernel) {
    static char names[GP_MAX_KERNELS][32];
    snprintf(names[kernel], sizeof names[kernel], "%s-apart", gp_kernel_at(kernel)->name);
    return names[kernel];
}

bool gp_check_case_at(size_t index, gp_path_options path, gp_case_spec *spec) {
    const bool apart = index % SUBJECTS;
    const size_t workload = index / SUBJECTS % GP_VERIFY_WORKLOADS;
    size_t skip = index / SUBJECTS / GP_VERIFY_WORKLOADS;
    for (size_t row = 1; gp_kernel_at(row); row++) {
        const gp_kernel *kernel = gp_kernel_at(row);
        if (!kernel->threaded && !gp_kernel_lack(kernel, path.radix) && skip-- == 0) {
            *spec = (gp_case_spec){.task = (gp_task)(GP_TASK_CHECK_RANGE + workload),
                                   .subject = {.kind = apart ? GP_BY_CHECK_APART : GP_BY_CHECK,
                                               .name = apart ? apart_name(row) : kernel->name,
                                               .kernel = (int)row},
                                   .path = path,
                                   .count = (size_t)PIECES * GP_PIECE};
            return true;
        }
    }
    return false;
}

bool gp_is_apart_of(const gp_case_spec *apart, const gp_case_spec *check) {
    return apart->subject.kind == GP_BY_CHECK_APART && check->subject.kind == GP_BY_CHECK &&
           apart->subject.kernel == check->subject.kernel;
}

/* So long that `scalar` has a thin sample; and 32-bit throughout. */
static gp_job job_of(const gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    const unsigned workload =
        spec->task == GP_TASK_DIGEST ? 1U << GP_RANGE : 1U << (spec->task - GP_TASK_CHECK_RANGE);
    return (gp_job){.path = spec->path,
                    .count = {.low = graypath_n_max32(benchmark->subject.path)},
                    .shard = 1,
                    .shards = 1,
                    .kernels = 1U << gp_kernel_index(benchmark->subject.id.name),
                    .workloads = workload & GP_ALL_WORKLOADS,
                    .scatter = workload >> GP_SCATTER};
}

static void check(gp_case *benchmark) {
    const gp_job job = job_of(benchmark);
    const gp_span shard = gp_shard_span(&job);
    const uint64_t pieces = benchmark->spec.count / GP_PIECE;
    gp_tally tally;
    gp_verify(benchmark->verifier,
              gp_subspan(shard, benchmark->pieces_checked % (shard.pieces - pieces), pieces),
              &tally);
    benchmark->pieces_checked += pieces;
    if (tally.mismatch.fault.kind && !benchmark->wrong) {
        benchmark->wrong = true;
        gp_append_fault(benchmark->error.text, sizeof benchmark->error.text,
                        gp_kernel_at((size_t)tally.mismatch.kernel)->name, &tally.mismatch.fault);
    }
}

bool gp_prepare_check_case(gp_case *benchmark) {
    const gp_subject_spec *by = &benchmark->spec.subject;
    const char *kernel =
        by->kind == GP_BY_KERNEL ? by->name : gp_kernel_at((size_t)by->kernel)->name;
    if (!benchmark->subject.path && !benchmark->error.text[0] &&
        gp_open_kernel(&benchmark->subject, benchmark->spec.path, kernel, 1, &benchmark->error)) {
        const gp_job job = job_of(benchmark);
        benchmark->verifier = gp_verifier_new(&job, 1, &benchmark->error);
        if (benchmark->verifier) {
            check(benchmark); /* the first pieces are held to `scalar` */
            benchmark->pieces_checked = PAST_THE_START;
        }
    }
    return !benchmark->error.text[0];
}

/* The N and the points of one piece. The inverse writes the same N again. */
static struct {
    _Alignas(GP_CACHE_LINE) uint64_t n[GP_PIECE];
    uint64_t points[2 * GP_PIECE];
} piece;

static void repeat_call(const gp_subject *kernel, gp_workload workload, bool wide, size_t times) {
    void *y = gp_at(piece.points, wide, GP_PIECE);
    gp_batch to_xy = {.count = GP_PIECE, .in = {piece.n}, .out = {piece.points, y}, .wide = wide};
    gp_batch to_n = {.count = GP_PIECE, .in = {piece.points, y}, .out = {piece.n}, .wide = wide};
    gp_repeat_call(kernel, (gp_function){workload, wide, GP_BATCH},
                   workload == GP_INVERSE ? &to_n : &to_xy, times);
}

static void call_and_hash(const gp_subject *kernel, gp_workload workload, bool wide, size_t times) {
    repeat_call(kernel, workload, wide, times);
    for (size_t i = 0; i < times; i++) {
        gp_hash_piece(i + 1, GP_PIECE, wide, piece.points);
    }
}

static void run_apart(const gp_case *benchmark) {
    const gp_subject *kernel = &benchmark->subject;
    const gp_task task = benchmark->spec.task;
    gp_sequence_fill((gp_sequence){0}, 0, GP_PIECE, piece.n);
    call_and_hash(kernel, task == GP_TASK_CHECK_ARRAY ? GP_ARRAY : GP_RANGE, GP_NARROW, PIECES);
    if (task == GP_TASK_CHECK_INVERSE) {
        repeat_call(kernel, GP_INVERSE, GP_NARROW, PIECES);
    }
    for (int wide = GP_NARROW; task == GP_TASK_CHECK_SCATTER && wide <= GP_WIDE; wide++) {
        gp_sequence_fill(gp_scattered(gp_path_plan(kernel->path), wide), 0, GP_PIECE, piece.n);
        call_and_hash(kernel, GP_ARRAY, wide, PIECES / 2);
        repeat_call(kernel, GP_INVERSE, wide, PIECES / 2);
    }
}

void gp_run_check_case(gp_case *benchmark, uint64_t iterations) {
    while (iterations-- > 0) {
        if (benchmark->spec.subject.kind == GP_BY_CHECK_APART) {
            run_apart(benchmark);
        } else {
            check(benchmark);
        }
    }
}
