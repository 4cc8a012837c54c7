#include "verify/subject/subject.h"
#include "verify/subject/batch_call.h"
#include "verify/subject/registers.h"

#include <sched.h>
#include <string.h>

#define ADDRESS(member, function) .member = graypath_##function,
const gp_call_table gp_built_in_calls = {GP_EACH_CALL(ADDRESS)};

gp_subject gp_table_subject(const gp_plugin_table *table, gp_subject_id id) {
    static const gp_call_table none;
    return (gp_subject){.calls = &none, .table = table, .id = id};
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
    if (subject->table && subject->table->close) {
        gp_enter_other(&subject->id, "graypath_plugin_close");
        subject->table->close(subject->state);
        gp_leave();
    }
    subject->table = NULL;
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

typedef void any_function(void);

static any_function *plugin_function(const gp_plugin_table *table, gp_function function) {
#define ANY(name) (any_function *)table->name,
    any_function *const batches[GP_CALLS] = {GP_EACH_PLUGIN_BATCH(ANY)};
    if (function.form == GP_BATCH) {
        return batches[gp_call_index(function.workload, function.wide)];
    }
    return function.form == GP_SINGLE && function.workload == GP_ARRAY
               ? (any_function *)table->point
               : NULL;
}

bool gp_subject_has(const gp_subject *subject, gp_function function) {
    if (subject->table) {
        return plugin_function(subject->table, function) != NULL;
    }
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

unsigned gp_batches_of(const gp_subject *subject) {
    unsigned set = 0;
    for (size_t i = 0; i < GP_TUNED_CALLS; i++) {
        const gp_function function = {gp_calls[i].workload, gp_calls[i].wide, GP_BATCH};
        set |= (unsigned)gp_subject_has(subject, function) << i;
    }
    return set;
}

static graypath_status call_single(const gp_call_table *calls, const graypath *path,
                                   gp_workload workload, const gp_batch *b) {
    const uint64_t in = gp_get(b->in[0], GP_WIDE, 0);
    return workload == GP_INVERSE
               ? calls->xy_to_n(path, in, gp_get(b->in[1], GP_WIDE, 0), b->out[0])
               : calls->n_to_xy(path, in, b->out[0], b->out[1]);
}

static graypath_status call_plugin(const gp_subject *subject, gp_function function,
                                   const gp_batch *b) {
    if (function.form == GP_SINGLE) {
        subject->table->point(subject->state, gp_get(b->in[0], GP_WIDE, 0), b->out[0], b->out[1]);
        return GRAYPATH_OK;
    }
#ifdef GP_WATCHES_REGISTERS
    const bool inverse = function.workload == GP_INVERSE;
    const uint64_t arguments[] = {
        (uintptr_t)subject->state, function.workload == GP_RANGE ? b->first : (uintptr_t)b->in[0],
        inverse ? (uintptr_t)b->in[1] : b->count, inverse ? b->count : (uintptr_t)b->out[0],
        (uintptr_t)b->out[!inverse]};
    const int lost =
        gp_call_watching_registers(plugin_function(subject->table, function), arguments);
    return lost < 0 ? GRAYPATH_OK : (graypath_status)(GP_REGISTER_LOST + lost);
#else
    gp_call_plugin(subject->table, subject->state, function.workload, b);
    return GRAYPATH_OK;
#endif
}

graypath_status gp_call(const gp_subject *subject, gp_function function, const gp_batch *batch,
                        int *cpu) {
    const int before = sched_getcpu();
    gp_enter(&subject->id, function, batch->count, batch->first);
    const graypath_status status =
        subject->table ? call_plugin(subject, function, batch)
        : function.form == GP_SINGLE
            ? call_single(subject->calls, subject->path, function.workload, batch)
            : gp_call_library(subject->calls, subject->path, function.workload, batch);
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

static int take32(void *user, uint64_t first, size_t count, const uint32_t *x, const uint32_t *y) {
    return pass_on(user, GP_NARROW, first, count, x, y);
}

static int take64(void *user, uint64_t first, size_t count, const uint64_t *x, const uint64_t *y) {
    return pass_on(user, GP_WIDE, first, count, x, y);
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
