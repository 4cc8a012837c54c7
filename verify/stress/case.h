/* Drawing and running one case of a stress run. */
#ifndef GP_STRESS_CASE_H
#define GP_STRESS_CASE_H

#include "verify/contract/checker.h"
#include "verify/stress/stress.h"

enum { GP_MAX_STRESS_THREADS = 4 };

typedef struct {
    gp_path_options path;
    int kernel, threads;
    bool bypass_cache;
    gp_call_case call; /* its shape; the N need the open path, and are drawn from `rest` */
    bool has_n;
    gp_random rest;
} gp_stress_case;

/* False, with the reason, if none of the chosen kernels covers the case's radix. */
bool gp_draw_stress_case(const gp_stress_options *options, uint64_t number, gp_stress_case *drawn,
                         gp_error *error);

/* Completes `drawn` before it calls any kernel, so that a crash can be described. A failure
 * has a fault, or else an error. */
gp_stress_outcome gp_run_stress_case(gp_stress_case *drawn, int most_threads, gp_checker *checker,
                                     gp_stress_coverage *coverage, gp_fault *fault,
                                     gp_error *error);

/* Appends a line that describes the case, and then the command that replays it. */
void gp_append_stress_case(gp_error *error, const gp_stress_options *options, uint64_t number,
                           const gp_stress_case *drawn);

void gp_append_replay_flags(gp_error *error, const gp_stress_options *options, gp_path_options path,
                            int kernel);

#endif
