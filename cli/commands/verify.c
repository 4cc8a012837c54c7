#include "cli/cli.h"
#include "cli/data/number.h"
#include "cli/result_store.h"
#include "cli/supervised.h"
#include "support/clock.h"
#include "support/thread_start.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double SAVE_SECONDS = 2;
static const double PROGRESS_SECONDS = 0.2;

static volatile sig_atomic_t caught_signal;

static void catch_signal(int number) {
    caught_signal = number;
}

typedef struct {
    const char *state; /* null unless this process keeps one */
    bool show_progress;
    double started, saved, points_at_start;
    double shown;
    gp_error error;
} watcher;

static void print_duration(double seconds) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"years", 31557600}, {"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}};
    size_t i = 0;
    while (i + 1 < GP_LENGTH(units) && seconds < 2 * units[i].seconds) {
        i++;
    }
    fprintf(stderr, "%.0f %s", seconds / units[i].seconds, units[i].name);
}

static void print_progress(const watcher *watch, const gp_result *result) {
    const double done = gp_to_double(result->tally.total.points);
    const double total = gp_to_double(gp_span_points(gp_shard_span(&result->job)));
    const double rate = (done - watch->points_at_start) / (gp_now() - watch->started);
    if (rate > 0) {
        fprintf(stderr, "\r%5.1f%%  %.3g points/s  ", 100 * done / total, rate);
        print_duration((total - done) / rate);
        fputs(" left\033[K", stderr);
    }
}

static bool after_round(void *user, const gp_result *result) {
    watcher *watch = user;
    if (watch->show_progress && gp_now() - watch->shown >= PROGRESS_SECONDS) {
        print_progress(watch, result);
        watch->shown = gp_now();
    }
    if (watch->state && !watch->error.text[0] && gp_now() - watch->saved >= SAVE_SECONDS) {
        gp_result_save(watch->state, result, &watch->error);
        watch->saved = gp_now();
    }
    return !caught_signal && !watch->error.text[0];
}

static bool read_shard(const char *text, gp_job *job, gp_error *error) {
    const char *slash = strchr(text, '/');
    char *index_text = slash ? strndup(text, (size_t)(slash - text)) : NULL;
    uint64_t index = 0;
    uint64_t shards = 0;
    gp_error cause;
    const bool valid = index_text && gp_parse_word(slash + 1, 1, UINT32_MAX, &shards, &cause) &&
                       gp_parse_word(index_text, 1, shards, &index, &cause);
    free(index_text);
    job->shard = (uint32_t)index;
    job->shards = (uint32_t)shards;
    return valid ||
           gp_fail(error, "--shard: %s is not I/K with 1 <= I <= K < 2^32", gp_quote(text).text);
}

static bool read_job(const gp_options *options, gp_job *job, gp_error *error) {
    *job = (gp_job){.path = options->path,
                    .start = options->start,
                    .count = options->count,
                    .shard = 1,
                    .shards = 1,
                    .workloads = options->workloads,
                    .scatter = options->scatter,
                    .full = options->text[GP_OPT_FULL] != NULL};
    if (!options->text[GP_OPT_COUNT]) {
        return gp_fail(error,
                       "verify needs --count, as in: graypath verify --start 0 --count 2^32");
    }
    if (!gp_option_plugins(options, error)) {
        return false;
    }
    gp_give_plugins(job);
    return (!options->text[GP_OPT_SHARD] || read_shard(options->text[GP_OPT_SHARD], job, error)) &&
           gp_option_kernels(options, &job->kernels, NULL, error);
}

bool gp_team_agrees(const gp_team *team, const gp_error *error) {
    char text[sizeof error->text + 128] = "";
    if (error->text[0] && team->rank > 0) {
        char host[65] = "";
        gethostname(host, sizeof host - 1);
        gp_append(text, sizeof text, "host %s, rank %d: ", host, team->rank);
    }
    gp_append(text, sizeof text, "%s", error->text);
    int first = text[0] ? team->rank : team->size;
    first = team->minimum ? team->minimum(first) : first;
    if (first == team->rank) {
        gp_complain("%s", text);
    }
    return first == team->size;
}

/* Rank 0's job, and its state, hold for all; the others may differ only in their kernels. */
static void share_result(const gp_team *team, gp_result *result, gp_error *error) {
    gp_job own = result->job;
    team->broadcast(result, sizeof *result);
    own.kernels = result->job.kernels;
    if (!gp_same_job(&own, &result->job)) {
        gp_fail(error, "its options differ from those of rank 0");
    }
}

static int stop_early(const gp_options *options, const gp_team *team) {
    if (team->rank == 0) {
        gp_complain("interrupted; progress is saved in %s; the same command resumes",
                    options->text[GP_OPT_STATE]);
    }
    return caught_signal && !team->all_gather ? gp_end_by_signal(caught_signal) : GP_EXIT_ERROR;
}

static int run_and_report(const gp_options *options, const gp_team *team, gp_verifier *verifier,
                          gp_result *result) {
    watcher watch = {.state = team->rank == 0 ? options->text[GP_OPT_STATE] : NULL,
                     .show_progress = team->rank == 0 && isatty(STDERR_FILENO),
                     .started = gp_now(),
                     .saved = gp_now(),
                     .points_at_start = gp_to_double(result->tally.total.points)};
    const bool finished_before = result->failure[0] || gp_is_complete(result);
    if (watch.state && result->pieces_done > 0) {
        gp_complain("resuming from %s, with %s points checked", watch.state,
                    gp_format_count(result->tally.total.points).text);
    }
    if (!gp_run_job(verifier, team, result, after_round, &watch)) {
        gp_unguard_exit();
        exit(gp_complain("out of memory")); /* without MPI_Finalize, which ends the whole team */
    }
    if (watch.show_progress) {
        fputs("\r\033[K", stderr);
    }
    if (watch.state && !finished_before && !watch.error.text[0]) {
        gp_result_save(watch.state, result, &watch.error);
    }
    const bool saved = gp_team_agrees(team, &watch.error);
    if (!result->failure[0] && !gp_is_complete(result)) {
        return saved ? stop_early(options, team) : GP_EXIT_ERROR;
    }
    int status = team->rank == 0 ? gp_finish(gp_print_result(options, result)) : GP_EXIT_OK;
    if (team->broadcast) {
        team->broadcast(&status, sizeof status);
    }
    return status == GP_EXIT_OK && !saved ? GP_EXIT_ERROR : status;
}

int gp_command_verify_in_team(const gp_options *options, const gp_team *team, gp_result *result) {
    const char *state = options->text[GP_OPT_STATE];
    gp_error error = {""};
    gp_verifier *verifier = NULL;
    if (state) {
        const struct sigaction action = {.sa_handler = catch_signal, .sa_flags = SA_RESTART};
        sigaction(SIGINT, &action, NULL);
        sigaction(SIGTERM, &action, NULL);
    }
    if (read_job(options, &result->job, &error)) {
        verifier = gp_verifier_new(&result->job, gp_take_threads(options->threads), &error);
    }
    /* Saving a new state at once shows an unwritable place before any work is done. */
    if (verifier && state && team->rank == 0 && gp_result_resume(state, result, &error) &&
        access(state, F_OK) != 0) {
        gp_result_save(state, result, &error);
    }
    bool ready = gp_team_agrees(team, &error);
    if (ready && team->broadcast) {
        share_result(team, result, &error);
        ready = gp_team_agrees(team, &error);
    }
    const int status = ready ? run_and_report(options, team, verifier, result) : GP_EXIT_ERROR;
    gp_verifier_free(verifier);
    return status;
}

typedef struct {
    const gp_options *options;
    gp_result result;
} lone_job;

static int verify_alone(void *user) {
    lone_job *job = user;
    return gp_command_verify_in_team(job->options, &(gp_team){.size = 1}, &job->result);
}

int gp_command_verify(const gp_options *options) {
    lone_job *job = gp_new_shared(sizeof *job);
    if (!job) {
        return gp_complain("out of memory");
    }
    job->options = options;
    gp_ending ending;
    int status = gp_run_supervised(verify_alone, job, &ending);
    if (ending.kind == GP_WORKER_FAILED) {
        /* A state keeps its last save, so that the same command tries that place again. */
        gp_append(job->result.failure, sizeof job->result.failure, "%s\n", ending.why.text);
        gp_append_cpu(job->result.failure, sizeof job->result.failure, ending.cpu);
        status = gp_print_result(options, &job->result);
    }
    gp_free_shared(job, sizeof *job);
    return status;
}
