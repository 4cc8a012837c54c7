#include "cli/cli.h"
#include "cli/data/number.h"
#include "kernels/profile.h"
#include "verify/stress.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static void print_count(const char *name, uint64_t count) {
    if (count > 0) {
        printf("  %s %" PRIu64, name, count);
    }
}

static void print_coverage(const gp_stress_coverage *coverage) {
    printf("kernels   ");
    for (size_t i = 0; gp_kernel_at(i); i++) {
        print_count(gp_kernel_at(i)->name, coverage->by_kernel[i]);
    }
    printf("\nworkloads ");
    for (int i = 0; i <= GP_PAIRS; i++) {
        print_count(gp_workload_names[i], coverage->by_workload[i]);
    }
    printf("\nradices   ");
    for (int i = 0; i < GP_RADIX_CLASSES; i++) {
        print_count(gp_class_examples[i].name, coverage->by_class[i]);
    }
    printf("\ncalls     ");
    print_count("32-bit", coverage->cases - coverage->wide);
    print_count("64-bit", coverage->wide);
    print_count("threaded", coverage->threaded);
    printf("\nproperties");
    for (int i = 0; i < GP_PROPERTIES; i++) {
        print_count(gp_property_names[i], coverage->properties[i]);
    }
    printf("\nok: %" PRIu64 " cases, %" PRIu64 " points\n", coverage->cases, coverage->points);
}

static bool read_seconds(const char *text, double *seconds, gp_error *error) {
    gp_number number;
    gp_error cause;
    gp_number_init(&number);
    const bool valid = gp_parse_number(text, false, &number, &cause);
    *seconds = gp_number_to_double(&number);
    gp_number_clear(&number);
    return valid || gp_fail(error, "--seconds: %s", cause.text);
}

int gp_command_stress(const gp_options *options) {
    const char *const *text = options->text;
    gp_stress_options stress = {
        .seed = (uint64_t)time(NULL) * 100000 + (uint64_t)getpid() % 100000,
        .seconds = 10,
        .workers = gp_threads_or_default(options->threads),
        .path = {text[GP_OPT_RADIX] ? options->path.radix : 0, options->path.apply,
                 options->path.gray},
        .apply_given = text[GP_OPT_APPLY_TYPE] != NULL,
        .gray_given = text[GP_OPT_GRAY_TYPE] != NULL,
        .workloads = options->workloads,
        .replay = text[GP_OPT_CASE] != NULL,
    };
    gp_error error;
    if (!gp_option_whole(options, GP_OPT_SEED, 0, UINT64_MAX, &stress.seed, &error) ||
        !gp_option_whole(options, GP_OPT_CASE, 0, UINT64_MAX, &stress.only_case, &error) ||
        (text[GP_OPT_SECONDS] && !read_seconds(text[GP_OPT_SECONDS], &stress.seconds, &error)) ||
        !gp_option_kernels(options, &stress.kernels, NULL, &error)) {
        return gp_complain("%s", error.text);
    }
    if (stress.replay && !text[GP_OPT_SEED]) {
        return gp_complain("--case needs the --seed of the run that it is from");
    }
    printf("seed %" PRIu64 "\n", stress.seed);
    fflush(stdout);
    gp_stress_coverage coverage;
    const gp_stress_outcome outcome = gp_stress(&stress, &coverage, &error);
    if (outcome == GP_STRESS_PASSED) {
        print_coverage(&coverage);
        return GP_EXIT_OK;
    }
    gp_complain("%s", error.text);
    return outcome == GP_STRESS_FAILED ? GP_EXIT_MISMATCH : GP_EXIT_ERROR;
}
