/* Which cases there are. docs/benchmarks.md describes the suites. */
#ifndef GP_SUITES_H
#define GP_SUITES_H

#include "bench/cases/contest.h"

enum { GP_SUITES = 9 };
extern const char *const gp_suite_names[GP_SUITES];

typedef struct {
    gp_path_options path;
    unsigned suites;  /* a bit for each name */
    unsigned kernels; /* a set of table rows */
    unsigned plugins; /* a set of rows, all loaded */
    bool with_auto;
    bool kernels_named; /* by the user, so that the suites of radices time them too */
    unsigned workloads; /* a bit for each gp_workload */
    int threads;        /* for threaded cases: the count from gp_start_threads */
} gp_bench_options;

typedef struct {
    gp_case **cases;
    size_t count;
    gp_contest **contests; /* in order of path, task and size; they may share cases */
    size_t contest_count;
    bool out_of_memory;
    gp_workspace workspace;
} gp_case_list;

/* The list must start as all zeros. */
void gp_list_cases(const gp_bench_options *options, gp_case_list *list);
/* Adds one contest, of `auto` on one thread, the plug-ins, the peers and the limits; unless no
 * plug-in has the function. */
void gp_list_plugin_contest(const gp_bench_options *options, gp_call_kind call, size_t count,
                            gp_case_list *list);

void gp_case_list_release(gp_case_list *list);

#endif
