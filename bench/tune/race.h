/* Subjects that differ in their kernel, stores or threads, timed in paired rounds on one call. */
#ifndef GP_RACE_H
#define GP_RACE_H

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
    gp_contenders entered; /* not empty */
    gp_workload workload;
    gp_batch batch;
    gp_course course;
    bool evicts; /* one of them streams the whole output out of the caches */
} gp_race;

/* The caller releases the rounds. False if out of memory. */
bool gp_run_race(const gp_race *race, gp_rounds *rounds);

#endif
