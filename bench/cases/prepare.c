#include "bench/cases/prepare.h"
#include "bench/cases/check.h"
#include "bench/cases/digest_cases.h"
#include "bench/cases/run.h"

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
        benchmark->subject = gp_peer_subject(spec->subject.peer, spec->path, spec->subject.name);
    }
    return spec->subject.kind != GP_BY_KERNEL ||
           gp_open_kernel(&benchmark->subject, spec->path, spec->subject.name,
                          spec->threads ? spec->threads : 1, &benchmark->error);
}

bool gp_prepare_case(gp_case *benchmark, bool last) {
    if (benchmark->spec.task >= GP_TASK_DIGEST) {
        return gp_prepare_check_case(benchmark);
    }
    if (benchmark->error.text[0] || (!benchmark->checked && !open_subject(benchmark)) ||
        !lay_out(benchmark) || (!benchmark->checked && !gp_check_first_call(benchmark))) {
        return false;
    }
    benchmark->checked = true;
    if (last) {
        gp_spoil_case(benchmark);
    }
    if (benchmark->spec.count <= GP_WARMED_POINTS) {
        /* Another case has had the caches. */
        gp_case_run(benchmark, gp_warming_calls(benchmark->spec.count));
    } else if (benchmark->spec.threads > 1 && benchmark->spec.task == GP_TASK_STREAM) {
        gp_case_run(benchmark, 1); /* the threads have slept */
    }
    return true;
}
