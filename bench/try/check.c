#include "bench/try/check.h"
#include "bench/try/shorten.h"
#include "support/clock.h"
#include "support/thread_start.h"
#include "verify/range/run.h"
#include "verify/survey.h"

enum {
    RACES = 200, /* the runs of a call on threads, which may go wrong only at times */
    CASES_BETWEEN_LOOKS = 16 * GP_CALLS,
    USUAL_LONGEST = 1000,
    RARE_LONGEST = 20000, /* which would take nearly all the time of `scalar` */
    RARITY = 32,
};
static const double SHARE_BY_HASH = 0.5;
/* The first finding has had the full patience. */
static const double SECONDS_TO_HANG_AGAIN = 0.5;

typedef struct {
    const gp_try_options *options;
    gp_candidate *candidate;
    gp_call_case call; /* for run_one_case */
    bool one_path;     /* no other is opened */
} step;

static bool before_the_end(void *end, const gp_result *result) {
    (void)result;
    return gp_now() < *(const double *)end;
}

static bool check_by_hash(const gp_try_options *options, gp_candidate *candidate, int threads) {
    static gp_result result;
    const int row = candidate->row;
    result = (gp_result){.job = {.path = options->path,
                                 .count = {UINT64_C(1) << 32, 0}, /* which fit every width */
                                 .shard = 1,
                                 .shards = 1,
                                 .kernels = 1U << row,
                                 .workloads = options->workloads,
                                 .scatter = options->workloads == GP_ALL_WORKLOADS}};
    gp_verifier *verifier = gp_verifier_new(&result.job, threads, &candidate->error);
    double end = gp_now() + SHARE_BY_HASH * options->seconds;
    const bool ran =
        verifier && (gp_run_job(verifier, &(gp_team){.size = 1}, &result, before_the_end, &end) ||
                     gp_fail(&candidate->error, "out of memory"));
    gp_verifier_free(verifier);
    candidate->points_by_hash = result.tally.scatter_rows[row].points.low;
    for (int workload = 0; workload < GP_WORKLOADS; workload++) {
        candidate->points_by_hash += result.tally.rows[row][workload].points.low;
    }
    if (result.failure[0] && result.tally.mismatch.kernel != row) {
        return gp_fail(&candidate->error, "%s", result.failure);
    }
    candidate->failure.fault = result.tally.mismatch.fault;
    return ran;
}

static void check_cases(const gp_try_options *options, gp_candidate *candidate, gp_checker *checker,
                        gp_subject *plugin, int threads) {
    gp_fault *fault = &candidate->failure.fault;
    gp_list_extent extent = gp_quick_extent(threads);
    extent.workloads = options->workloads;
    *fault = gp_check_plugin_cases(checker, plugin, extent, true, &candidate->coverage);
    candidate->fixed_cases = checker->cases;
    gp_random random = {options->seed};
    for (const double end = gp_now() + options->seconds; !fault->kind && gp_now() < end;) {
        candidate->stage = GP_RANDOM_CASES;
        *fault = gp_check_random_cases(checker, plugin, &random, CASES_BETWEEN_LOOKS,
                                       gp_one_in(&random, RARITY) ? RARE_LONGEST : USUAL_LONGEST);
        candidate->random_cases = checker->cases - candidate->fixed_cases;
    }
}

static void suggest_path(const gp_try_options *options, gp_candidate *candidate) {
    gp_survey survey;
    gp_error unused;
    if (gp_plugin_at(candidate->row)->table.open &&
        gp_survey_plugin(candidate->row, &(gp_path_filter){0}, GP_ALL_WORKLOADS, options->seed,
                         &survey, &unused)) {
        gp_append(candidate->error.text, sizeof candidate->error.text, "; one that it serves is");
        gp_append_path_flags(candidate->error.text, sizeof candidate->error.text,
                             survey.paths.at[0]);
    }
}

typedef struct {
    gp_checker checker;
    gp_subject plugin;
    gp_plugin_table table; /* only the functions of the chosen workloads */
} rig;

/* Close it even if this fails. */
static bool open_rig(rig *self, const step *given, size_t longest) {
    gp_subject *plugin = &self->plugin;
    gp_plugin_table *table = &self->table;
    const gp_try_options *options = given->options;
    gp_candidate *candidate = given->candidate;
    *plugin = (gp_subject){0};
    if (!gp_checker_init(&self->checker, longest, &candidate->error)) {
        return false;
    }
    self->checker.trace = &candidate->failure.trace;
    if (!gp_open_row(plugin, options->path, candidate->row, 1, &candidate->error)) {
        if (gp_plugin_at(candidate->row)->loaded) {
            suggest_path(options, candidate);
        }
        return false;
    }
    if (!given->one_path) {
        gp_open_and_close_another(candidate->row, options->path);
    }
    candidate->has_open = plugin->table->open != NULL;
    candidate->batches = gp_batches_of(plugin);
    *table = *plugin->table;
    unsigned wanted = gp_batches_in(options->workloads) << 1;
#define KEEP_IF_WANTED(function) table->function = (wanted >>= 1) & 1 ? table->function : NULL;
    GP_EACH_PLUGIN_BATCH(KEEP_IF_WANTED)
    plugin->table = table;
    return gp_batches_of(plugin) ||
           gp_fail(&candidate->error, "%s has no function for --workload", candidate->file);
}

/* A wrong plug-in stays open, as a crash in closing it would hide the fault. */
static void close_rig(rig *self, const gp_candidate *candidate) {
    gp_checker_release(&self->checker);
    if (!candidate->failure.fault.kind) {
        gp_close_subject(&self->plugin);
    }
}

/* A step's status is 0 if it could be run, whatever it found. */
static int run_all_checks(void *user) {
    const step *given = user;
    gp_candidate *candidate = given->candidate;
    rig on;
    bool ran = open_rig(&on, given, GP_LONGEST_PLUGIN_CALL);
    const int threads = gp_start_threads(GP_LIST_THREADS).count;
    if (ran) {
        check_cases(given->options, candidate, &on.checker, &on.plugin, threads);
    }
    close_rig(&on, candidate);
    if (ran && !candidate->failure.fault.kind) {
        candidate->stage = GP_BY_HASH;
        ran = check_by_hash(given->options, candidate, gp_start_threads(2).count);
    }
    return !ran;
}

static int run_one_case(void *user) {
    const step *given = user;
    gp_candidate *candidate = given->candidate;
    rig on;
    const bool opened = open_rig(&on, given, given->call.count);
    gp_fault *fault = &candidate->failure.fault;
    for (int i = 0; opened && !fault->kind && i < (given->call.callers > 1 ? RACES : 1); i++) {
        *fault = gp_check_case(&on.checker, &on.plugin, given->call);
    }
    const bool ran = opened && (on.checker.cases > 0 ||
                                gp_fail(&candidate->error,
                                        "--call: %s lacks that function, or the batch does not fit",
                                        candidate->file));
    close_rig(&on, candidate);
    return !ran;
}

static bool has_failed(const gp_failure *failure) {
    return failure->fault.kind ||
           (failure->ending.kind == GP_WORKER_FAILED && failure->ending.call.subject.plugin);
}

typedef struct {
    gp_try_state *state;
    gp_candidate *candidate;
    bool one_path;
} search;

/* The candidate keeps the last failure. */
static bool fails_alone(void *user, gp_call_case call) {
    const search *in = user;
    gp_failure *failure = &in->candidate->failure;
    const gp_failure before = *failure;
    *failure = (gp_failure){0};
    gp_run_try_step(in->state, run_one_case,
                    &(step){&in->state->options, in->candidate, call, in->one_path},
                    SECONDS_TO_HANG_AGAIN, &failure->ending);
    /* With less patience, only a hang counts again as one. */
    if (has_failed(failure) && failure->trace.running &&
        (!failure->ending.hung || before.ending.hung)) {
        return true;
    }
    *failure = before;
    return false;
}

void gp_condemn(gp_try_state *state, gp_candidate *candidate) {
    const gp_failure *failure = &candidate->failure;
    if (!has_failed(failure)) {
        candidate->verdict = GP_UNUSABLE;
        candidate->error = failure->ending.kind ? failure->ending.why : candidate->error;
        return;
    }
    candidate->verdict = GP_WRONG;
    candidate->fails_alone = state->options.replays && failure->trace.running;
    if (state->options.replays || state->options.in_process ||
        (failure->ending.call.other && !failure->fault.kind)) {
        return;
    }
    /* What was no case of the checker becomes the nearest one. */
    const gp_fault fault = failure->fault;
    const gp_note *note = &failure->ending.call;
    const size_t count = fault.kind ? fault.count ? fault.count : GP_PIECE : note->count;
    const gp_call_case found =
        failure->trace.running
            ? failure->trace.call
            : (gp_call_case){.function = fault.kind ? fault.function : note->function,
                             .count = count,
                             .first = fault.kind ? fault.n - fault.element : note->first,
                             .reused = true};
    candidate->fails_alone = gp_shorten(state->options.path, found, &fault, fails_alone,
                                        &(search){state, candidate, false});
    const gp_call_case shortest = failure->trace.call;
    candidate->shares_paths = candidate->fails_alone && shortest.callers < 2 &&
                              candidate->has_open &&
                              !fails_alone(&(search){state, candidate, true}, shortest);
}

void gp_check_candidate(gp_try_state *state, gp_candidate *candidate) {
    const gp_try_options *options = &state->options;
    gp_ending *ending = &candidate->failure.ending;
    candidate->stage = options->replays ? GP_REPLAY : GP_FIXED_LIST;
    gp_run_try_step(state, options->replays ? run_one_case : run_all_checks,
                    &(step){options, candidate, options->call, false}, options->hang_seconds,
                    ending);
    if (ending->kind || ending->status || candidate->failure.fault.kind) {
        gp_condemn(state, candidate);
    }
}
