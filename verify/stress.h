/* Random cases for a given time. A case follows from the seed, its number and the options alone,
 * so any one can be run again. */
#ifndef GP_STRESS_H
#define GP_STRESS_H

#include "kernels/kernel.h"
#include "verify/properties.h"

typedef struct {
    uint64_t seed;
    double seconds;
    int workers;
    /* Each of these narrows the draw; a radix of 0, or an empty set of kernels, does not. */
    gp_path_options path;
    bool apply_given, gray_given;
    unsigned kernels, workloads;
    bool replay; /* run only_case and nothing else */
    uint64_t only_case;
} gp_stress_options;

typedef struct {
    uint64_t cases, points;
    uint64_t by_kernel[GP_MAX_KERNELS], by_workload[GP_PAIRS + 1], by_class[GP_RADIX_CLASSES];
    uint64_t wide, threaded, properties[GP_PROPERTIES];
} gp_stress_coverage;

typedef enum { GP_STRESS_PASSED, GP_STRESS_FAILED, GP_STRESS_ERROR } gp_stress_outcome;

/* Workers are forked, so that a crash is a finding: call this before any use of OpenMP. After a
 * failure the error's last line is the command that replays it. */
gp_stress_outcome gp_stress(const gp_stress_options *options, gp_stress_coverage *coverage,
                            gp_error *error);

#endif
