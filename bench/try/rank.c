#include "bench/try/rank.h"
#include "bench/cases/plugins.h"
#include "bench/shim/flags.h"
#include "bench/timing/cpu_name.h"
#include "bench/try/check.h"
#include "support/clock.h"

#include <string.h>

static const double SHARE_OF_TIMING = 5;
/* A kernel that would take longer over a call is far from waiting for memory, so a longer batch
 * would show nothing new. */
static const double LONGEST_CALL_SECONDS = 0.05;

static gp_candidate *candidate_named(gp_try_state *state, const char *name) {
    for (gp_candidate *at = state->candidates; at < state->candidates + state->count; at++) {
        if (at->verdict == GP_RIGHT && strcmp(gp_row_name(at->row), name) == 0) {
            return at;
        }
    }
    return NULL;
}

static size_t place_of(gp_try_state *state, const gp_subject_spec *subject) {
    if (gp_is_plugin(subject)) {
        return (size_t)(candidate_named(state, subject->name) - state->candidates);
    }
    return subject->kind == GP_BY_KERNEL ? GP_AUTO_PLACE
           : subject->kind == GP_BY_PEER ? GP_PEER_PLACE
                                         : GP_LIMIT_PLACE;
}

/* Of the peers and the limits, the one that the ratios are to. */
static bool stands_for_its_kind(const gp_entry *entry, size_t place) {
    return place == GP_PEER_PLACE    ? entry->rank > 0
           : place == GP_LIMIT_PLACE ? entry->to[GP_TO_LIMIT].median == 1
                                     : true;
}

static void note_standings(gp_try_state *state, const gp_contest *contest, gp_standing *places) {
    for (const gp_entry *entry = contest->entries; entry < contest->entries + contest->count;
         entry++) {
        const gp_case *benchmark = entry->benchmark;
        const size_t place = place_of(state, &benchmark->spec.subject);
        if (benchmark->error.text[0] && !(benchmark->wrong && place < GP_AUTO_PLACE)) {
            gp_fail(&state->error, "%s: %s", benchmark->name, benchmark->error.text);
        } else if (entry->seconds > 0 && stands_for_its_kind(entry, place)) {
            places[place] = (gp_standing){.rate = benchmark->timing.points / entry->seconds,
                                          .cycles = entry->cycles,
                                          .two_groups = entry->two_groups,
                                          .rank = entry->rank,
                                          .to_auto = entry->to[GP_TO_AUTO],
                                          .to_peer = entry->to[GP_TO_PEER],
                                          .to_limit = entry->to[GP_TO_LIMIT]};
        }
    }
}

/* `shorter` has the standings at the size before. False if no plug-in is left. */
static bool leave_out_the_slow(gp_try_state *state, gp_contest *contest,
                               const gp_standing *shorter) {
    bool any = false;
    for (size_t i = 0; i < contest->count; i++) {
        gp_case *benchmark = contest->entries[i].benchmark;
        const size_t place = place_of(state, &benchmark->spec.subject);
        if (place < GP_AUTO_PLACE) {
            benchmark->timing.selected =
                benchmark->timing.points <= LONGEST_CALL_SECONDS * shorter[place].rate;
            any = any || benchmark->timing.selected;
        }
    }
    return any;
}

static bool never(void) {
    return false;
}

static void nothing(void) {}

static bool run_contests(gp_try_state *state, gp_case_list *list, gp_contest_rules rules) {
    rules.patience = SHARE_OF_TIMING * state->options.seconds / (double)list->contest_count + 1e-9;
    for (size_t i = 0; i < list->contest_count && !gp_wrong_plugin_case(list); i++) {
        gp_contest *contest = list->contests[i];
        const size_t size = i % GP_TRY_SIZES;
        gp_standing(*by_size)[GP_TRY_PLACES] =
            state->standings[gp_call_index((gp_workload)contest->spec.task, contest->spec.wide)];
        if (size == GP_TRY_SIZES - 1 && !leave_out_the_slow(state, contest, by_size[size - 1])) {
            continue;
        }
        rules.comparisons = gp_contest_select(contest);
        if (!gp_contest_run(contest, i, &rules)) {
            return gp_fail(&state->error, "out of memory");
        }
        note_standings(state, contest, by_size[size]);
    }
    return true;
}

static bool list_contests(gp_try_state *state, gp_case_list *list) {
    gp_bench_options bench = {.path = state->options.path, .workloads = state->options.workloads};
    for (size_t i = 0; i < state->count; i++) {
        const gp_candidate *candidate = &state->candidates[i];
        if (candidate->verdict == GP_RIGHT) {
            bench.plugins |= 1U << candidate->row;
            if (!gp_load_plugin(candidate->row, &state->error)) {
                return false;
            }
        }
    }
    for (size_t i = 0; i < (size_t)GP_TUNED_CALLS * GP_TRY_SIZES; i++) {
        gp_list_plugin_contest(&bench, gp_calls[i / GP_TRY_SIZES], gp_try_sizes[i % GP_TRY_SIZES],
                               list);
    }
    for (size_t i = 0; i < list->count; i++) {
        gp_shim_add(&list->cases[i]->timing);
    }
    return !list->out_of_memory || gp_fail(&state->error, "out of memory");
}

static int time_all(void *user) {
    gp_try_state *state = user;
    /* These overrule the variables that a user may have set for bench. */
    static char filter[] = "--benchmark_filter=.";
    static char listing[] = "--benchmark_list_tests=false";
    const gp_bench_flags flags = {.words = (char *[]){filter, listing}, .count = 2};
    gp_contest_rules rules = {.stopped = never, .before_report = nothing};
    gp_case_list list = {0};
    if (gp_bench_start(flags, &rules.rounds, &rules.shuffled, &state->error) &&
        list_contests(state, &list)) {
        gp_shim_open(NULL, NULL, never);
        gp_run_clock clock = gp_start_run_clock();
        run_contests(state, &list, rules);
        const double seconds = gp_advance_run_clock(&clock);
        state->cpu_share = clock.cpu_seconds / seconds;
        gp_append(state->cpu, sizeof state->cpu, "%s", gp_cpu_full_name());
    }
    const gp_case *wrong = gp_wrong_plugin_case(&list);
    if (wrong) {
        candidate_named(state, wrong->spec.subject.name)->failure.fault = wrong->fault;
    }
    gp_case_list_release(&list);
    return 0;
}

/* Returns the candidate that went wrong, if one did. */
static gp_candidate *rank_once(gp_try_state *state) {
    gp_ending ending;
    gp_run_try_step(state, time_all, state, state->options.hang_seconds, &ending);
    for (gp_candidate *at = state->candidates; at < state->candidates + state->count; at++) {
        if (at->verdict == GP_RIGHT && at->failure.fault.kind) {
            return at;
        }
    }
    gp_candidate *failed = ending.kind == GP_WORKER_FAILED && ending.call.subject.plugin
                               ? candidate_named(state, ending.call.subject.name)
                               : NULL;
    if (failed) {
        failed->failure.ending = ending;
    } else if (ending.kind) {
        state->error = ending.why;
    }
    return failed;
}

static bool any_is_right(const gp_try_state *state) {
    bool any = false;
    for (size_t i = 0; i < state->count; i++) {
        any = any || state->candidates[i].verdict == GP_RIGHT;
    }
    return any;
}

void gp_rank_candidates(gp_try_state *state) {
    for (gp_candidate *failed; any_is_right(state) && (failed = rank_once(state));) {
        failed->stage = GP_TIMING;
        gp_condemn(state, failed);
        memset(state->standings, 0, sizeof state->standings);
        state->error.text[0] = state->cpu[0] = '\0';
        if (state->options.in_process) { /* Google Benchmark runs once in a process */
            return;
        }
    }
}
