/* What is checked and timed: a table of calls, and what to give them. A built-in kernel and another
 * build of the library fill that of the public calls; a plug-in and a peer, that of a plug-in. */
#ifndef GP_SUBJECT_H
#define GP_SUBJECT_H

#include "verify/subject/call_table.h"
#include "verify/subject/note.h"
#include "verify/subject/plugin_table.h"

typedef struct {
    const gp_call_table *calls;
    graypath *path;
    /* In place of those. It checks no argument, so it gets only calls that must succeed. */
    const gp_plugin_table *table;
    void *state;
    gp_subject_id id;
} gp_subject;

/* The library that this program is linked with. */
extern const gp_call_table gp_built_in_calls;

/* These return false, with the cause, and leave nothing to close. `threads` may be
 * GP_THREADS_UNSET. For a kernel that cannot run, the first lists those that can. */
bool gp_open_kernel(gp_subject *subject, gp_path_options path, const char *kernel, int threads,
                    gp_error *error);
bool gp_open_subject(gp_subject *subject, const gp_call_table *calls, int build,
                     gp_path_options path, const char *kernel, int threads, gp_error *error);
gp_subject gp_table_subject(const gp_plugin_table *table, gp_subject_id id);

/* Accepts one that is all zeros, or closed. */
void gp_close_subject(gp_subject *subject);

void gp_set_subject_threads(gp_subject *subject, int threads);

bool gp_subject_has(const gp_subject *subject, gp_function function);

/* Its batch functions, with bit i for gp_calls[i], up to GP_TUNED_CALLS. */
unsigned gp_batches_of(const gp_subject *subject);

/* The same set for both widths of some workloads. */
GP_INLINE unsigned gp_batches_in(unsigned workloads) {
    unsigned set = 0;
    for (size_t i = 0; i < GP_TUNED_CALLS; i++) {
        set |= (workloads >> gp_calls[i].workload & 1) << i;
    }
    return set;
}

enum { GP_NO_CPU = -1 };

/* A plug-in's call gives this status, plus the index of a register that it did not restore. */
enum { GP_REGISTER_LOST = 100 };

/* A batch or a single point. `cpu` gets the CPU that ran it, or GP_NO_CPU if no one CPU did. */
graypath_status gp_call(const gp_subject *subject, gp_function function, const gp_batch *batch,
                        int *cpu);

/* A stream, each block of which is given as the batch of a range. */
typedef int gp_block_fn(void *user, const gp_batch *block);
graypath_status gp_call_stream(const gp_subject *subject, bool wide, uint64_t first, uint64_t last,
                               gp_block_fn *callback, void *user);

#endif
