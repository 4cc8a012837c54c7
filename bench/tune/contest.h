/* Subjects that differ in their kernel, stores or threads, timed in paired rounds on one call. */
#ifndef GP_TUNE_CONTEST_H
#define GP_TUNE_CONTEST_H

#include "bench/cases/workspace.h"
#include "bench/timing/rounds.h"
#include "verify/subject/subject.h"

enum { GP_WINDOW = 1 << 17 }; /* points */

typedef enum {
    GP_WHOLE_BATCH,
    /* Three lengths up to the batch's, which ends a class of size: short calls differ in tails. */
    GP_MIXED_LENGTHS,
    /* A short call on the next part of a batch that is far larger than the caches. That is as cold
     * as the whole batch, at a small part of the cost. */
    GP_MOVING_WINDOW,
} gp_course;

typedef struct {
    const gp_subject *subjects;
    gp_subject_set entered; /* not empty */
    gp_workload workload;
    gp_batch batch;
    gp_course course;
    bool evicts;    /* one of them streams the whole output out of the caches */
    double seconds; /* if not 0, the time for one that is in doubt */
} gp_tuning_contest;

enum { GP_MOST_IN_SERIES = 16 };

/* Contests of the same subjects, from the shortest batch up, which share their warm-ups. The caller
 * releases the rounds of each. False if out of memory. */
bool gp_run_contests(const gp_tuning_contest *contests, size_t count, gp_rounds *rounds);

#endif
