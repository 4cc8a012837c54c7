#include "bench/cases/contest.h"
#include "bench/cases/check.h"
#include "bench/cases/digest_cases.h"
#include "bench/cases/prepare.h"
#include "bench/timing/placement.h"
#include "support/clock.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { OPENING_ROUNDS = 3, USUAL_ROUNDS = 101, MOST_ROUNDS = 501, OUTLIERS = 1 };
static const double USUAL_SECONDS = 0.6; /* after the rounds that an interval needs */
static const double LONG_TURN_SECONDS = 0.02;
static const double FAR_BEHIND = 0.02, LESSER_PEER = 0.7; /* of the fastest rate */

static const char *const yardstick_keys[GP_YARDSTICKS] = {
    [GP_TO_BEST] = "to_best",     [GP_TO_PEER] = "to_peer",       [GP_TO_LIMIT] = "to_limit",
    [GP_TO_SCALAR] = "to_scalar", [GP_TO_RADIX_2] = "to_radix_2", [GP_TO_APART] = "to_apart",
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

/* Whether `rival` is of the kind that the yardstick measures `entry` by. */
static bool measures(gp_yardstick yardstick, const gp_entry *rival, const gp_entry *entry) {
    const gp_case_spec *spec = &rival->benchmark->spec;
    switch (yardstick) {
    case GP_TO_BEST: return rival->candidate;
    case GP_TO_PEER: return spec->subject.kind == GP_BY_PEER;
    case GP_TO_LIMIT: return spec->subject.kind == GP_BY_LIBC;
    case GP_TO_APART: return gp_is_apart_of(spec, &entry->benchmark->spec);
    case GP_TO_SCALAR: return is_named(rival, "scalar") && !rival->visiting;
    default:
        return rival->visiting && is_named(entry, spec->subject.name) &&
               entry->benchmark->spec.threads == spec->threads;
    }
}

static gp_contenders rivals_of(const gp_contest *contest, const gp_entry *entry,
                               gp_yardstick yardstick) {
    gp_contenders rivals = 0;
    for (size_t i = 0; i < contest->count; i++) {
        rivals |= measures(yardstick, &contest->entries[i], entry) ? gp_only(i) : 0;
    }
    return rivals;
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
            comparisons += !entry->visiting && (rivals_of(contest, entry, to) & ~gp_only(i));
        }
    }
    return comparisons;
}

typedef struct {
    gp_contest *contest;
    const gp_contest_rules *rules;
    const gp_rounds *rounds;
    bool last_round; /* whose output is checked */
} arena;

static double take_turn(void *user, size_t contender) {
    const arena *in = user;
    gp_case *benchmark = in->contest->entries[contender].benchmark;
    if (in->rules->stopped()) {
        return 0;
    }
    benchmark->workspace->round = in->rounds->count;
    gp_settle_for(benchmark->spec.threads);
    const double seconds =
        gp_prepare_case(benchmark, in->last_round) ? gp_shim_repeat(&benchmark->timing) : 0;
    if (seconds > 0 && (in->last_round || benchmark->status)) {
        gp_check_last_call(benchmark);
    }
    if (benchmark->error.text[0]) {
        gp_shim_fail(&benchmark->timing, benchmark->error.text);
        return 0;
    }
    return seconds;
}

static bool play_until(arena *in, gp_rounds *rounds, size_t count, double deadline) {
    bool working = true;
    while (working && rounds->playing && rounds->count < count && gp_now() < deadline) {
        working = gp_rounds_play(rounds, take_turn, in);
    }
    return working;
}

/* Those, like `scalar`, whose long turns would only keep the close rivals apart. */
static gp_contenders far_behind(const gp_rounds *rounds) {
    gp_contenders behind = 0;
    const size_t fastest = rounds->playing ? gp_rounds_fastest(rounds, rounds->playing) : 0;
    for (size_t i = 0; i < rounds->contenders; i++) {
        behind |= gp_rounds_ratio(rounds, i, fastest).median < FAR_BEHIND ? gp_only(i) : 0;
    }
    return behind & rounds->playing;
}

/* The builds of the peer that are plainly not its fastest, where turns are dear. */
static gp_contenders lesser_peers(const gp_contest *contest, const gp_rounds *rounds) {
    const gp_contenders peers = rounds->playing & rivals_of(contest, contest->entries, GP_TO_PEER);
    gp_contenders lesser = 0;
    for (size_t i = 0; i < rounds->contenders; i++) {
        if (peers & gp_only(i) && gp_rounds_seconds(rounds, i).median > LONG_TURN_SECONDS &&
            gp_rounds_ratio(rounds, i, gp_rounds_fastest(rounds, peers)).median < LESSER_PEER) {
            lesser |= gp_only(i);
        }
    }
    return lesser;
}

/* Whether some kernel is near the best, by a ratio that is still rough. */
static bool is_open(const gp_contest *contest, const gp_rounds *rounds) {
    const gp_contenders named = rounds->playing & rivals_of(contest, contest->entries, GP_TO_BEST);
    const size_t best = named ? gp_rounds_fastest(rounds, named) : 0;
    bool open = false;
    for (size_t i = 0; named && i < rounds->contenders; i++) {
        const gp_case_spec *spec = &contest->entries[i].benchmark->spec;
        const gp_ratio ratio = gp_rounds_ratio(rounds, i, best);
        open |= spec->subject.kind == GP_BY_KERNEL && !spec->threads &&
                ratio.high * (1 + GP_LEAST_DIFFERENCE) > 1 &&
                ratio.high > ratio.low * (1 + GP_LEAST_DIFFERENCE);
    }
    return open;
}

/* `whole` gets those that had all the turns that they were meant to. */
static bool play(arena *in, gp_rounds *rounds, gp_contenders *whole) {
    const size_t asked = in->rules->rounds;
    gp_contenders rested = 0;
    gp_find_quiet_cpu();
    bool working = play_until(in, rounds, asked ? asked - 1 : OPENING_ROUNDS, INFINITY);
    if (working && !asked) {
        rested = lesser_peers(in->contest, rounds);
        rounds->playing &= ~rested;
        working =
            play_until(in, rounds, gp_rounds_needed(rounds->comparisons, OUTLIERS) - 1, INFINITY);
    }
    if (working && !asked) {
        rested |= far_behind(rounds);
        rounds->playing &= ~rested;
        working = play_until(in, rounds, USUAL_ROUNDS - 1, gp_now() + USUAL_SECONDS);
    }
    if (working && !asked && is_open(in->contest, rounds)) {
        working = play_until(in, rounds, MOST_ROUNDS - 1, gp_now() + USUAL_SECONDS);
    }
    in->last_round = true;
    rounds->playing |= rested;
    working = working && play_until(in, rounds, rounds->count + 1, INFINITY);
    *whole = working ? rounds->playing : 0;
    return working;
}

static void score(gp_contest *contest, const gp_rounds *rounds) {
    gp_contenders timed = 0;
    for (size_t i = 0; i < contest->count; i++) {
        gp_entry *entry = &contest->entries[i];
        const gp_quartiles seconds = gp_rounds_seconds(rounds, i);
        if (seconds.median > 0 && !entry->benchmark->error.text[0]) {
            timed |= gp_only(i);
            entry->seconds = seconds.median;
            entry->spread = (seconds.high - seconds.low) / seconds.median;
            entry->cycles = gp_shim_cycles_per_point(&entry->benchmark->timing);
        }
    }
    for (size_t i = 0; i < contest->count; i++) {
        gp_entry *entry = &contest->entries[i];
        for (gp_yardstick to = GP_TO_BEST; timed & gp_only(i) && to < GP_YARDSTICKS; to++) {
            const gp_contenders rivals = timed & rivals_of(contest, entry, to);
            if (rivals) {
                entry->to[to] = gp_rounds_ratio(rounds, i, gp_rounds_fastest(rounds, rivals));
                entry->winner |= to == GP_TO_BEST && gp_rounds_winners(rounds, rivals) & gp_only(i);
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
    }
}

bool gp_contest_run(gp_contest *contest, size_t number, const gp_contest_rules *rules) {
    gp_rounds rounds = gp_rounds_start(contest->count, rules->comparisons);
    rounds.in_order = !rules->shuffled;
    gp_contenders whole;
    const bool played =
        play(&(arena){.contest = contest, .rules = rules, .rounds = &rounds}, &rounds, &whole);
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
            gp_shim_write(&benchmark->timing, whole & gp_only(i));
            benchmark->reported = true;
        }
    }
    gp_rounds_release(&rounds);
    return played;
}
