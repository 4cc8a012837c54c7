/* One benchmark: who does what to how many points. Its name, which scripts/report reads, is
 *   TASK/SUBJECT/RADIX-APPLY-GRAY/BITSbit/COUNT[/threads:N][/LAYOUT] */
#ifndef GP_CASE_H
#define GP_CASE_H

#include "bench/rivals.h"
#include "bench/shim.h"
#include "bench/workspace.h"
#include "verify/range/checker.h"

/* The first three are the workloads. */
typedef enum {
    GP_TASK_RANGE = GP_RANGE,
    GP_TASK_ARRAY = GP_ARRAY,
    GP_TASK_INVERSE = GP_INVERSE,
    GP_TASK_STREAM, /* a streaming call, with a callback that does nothing */
    GP_TASK_POINT,  /* a call of graypath_n_to_xy for each N */
    GP_TASK_NEW,    /* graypath_new and graypath_free */
    GP_TASK_HASH,   /* the digest's hash alone */
    GP_TASK_DIGEST, /* all that verify does for one kernel's range */
    /* The same for each of verify's workloads, in their order: digest_cases.h. */
    GP_TASK_CHECK_RANGE,
    GP_TASK_CHECK_ARRAY,
    GP_TASK_CHECK_INVERSE,
    GP_TASK_CHECK_SCATTER,
} gp_task;

/* The workload whose buffers a task uses. */
GP_INLINE gp_workload gp_task_workload(gp_task task) {
    if (task <= GP_TASK_INVERSE) {
        return (gp_workload)task;
    }
    return task == GP_TASK_POINT ? GP_ARRAY : GP_RANGE;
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
    const gp_peer *peer;
    gp_store_fn *store;
    int kernel; /* of a check */
} gp_subject;

typedef struct {
    gp_task task;
    gp_subject subject;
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

    gp_workspace *workspace;
    graypath *path;
    gp_checker *checker;
    uint64_t pieces_checked;
    gp_batch batch;
} gp_case;

extern const char *const gp_task_names[];

/* The case must not move afterwards. */
void gp_case_init(gp_case *benchmark, const gp_case_spec *spec, gp_workspace *workspace);
void gp_case_release(gp_case *benchmark);

#endif
