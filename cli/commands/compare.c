#include "bench/compare/comparison.h"
#include "bench/timing/cpu_name.h"
#include "bench/timing/placement.h"
#include "cli/cli.h"
#include "cli/data/number.h"
#include "cli/supervised.h"
#include "cli/timing_text.h"
#include "support/thread_count.h"
#include "verify/contract/fixed_cases.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { IN_L2 = 32768, PAST_THE_CACHES = 1 << 22, MOST_POINTS = 1 << 28 };
static const size_t usual_counts[] = {1, 16, 64, 2048, IN_L2, PAST_THE_CACHES};
static const gp_function single_calls[] = {{GP_ARRAY, GP_WIDE, GP_SINGLE},
                                           {GP_INVERSE, GP_WIDE, GP_SINGLE}};
static const char *const build_names[GP_BUILDS] = {"old", "new"};

/* In memory that the workers share. */
typedef struct {
    gp_comparison comparison;
    bool by_profile;
    size_t contest_bytes;
    int step; /* each build is opened, so that a wrong file is refused at once; then each checked */
    size_t rounds;
    int status; /* of the latest round */
} session;

static bool read_threshold(const char *text, double *threshold, gp_error *error) {
    char *end;
    *threshold = strtod(text, &end) / 100;
    return (end != text && (!*end || strcmp(end, "%") == 0) && isfinite(*threshold) &&
            *threshold >= 0) ||
           gp_fail(error, "--threshold: %s is not a percentage of 0 or more", gp_quote(text).text);
}

static void add_contest(gp_comparison *comparison, const char *kernel, unsigned workloads,
                        gp_function call, size_t count) {
    if (workloads >> call.workload & 1) {
        gp_build_contest *contest = &comparison->contests[comparison->contest_count++];
        *contest = (gp_build_contest){.call = call, .count = count};
        gp_append(contest->kernel, sizeof contest->kernel, "%s", kernel);
    }
}

static void add_contests(gp_comparison *comparison, const char *kernel, unsigned workloads,
                         size_t only_count) {
    const size_t most = strcmp(kernel, "scalar") == 0 ? 2048 : SIZE_MAX; /* or it takes minutes */
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        const gp_function batch = {gp_calls[call].workload, gp_calls[call].wide, GP_BATCH};
        for (size_t i = 0;
             i < (only_count ? 1 : GP_LENGTH(usual_counts)) && usual_counts[i] <= most; i++) {
            add_contest(comparison, kernel, workloads, batch,
                        only_count ? only_count : usual_counts[i]);
        }
    }
    for (size_t i = 0; only_count <= 1 && i < GP_LENGTH(single_calls); i++) {
        add_contest(comparison, kernel, workloads, single_calls[i], 1);
    }
}

/* The libraries say which kernels there are: either may be newer than this command. */
static bool list_contests(session *self, const gp_options *options, gp_error *error) {
    const char *kernels = options->text[GP_OPT_KERNEL] ? options->text[GP_OPT_KERNEL] : "auto";
    uint64_t count = 0;
    if (!gp_option_whole(options, GP_OPT_COUNT, 1, MOST_POINTS, &count, error)) {
        return false;
    }
    size_t names = 1;
    for (const char *c = kernels; *c; c++) {
        names += *c == ',';
    }
    gp_comparison *comparison = &self->comparison;
    self->contest_bytes = names *
                          (GP_TUNED_CALLS * GP_LENGTH(usual_counts) + GP_LENGTH(single_calls)) *
                          sizeof(gp_build_contest);
    comparison->contests = gp_new_shared(self->contest_bytes);
    if (!comparison->contests) {
        return gp_fail(error, "out of memory");
    }
    bool threaded = options->threads != GP_THREADS_UNSET;
    for (; names > 0; names--) {
        const size_t length = strcspn(kernels, ",");
        char kernel[sizeof comparison->contests->kernel] = "";
        gp_append(kernel, sizeof kernel, "%.*s", (int)length, kernels);
        kernels += length + 1;
        threaded |= strcmp(kernel, "openmp") == 0;
        add_contests(comparison, kernel, options->workloads, (size_t)count);
    }
    comparison->threads = threaded ? gp_threads_or_default(options->threads) : 1;
    return true;
}

static gp_figure call_text(gp_function call) {
    gp_figure name = {""};
    if (call.form == GP_SINGLE) {
        gp_append(name.text, sizeof name.text, call.workload == GP_INVERSE ? "xy_to_n" : "n_to_xy");
    } else {
        gp_append(name.text, sizeof name.text, "%-7s %d-bit", gp_workload_names[call.workload],
                  call.wide ? 64 : 32);
    }
    return name;
}

static bool is_wrong(const gp_comparison *comparison, int build) {
    return comparison->builds[build].fault.text[0] != '\0';
}

static int check_build(void *user) {
    session *self = user;
    const int asked = self->comparison.threads;
    const int threads = self->step < GP_BUILDS
                            ? 0
                            : gp_take_threads(asked > GP_LIST_THREADS ? asked : GP_LIST_THREADS);
    gp_error error;
    return gp_check_build(&self->comparison, self->step % GP_BUILDS, threads, &error)
               ? GP_EXIT_OK
               : gp_complain("%s", error.text);
}

static int time_round(void *user) {
    session *self = user;
    self->comparison.threads = gp_take_threads(self->comparison.threads);
    gp_error error;
    return gp_time_round(&self->comparison, &error) ? GP_EXIT_OK : gp_complain("%s", error.text);
}

/* The new build's crash, hang or exit is its fault. Any other leaves nothing to compare. */
static int run_step(session *self, gp_work_fn *step) {
    gp_ending ending;
    const int status = gp_run_supervised(step, self, &ending);
    if (ending.kind != GP_WORKER_FAILED) {
        return status;
    }
    const int build = ending.call.subject.build - 1;
    if (build < 0) {
        gp_complain("%s", ending.why.text);
        return status;
    }
    gp_build *failed = &self->comparison.builds[build];
    if (!ending.call.subject.name[0]) { /* as a file that is cut off does */
        return gp_complain("%s is not a graypath library, or is damaged: %s", failed->file,
                           ending.why.text);
    }
    failed->fault = ending.why;
    return build == GP_NEW ? GP_EXIT_OK
                           : gp_complain("the old build, %s, cannot be compared: %s", failed->file,
                                         ending.why.text);
}

static bool time_in_worker(void *user) {
    session *self = user;
    const gp_comparison *comparison = &self->comparison;
    size_t done = 0;
    for (size_t i = 0; i < comparison->contest_count; i++) {
        done += !comparison->contests[i].rounds.playing;
    }
    gp_show_progress(done, comparison->contest_count, "round %zu", ++self->rounds);
    self->status = run_step(self, time_round);
    return !self->status;
}

static int compare(session *self) {
    gp_comparison *comparison = &self->comparison;
    gp_choose_core_kind();
    int status = GP_EXIT_OK;
    for (self->step = 0; !status && self->step < 2 * GP_BUILDS; self->step++) {
        status = run_step(self, check_build);
    }
    if (comparison->builds[GP_OLD].has_streams && !comparison->builds[GP_NEW].has_streams) {
        gp_fail(&comparison->builds[GP_NEW].fault,
                "it lacks graypath_stream32 or graypath_stream64");
    }
    if (!status && !is_wrong(comparison, GP_NEW)) {
        const bool timed = gp_time_builds(comparison, time_in_worker, self);
        gp_hide_progress();
        status = timed || self->status ? self->status : gp_complain("out of memory");
    }
    comparison->contest_count = is_wrong(comparison, GP_NEW) ? 0 : comparison->contest_count;
    return status;
}

static bool read_request(session *self, const gp_options *options, gp_error *error) {
    gp_comparison *comparison = &self->comparison;
    const char *threshold = options->text[GP_OPT_THRESHOLD];
    if (options->argument_count != GP_BUILDS) {
        return gp_fail(error, "'compare' takes two libraries: OLD.so NEW.so");
    }
    if (!read_threshold(threshold ? threshold : "5", &comparison->threshold, error) ||
        !list_contests(self, options, error)) {
        return false;
    }
    /* An older build cannot read a newer profile, and would run untuned against a tuned one. */
    self->by_profile = gp_getenv("GRAYPATH_PROFILE") != NULL;
    if (!self->by_profile && setenv("GRAYPATH_PROFILE", "/dev/null", 1) != 0) {
        return gp_fail(error, "out of memory");
    }
    for (int build = 0; build < GP_BUILDS; build++) {
        comparison->builds[build].file = options->arguments[build];
    }
    return true;
}

static const char *verdict_text(const gp_build_contest *contest) {
    return contest->verdict == GP_TIE && !contest->settled ? "undecided"
                                                           : gp_verdict_names[contest->verdict];
}

static size_t count_verdicts(const gp_comparison *comparison, const char *verdict) {
    size_t count = 0;
    for (size_t i = 0; i < comparison->contest_count; i++) {
        count += strcmp(verdict_text(&comparison->contests[i]), verdict) == 0;
    }
    return count;
}

static double rate(const gp_build_contest *contest, int build) {
    return (double)contest->count / contest->seconds[build];
}

static void print_text(const session *self) {
    const gp_comparison *comparison = &self->comparison;
    printf("radix %" PRIu32 " %s %s, on %d thread%s of %s\nauto follows %s.\n\n",
           comparison->path.radix, gp_apply_names[comparison->path.apply],
           gp_gray_names[comparison->path.gray], comparison->threads,
           comparison->threads > 1 ? "s" : "", gp_cpu_full_name(),
           gp_getenv("GRAYPATH_KERNEL") ? "GRAYPATH_KERNEL"
           : self->by_profile           ? "GRAYPATH_PROFILE, in each build that can read it"
                                        : "each build's built-in ranking");
    printf("%-10s %-14s %7s %14s %14s  %s\n", "kernel", "call", "points", "old, points/s", "new",
           "new to old (95%)");
    size_t split = 0;
    double widest = 0;
    for (size_t i = 0; i < comparison->contest_count; i++) {
        const gp_build_contest *contest = &comparison->contests[i];
        printf("%-10s %-14s %7s %14s %14s  %-18s %s%s\n", contest->kernel,
               call_text(contest->call).text, gp_size_text(contest->count).text,
               gp_rate_text(rate(contest, GP_OLD)).text, gp_rate_text(rate(contest, GP_NEW)).text,
               gp_ratio_text(contest->ratio).text, verdict_text(contest),
               contest->two_groups > 0 ? "; two groups" : "");
        split += contest->two_groups > 0;
        widest = fmax(widest, contest->two_groups);
    }
    printf("\nA tie is known to be within %g%%. Each round ran in a new process.\n",
           100 * comparison->threshold);
    gp_print_two_groups(stdout, split, widest);
    printf("The new build is right in every check of these kernels on this path.\nIt is faster in "
           "%zu, tied in %zu and slower in %zu; undecided in %zu.\n",
           count_verdicts(comparison, "faster"), count_verdicts(comparison, "tie"),
           count_verdicts(comparison, "slower"), count_verdicts(comparison, "undecided"));
}

/* A string is null if it is not UTF-8. */
static json_t *build_json(const gp_comparison *comparison, int build) {
    const gp_build *library = &comparison->builds[build];
    return json_pack("{so? so? sb sb so?}", "file", json_string(library->file), "version",
                     json_string(library->version), "right", !is_wrong(comparison, build),
                     "all_cases", library->has_streams && !library->left_out.text[0], "fault",
                     is_wrong(comparison, build) ? json_string(comparison->builds[build].fault.text)
                                                 : NULL);
}

static json_t *contest_json(const gp_build_contest *contest) {
    return json_pack("{ss ss ss si sI sI sf sf sf sf sf ss sb so*}", "kernel", contest->kernel,
                     "call", contest->call.form == GP_SINGLE ? "point" : "batch", "workload",
                     gp_workload_names[contest->call.workload], "bits",
                     contest->call.wide ? 64 : 32, "points", (json_int_t)contest->count, "rounds",
                     (json_int_t)contest->rounds.count, "old_rate", rate(contest, GP_OLD),
                     "new_rate", rate(contest, GP_NEW), "ratio", contest->ratio.median, "low",
                     contest->ratio.low, "high", contest->ratio.high, "verdict",
                     gp_verdict_names[contest->verdict], "settled", contest->settled, "two_groups",
                     contest->two_groups > 0 ? json_real(contest->two_groups) : NULL);
}

static bool print_json(const gp_comparison *comparison, bool ok) {
    json_t *cases = json_array();
    bool whole = true;
    for (size_t i = 0; i < comparison->contest_count; i++) {
        whole &= json_array_append_new(cases, contest_json(&comparison->contests[i])) == 0;
    }
    json_t *root = json_pack(
        "{ss si sb so? sI ss ss si sf so so so}", "format", "graypath-compare", "version", 1, "ok",
        ok, "cpu", json_string(gp_cpu_full_name()), "radix", (json_int_t)comparison->path.radix,
        "apply_type", gp_apply_names[comparison->path.apply], "gray_type",
        gp_gray_names[comparison->path.gray], "threads", comparison->threads, "threshold_percent",
        100 * comparison->threshold, "old", build_json(comparison, GP_OLD), "new",
        build_json(comparison, GP_NEW), "cases", cases);
    whole &= root != NULL;
    if (whole) {
        json_dumpf(root, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
        putchar('\n');
    }
    json_decref(root);
    return whole;
}

static int report(const session *self, bool as_json) {
    const gp_comparison *comparison = &self->comparison;
    const bool ok = !is_wrong(comparison, GP_NEW) && count_verdicts(comparison, "slower") == 0;
    if (as_json && !print_json(comparison, ok)) {
        return gp_complain("out of memory");
    }
    if (!as_json && !is_wrong(comparison, GP_NEW)) {
        print_text(self);
    }
    for (int build = 0; build < GP_BUILDS; build++) {
        if (comparison->builds[build].left_out.text[0]) {
            gp_complain("batches long enough to be streamed were not checked in %s: %s",
                        comparison->builds[build].file, comparison->builds[build].left_out.text);
        }
        if (!comparison->builds[build].has_streams) {
            gp_complain("%s has no streams, so they were not checked",
                        comparison->builds[build].file);
        }
        if (is_wrong(comparison, build)) {
            gp_complain("the %s build, %s, is wrong: %s", build_names[build],
                        comparison->builds[build].file, comparison->builds[build].fault.text);
        }
    }
    return ok ? GP_EXIT_OK : GP_EXIT_MISMATCH;
}

int gp_command_compare(const gp_options *options) {
    session *self = gp_new_shared(sizeof *self);
    if (!self) {
        return gp_complain("out of memory");
    }
    self->comparison.path = options->path;
    gp_error error;
    int status =
        read_request(self, options, &error) ? compare(self) : gp_complain("%s", error.text);
    status = status ? status : report(self, options->text[GP_OPT_JSON] != NULL);
    gp_free_shared(self->comparison.contests, self->contest_bytes);
    gp_free_shared(self, sizeof *self);
    return status;
}
