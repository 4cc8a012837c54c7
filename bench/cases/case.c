/* Naming cases. */
#include "bench/cases/case.h"
#include "bench/cases/run.h"
#include "kernels/internal.h"

#include <inttypes.h>
#include <stdio.h>

const char *const gp_task_names[] = {
    "range", "array",  "inverse",     "stream",      "point",         "inverse-point", "new",
    "hash",  "digest", "check-range", "check-array", "check-inverse", "check-scatter"};

static void name_case(gp_case *benchmark) {
    const gp_case_spec *spec = &benchmark->spec;
    char *name = benchmark->name;
    const size_t size = sizeof benchmark->name;
    gp_append(name, size, "%s/%s/", gp_task_names[spec->task], spec->subject.name);
    if (spec->subject.kind == GP_BY_LIBC || spec->subject.kind == GP_BY_STORE_LOOP) {
        gp_append(name, size, "any");
    } else {
        gp_append(name, size, "%" PRIu32 "-%s-%s", spec->path.radix,
                  gp_apply_names[spec->path.apply], gp_gray_names[spec->path.gray]);
    }
    gp_append(name, size, "/%dbit/%zu", spec->wide ? 64 : 32, spec->count);
    if (spec->threads) {
        gp_append(name, size, "/threads:%d", spec->threads);
    }
    if (spec->layout != GP_ALIGNED) {
        gp_append(name, size, "/%s", gp_layout_names[spec->layout]);
    }
}

gp_function gp_case_function(const gp_case_spec *spec) {
    if (gp_is_single(spec->task)) {
        return (gp_function){gp_task_workload(spec->task), GP_WIDE, GP_SINGLE};
    }
    const bool streams = spec->task == GP_TASK_STREAM && spec->subject.kind == GP_BY_KERNEL;
    return (gp_function){gp_task_workload(spec->task), spec->wide, streams ? GP_STREAM : GP_BATCH};
}

void gp_case_init(gp_case *benchmark, const gp_case_spec *spec, gp_workspace *workspace) {
    *benchmark = (gp_case){.spec = *spec, .workspace = workspace};
    name_case(benchmark);
    const bool moves_n = gp_task_workload(spec->task) != GP_RANGE;
    const size_t bytes = 2 * gp_coordinate_size(spec->wide) + (moves_n ? sizeof(uint64_t) : 0);
    benchmark->timing = (gp_shim_case){
        .name = benchmark->name,
        .points = (double)spec->count,
        .bytes = spec->task == GP_TASK_NEW ? 0 : (double)spec->count * (double)bytes,
        .run = gp_case_run,
        .user = benchmark,
    };
}

void gp_case_release(gp_case *benchmark) {
    gp_verifier_free(benchmark->verifier);
    gp_close_subject(&benchmark->subject);
}
