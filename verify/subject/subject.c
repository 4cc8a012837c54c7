#include "verify/subject/subject.h"

#include <sched.h>
#include <string.h>

enum { POINTS_BETWEEN_NOTES = 1 << 18 }; /* or a long turn of timing would look like a hang */

#define ADDRESS(member, function) .member = graypath_##function,
const gp_call_table gp_built_in_calls = {GP_EACH_CALL(ADDRESS)};

gp_subject gp_peer_subject(const gp_call_table *calls, gp_path_options path, const char *name) {
    gp_subject subject = {.id = {.path = path, .threads = 1}, .calls = calls, .valid_only = true};
    gp_append(subject.id.name, sizeof subject.id.name, "%s", name);
    return subject;
}

bool gp_open_subject(gp_subject *subject, const gp_call_table *calls, int build,
                     gp_path_options path, const char *kernel, int threads, gp_error *error) {
    *subject = (gp_subject){.id = {.path = path, .build = build, .threads = 1}, .calls = calls};
    gp_append(subject->id.name, sizeof subject->id.name, "%s", kernel);
    gp_enter_other(&subject->id, "graypath_new or graypath_set_kernel");
    graypath_status status = calls->make(&subject->path, path.radix, path.apply, path.gray);
    /* No setter is called without need, as each would hide what the call before it left undone. */
    if (!status && strcmp(kernel, "auto") != 0) {
        status = calls->set_kernel(subject->path, kernel);
    }
    if (status) {
        gp_fail(error, "%s", calls->describe(status));
    }
    gp_leave();
    if (status) {
        gp_close_subject(subject);
        return false;
    }
    if (threads != GP_THREADS_UNSET && (threads != 1 || strcmp(kernel, "openmp") == 0)) {
        gp_set_subject_threads(subject, threads);
    }
    return true;
}

bool gp_open_kernel(gp_subject *subject, gp_path_options path, const char *kernel, int threads,
                    gp_error *error) {
    *subject = (gp_subject){0};
    return gp_can_open(kernel, path.radix, error) &&
           gp_open_subject(subject, &gp_built_in_calls, 0, path, kernel, threads, error);
}

void gp_close_subject(gp_subject *subject) {
    if (subject->path) {
        gp_enter_other(&subject->id, "graypath_free");
        subject->calls->release(subject->path);
        gp_leave();
        subject->path = NULL;
    }
}

void gp_set_subject_threads(gp_subject *subject, int threads) {
    if (subject->calls->set_threads) {
        gp_enter_other(&subject->id, "graypath_set_threads");
        subject->calls->set_threads(subject->path, threads);
        gp_leave();
        const gp_kernel *kernel = gp_kernel_named(subject->id.name);
        subject->id.threads = kernel && !kernel->threaded ? 1 : threads;
    }
}

bool gp_subject_has(const gp_subject *subject, gp_function function) {
    const gp_call_table *has = subject->calls;
    const bool batches[][2] = {[GP_RANGE] = {has->range32, has->range64},
                               [GP_ARRAY] = {has->array32, has->array64},
                               [GP_INVERSE] = {has->inverse32, has->inverse64},
                               [GP_PAIRS] = {has->pairs32, has->pairs64}};
    switch (function.form) {
    case GP_SINGLE: return function.workload == GP_INVERSE ? !!has->xy_to_n : !!has->n_to_xy;
    case GP_STREAM: return function.wide ? !!has->stream64 : !!has->stream32;
    default: return batches[function.workload][function.wide];
    }
}

GP_INLINE graypath_status call_batch(const gp_call_table *calls, const graypath *path,
                                     gp_workload workload, const gp_batch *b) {
    switch (workload) {
    case GP_RANGE:
        return b->wide ? calls->range64(path, b->first, b->count, b->out[0], b->out[1])
                       : calls->range32(path, b->first, b->count, b->out[0], b->out[1]);
    case GP_ARRAY:
        return b->wide ? calls->array64(path, b->in[0], b->count, b->out[0], b->out[1])
                       : calls->array32(path, b->in[0], b->count, b->out[0], b->out[1]);
    case GP_INVERSE:
        return b->wide ? calls->inverse64(path, b->in[0], b->in[1], b->count, b->out[0])
                       : calls->inverse32(path, b->in[0], b->in[1], b->count, b->out[0]);
    default:
        return b->wide ? calls->pairs64(path, b->first, b->count, b->out[0])
                       : calls->pairs32(path, b->first, b->count, b->out[0]);
    }
}

static graypath_status call_single(const gp_call_table *calls, const graypath *path,
                                   gp_workload workload, const gp_batch *b) {
    const uint64_t in = gp_get(b->in[0], GP_WIDE, 0);
    return workload == GP_INVERSE
               ? calls->xy_to_n(path, in, gp_get(b->in[1], GP_WIDE, 0), b->out[0])
               : calls->n_to_xy(path, in, b->out[0], b->out[1]);
}

graypath_status gp_call(const gp_subject *subject, gp_function function, const gp_batch *batch,
                        int *cpu) {
    const int before = sched_getcpu();
    gp_enter(&subject->id, function, batch->count, batch->first);
    const graypath_status status =
        function.form == GP_SINGLE
            ? call_single(subject->calls, subject->path, function.workload, batch)
            : call_batch(subject->calls, subject->path, function.workload, batch);
    gp_leave();
    *cpu = subject->id.threads == 1 && sched_getcpu() == before ? before : GP_NO_CPU;
    return status;
}

typedef struct {
    gp_block_fn *callback;
    void *user;
} receiver;

static int pass_on(const receiver *to, bool wide, uint64_t first, size_t count, const void *x,
                   const void *y) {
    const union {
        const void *given;
        void *output; /* of the range, which no receiver writes */
    } axes[2] = {{x}, {y}};
    return to->callback(to->user, &(gp_batch){.first = first,
                                              .count = count,
                                              .out = {axes[0].output, axes[1].output},
                                              .wide = wide});
}

/* With no receiver, a block is dropped. */
static int take32(void *user, uint64_t first, size_t count, const uint32_t *x, const uint32_t *y) {
    return user ? pass_on(user, GP_NARROW, first, count, x, y) : 0;
}

static int take64(void *user, uint64_t first, size_t count, const uint64_t *x, const uint64_t *y) {
    return user ? pass_on(user, GP_WIDE, first, count, x, y) : 0;
}

graypath_status gp_call_stream(const gp_subject *subject, bool wide, uint64_t first, uint64_t last,
                               gp_block_fn *callback, void *user) {
    receiver to = {callback, user};
    gp_enter(&subject->id, (gp_function){GP_RANGE, wide, GP_STREAM}, (size_t)(last - first + 1),
             first);
    const graypath_status status =
        wide ? subject->calls->stream64(subject->path, first, last, callback ? take64 : NULL, &to)
             : subject->calls->stream32(subject->path, first, last, callback ? take32 : NULL, &to);
    gp_leave();
    return status;
}

/* The workload and form are constants here, so that the timed loop holds little but the call. */
GP_INLINE graypath_status repeat(const gp_subject *subject, gp_workload workload, gp_form form,
                                 gp_batch *batch, uint64_t times) {
    const gp_call_table *calls = subject->calls;
    const graypath *path = subject->path;
    const uint64_t start = batch->first;
    gp_batch b = *batch;
    const uint64_t *n = b.in[0];
    graypath_status status = GRAYPATH_OK;
    for (uint64_t next = start, some; times > 0 && !status; times -= some) {
        some = gp_min(times, POINTS_BETWEEN_NOTES / b.count + 1);
        gp_enter(&subject->id, (gp_function){workload, b.wide, form}, b.count, next);
        for (uint64_t left = some; left > 0 && !status; left--) {
            b.first = next;
            if (form == GP_STREAM) {
                status = b.wide ? calls->stream64(path, start, start + (b.count - 1), take64, NULL)
                                : calls->stream32(path, start, start + (b.count - 1), take32, NULL);
            } else if (form == GP_SINGLE && workload == GP_INVERSE) {
                for (size_t i = 0; i < b.count && !status; i++) {
                    status =
                        calls->xy_to_n(path, gp_get(b.in[0], GP_WIDE, i),
                                       gp_get(b.in[1], GP_WIDE, i), gp_at(b.out[0], GP_WIDE, i));
                }
            } else if (form == GP_SINGLE) {
                for (size_t i = 0; i < b.count && !status; i++) {
                    status = calls->n_to_xy(path, n[i], gp_at(b.out[0], GP_WIDE, i),
                                            gp_at(b.out[1], GP_WIDE, i));
                }
            } else {
                status = call_batch(calls, path, workload, &b);
                /* Half as far again as a benchmark's start is still below its width's last N. */
                next = workload == GP_RANGE && next < start + start / 2 ? next + b.count : start;
            }
        }
        gp_leave();
    }
    batch->first = b.first;
    return status;
}

graypath_status gp_repeat_call(const gp_subject *subject, gp_function function, gp_batch *batch,
                               uint64_t times) {
    if (function.form == GP_STREAM) {
        return repeat(subject, GP_RANGE, GP_STREAM, batch, times);
    }
    if (function.form == GP_SINGLE) {
        return function.workload == GP_INVERSE
                   ? repeat(subject, GP_INVERSE, GP_SINGLE, batch, times)
                   : repeat(subject, GP_ARRAY, GP_SINGLE, batch, times);
    }
    switch (function.workload) {
    case GP_RANGE: return repeat(subject, GP_RANGE, GP_BATCH, batch, times);
    case GP_ARRAY: return repeat(subject, GP_ARRAY, GP_BATCH, batch, times);
    default: return repeat(subject, GP_INVERSE, GP_BATCH, batch, times);
    }
}
