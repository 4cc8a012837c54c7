/* The timed loops. Every choice is made outside them. */
#include "bench/cases/run.h"
#include "bench/cases/digest_cases.h"
#include "kernels/internal.h"
#include "verify/subject/repeat.h"

#include <string.h>

enum { STARTS = 1021 }; /* of a plug-in's range */

/* Keeps the compiler from dropping or merging the stores of a loop. */
GP_INLINE void use_memory(const void *data) {
    __asm__ volatile("" : : "r"(data) : "memory");
}

static void run_subject(gp_case *benchmark, uint64_t iterations) {
    const gp_case_spec *spec = &benchmark->spec;
    const gp_subject *subject = &benchmark->subject;
    const gp_function function = gp_case_function(spec);
    gp_batch batch = benchmark->batch;
    if (spec->task == GP_TASK_NEW) {
        while (iterations-- > 0) {
            graypath *made;
            gp_enter_other(&subject->id, "graypath_new or graypath_free");
            subject->calls->make(&made, spec->path.radix, spec->path.apply, spec->path.gray);
            subject->calls->release(made);
            gp_leave();
        }
    } else if (spec->task == GP_TASK_HASH) {
        for (; iterations > 0; iterations--) {
            const gp_u128 hash =
                gp_hash_piece(batch.first + iterations, GP_PIECE, false, batch.out[0]);
            use_memory(&hash);
        }
    } else if (!benchmark->status) {
        batch.count = function.form == GP_STREAM ? spec->count : batch.count;
        /* A long range is one call in a turn, which must not be that of the warm-up again. */
        batch.first += subject->id.plugin ? benchmark->runs++ % STARTS * GP_PIECE : 0;
        benchmark->status =
            gp_repeat_call(subject, function, &batch, iterations * (spec->count / batch.count));
        benchmark->last_call = batch;
    }
}

/* Writes, and for memcpy reads, the same bytes as a kernel. */
static void run_limit(const gp_case *benchmark, uint64_t iterations) {
    const gp_case_spec *spec = &benchmark->spec;
    gp_batch batch = benchmark->batch;
    if (spec->subject.store) {
        batch.bypass_cache = spec->subject.streams;
        spec->subject.store(gp_task_workload(spec->task), &batch, iterations);
        return;
    }
    const size_t bytes = batch.count * gp_coordinate_size(batch.wide);
    const size_t half = batch.count * sizeof(uint64_t) / 2; /* of the N */
    for (; iterations > 0; iterations--) {
        for (size_t k = 0; k < 2; k++) {
            if (spec->task == GP_TASK_ARRAY) {
                memcpy(batch.out[k], (const char *)batch.in[0] + (batch.wide ? 0 : k * half),
                       bytes);
            } else if (spec->task == GP_TASK_INVERSE) {
                memcpy((char *)batch.out[0] + k * half, batch.in[k], half);
            } else {
                memset(batch.out[k], (int)(iterations % 255) + 1, bytes);
            }
        }
        use_memory(batch.out[0]);
    }
}

void gp_case_run(void *user, uint64_t iterations) {
    gp_case *benchmark = user;
    if (benchmark->spec.task >= GP_TASK_DIGEST) {
        gp_run_check_case(benchmark, iterations);
    } else if (benchmark->spec.subject.kind <= GP_BY_PEER) {
        run_subject(benchmark, iterations);
    } else { /* a limit streams by refilling one block */
        run_limit(benchmark, iterations * (benchmark->spec.count / benchmark->batch.count));
    }
}
