/* Which passes a job needs, and the course of a round. */
#include "verify/range/verifier.h"
#include "support/memory.h"
#include "verify/range/passes.h"
#include "verify/range/sample.h"

#include <stdlib.h>
#include <string.h>

/* The hashes of a round and the buffers of a shared call; and what each thread adds. */
enum { COMMON_BYTES = 24 << 20, THREAD_BYTES = 512 << 10 };

struct gp_verifier {
    gp_plan plan;
    gp_subject alone[GP_ROWS], shared[GP_ROWS];
    gp_pass_list consecutive, scattered;
    gp_pass_runner runner;
    gp_round round;
};

/* The first pass's output is gone by the time that its hash proves wrong, so it runs again. */
static void question_first_pass(gp_verifier *verifier, gp_pass *first) {
    gp_round *round = &verifier->round;
    const size_t suspect = round->suspect;
    first += gp_next_piece(round, first, suspect) != suspect; /* to that of the other width */
    const gp_output out =
        gp_lay_out(round, first, first->alone, suspect, 1, &verifier->runner.own->buffers);
    const int cpu = round->cpus[suspect];
    round->sampled[suspect] = true;
    gp_run_passes(&verifier->runner, round, first, 1);
    gp_audit_passes(&verifier->runner, round, first, 1, suspect);
    if (!round->mismatch.fault.kind || round->mismatch.index > out.call_last) {
        const gp_fault fault = {.kind = GP_UNREPEATABLE,
                                .function = {first->workload, out.wide, GP_BATCH},
                                .cpu = cpu,
                                .n = gp_sequence_at(out.sequence, out.first)};
        gp_report(round, &out, out.first, fault);
    }
}

/* False after a mismatch. */
static bool run_round(gp_verifier *verifier, gp_pass_list *passes, gp_span part, gp_tally *tally) {
    gp_round *round = &verifier->round;
    gp_begin_round(round, part);
    gp_mark_sample(round->shard, part, round->sampled);
    if (!passes->at->scattered) {
        gp_mark_rollovers(round->plan, round->shard, part, round->sampled);
    }
    if (part.first_piece == round->shard.first_piece) {
        gp_audit_passes(&verifier->runner, round, passes->at, passes->count, 0);
    }
    gp_run_passes(&verifier->runner, round, passes->at, passes->count);
    if (round->suspect != GP_NO_PIECE) {
        question_first_pass(verifier, passes->at);
    }
    if (round->mismatch.fault.kind) {
        *tally = (gp_tally){.mismatch = round->mismatch};
        return false;
    }
    gp_tally_round(round, passes, tally);
    return true;
}

void gp_verify(gp_verifier *verifier, gp_span part, gp_tally *tally) {
    memset(tally, 0, sizeof *tally);
    if (part.pieces > 0 && run_round(verifier, &verifier->consecutive, part, tally) &&
        verifier->scattered.count > 0) {
        run_round(verifier, &verifier->scattered, part, tally);
    }
}

static void add_pass(gp_verifier *verifier, gp_pass pass) {
    gp_pass_list *list = pass.scattered ? &verifier->scattered : &verifier->consecutive;
    pass.is_first = list->count < gp_pass_stride(&pass);
    pass.alone = &verifier->alone[pass.kernel];
    pass.shared = verifier->shared[pass.kernel].path ? &verifier->shared[pass.kernel] : NULL;
    list->at[list->count++] = pass;
}

static bool add_kernel(gp_verifier *verifier, const gp_job *job, int kernel, gp_error *error) {
    const gp_kernel *row = gp_kernel_at((size_t)kernel);
    const int threads = verifier->round.threads;
    if (!gp_open_kernel(&verifier->alone[kernel], job->path, row->name, 1, error)) {
        return false;
    }
    if (row->threaded && threads > 1) {
        if (!gp_open_kernel(&verifier->shared[kernel], job->path, row->name, threads, error)) {
            return false;
        }
        gp_force_threads(verifier->shared[kernel].path);
    }
    const bool inverse = job->workloads >> GP_INVERSE & 1;
    const unsigned edges = job->scatter ? 0 : job->workloads; /* scatter has them all */
    const bool ranged = job->workloads >> GP_RANGE & 1 || inverse;
    if (ranged) {
        add_pass(verifier, (gp_pass){.kernel = kernel,
                                     .workload = GP_RANGE,
                                     .then_inverse = inverse,
                                     .edge_workloads = edges});
    }
    if (job->workloads >> GP_ARRAY & 1) {
        add_pass(verifier, (gp_pass){.kernel = kernel,
                                     .workload = GP_ARRAY,
                                     .edge_workloads = ranged ? 0 : edges});
    }
    for (int wide = GP_NARROW; job->scatter && wide <= GP_WIDE; wide++) {
        add_pass(verifier, (gp_pass){.kernel = kernel,
                                     .workload = GP_ARRAY,
                                     .then_inverse = true,
                                     .scattered = true,
                                     .edge_workloads = GP_ALL_WORKLOADS,
                                     .wide = wide});
    }
    return true;
}

/* One that lacks the call that the inverse follows gets the points of the first kernel. */
static void add_plugin_pass(gp_verifier *verifier, gp_pass pass, bool maps) {
    const gp_subject *plugin = &verifier->alone[pass.kernel];
    maps = maps && gp_subject_has(plugin, (gp_function){pass.workload, pass.wide, GP_BATCH});
    pass.then_inverse &= gp_subject_has(plugin, (gp_function){GP_INVERSE, pass.wide, GP_BATCH});
    pass.maker = maps ? NULL : verifier->consecutive.at->alone;
    if (maps || pass.then_inverse) {
        add_pass(verifier, pass);
    }
}

static bool add_plugin(gp_verifier *verifier, const gp_job *job, int row, gp_error *error) {
    if (!gp_open_row(&verifier->alone[row], job->path, row, 1, error)) {
        return false;
    }
    const size_t passes_before = verifier->consecutive.count + verifier->scattered.count;
    const bool has_narrow = (job->start | (GP_PIECE - 1)) <= verifier->plan.n_max32 ||
                            job->start + (job->count.low - 1) <= verifier->plan.n_max32;
    for (int wide = GP_NARROW; wide <= GP_WIDE; wide++) {
        const unsigned workloads = wide || has_narrow ? job->workloads : 0;
        gp_pass pass = {.kernel = row, .wide = wide, .edge_workloads = job->workloads};
        pass.workload = GP_RANGE;
        pass.then_inverse = workloads >> GP_INVERSE & 1;
        add_plugin_pass(verifier, pass, workloads >> GP_RANGE & 1);
        pass.workload = GP_ARRAY;
        pass.then_inverse = false;
        add_plugin_pass(verifier, pass, workloads >> GP_ARRAY & 1);
        pass.scattered = pass.then_inverse = job->scatter;
        pass.edge_workloads = GP_ALL_WORKLOADS;
        add_plugin_pass(verifier, pass, job->scatter);
    }
    return verifier->consecutive.count + verifier->scattered.count > passes_before ||
           gp_fail(error, "%s has no function for these workloads, in the width that these N need",
                   gp_plugin_at(row)->file);
}

/* Every result has the digest of its range, so scatter alone runs one range too: that of the serial
 * kernel that ranks highest, if there is one, and that of `scalar` if it takes every point. */
static void add_range_for_digest(gp_verifier *verifier, unsigned kernels) {
    int best = 0;
    for (int kernel = 1; kernel < GP_MAX_KERNELS; kernel++) {
        if (kernels >> kernel & 1 && (best == 0 || !gp_kernel_at((size_t)kernel)->threaded)) {
            best = kernel;
        }
    }
    if (kernels & 1) {
        add_pass(verifier, (gp_pass){.kernel = 0, .workload = GP_RANGE});
    }
    if (best != 0) {
        add_pass(verifier, (gp_pass){.kernel = best, .workload = GP_RANGE});
    }
}

static bool prepare(gp_verifier *verifier, const gp_job *job, gp_error *error) {
    unsigned kernels = job->kernels ? job->kernels : gp_available_kernels(job->path.radix);
    const unsigned plugins = job->kernels ? job->kernels & gp_plugin_rows() : gp_plugin_rows();
    kernels &= ~plugins;
    if (!kernels && !job->full) { /* plug-ins need hashes to be compared with */
        kernels = 1U << gp_kernel_index(gp_kernel_ranked_first(job->path.radix, GP_PIECE)->name);
    }
    /* `scalar` is row 0. It takes every point if asked to, or if no other kernel would. */
    kernels = job->full || kernels == 1 ? kernels | 1 : kernels & ~1U;
    for (int kernel = 0; kernel < GP_MAX_KERNELS; kernel++) {
        if (kernels >> kernel & 1 && !add_kernel(verifier, job, kernel, error)) {
            return false;
        }
    }
    if (verifier->consecutive.count == 0) {
        add_range_for_digest(verifier, kernels);
    }
    for (int row = GP_MAX_KERNELS; row < GP_ROWS; row++) {
        if (plugins >> row & 1 && !add_plugin(verifier, job, row, error)) {
            return false;
        }
    }
    gp_round *round = &verifier->round;
    round->hashes = malloc(GP_MAX_ROUND * sizeof *round->hashes);
    round->cpus = malloc(GP_MAX_ROUND * sizeof *round->cpus);
    round->sampled = malloc(GP_MAX_ROUND * sizeof *round->sampled);
    return round->hashes && round->cpus && round->sampled
               ? gp_pass_runner_init(&verifier->runner, round->threads, error)
               : gp_fail(error, "out of memory");
}

gp_verifier *gp_verifier_new(const gp_job *job, int threads, gp_error *error) {
    if (!gp_memory_fits("verify", COMMON_BYTES + (uint64_t)threads * THREAD_BYTES, error)) {
        gp_append(error->text, sizeof error->text, "%s",
                  threads > 1 ? "; fewer --threads need less" : "");
        return NULL;
    }
    gp_verifier *verifier = calloc(1, sizeof *verifier);
    if (!verifier) {
        gp_fail(error, "out of memory");
        return NULL;
    }
    gp_plan_init(&verifier->plan, job->path.radix, job->path.apply, job->path.gray);
    verifier->round.plan = &verifier->plan;
    verifier->round.shard = gp_shard_span(job);
    verifier->round.threads = threads;
    if (!prepare(verifier, job, error)) {
        gp_verifier_free(verifier);
        return NULL;
    }
    return verifier;
}

void gp_verifier_free(gp_verifier *verifier) {
    if (!verifier) {
        return;
    }
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        gp_close_subject(&verifier->alone[kernel]);
        gp_close_subject(&verifier->shared[kernel]);
    }
    gp_pass_runner_release(&verifier->runner);
    free(verifier->round.sampled);
    free(verifier->round.cpus);
    free(verifier->round.hashes);
    free(verifier);
}
