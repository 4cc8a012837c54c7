#include "bench/case_prepare.h"
#include "bench/case_check.h"
#include "bench/case_run.h"
#include "bench/digest_cases.h"

static bool lay_out(gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    const bool in_blocks = spec->task >= GP_TASK_STREAM && spec->task != GP_TASK_POINT;
    const gp_workload workload = gp_task_workload(spec->task);
    benchmark->left_out =
        !gp_workspace_batch(benchmark->workspace, benchmark->path, workload, spec->wide,
                            in_blocks ? GP_PIECE : spec->count, spec->layout, &benchmark->batch);
    /* scripts/report knows such a case by these first words. */
    return !benchmark->left_out ||
           gp_fail(&benchmark->error, "left out: %s", benchmark->workspace->shortage.text);
}

static bool open_subject(gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    const bool by_kernel = spec->subject.kind == GP_BY_KERNEL;
    benchmark->path = gp_open_path(spec->path, by_kernel ? spec->subject.name : "auto",
                                   spec->threads ? spec->threads : 1, &benchmark->error);
    if (benchmark->path && spec->task == GP_TASK_DIGEST) {
        const gp_job job = {.path = spec->path,
                            .start = 0,
                            .count = {graypath_n_max32(benchmark->path), 0},
                            .shard = 1,
                            .shards = 1,
                            .kernels = 1U << gp_kernel_index(spec->subject.name),
                            .workloads = 1 << GP_RANGE,
                            .full = false};
        benchmark->checker = gp_checker_new(&job, 1, &benchmark->error);
        return benchmark->checker != NULL;
    }
    return benchmark->path != NULL;
}

bool gp_prepare_case(gp_case *benchmark) {
    if (benchmark->spec.task >= GP_TASK_CHECK_RANGE) {
        return gp_prepare_check_case(benchmark);
    }
    if (benchmark->error.text[0] || (!benchmark->path && !open_subject(benchmark)) ||
        !lay_out(benchmark)) {
        return false;
    }
    if (!benchmark->checked) {
        benchmark->checked = true;
        benchmark->wrong = !gp_case_check(benchmark);
    } else if (benchmark->spec.count <= GP_WARMED_POINTS) {
        /* Another case has had the caches. */
        gp_case_run(benchmark, gp_warming_calls(benchmark->spec.count));
    } else if (benchmark->spec.threads > 1 && benchmark->spec.task == GP_TASK_STREAM) {
        gp_case_run(benchmark, 1); /* the threads have slept */
    }
    return !benchmark->wrong;
}
