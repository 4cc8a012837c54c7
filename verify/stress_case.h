/* Drawing and running one case of a stress run. */
#ifndef GP_STRESS_CASE_H
#define GP_STRESS_CASE_H

#include "verify/stress.h"
#include "verify/trial.h"

enum { GP_MAX_STRESS_COUNT = 1 << 16 };

typedef struct {
    gp_path_options path;
    int kernel, threads;
    bool bypass_cache;
    gp_trial trial;
} gp_stress_case;

/* Fills `drawn` before it calls any kernel, so that a crash can be described. */
gp_stress_outcome gp_run_stress_case(const gp_stress_options *options, uint64_t number, gp_rig *rig,
                                     gp_stress_case *drawn, gp_stress_coverage *coverage,
                                     gp_error *error);

/* Appends a line that describes the case, and then the command that replays it. */
void gp_append_stress_case(gp_error *error, const gp_stress_options *options, uint64_t number,
                           const gp_stress_case *drawn);

#endif
