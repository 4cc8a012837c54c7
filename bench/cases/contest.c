#include "bench/cases/contest.h"
#include "bench/cases/check.h"
#include "bench/cases/digest_cases.h"
#include "bench/cases/prepare.h"
#include "bench/timing/placement.h"
#include "bench/timing/stopping.h"

#include <stdio.h>
#include <string.h>

/* For a contest that is still in doubt. With short batches most of the time so far has gone on
 * `scalar`, and further rounds without it are cheap. */
enum { SHORT_BATCH = 32768 };
static const double SECONDS = 1.3, SHORT_BATCH_SECONDS = 5;
static const double LONG_TURN_SECONDS = 0.1;

static const char *const yardstick_keys[GP_YARDSTICKS] = {
    [GP_TO_BEST] = "to_best",     [GP_TO_PEER] = "to_peer",       [GP_TO_LIMIT] = "to_limit",
    [GP_TO_SCALAR] = "to_scalar", [GP_TO_RADIX_2] = "to_radix_2", [GP_TO_APART] = "to_apart",
    [GP_TO_AUTO] = "to_auto",
};

int gp_compare_contests(const gp_case_spec *first, const gp_case_spec *second) {
    const gp_case_spec *specs[2] = {first, second};
    uint64_t keys[2][7];
    for (int i = 0; i < 2; i++) {
        const gp_case_spec *s = specs[i];
        const bool wide = s->wide && s->task != GP_TASK_POINT; /* there the peer has 32 bits */
        const uint64_t key[7] = {s->path.radix, s->path.gray, s->path.apply, s->task,
                                 wide,          s->count,     s->layout};
        memcpy(keys[i], key, sizeof key);
    }
    for (size_t k = 0; k < GP_LENGTH(keys[0]); k++) {
        if (keys[0][k] != keys[1][k]) {
            return keys[0][k] < keys[1][k] ? -1 : 1;
        }
    }
    return 0;
}

static bool is_named(const gp_entry *entry, const char *name) {
    return strcmp(entry->benchmark->spec.subject.name, name) == 0;
}

/* Whether `baseline` is of the kind that the yardstick measures `entry` by. */
static bool measures(gp_yardstick yardstick, const gp_entry *baseline, const gp_entry *entry) {
    const gp_case_spec *spec = &baseline->benchmark->spec;
    switch (yardstick) {
    case GP_TO_BEST: return baseline->candidate;
    case GP_TO_PEER: return spec->subject.kind == GP_BY_PEER;
    case GP_TO_LIMIT:
        return spec->subject.kind == GP_BY_LIBC || spec->subject.kind == GP_BY_STORE_LOOP;
    case GP_TO_APART: return gp_is_apart_of(spec, &entry->benchmark->spec);
    case GP_TO_SCALAR: return is_named(baseline, "scalar") && !baseline->visiting;
    case GP_TO_AUTO:
        return gp_is_plugin(&entry->benchmark->spec.subject) && is_named(baseline, "auto") &&
               !spec->threads && !baseline->visiting;
    default:
        return baseline->visiting && is_named(entry, spec->subject.name) &&
               entry->benchmark->spec.threads == spec->threads;
    }
}

static gp_subject_set baselines_of(const gp_contest *contest, const gp_entry *entry,
                                   gp_yardstick yardstick) {
    gp_subject_set baselines = 0;
    for (size_t i = 0; i < contest->count; i++) {
        baselines |= measures(yardstick, &contest->entries[i], entry) ? gp_only(i) : 0;
    }
    return baselines;
}

/* `scalar` is the reference, and wins only where nothing else of ours runs. */
static size_t mark_candidates(gp_contest *contest) {
    size_t ours = 0;
    size_t candidates = 0;
    for (size_t i = 0; i < contest->count; i++) {
        ours += contest->entries[i].benchmark->spec.subject.kind == GP_BY_KERNEL;
    }
    for (size_t i = 0; i < contest->count; i++) {
        gp_entry *entry = &contest->entries[i];
        const gp_case_spec *spec = &entry->benchmark->spec;
        entry->candidate = spec->subject.kind == GP_BY_KERNEL && !spec->threads &&
                           !entry->visiting && !is_named(entry, "auto") &&
                           (!is_named(entry, "scalar") || ours == 1);
        candidates += entry->candidate;
    }
    return candidates;
}

size_t gp_contest_select(gp_contest *contest) {
    size_t kept = 0;
    bool has_news = false;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry entry = contest->entries[i];
        if (entry.benchmark->timing.selected) {
            contest->entries[kept++] = entry;
            has_news |= !entry.visiting && !entry.benchmark->entered;
            entry.benchmark->entered |= !entry.visiting;
        }
    }
    contest->count = has_news ? kept : 0;
    /* The best is not known beforehand, so any two candidates may come to be compared. */
    const size_t candidates = mark_candidates(contest);
    size_t comparisons = candidates * (candidates - 1) / 2;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        for (gp_yardstick to = entry->candidate ? GP_TO_PEER : GP_TO_BEST; to < GP_YARDSTICKS;
             to++) {
            comparisons += !entry->visiting && (baselines_of(contest, entry, to) & ~gp_only(i));
        }
    }
    return comparisons;
}

typedef struct {
    gp_contest *contest;
    const gp_contest_rules *rules;
    const gp_rounds *rounds;
    gp_subject_set cut_short;
} progress;

static double take_turn(void *user, size_t subject) {
    progress *in = user;
    gp_case *benchmark = in->contest->entries[subject].benchmark;
    const bool last =
        in->rounds->checked & gp_only(subject) || gp_is_plugin(&benchmark->spec.subject);
    if (in->rules->stopped()) {
        in->cut_short |= gp_only(subject);
        return 0;
    }
    benchmark->workspace->round = in->rounds->count;
    gp_settle_for(benchmark->spec.threads);
    const double seconds =
        gp_prepare_case(benchmark, last) ? gp_shim_repeat(&benchmark->timing) : 0;
    if (seconds > 0 && (last || benchmark->status)) {
        gp_check_last_call(benchmark);
    }
    in->cut_short |= seconds > 0 ? 0 : gp_only(subject);
    if (benchmark->error.text[0]) {
        gp_shim_fail(&benchmark->timing, benchmark->error.text);
        return 0;
    }
    return seconds;
}

static gp_stopping_rule stopping_rule(const gp_contest *contest, const gp_contest_rules *rules) {
    gp_stopping_rule rule = {.rounds = rules->rounds,
                             .patience = rules->patience,
                             .threshold = GP_LEAST_DIFFERENCE,
                             .outliers = 1,
                             .seconds =
                                 contest->spec.count <= SHORT_BATCH ? SHORT_BATCH_SECONDS : SECONDS,
                             .long_turn = LONG_TURN_SECONDS};
    /* Stored runs are compared by way of the peers and libc, so they stay unless turns are dear. */
    const bool dear = contest->spec.count > GP_WARMED_POINTS;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        const gp_case_spec *spec = &entry->benchmark->spec;
        const gp_subject_kind kind = spec->subject.kind;
        rule.judged |= kind == GP_BY_KERNEL && !spec->threads && !entry->visiting ? gp_only(i) : 0;
        rule.alternatives[0] |= kind == GP_BY_STORE_LOOP ? gp_only(i) : 0;
        rule.alternatives[1] |= kind == GP_BY_PEER && dear ? gp_only(i) : 0;
    }
    return rule;
}

static bool has_plugin(const gp_contest *contest) {
    bool found = false;
    for (size_t i = 0; i < contest->count; i++) {
        found = found || gp_is_plugin(&contest->entries[i].benchmark->spec.subject);
    }
    return found;
}

static void rank(gp_contest *contest, const gp_rounds *rounds, gp_subject_set timed) {
    const gp_subject_set peers = timed & baselines_of(contest, contest->entries, GP_TO_PEER);
    gp_subject_set ranked = peers ? gp_only(gp_rounds_fastest(rounds, peers)) : 0;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        const gp_case_spec *spec = &entry->benchmark->spec;
        ranked |= spec->subject.kind == GP_BY_KERNEL && !spec->threads && !entry->visiting
                      ? timed & gp_only(i)
                      : 0;
    }
    for (size_t i = 0; i < contest->count; i++) {
        for (size_t k = 0; ranked & gp_only(i) && k < contest->count; k++) {
            contest->entries[i].rank +=
                k == i || (ranked & gp_only(k) &&
                           gp_rounds_ratio(rounds, k, i).median > 1 + GP_LEAST_DIFFERENCE);
        }
    }
}

static void score(gp_contest *contest, const gp_rounds *rounds) {
    gp_subject_set timed = 0;
    for (size_t i = 0; i < contest->count; i++) {
        gp_entry *entry = &contest->entries[i];
        const gp_quartiles seconds = gp_rounds_seconds(rounds, i);
        if (seconds.median > 0 && !entry->benchmark->error.text[0]) {
            timed |= gp_only(i);
            entry->seconds = seconds.median;
            entry->spread = (seconds.high - seconds.low) / seconds.median;
            entry->two_groups = gp_rounds_two_groups(rounds, i);
            entry->cycles = gp_shim_cycles_per_point(&entry->benchmark->timing);
        }
    }
    rank(contest, rounds, timed);
    for (size_t i = 0; i < contest->count; i++) {
        gp_entry *entry = &contest->entries[i];
        for (gp_yardstick to = GP_TO_BEST; timed & gp_only(i) && to < GP_YARDSTICKS; to++) {
            const gp_subject_set baselines = timed & baselines_of(contest, entry, to);
            if (baselines) {
                const size_t fastest = gp_rounds_fastest(rounds, baselines);
                entry->to[to] = gp_rounds_ratio(rounds, i, fastest);
                entry->tied |=
                    to == GP_TO_BEST && gp_rounds_tied(rounds, baselines, fastest) & gp_only(i);
                entry->winner |=
                    to == GP_TO_BEST && gp_rounds_winners(rounds, baselines) & gp_only(i);
            }
        }
    }
}

static void note_results(const gp_entry *entry) {
    const gp_shim_case *timing = &entry->benchmark->timing;
    for (gp_yardstick to = GP_TO_BEST; to < GP_YARDSTICKS; to++) {
        const gp_ratio ratio = entry->to[to];
        char key[32];
        if (ratio.median > 0) {
            gp_shim_note(timing, yardstick_keys[to], ratio.median);
        }
        if (ratio.low > 0) {
            snprintf(key, sizeof key, "%s_low", yardstick_keys[to]);
            gp_shim_note(timing, key, ratio.low);
            snprintf(key, sizeof key, "%s_high", yardstick_keys[to]);
            gp_shim_note(timing, key, ratio.high);
        }
    }
    if (entry->candidate) {
        gp_shim_note(timing, "winner", entry->winner);
        gp_shim_note(timing, "tied", entry->tied);
    }
    if (entry->two_groups > 0) {
        gp_shim_note(timing, "two_groups", entry->two_groups);
    }
}

bool gp_contest_run(gp_contest *contest, size_t number, const gp_contest_rules *rules) {
    gp_rounds rounds =
        gp_rounds_start(contest->count, rules->comparisons * (rules->rounds ? 1 : GP_LOOKS));
    rounds.in_order = !rules->shuffled;
    const gp_stopping_rule rule = stopping_rule(contest, rules);
    progress in = {.contest = contest, .rules = rules, .rounds = &rounds};
    bool played = true;
    gp_find_quiet_cpu();
    while (played && gp_plan_round(&rounds, &rule)) {
        contest->entries->benchmark->workspace->draw += has_plugin(contest);
        played = gp_rounds_play(&rounds, take_turn, &in);
    }
    score(contest, &rounds);
    rules->before_report();
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        gp_case *benchmark = entry->benchmark;
        if (entry->visiting || benchmark->reported) {
            gp_shim_forget(&benchmark->timing);
        } else {
            note_results(entry);
            gp_shim_note(&benchmark->timing, "contest", (double)number);
            gp_shim_note(&benchmark->timing, "comparisons", (double)rounds.comparisons);
            gp_shim_write(&benchmark->timing, played && !(in.cut_short & gp_only(i)));
            benchmark->reported = true;
        }
    }
    gp_rounds_release(&rounds);
    return played;
}
