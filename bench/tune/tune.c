#include "bench/tune/tune.h"
#include "bench/timing/placement.h"
#include "bench/tune/contest.h"
#include "support/clock.h"

#include <string.h>

/* Classes of size. Up to LAST_SHORT each has a contest, then every second one up to LAST_CACHED. */
enum { LAST_SHORT = 9, LAST_WITH_ALL = 12, LAST_CACHED = 18 };

enum {
    MEMORY_BYTES = 256 << 20, /* of coordinates: more than any core's caches hold */
    FIRST_STEP_BYTES = 1 << 20,
    STEPS = 14, /* of half an octave */
    SECOND_OPINION_STEP = 12,
    MOST_THREADED = 1 << 21,
    WINS_NEEDED = 3,
    MOST_POINTS_IN_NO_TIME = 1 << 16, /* if these take long, a thread was waiting for a CPU */
};
/* The least share of the fastest rate with which a kernel stays in the running. */
static const double REACH_IN_THE_NEXT_CACHE = 0.6;
static const double REACH_IN_MEMORY = 0.15;
static const double MEMORY_BOUND = 1.5; /* times as slow as in the caches */
/* By then a call takes milliseconds, and threads that have not paid never will. */
static const double LONGEST_THREAD_CONTEST = 0.1;

/* A class of radix, at one call. Subject i is a kernel with ordinary stores, and STREAMED + i is
 * the same with streaming ones. The built-in ranking prefers the later. */
enum { STREAMED = GP_MAX_KERNELS };
typedef struct {
    gp_tuning *tuning;
    gp_error *error;
    gp_workspace workspace;

    gp_radix_class radix_class;
    gp_path_options options;
    gp_subject subjects[2 * STREAMED];
    gp_subject_set kernels, streaming; /* the second have streaming stores */

    gp_call_kind call;
    gp_choice *choice;
    char *marks;
    double cached_seconds; /* for a point, in the first cache */
} tuner;

static bool lay_out(tuner *self, gp_tuning_contest *contest, size_t points) {
    contest->workload = self->call.workload;
    return gp_workspace_batch(&self->workspace, self->options, contest->workload, self->call.wide,
                              points, GP_ALIGNED, &contest->batch);
}

static bool run_contest(tuner *self, gp_tuning_contest contest, size_t points, gp_rounds *rounds) {
    *rounds = (gp_rounds){0};
    if (!lay_out(self, &contest, points)) {
        return gp_fail(self->error, "%s", self->workspace.shortage.text);
    }
    return gp_run_contests(&contest, 1, rounds) || gp_fail(self->error, "out of memory");
}

/* Gives the choice of `among` all sizes from this class on, and returns it. */
static size_t take_over(tuner *self, const gp_rounds *rounds, gp_subject_set among, unsigned from) {
    const size_t chosen = gp_rounds_choice(rounds, among);
    const gp_subject_set tied = gp_rounds_tied(rounds, among, chosen);
    const char mark = (char)(gp_rounds_winners(rounds, among) & ~tied ? '?'
                             : tied != gp_only(chosen)                ? '='
                                                                      : '\0');
    for (unsigned size = from; size < GP_SIZE_CLASSES; size++) {
        self->choice->kernel[size] = gp_kernel_named(self->subjects[chosen].id.name);
        self->marks[size] = mark;
    }
    return chosen;
}

static gp_subject_set within_reach(const gp_rounds *rounds, gp_subject_set among,
                                   double least_ratio) {
    const size_t fastest = gp_rounds_fastest(rounds, among);
    for (size_t i = 0; i < rounds->subjects; i++) {
        among &=
            gp_rounds_ratio(rounds, i, fastest).median < least_ratio ? ~gp_only(i) : UINT64_MAX;
    }
    return among;
}

static unsigned next_class(unsigned size) {
    return size + (size <= LAST_SHORT ? 1 : 2);
}

/* Chooses for the classes `from` to `to`, and leaves in `entered` those fit for the next cache.
 * `leader` gets the choice for the longest of these batches, and `hopefuls` those that might yet
 * catch up with it when all wait for memory. */
static bool choose_cached_kernels(tuner *self, unsigned from, unsigned to, gp_subject_set *entered,
                                  size_t *leader, gp_subject_set *hopefuls) {
    gp_tuning_contest longest = {.subjects = self->subjects, .entered = *entered};
    if (!lay_out(self, &longest, gp_size_class_start(to + 1))) {
        return gp_fail(self->error, "%s", self->workspace.shortage.text);
    }
    gp_tuning_contest contests[GP_MOST_IN_SERIES];
    gp_rounds rounds[GP_MOST_IN_SERIES];
    size_t count = 0;
    for (unsigned size = from; size <= to; size = next_class(size), count++) {
        contests[count] = longest;
        contests[count].course = size <= LAST_SHORT ? GP_MIXED_LENGTHS : GP_WHOLE_BATCH;
        contests[count].batch.count = gp_size_class_start(size + 1) - (size <= LAST_SHORT);
    }
    const bool working = gp_run_contests(contests, count, rounds);
    for (unsigned size = from, i = 0; i < count; size = next_class(size), i++) {
        if (working) {
            *leader = take_over(self, &rounds[i], longest.entered, size);
            *entered = within_reach(&rounds[i], longest.entered, REACH_IN_THE_NEXT_CACHE);
        }
        if (working && size == LAST_SHORT + 1) {
            *hopefuls = within_reach(&rounds[i], longest.entered, REACH_IN_MEMORY);
            self->cached_seconds =
                gp_rounds_seconds(&rounds[i], *leader).median / (double)contests[i].batch.count;
        }
        gp_rounds_release(&rounds[i]);
    }
    return working || gp_fail(self->error, "out of memory");
}

static size_t points_in(const tuner *self, size_t bytes) {
    return bytes / (2 * gp_coordinate_size(self->call.wide));
}

static size_t step_size(const tuner *self, unsigned step) {
    return points_in(self, ((size_t)FIRST_STEP_BYTES << step / 2) / 2 * (2 + step % 2));
}

/* In a tie the holder stays: ordinary stores leave the end of the output in the cache. */
static bool overtakes(const gp_rounds *rounds, size_t challenger, size_t holder) {
    return gp_rounds_ratio(rounds, challenger, holder).median > 1 + GP_LEAST_DIFFERENCE;
}

static bool challenge(tuner *self, size_t challenger, size_t holder, unsigned step, bool *won) {
    const gp_tuning_contest contest = {.subjects = self->subjects,
                                       .entered = gp_only(challenger) | gp_only(holder),
                                       .evicts = challenger >= STREAMED};
    gp_rounds rounds;
    const bool working = run_contest(self, contest, step_size(self, step), &rounds);
    *won = working && overtakes(&rounds, challenger, holder);
    gp_rounds_release(&rounds);
    return working;
}

/* Lowers `step`, at which the challenger wins, to the first at which it does. */
static bool find_crossover(tuner *self, size_t challenger, size_t holder, unsigned *step) {
    for (unsigned low = 0; low < *step;) {
        const unsigned middle = (low + *step) / 2;
        bool won;
        if (!challenge(self, challenger, holder, middle, &won)) {
            return false;
        }
        *step = won ? middle : *step;
        low = won ? low : middle + 1;
    }
    return true;
}

/* Given the rounds in memory, finds who takes over from the leader in the caches, and where. */
static bool choose_successor(tuner *self, const gp_rounds *rounds, gp_subject_set field,
                             size_t leader) {
    const gp_subject_set cached = field & self->kernels;
    const gp_subject_set streamed = field & ~cached;
    size_t successor = gp_rounds_choice(rounds, cached);
    unsigned step = STEPS;
    if (streamed) {
        const size_t streamer = gp_rounds_choice(rounds, streamed);
        bool pays = overtakes(rounds, streamer, successor);
        /* A window can flatter ordinary stores, whose lines another subject may write back. */
        if (!pays && gp_rounds_seconds(rounds, successor).median / (double)GP_WINDOW >
                         MEMORY_BOUND * self->cached_seconds) {
            if (!challenge(self, streamer, successor, SECOND_OPINION_STEP, &pays)) {
                return false;
            }
            step = pays ? SECOND_OPINION_STEP : STEPS;
        }
        successor = pays ? streamer : successor;
    }
    self->choice->stream_from = SIZE_MAX;
    if (successor >= STREAMED) {
        if (!find_crossover(self, successor, leader, &step)) {
            return false;
        }
        self->choice->stream_from = step_size(self, step);
        take_over(self, rounds, streamed, gp_size_class(self->choice->stream_from));
        /* Streaming may pay only just past the caches. Some kernels ignore the call for it. */
        const gp_subject_set plain = cached & ~self->streaming;
        if (plain && overtakes(rounds, gp_rounds_choice(rounds, plain), successor)) {
            take_over(self, rounds, plain, gp_size_class(points_in(self, MEMORY_BYTES)));
        }
    } else if (overtakes(rounds, successor, leader)) {
        take_over(self, rounds, cached, gp_size_class(gp_built_in_stream_from(self->call)));
    }
    return true;
}

static bool choose_past_the_caches(tuner *self, size_t leader, gp_subject_set hopefuls) {
    hopefuls |= gp_only(leader);
    gp_tuning_contest contest = {.subjects = self->subjects,
                                 .entered = hopefuls | (hopefuls & self->streaming) << STREAMED,
                                 .course = GP_MOVING_WINDOW};
    if (!lay_out(self, &contest, points_in(self, MEMORY_BYTES))) {
        self->tuning->short_of_memory[self->call.workload] = self->workspace.shortage;
        return true;
    }
    gp_rounds rounds;
    const bool working =
        (gp_run_contests(&contest, 1, &rounds) || gp_fail(self->error, "out of memory")) &&
        choose_successor(self, &rounds, contest.entered, leader);
    gp_rounds_release(&rounds);
    return working;
}

/* The least size from which threads clearly win at WINS_NEEDED sizes in a row, or at all that are
 * left. */
static bool choose_threads(tuner *self) {
    enum { THREADED, SERIAL };
    gp_subject pair[2] = {0};
    const gp_tuning_contest contest = {.subjects = pair,
                                       .entered = gp_only(THREADED) | gp_only(SERIAL)};
    bool working = gp_open_kernel(&pair[THREADED], self->options, "openmp", self->tuning->threads,
                                  self->error) &&
                   gp_open_kernel(&pair[SERIAL], self->options, "openmp", 1, self->error);
    const size_t built_in = self->choice->threads_from;
    size_t wins = 0;
    double seconds = 0;
    gp_settle_for(self->tuning->threads);
    for (size_t points = GP_MIN_THREADED_BATCH;
         working && wins < WINS_NEEDED && points <= MOST_THREADED &&
         seconds < LONGEST_THREAD_CONTEST;
         points *= 2) {
        const double started = gp_now();
        self->choice->threads_from = points >> wins;
        for (size_t i = 0; i < GP_LENGTH(pair); i++) {
            gp_path_set_choices(pair[i].path, &self->tuning->profile.classes[self->radix_class]);
        }
        gp_rounds rounds;
        working = run_contest(self, contest, points, &rounds);
        const bool won =
            working && gp_rounds_winners(&rounds, contest.entered) == gp_only(THREADED);
        wins = won ? wins + 1 : 0;
        gp_rounds_release(&rounds);
        seconds = gp_now() - started;
        self->tuning->too_busy =
            points <= MOST_POINTS_IN_NO_TIME && seconds >= 2 * LONGEST_THREAD_CONTEST;
    }
    self->choice->threads_from = self->tuning->too_busy ? built_in
                                 : wins                 ? self->choice->threads_from
                                                        : SIZE_MAX;
    gp_close_subject(&pair[THREADED]);
    gp_close_subject(&pair[SERIAL]);
    return working;
}

static bool tune_call(tuner *self, size_t call) {
    self->call = gp_calls[call];
    self->choice = &self->tuning->profile.classes[self->radix_class].calls[call];
    self->marks = self->tuning->marks[self->radix_class][call];
    size_t leader = 0;
    gp_subject_set hopefuls = 0;
    for (unsigned size = 0; size < GP_SIZE_CLASSES; size++) {
        self->choice->kernel[size] = gp_kernel_named(self->subjects[leader].id.name);
    }
    if (self->kernels != gp_only(leader) || self->streaming) {
        gp_find_quiet_cpu();
        gp_subject_set entered = self->kernels;
        if (!choose_cached_kernels(self, 0, LAST_WITH_ALL, &entered, &leader, &hopefuls) ||
            !choose_cached_kernels(self, next_class(LAST_WITH_ALL), LAST_CACHED, &entered, &leader,
                                   &hopefuls) ||
            !choose_past_the_caches(self, leader, hopefuls)) {
            return false;
        }
    }
    return self->tuning->threads == 1 || self->tuning->too_busy || choose_threads(self);
}

/* Only the x86 vector kernels do. */
static bool has_streaming_stores(const gp_kernel *kernel) {
    return kernel->needs & (GP_CPU_OS_YMM | GP_CPU_OS_ZMM);
}

static bool enter_kernel(tuner *self, const gp_kernel *kernel) {
    const size_t place = (size_t)__builtin_popcountll(self->kernels);
    gp_choices choices;
    gp_built_in_choices(self->radix_class, &choices);
    for (size_t streamed = 0; streamed < 2; streamed++) {
        gp_subject *subject = &self->subjects[place + streamed * STREAMED];
        if (!gp_open_kernel(subject, self->options, kernel->name, 1, self->error)) {
            return false;
        }
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            choices.calls[call].stream_from = streamed ? 0 : SIZE_MAX;
        }
        gp_path_set_choices(subject->path, &choices);
    }
    self->kernels |= gp_only(place);
    self->streaming |= has_streaming_stores(kernel) ? gp_only(place) : 0;
    return true;
}

/* Those that the built-in ranking passes over come first; `scalar` only if there is no other. */
static bool enter_kernels(tuner *self, unsigned admitted) {
    const unsigned rows = admitted & gp_available_kernels(self->options.radix);
    bool working = rows || enter_kernel(self, gp_kernel_at(0));
    for (int ranked = 0; ranked < 2; ranked++) {
        for (size_t row = 1; working && gp_kernel_at(row); row++) {
            if (rows >> row & 1 &&
                gp_kernel_is_ranked(gp_kernel_at(row), GRAYPATH_STREAM_BLOCK) == ranked) {
                working = enter_kernel(self, gp_kernel_at(row));
            }
        }
    }
    return working;
}

static bool tune_class(tuner *self, gp_radix_class c, unsigned admitted,
                       void (*progress)(gp_radix_class, size_t call)) {
    self->radix_class = c;
    self->options = (gp_path_options){.radix = gp_class_examples[c].radix,
                                      .apply = GRAYPATH_APPLY_TSF,
                                      .gray = GRAYPATH_GRAY_REFLECTED};
    self->kernels = self->streaming = 0;
    gp_built_in_choices(c, &self->tuning->profile.classes[c]);
    bool working = enter_kernels(self, admitted);
    for (size_t call = 0; working && call < GP_TUNED_CALLS; call++) {
        progress(c, call);
        working = tune_call(self, call);
    }
    for (size_t i = 0; i < GP_LENGTH(self->subjects); i++) {
        gp_close_subject(&self->subjects[i]);
    }
    return working;
}

bool gp_tune(unsigned admitted, int threads, void (*progress)(gp_radix_class, size_t call),
             gp_tuning *tuning, gp_error *error) {
    memset(tuning, 0, sizeof *tuning);
    tuning->threads = threads;
    tuner self = {.tuning = tuning, .error = error};
    bool working = true;
    for (gp_radix_class c = 0; working && c < GP_RADIX_CLASSES; c++) {
        working = tune_class(&self, c, admitted, progress);
    }
    gp_workspace_release(&self.workspace);
    return working;
}
