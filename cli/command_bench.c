#include "cli/cli.h"
#include "cli/data/number.h"
#include "cli/data/sink.h"
#include "cli/ranking.h"
#include "kernels/cpu.h"
#include "kernels/profile.h"

#include "build_info.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Google Benchmark exits with status 0 or 1 on some bad flags; ours must be 2. */
static bool in_google_benchmark;

static void exit_as_error(void) {
    if (in_google_benchmark) {
        fflush(NULL);
        _exit(gp_complain(
            "Google Benchmark refused a --benchmark_* flag or could not open its output"));
    }
}

static const char *flag_value(const gp_options *options, const char *prefix) {
    const char *value = NULL;
    for (size_t i = 0; i < options->argument_count; i++) {
        if (strncmp(options->arguments[i], prefix, strlen(prefix)) == 0) {
            value = options->arguments[i] + strlen(prefix);
        }
    }
    return value;
}

/* Google Benchmark takes these, and then times nothing. */
static bool check_positive(const gp_options *options, const char *prefix, gp_error *error) {
    const char *value = flag_value(options, prefix);
    return !value || strtod(value, NULL) > 0 ||
           gp_fail(error, "%s%s: the value must be above 0", prefix, value);
}

/* Google Benchmark neither writes its file whole nor notices a full disk, so it writes to memory,
 * and this passes the result on. */
static bool copy_output(int memory, gp_sink *sink, gp_error *error) {
    char bytes[1 << 16];
    ssize_t got;
    while ((got = read(memory, bytes, sizeof bytes)) > 0) {
        if (!gp_sink_write(sink, bytes, (size_t)got, error)) {
            return false;
        }
    }
    return got == 0 || gp_fail(error, "cannot read the results back: %s", strerror(errno));
}

/* Our defaults go first, so that the user's flags replace them; so do BENCHMARK_* variables. */
static bool start_google_benchmark(const gp_options *options, char *last_flag, gp_error *error) {
    static char program[] = "graypath";
    static char defaults[][48] = {
        "--benchmark_min_time=0.005",
        "--benchmark_repetitions=11",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_display_aggregates_only=true",
    };
    const char *format = flag_value(options, "--benchmark_format=");
    const size_t used = GP_LENGTH(defaults) - (format && strcmp(format, "console") != 0);
    char **argv = calloc(GP_LENGTH(defaults) + options->argument_count + 3, sizeof *argv);
    if (!argv) {
        return gp_fail(error, "out of memory");
    }
    int argc = 0;
    argv[argc++] = program;
    for (size_t i = 0; i < used; i++) {
        char variable[sizeof defaults[i]] = "";
        for (size_t k = 0; defaults[i][k + 2] != '='; k++) {
            variable[k] = (char)toupper(defaults[i][k + 2]);
        }
        if (!getenv(variable)) {
            argv[argc++] = defaults[i];
        }
    }
    for (size_t i = 0; i < options->argument_count; i++) {
        argv[argc++] = options->arguments[i];
    }
    if (last_flag[0]) {
        argv[argc++] = last_flag;
    }
    const char *unknown = gp_shim_start(argc, argv);
    free(argv);
    return !unknown ||
           gp_fail(error, "%s is not a valid flag of Google Benchmark", gp_quote(unknown).text);
}

static void describe_run(void) {
    gp_profile profile;
    gp_shim_describe("graypath_format", "1");
    gp_shim_describe("graypath_version", graypath_version());
    gp_shim_describe("graypath_commit", GP_COMMIT);
    gp_shim_describe("graypath_compiler", GP_COMPILER);
    gp_shim_describe("graypath_flags", GP_FLAGS);
    gp_shim_describe("graypath_cpu", gp_this_cpu()->name);
    gp_shim_describe("graypath_cpu_id", gp_this_cpu()->id);
    gp_shim_describe("graypath_auto", gp_getenv("GRAYPATH_KERNEL") ? "environment"
                                      : gp_profile_load(&profile) == GP_PROFILE_OK
                                          ? "profile"
                                          : "built-in ranking");
}

static int report_problems(const gp_case_list *list) {
    int status = GP_EXIT_OK;
    for (size_t i = 0; i < list->count; i++) {
        const gp_case *benchmark = list->cases[i];
        if (benchmark->error.text[0]) {
            gp_complain("%s was not timed: %s", benchmark->name, benchmark->error.text);
            status =
                benchmark->wrong || status == GP_EXIT_MISMATCH ? GP_EXIT_MISMATCH : GP_EXIT_ERROR;
        }
    }
    return status;
}

static int run_cases(gp_case_list *list) {
    if (list->out_of_memory) {
        return gp_complain("out of memory");
    }
    for (size_t i = 0; i < list->count; i++) {
        gp_shim_add(&list->cases[i]->timing);
    }
    bool for_people;
    if (gp_shim_run(&for_people) == 0) {
        return gp_complain("no benchmark matches; --suite all --benchmark_list_tests lists them");
    }
    fflush(stdout);
    gp_print_ranking(for_people ? stdout : stderr, list);
    return report_problems(list);
}

static int run_benchmarks(const gp_options *options, const gp_bench_options *bench) {
    const char *output = flag_value(options, "--benchmark_out=");
    const int memory = output && *output ? memfd_create("benchmark", 0) : -1;
    char redirection[64] = "";
    gp_error error;
    gp_sink sink;
    if (memory >= 0) {
        snprintf(redirection, sizeof redirection, "--benchmark_out=/dev/fd/%d", memory);
    }
    if (!check_positive(options, "--benchmark_repetitions=", &error) ||
        !check_positive(options, "--benchmark_min_time=", &error) ||
        !start_google_benchmark(options, redirection, &error) ||
        (memory >= 0 && !gp_sink_open(&sink, output, &error))) {
        return gp_complain("%s", error.text);
    }
    gp_case_list list = {0};
    describe_run();
    gp_list_cases(bench, &list);
    int status = run_cases(&list);
    gp_case_list_release(&list);
    if (memory >= 0) {
        struct stat written;
        const bool ran = fstat(memory, &written) == 0 && written.st_size > 0;
        if (!gp_sink_close(&sink, ran && copy_output(memory, &sink, &error), &error) && ran) {
            status = gp_complain("%s", error.text);
        }
        close(memory);
    }
    return status;
}

int gp_command_bench(const gp_options *options) {
    gp_bench_options bench = {.path = options->path,
                              .suites = 1,
                              .workloads = options->workloads,
                              .threads = options->threads > 0 ? options->threads : 0};
    gp_error error;
    if (!gp_option_kernels(options, &bench.kernels, &bench.with_auto, &error) ||
        !gp_option_set(options, GP_OPT_SUITE, gp_suite_names, GP_SUITES, &bench.suites, &error)) {
        return gp_complain("%s", error.text);
    }
    if (!options->text[GP_OPT_KERNEL]) {
        bench.kernels = ~0U;
        bench.with_auto = true;
    }
    graypath *path = gp_open_path(options->path, "auto", 1, &error); /* checks GRAYPATH_KERNEL */
    if (!path) {
        return gp_complain("%s", error.text);
    }
    graypath_free(path);

    atexit(exit_as_error);
    in_google_benchmark = true;
    const int status = run_benchmarks(options, &bench);
    in_google_benchmark = false;
    return status;
}
