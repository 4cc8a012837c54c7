/* A test of the machine: every kernel, flat out, on each CPU, against answers that were checked
 * first. Each CPU has a pinned process of its own, so that a crash on one ends no other's test. */
#ifndef GP_SOAK_H
#define GP_SOAK_H

#include "support/cpu_list.h"
#include "verify/soak/block.h"
#include "verify/survey.h"

typedef struct {
    uint64_t seed;
    double seconds; /* of the whole run */
    double hang_seconds;
    gp_cpu_set cpus;
    bool one_at_a_time, stop_on_fault;
    const char *log; /* a file's name, or null */
    gp_path_filter paths;
    unsigned kernels; /* 0: all that are serial */
    gp_survey plugins[GP_MAX_PLUGINS];
} gp_soak_options;

/* Where a fault came back when its block was repeated. */
typedef enum {
    GP_THIS_CORE,
    GP_EVERY_CORE,
    GP_SEVERAL_CORES,
    GP_NOT_REPEATABLE,
    GP_NO_OTHER_CORE, /* on its own CPU, and there was no other to try */
    GP_NOT_REPEATED,  /* the machine or a signal prevented it */
    GP_SOAK_VERDICTS
} gp_soak_verdict;

typedef struct {
    int cpu;
    double seconds; /* from the start of this CPU's test */
    gp_soak_block block;
    gp_path_options path;
    gp_fault fault; /* of no kind after a crash or a hang */
    gp_error what;
    gp_soak_verdict verdict;
    gp_cpu_set failed_on, passed_on; /* when repeated */
} gp_soak_finding;

typedef enum {
    GP_CPU_NOT_TESTED,
    GP_CPU_UNFINISHED,
    GP_CPU_PASSED,
    GP_CPU_FAILED,
    GP_CPU_STATES
} gp_cpu_state;

typedef struct {
    int cpu;
    gp_cpu_place place;
    gp_cpu_state state;
    bool waiting; /* for a worker */
    uint64_t points, points_past_cache;
    double seconds, cpu_seconds; /* of its test, less any suspension; and those that it got */
    int faults;
    char reason[160]; /* why its test was cut short, other than by a fault */
} gp_soak_row;

typedef struct {
    gp_path_set paths;
    gp_soak_row *rows;
    size_t row_count;
    gp_soak_finding *findings;
    size_t finding_count;
    gp_fault fault_in_answers; /* if there is one, no CPU was tested */
    bool had_to_queue;         /* limits did not let all the CPUs be tested at once */
    gp_cpu_set forbidden;      /* online, but outside the affinity mask */
    gp_error log_error;        /* empty unless a line could not be written */
    int signal;                /* SIGINT or SIGTERM, if interrupted */
} gp_soak_result;

typedef void gp_soak_finding_fn(const gp_soak_options *options, const gp_soak_finding *finding);

/* Calls `on_finding` as soon as each fault has its verdict. False if the run could not begin. It
 * forks, so call it before any thread is started. Release the result either way. */
bool gp_soak(const gp_soak_options *options, gp_soak_finding_fn *on_finding, gp_soak_result *result,
             gp_error *error);
void gp_soak_release(gp_soak_result *result);

/* Those that got under half of their time. */
gp_cpu_set gp_starved_cpus(const gp_soak_result *result);

/* Whether every CPU passed. */
bool gp_soak_passed(const gp_soak_result *result);

#endif
