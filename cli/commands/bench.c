#include "bench/cases/plugins.h"
#include "bench/shim/flags.h"
#include "bench/timing/cpu_name.h"
#include "bench/timing/placement.h"
#include "cli/cli.h"
#include "cli/data/file_kind.h"
#include "cli/data/sink.h"
#include "cli/ranking.h"
#include "cli/supervised.h"
#include "cli/timing_text.h"
#include "kernels/internal.h"
#include "support/memory.h"

#include "build_info.h"

#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Google Benchmark exits with status 0 or 1 on some bad flags; ours must be 2. */
static bool in_google_benchmark;

static void exit_as_error(void) {
    if (in_google_benchmark) {
        fflush(NULL);
        _exit(gp_complain("Google Benchmark refused a --benchmark_* flag"));
    }
}

static atomic_int stop_signal;

static void note_stop(int number) {
    stop_signal = number;
    signal(SIGPIPE, SIG_IGN); /* Ctrl-C ends a pipe's reader too, and the file is yet to be saved */
}

static bool stopped(void) {
    return stop_signal != 0;
}

/* The supervisor may be about to pass on a signal that has already ended the pipe's reader. */
static void note_broken_pipe(int number) {
    enum { PATIENCE_MS = 200 };
    for (int waited = 0; waited < PATIENCE_MS && !stopped(); waited++) {
        poll(NULL, 0, 1);
    }
    if (!stopped()) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_stop_signals(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGPIPE};
    for (size_t i = 0; i < GP_LENGTH(signals); i++) {
        if (signal(signals[i], signals[i] == SIGPIPE ? note_broken_pipe : note_stop) ==
            SIG_IGN) { /* as in a script's background job */
            signal(signals[i], SIG_IGN);
        }
    }
}

static void describe_run(void) {
    gp_choose_core_kind();
    gp_shim_describe("graypath_format", "1");
    gp_shim_describe("graypath_limit", "fastest");
    gp_shim_describe("graypath_version", graypath_version());
    gp_shim_describe("graypath_commit", GP_COMMIT);
    gp_shim_describe("graypath_compiler", GP_COMPILER);
    gp_shim_describe("graypath_flags", GP_FLAGS);
    gp_shim_describe("graypath_cpu", gp_timed_cpu()->name);
    gp_shim_describe("graypath_cpu_id", gp_timed_cpu()->id);
    if (gp_microarchitecture(gp_timed_cpu()->id)) {
        gp_shim_describe("graypath_microarchitecture", gp_microarchitecture(gp_timed_cpu()->id));
    }
    gp_shim_describe("graypath_auto", gp_getenv("GRAYPATH_KERNEL")          ? "environment"
                                      : gp_profile_check() == GP_PROFILE_OK ? "profile"
                                                                            : "built-in ranking");
    char plugins[GP_MAX_PLUGINS * 80] = "";
    for (int row = GP_MAX_KERNELS; gp_plugin_at(row); row++) {
        gp_append(plugins, sizeof plugins, "%s%s:%s", *plugins ? "," : "", gp_row_name(row),
                  gp_format_digest(gp_plugin_at(row)->id.hash).text);
    }
    if (*plugins) {
        gp_shim_describe("graypath_plugins", plugins);
    }
}

/* A line for each contest that did not fit. That is an error only if no other did. */
static int report_left_out(const gp_case_list *list) {
    bool any_left_out = false;
    bool any_timed = false;
    for (size_t i = 0; i < list->contest_count; i++) {
        const gp_contest *contest = list->contests[i];
        const gp_case *left_out = NULL;
        for (size_t k = 0; k < contest->count; k++) {
            const gp_entry *entry = &contest->entries[k];
            left_out = entry->benchmark->left_out ? entry->benchmark : left_out;
            any_timed |= entry->seconds > 0;
        }
        if (left_out) {
            any_left_out = true;
            gp_complain("%s at %s points was %s", gp_task_names[contest->spec.task],
                        gp_size_text(contest->spec.count).text, left_out->error.text);
        }
    }
    return any_left_out && !any_timed ? GP_EXIT_ERROR : GP_EXIT_OK;
}

static int report_problems(const gp_case_list *list) {
    int status = report_left_out(list);
    for (size_t i = 0; i < list->count; i++) {
        const gp_case *benchmark = list->cases[i];
        if (benchmark->error.text[0] && !benchmark->left_out) {
            gp_complain("%s was not %s: %s", benchmark->name,
                        benchmark->checked ? "ranked" : "timed", benchmark->error.text);
            status =
                benchmark->wrong || status == GP_EXIT_MISMATCH ? GP_EXIT_MISMATCH : GP_EXIT_ERROR;
        }
    }
    return status;
}

static bool run_contests(gp_case_list *list, gp_contest_rules rules) {
    size_t total = 0;
    for (size_t i = 0; i < list->contest_count; i++) {
        rules.comparisons += gp_contest_select(list->contests[i]);
        total += list->contests[i]->count > 0;
    }
    bool working = true;
    for (size_t i = 0, done = 0;
         working && i < list->contest_count && !stopped() && !gp_wrong_plugin_case(list); i++) {
        gp_contest *contest = list->contests[i];
        if (contest->count > 0) {
            gp_show_progress(done++, total, "%s, %s points, radix %" PRIu32,
                             gp_task_names[contest->spec.task],
                             gp_size_text(contest->spec.count).text, contest->spec.path.radix);
            working = gp_contest_run(contest, i, &rules);
        }
    }
    return working;
}

/* `saved` gets the text for --benchmark_out. */
static int run_cases(gp_case_list *list, gp_bench_flags flags, gp_contest_rules rules,
                     const gp_shim_report *file, const char **saved) {
    if (list->out_of_memory) {
        return gp_complain("out of memory");
    }
    for (size_t i = 0; i < list->count; i++) {
        gp_shim_add(&list->cases[i]->timing);
    }
    const gp_shim_report display = gp_bench_display_report(flags);
    in_google_benchmark = true;
    const size_t matched =
        gp_shim_open(gp_bench_wants_display(flags) ? &display : NULL, file, stopped);
    in_google_benchmark = false;
    if (matched == 0) {
        return gp_complain("no benchmark matches; --suite all --benchmark_list_tests lists them");
    }
    gp_error error;
    bool wrong;
    if (!gp_admit_plugins(list, &wrong, &error)) {
        gp_complain("%s", error.text);
        return wrong ? GP_EXIT_MISMATCH : GP_EXIT_ERROR;
    }
    const bool ran = run_contests(list, rules);
    *saved = gp_shim_close();
    if (gp_wrong_plugin_case(list)) { /* its other cases, and the verdicts beside them, are void */
        *saved = "";
        return report_problems(list);
    }
    gp_print_ranking(strcmp(display.format, "console") == 0 ? stdout : stderr, list);
    if (stopped()) {
        gp_complain("interrupted: the results hold only the repetitions that were finished");
    }
    return ran ? report_problems(list) : gp_complain("out of memory");
}

/* Without --benchmark_out_format, the file's name chooses. */
static bool follow_name(gp_bench_flags flags, const char *name, gp_shim_report *file,
                        gp_error *error) {
    if (gp_bench_setting(flags, "out_format", NULL) || gp_has_extension(name, ".json")) {
        return true;
    }
    if (gp_has_extension(name, ".csv")) {
        file->format = "csv";
        file->without_context = true;
        return true;
    }
    return gp_check_text_name(name, "", error) ||
           gp_fail(error,
                   "%s: the name promises a format that bench does not write; "
                   "use .json or .csv, or give --benchmark_out_format",
                   name);
}

typedef struct {
    gp_bench_options bench;
    gp_bench_flags flags;
    gp_contest_rules rules;
    gp_shim_report file;
    /* Google Benchmark neither writes a file whole nor notices a full disk, so this does it. Null
     * without --benchmark_out. */
    gp_sink *sink;
} request;

static int run_benchmarks(void *user) {
    request *asked = user;
    asked->bench.threads = gp_take_threads(asked->bench.threads);
    catch_stop_signals(); /* in place of the sink's handlers, which would discard the file */
    gp_case_list list = {0};
    const char *saved = "";
    describe_run();
    gp_error error;
    int status = gp_load_plugins(&error) ? GP_EXIT_OK : gp_complain("%s", error.text);
    if (status == GP_EXIT_OK) {
        gp_list_cases(&asked->bench, &list);
        status =
            run_cases(&list, asked->flags, asked->rules, asked->sink ? &asked->file : NULL, &saved);
    }
    gp_case_list_release(&list);
    if (asked->sink) {
        const bool whole = *saved && gp_sink_write(asked->sink, saved, strlen(saved), &error);
        if (!gp_sink_close(asked->sink, whole, &error) && *saved) {
            status = gp_complain("%s", error.text);
        }
    }
    return stopped() ? gp_end_by_signal(stop_signal) : status;
}

static int supervise_benchmarks(const gp_options *options, gp_bench_options bench) {
    const gp_bench_flags flags = {.words = options->arguments, .count = options->argument_count};
    const char *output = gp_bench_setting(flags, "out", "");
    gp_sink sink;
    request asked = {.bench = bench,
                     .flags = flags,
                     .rules = {.stopped = stopped, .before_report = gp_hide_progress},
                     .file = gp_bench_file_report(flags),
                     .sink = *output ? &sink : NULL};
    gp_error error;
    atexit(exit_as_error);
    in_google_benchmark = true;
    const bool started = gp_bench_start(flags, &asked.rules.rounds, &asked.rules.shuffled, &error);
    in_google_benchmark = false;
    if (!started || !follow_name(flags, output, &asked.file, &error) ||
        !gp_memory_fits("bench", GP_WORKSPACE_BYTES, &error) ||
        (*output && !gp_sink_open(&sink, output, &error))) {
        return gp_complain("%s", error.text);
    }
    gp_ending ending;
    const int status = gp_run_supervised(run_benchmarks, &asked, &ending);
    if (*output && ending.kind != GP_WORKER_FINISHED) {
        gp_sink_close(&sink, false, &error);
    }
    if (ending.kind == GP_WORKER_FAILED) {
        gp_complain("%s", ending.why.text);
    }
    return status;
}

int gp_command_bench(const gp_options *options) {
    gp_bench_options bench = {.path = options->path,
                              .suites = 1,
                              .workloads = options->workloads,
                              .threads = options->threads};
    gp_error error;
    if (!gp_option_plugins(options, &error) ||
        !gp_option_kernels(options, &bench.kernels, &bench.with_auto, &error) ||
        !gp_option_set(options, GP_OPT_SUITE, gp_suite_names, GP_SUITES, &bench.suites, &error)) {
        return gp_complain("%s", error.text);
    }
    bench.plugins = gp_plugin_rows();
    bench.kernels_named = options->text[GP_OPT_KERNEL] != NULL;
    if (!bench.kernels_named) {
        bench.kernels = ~0U;
        bench.with_auto = true;
    }
    return gp_can_open("auto", options->path.radix, &error) ? supervise_benchmarks(options, bench)
                                                            : gp_complain("%s", error.text);
}
