#include "verify/contract/output.h"

#include <string.h>

enum { END = 256, SAMPLE = 256, SHORT_CALL = 1000, SPOILED = 0xA5 };

gp_fault gp_check_element(const gp_plan *plan, gp_function function, const gp_batch *batch,
                          size_t i) {
    const bool wide = batch->wide;
    gp_fault fault = {
        .function = function, .count = batch->count, .element = i, .n = batch->first + i};
    if (function.workload == GP_INVERSE) {
        fault.expected[0] = gp_get(batch->in[0], wide, i);
        fault.expected[1] = gp_get(batch->in[1], wide, i);
        fault.actual[0] = gp_get(batch->out[0], GP_WIDE, i);
        fault.kind = !gp_scalar.to_n(plan, fault.expected[0], fault.expected[1], &fault.n)
                         ? GP_WRONGLY_ACCEPTED
                     : fault.n != fault.actual[0] ? GP_WRONG_N
                                                  : GP_NO_FAULT;
        return fault;
    }
    if (function.workload == GP_ARRAY) {
        fault.n = gp_get(batch->in[0], GP_WIDE, i);
    }
    gp_scalar.to_xy(plan, fault.n, &fault.expected[0], &fault.expected[1]);
    for (size_t axis = 0; axis < 2; axis++) {
        fault.actual[axis] = function.workload == GP_PAIRS
                                 ? gp_get(batch->out[0], wide, 2 * i + axis)
                                 : gp_get(batch->out[axis], wide, i);
    }
    fault.kind = !wide && fault.n > plan->n_max32 ? GP_WRONGLY_ACCEPTED
                 : memcmp(fault.actual, fault.expected, sizeof fault.actual) != 0 ? GP_WRONG_POINT
                                                                                  : GP_NO_FAULT;
    return fault;
}

gp_fault gp_check_sample(const gp_plan *plan, gp_function function, const gp_batch *batch,
                         size_t sample) {
    const size_t stride = (batch->count - 1) / sample | 1; /* odd, to visit every lane */
    gp_fault fault = {0};
    for (size_t i = 0; i < batch->count && !fault.kind;) {
        fault = gp_check_element(plan, function, batch, i);
        i += i < END || i + END + stride > batch->count ? 1 : stride;
    }
    return fault;
}

/* Of each of the batch's outputs; pairs and an inverse have one. */
static size_t output_bytes(gp_workload workload, const gp_batch *batch, int k) {
    const size_t size = gp_coordinate_size(batch->wide || workload == GP_INVERSE);
    if (k == 1 && (workload == GP_PAIRS || workload == GP_INVERSE)) {
        return 0;
    }
    return batch->count * size * (workload == GP_PAIRS ? 2 : 1);
}

void gp_spoil_output(gp_workload workload, const gp_batch *batch, size_t offset, size_t count) {
    const gp_batch part = gp_batch_slice(batch, workload, offset, count);
    for (int k = 0; k < 2 && output_bytes(workload, &part, k); k++) {
        memset(part.out[k], SPOILED, output_bytes(workload, &part, k));
    }
}

static bool witness_agrees(const gp_subject *witness, gp_workload workload, const gp_batch *part) {
    alignas(GP_CACHE_LINE) uint64_t theirs[2 * SHORT_CALL];
    gp_batch again = *part;
    again.out[0] = theirs;
    again.out[1] = theirs + SHORT_CALL;
    int cpu;
    bool same = !gp_call(witness, (gp_function){workload, part->wide, GP_BATCH}, &again, &cpu);
    for (int k = 0; k < 2 && output_bytes(workload, part, k); k++) {
        same = same && memcmp(part->out[k], again.out[k], output_bytes(workload, part, k)) == 0;
    }
    return same;
}

static gp_fault check_by_witness(const gp_plan *plan, gp_function function, const gp_batch *batch,
                                 const gp_subject *witness) {
    const gp_function short_call = {function.workload, batch->wide, GP_BATCH};
    const bool by_scalar = batch->count <= SHORT_CALL || !gp_subject_has(witness, short_call);
    gp_fault fault = gp_check_sample(plan, function, batch, by_scalar ? batch->count : SAMPLE);
    for (size_t done = 0; !by_scalar && !fault.kind && done < batch->count; done += SHORT_CALL) {
        const gp_batch part = gp_batch_slice(batch, function.workload, done,
                                             gp_min_size(SHORT_CALL, batch->count - done));
        if (!witness_agrees(witness, function.workload, &part)) {
            fault = gp_check_sample(plan, function, &part, part.count);
            fault.element += done;
        }
    }
    fault.count = batch->count;
    return fault;
}

gp_fault gp_check_output(const gp_plan *plan, gp_function function, const gp_batch *batch,
                         const gp_subject *subject) {
    gp_subject built_in = {0};
    gp_error unused;
    const bool independent = subject->id.plugin && batch->count > SHORT_CALL &&
                             gp_open_kernel(&built_in, subject->id.path, "auto", 1, &unused);
    const gp_fault fault =
        subject->id.plugin && !independent
            ? gp_check_sample(plan, function, batch, batch->count)
            : check_by_witness(plan, function, batch, independent ? &built_in : subject);
    gp_close_subject(&built_in);
    return fault;
}
