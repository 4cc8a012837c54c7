/* One benchmark: who does what to how many points. Its name, which scripts/report reads, is
 *   TASK/SUBJECT/RADIX-APPLY-GRAY/BITSbit/COUNT[/threads:N][/LAYOUT] */
#ifndef GP_CASE_H
#define GP_CASE_H

#include "bench/cases/workspace.h"
#include "bench/peers/peers.h"
#include "bench/peers/store_loop.h"
#include "bench/shim/shim.h"
#include "verify/range/verifier.h"

/* The first three are the workloads. */
typedef enum {
    GP_TASK_RANGE = GP_RANGE,
    GP_TASK_ARRAY = GP_ARRAY,
    GP_TASK_INVERSE = GP_INVERSE,
    GP_TASK_STREAM,        /* a streaming call, with a callback that does nothing */
    GP_TASK_POINT,         /* a call of graypath_n_to_xy for each N */
    GP_TASK_INVERSE_POINT, /* a call of graypath_xy_to_n for each point */
    GP_TASK_NEW,           /* graypath_new and graypath_free */
    GP_TASK_HASH,          /* the digest's hash alone */
    /* digest_cases.h: all that verify does for one kernel's range; and, beside its parts, for
     * each of its workloads in their order. */
    GP_TASK_DIGEST,
    GP_TASK_CHECK_RANGE,
    GP_TASK_CHECK_ARRAY,
    GP_TASK_CHECK_INVERSE,
    GP_TASK_CHECK_SCATTER,
} gp_task;

GP_INLINE bool gp_is_single(gp_task task) {
    return task == GP_TASK_POINT || task == GP_TASK_INVERSE_POINT;
}

/* The workload whose buffers a task uses. */
GP_INLINE gp_workload gp_task_workload(gp_task task) {
    if (task <= GP_TASK_INVERSE) {
        return (gp_workload)task;
    }
    return task == GP_TASK_POINT ? GP_ARRAY : task == GP_TASK_INVERSE_POINT ? GP_INVERSE : GP_RANGE;
}

typedef enum {
    GP_BY_KERNEL,
    GP_BY_PEER,
    GP_BY_LIBC,
    GP_BY_STORE_LOOP,
    GP_BY_CHECK,
    GP_BY_CHECK_APART
} gp_subject_kind;

typedef struct {
    gp_subject_kind kind;
    const char *name;
    const gp_plugin_table *peer;
    gp_store_fn *store;
    bool streams; /* of a store loop */
    int kernel;   /* the row of a check or a plug-in */
} gp_subject_spec;

GP_INLINE bool gp_is_plugin(const gp_subject_spec *subject) {
    return subject->kind == GP_BY_KERNEL && gp_plugin_at(subject->kernel);
}

typedef struct {
    gp_task task;
    gp_subject_spec subject;
    gp_path_options path;
    bool wide;
    size_t count;
    int threads; /* 0: the subject is serial */
    gp_layout layout;
} gp_case_spec;

typedef struct {
    gp_case_spec spec;
    char name[128];
    gp_shim_case timing;
    bool checked, wrong;
    bool left_out;          /* for want of memory */
    bool entered, reported; /* by one of the contests that share it */
    gp_error error;         /* empty unless the case could not be timed */
    gp_fault fault;         /* if it is wrong */

    gp_workspace *workspace;
    gp_subject subject; /* unless it is a limit */
    gp_verifier *verifier;
    uint64_t pieces_checked;
    gp_batch batch;
    gp_batch last_call;
    uint64_t runs, input_sum; /* of a plug-in */
    graypath_status status;   /* of the first call that was refused */
} gp_case;

extern const char *const gp_task_names[];

/* The public function that the case calls. A peer streams by refilling one block. */
gp_function gp_case_function(const gp_case_spec *spec);

/* The case must not move afterwards. */
void gp_case_init(gp_case *benchmark, const gp_case_spec *spec, gp_workspace *workspace);
void gp_case_release(gp_case *benchmark);

#endif
