#include "verify/stress/stress.h"
#include "cli/cli.h"
#include "cli/random_run.h"
#include "cli/supervised.h"
#include "kernels/internal.h"
#include "support/thread_count.h"

#include <inttypes.h>
#include <stdio.h>

static void print_count(const char *name, uint64_t count) {
    if (count > 0) {
        printf("  %s %" PRIu64, name, count);
    }
}

static void print_coverage(const gp_stress_coverage *coverage, const char *verdict) {
    printf("kernels   ");
    for (int row = 0; row < GP_ROWS; row++) {
        print_count(gp_row_name(row), coverage->by_kernel[row]);
    }
    printf("\nworkloads ");
    print_count("fixed-list", coverage->fixed);
    for (int i = 0; i <= GP_PAIRS; i++) {
        print_count(gp_workload_names[i], coverage->by_workload[i]);
    }
    printf("\nradices   ");
    for (int i = 0; i < GP_RADIX_CLASSES; i++) {
        print_count(gp_class_examples[i].name, coverage->by_class[i]);
    }
    printf("\ncalls     ");
    print_count("32-bit", coverage->cases - coverage->fixed - coverage->wide);
    print_count("64-bit", coverage->wide);
    print_count("threaded", coverage->threaded);
    printf("%s",
           coverage->properties[GP_ROUND_TRIP] ? "\nproperties" : ""); /* a plug-in has none */
    for (int i = 0; i < GP_PROPERTIES; i++) {
        print_count(gp_property_names[i], coverage->properties[i]);
    }
    printf("\n%s: %" PRIu64 " cases, %" PRIu64 " points\n", verdict, coverage->cases,
           coverage->points);
}

/* Apart from the finding itself, which is the same in every replay. */
static void print_cpu(int cpu) {
    char text[128] = "";
    gp_append_cpu(text, sizeof text, cpu);
    printf("failed: %s\n", text);
}

static int report(const gp_stress_options *options, const gp_stress_result *result) {
    if (result->workers > 0 && result->workers < options->workers) {
        gp_complain("used %d of %d workers: memory or processes are limited (ulimit -v, -u, or a "
                    "container)",
                    result->workers, options->workers);
    }
    if (result->thread_shortfall) {
        gp_complain("some cases had fewer threads than they drew: %s", result->thread_shortfall);
    }
    switch (result->outcome) {
    case GP_STRESS_PASSED: print_coverage(&result->coverage, "ok"); return GP_EXIT_OK;
    case GP_STRESS_FAILED:
        print_cpu(result->cpu);
        gp_complain("%s", result->error.text);
        return GP_EXIT_MISMATCH;
    case GP_STRESS_INTERRUPTED:
        print_coverage(&result->coverage, "interrupted");
        return gp_end_by_signal(result->signal);
    default:
        if (result->coverage.cases > 0) {
            print_coverage(&result->coverage, "stopped");
        }
        return gp_complain("%s", result->error.text);
    }
}

int gp_command_stress(const gp_options *options) {
    const char *const *text = options->text;
    gp_stress_options stress = {
        .workers = text[GP_OPT_CASE] ? 1 : gp_threads_or_default(options->threads),
        .paths = gp_option_path_filter(options),
        .workloads = options->workloads,
        .replay = text[GP_OPT_CASE] != NULL,
    };
    gp_error error;
    if (!gp_option_seed(options, &stress.seed, &error) ||
        !gp_option_whole(options, GP_OPT_CASE, 0, UINT64_MAX, &stress.only_case, &error) ||
        !gp_option_seconds(options, &stress.seconds, &error) ||
        !gp_read_hang_seconds(&stress.hang_seconds, &error) ||
        !gp_option_plugins(options, &error) ||
        !gp_option_kernels(options, &stress.kernels, NULL, &error)) {
        return gp_complain("%s", error.text);
    }
    if (stress.replay && !text[GP_OPT_SEED]) {
        return gp_complain("--case needs the --seed of the run that it is from");
    }
    const int status = gp_survey_plugins(options, stress.seed, stress.plugins);
    if (status != GP_EXIT_OK) {
        return status;
    }
    printf("seed %" PRIu64 "\n", stress.seed);
    fflush(stdout);
    gp_stress_result result;
    gp_stress(&stress, &result);
    return report(&stress, &result);
}
