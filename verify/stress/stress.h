/* The fixed list of cases, and then random ones for a given time. A random case's path, length and
 * N follow from the seed, its number and the options that narrow them, on any CPU and with any
 * kernels; so any one can be run again. A plug-in that lacks the path or the function gets one that
 * it has. */
#ifndef GP_STRESS_H
#define GP_STRESS_H

#include "verify/contract/properties.h"
#include "verify/survey.h"

typedef struct {
    uint64_t seed;
    double seconds;
    double hang_seconds; /* a case that computes or sleeps for this long has hung */
    int workers;         /* 1 for a replay */
    /* Each of these narrows the draw; an empty set of kernels does not. */
    gp_path_filter paths;
    unsigned kernels, workloads;
    gp_survey plugins[GP_MAX_PLUGINS];
    bool replay; /* run only_case and nothing else */
    uint64_t only_case;
} gp_stress_options;

typedef struct {
    uint64_t cases, points, fixed; /* `fixed` of the cases are from the list */
    uint64_t by_kernel[GP_ROWS], by_class[GP_RADIX_CLASSES];
    /* Of the random cases: */
    uint64_t by_workload[GP_PAIRS + 1], wide, threaded, properties[GP_PROPERTIES];
} gp_stress_coverage;

typedef enum {
    GP_STRESS_PASSED,
    GP_STRESS_FAILED, /* a kernel was wrong, crashed or hung */
    GP_STRESS_ERROR,  /* the machine would not let the run go on */
    GP_STRESS_INTERRUPTED,
} gp_stress_outcome;

typedef struct {
    gp_stress_outcome outcome;
    gp_stress_coverage coverage; /* of the cases that were finished */
    gp_error error;              /* after a failure, its last line is the command that replays it */
    int cpu;                     /* of the failure, or GP_NO_CPU */
    int signal;                  /* SIGINT or SIGTERM, if interrupted */
    int workers;                 /* how many could be started */
    const char *thread_shortfall; /* why some cases had fewer threads than they drew, or null */
} gp_stress_result;

/* Call this before any thread is started. */
void gp_stress(const gp_stress_options *options, gp_stress_result *result);

#endif
