#include "bench/cases/prepare.h"
#include "bench/cases/check.h"
#include "bench/cases/digest_cases.h"
#include "bench/cases/run.h"
#include "bench/timing/stopwatch.h"

enum { SLICE = 1 << 20 }; /* points: enough for threads */

static bool lay_out(gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    const bool in_blocks = spec->task >= GP_TASK_STREAM && !gp_is_single(spec->task);
    const gp_function function = gp_case_function(spec);
    benchmark->left_out =
        !gp_workspace_batch(benchmark->workspace, spec->path, function.workload, function.wide,
                            in_blocks ? GP_PIECE : spec->count, spec->layout, &benchmark->batch);
    /* scripts/report knows such a case by these first words. */
    return !benchmark->left_out ||
           gp_fail(&benchmark->error, "left out: %s", benchmark->workspace->shortage.text);
}

static bool open_subject(gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    if (spec->subject.kind == GP_BY_PEER) {
        gp_subject_id id = {.path = spec->path, .threads = 1};
        gp_append(id.name, sizeof id.name, "%s", spec->subject.name);
        benchmark->subject = gp_table_subject(spec->subject.peer, id);
    } else if (gp_is_plugin(&spec->subject)) {
        return gp_open_row(&benchmark->subject, spec->path, spec->subject.kernel, 1,
                           &benchmark->error);
    }
    return spec->subject.kind != GP_BY_KERNEL ||
           gp_open_kernel(&benchmark->subject, spec->path, spec->subject.name,
                          spec->threads ? spec->threads : 1, &benchmark->error);
}

static void run_case(void *user, size_t subject, uint64_t calls) {
    (void)subject;
    gp_case_run(user, calls);
}

/* A batch that is too long to stay in the caches runs only its end, which will be gone from them
 * by the time that it is reached. */
static void warm_up(gp_case *benchmark) {
    const size_t count = benchmark->spec.count;
    if (count <= GP_WARMED_POINTS) {
        gp_warm_up(run_case, benchmark, 0, benchmark->verifier ? 1 : gp_warming_calls(count));
        return;
    }
    gp_case slice = *benchmark;
    slice.spec.count = SLICE;
    if (slice.batch.count == count) { /* and not a stream's block */
        slice.batch = gp_batch_slice(&benchmark->batch, gp_task_workload(slice.spec.task),
                                     count - SLICE, SLICE);
    }
    gp_warm_up(run_case, &slice, 0, 1);
    benchmark->status = slice.status;
}

static bool open_and_check(gp_case *benchmark) {
    if (benchmark->spec.task >= GP_TASK_DIGEST) {
        return gp_prepare_check_case(benchmark);
    }
    if (benchmark->error.text[0] || (!benchmark->checked && !open_subject(benchmark)) ||
        !lay_out(benchmark) || (!benchmark->checked && !gp_check_first_call(benchmark))) {
        return false;
    }
    benchmark->checked = true;
    return true;
}

bool gp_prepare_case(gp_case *benchmark, bool last) {
    if (!open_and_check(benchmark)) {
        return false;
    }
    gp_note_input(benchmark);
    if (last) {
        gp_spoil_case(benchmark);
    }
    warm_up(benchmark);
    return true;
}
