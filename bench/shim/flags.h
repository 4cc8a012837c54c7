/* Google Benchmark's flags and BENCHMARK_* variables, read in the same way whatever its version. */
#ifndef GP_FLAGS_H
#define GP_FLAGS_H

#include "bench/shim/shim.h"
#include "verify/path_options.h"

typedef struct {
    char *const *words; /* each is --benchmark_NAME or --benchmark_NAME=VALUE */
    size_t count;
} gp_bench_flags;

/* The value of the last --benchmark_NAME, or else of its variable, or else `otherwise`. */
const char *gp_bench_setting(gp_bench_flags flags, const char *name, const char *otherwise);

/* Checks the flags, sets the rounds and their order by them, and gives the rest to Google Benchmark
 * with our defaults. */
bool gp_bench_start(gp_bench_flags flags, size_t *rounds, bool *shuffled, gp_error *error);

/* Whether any flag asks for Google Benchmark's own rows on standard output. */
bool gp_bench_wants_display(gp_bench_flags flags);

/* How standard output and the file are to be written. */
gp_shim_report gp_bench_display_report(gp_bench_flags flags);
gp_shim_report gp_bench_file_report(gp_bench_flags flags);

#endif
