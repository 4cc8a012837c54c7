/* The fixed list of cases: docs/checking.md describes it. Each function stops at the first fault.
 */
#ifndef GP_FIXED_CASES_H
#define GP_FIXED_CASES_H

#include "verify/contract/checker.h"

enum {
    GP_EDGE_CASE_POINTS = 600, /* the least `longest` of a checker that runs any of these */
    GP_EVERY_LENGTH = 1024,
    GP_QUICK_LIST_POINTS = 600000, /* enough for all but streaming at its true size */
};

/* The quick part, of short calls: null and empty arguments, and the limits of what fits. */
gp_fault gp_check_edge_cases(gp_checker *checker, const gp_subject *subject, unsigned workloads);

typedef struct {
    unsigned workloads;  /* pairs and streams go with the range */
    size_t every_length; /* up to this */
    /* The lengths go on both sides of each power of two up to this. With 0 they go past the
     * streaming size, and each function also gets a great many short calls. */
    size_t last_power;
    int threads; /* for the threaded cases; with 1 they are left out */
} gp_list_extent;

/* Enough for some to get neither the first part nor the last. */
enum { GP_LIST_THREADS = 3 };

/* What `stress`, `tune` and the tests run. */
GP_INLINE gp_list_extent gp_quick_extent(int threads) {
    return (gp_list_extent){GP_ALL_WORKLOADS, GP_EVERY_LENGTH, 1 << 16, threads};
}

/* The `longest` of a checker that is to reach every streaming size on this path. */
size_t gp_longest_fixed_case(gp_path_options path);

/* All of it, on a subject that is open with one thread. Where a size is out of reach, a built-in
 * kernel is made to stream or thread shorter batches; for another subject, those are left out. */
gp_fault gp_check_fixed_cases(gp_checker *checker, gp_subject *subject, gp_list_extent extent);

/* A few calls of about `count` points, for code whose sizes for streaming are unknown. */
gp_fault gp_check_long_cases(gp_checker *checker, const gp_subject *subject, gp_function function,
                             size_t count);

/* Those of the list in which several threads call at once. */
gp_fault gp_check_concurrent_cases(gp_checker *checker, const gp_subject *subject,
                                   gp_function function, int threads);

/* The whole list for a built-in kernel; `scalar`, the reference, gets only the edge cases. False,
 * with the cause, if the kernel cannot be opened. */
bool gp_check_kernel(gp_checker *checker, gp_path_options path, const char *kernel,
                     gp_list_extent extent, gp_fault *fault, gp_error *error);

#endif
