#include "bench/cases/check.h"
#include "bench/cases/run.h"
#include "support/random.h"
#include "verify/contract/output.h"
#include "verify/subject/repeat.h"

enum { SAMPLE = 32768 };

static bool has_points(const gp_case_spec *spec) {
    return spec->subject.kind <= GP_BY_PEER && spec->task <= GP_TASK_INVERSE_POINT;
}

void gp_spoil_case(const gp_case *benchmark) {
    if (has_points(&benchmark->spec)) {
        gp_spoil_output(gp_task_workload(benchmark->spec.task), &benchmark->batch, 0,
                        benchmark->batch.count);
    }
}

static uint64_t sum_of_input(const gp_case *benchmark) {
    const gp_batch *batch = &benchmark->batch;
    const bool pairs = batch->in[1] != NULL;
    uint64_t sum = 0;
    for (size_t i = 0; gp_is_plugin(&benchmark->spec.subject) && batch->in[0] &&
                       i < batch->count + GP_SPARE_INPUT;
         i++) {
        const uint64_t second = pairs ? gp_get(batch->in[1], batch->wide, i) : 0;
        sum += gp_next(&(gp_random){i ^ gp_get(batch->in[0], batch->wide || !pairs, i) ^
                                    (second << 32 | second >> 32)});
    }
    return sum;
}

void gp_note_input(gp_case *benchmark) {
    benchmark->input_sum = sum_of_input(benchmark);
}

typedef struct {
    const gp_plan *plan;
    gp_fault fault;
} stream_check;

static int check_block(void *user, const gp_batch *block) {
    stream_check *check = user;
    const size_t i =
        (size_t)(block->first / GP_PIECE * 7 % block->count); /* another place in each */
    const gp_fault fault =
        gp_check_element(check->plan, (gp_function){GP_RANGE, block->wide, GP_STREAM}, block, i);
    if (fault.kind) {
#pragma omp critical(gp_stream_check)
        check->fault = fault;
    }
    return fault.kind != GP_NO_FAULT;
}

/* A stream leaves no output, so it is run again. */
static gp_fault find_fault(gp_case *benchmark, bool whole) {
    const gp_case_spec *spec = &benchmark->spec;
    const gp_function function = gp_case_function(spec);
    gp_plan plan;
    gp_plan_init(&plan, spec->path.radix, spec->path.apply, spec->path.gray);
    gp_batch batch = benchmark->batch;
    stream_check check = {.plan = &plan};
    if (function.form == GP_STREAM && !benchmark->status) {
        benchmark->status = gp_call_stream(&benchmark->subject, spec->wide, batch.first,
                                           batch.first + (spec->count - 1), check_block, &check);
    }
    if (function.form == GP_STREAM || benchmark->status) {
        return check.fault.kind
                   ? check.fault
                   : gp_status_fault(function, batch.first, GRAYPATH_OK, benchmark->status);
    }
    if (sum_of_input(benchmark) != benchmark->input_sum) {
        benchmark->workspace->draw++; /* or the next case would get what this one left */
        return (gp_fault){.kind = GP_CHANGED_INPUT, .function = function, .count = batch.count};
    }
    batch = benchmark->last_call;
    return whole ? gp_check_output(&plan, function, &batch, &benchmark->subject)
                 : gp_check_sample(&plan, function, &batch, SAMPLE);
}

static bool check(gp_case *benchmark, bool whole, const char *when) {
    const gp_fault fault =
        has_points(&benchmark->spec) ? find_fault(benchmark, whole) : (gp_fault){0};
    if (fault.kind) {
        benchmark->wrong = true;
        benchmark->fault = fault;
        gp_fail(&benchmark->error, "%s", when);
        gp_append_fault(benchmark->error.text, sizeof benchmark->error.text,
                        benchmark->spec.subject.name, &fault);
    }
    return !benchmark->wrong;
}

bool gp_check_first_call(gp_case *benchmark) {
    if (has_points(&benchmark->spec) && gp_case_function(&benchmark->spec).form != GP_STREAM) {
        gp_note_input(benchmark);
        gp_spoil_case(benchmark);
        gp_case_run(benchmark, 1);
    }
    return check(benchmark, false, "");
}

bool gp_check_last_call(gp_case *benchmark) {
    return check(benchmark, true, "it went wrong while it was timed: ");
}
