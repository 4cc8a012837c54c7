/* What is checked and timed: a table of the public calls, and the path to give them. A built-in
 * kernel, another build of the library and a peer each fill one. */
#ifndef GP_SUBJECT_H
#define GP_SUBJECT_H

#include "verify/subject/call_table.h"
#include "verify/subject/note.h"

typedef struct {
    const gp_call_table *calls;
    graypath *path; /* null for a peer */
    gp_subject_id id;
    bool valid_only; /* it checks no argument, so it gets only calls that must succeed */
} gp_subject;

/* The library that this program is linked with. */
extern const gp_call_table gp_built_in_calls;

/* These return false, with the cause, and leave nothing to close. `threads` may be
 * GP_THREADS_UNSET. For a kernel that cannot run, the first lists those that can. */
bool gp_open_kernel(gp_subject *subject, gp_path_options path, const char *kernel, int threads,
                    gp_error *error);
bool gp_open_subject(gp_subject *subject, const gp_call_table *calls, int build,
                     gp_path_options path, const char *kernel, int threads, gp_error *error);
gp_subject gp_peer_subject(const gp_call_table *calls, gp_path_options path, const char *name);

/* Accepts one that is all zeros, or closed. */
void gp_close_subject(gp_subject *subject);

void gp_set_subject_threads(gp_subject *subject, int threads);

bool gp_subject_has(const gp_subject *subject, gp_function function);

enum { GP_NO_CPU = -1 };

/* A batch or a single point. `cpu` gets the CPU that ran it, or GP_NO_CPU if no one CPU did. */
graypath_status gp_call(const gp_subject *subject, gp_function function, const gp_batch *batch,
                        int *cpu);

/* A stream, each block of which is given as the batch of a range. */
typedef int gp_block_fn(void *user, const gp_batch *block);
graypath_status gp_call_stream(const gp_subject *subject, bool wide, uint64_t first, uint64_t last,
                               gp_block_fn *callback, void *user);

/* For timing: makes the call `times` times, and returns a status that was not OK, if any. A range
 * moves on each time, and `batch` is left as that of the last call. Single points go through the
 * batch's input one by one, and a stream's blocks are dropped. */
graypath_status gp_repeat_call(const gp_subject *subject, gp_function function, gp_batch *batch,
                               uint64_t times);

#endif
