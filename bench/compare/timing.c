/* Each round has a process of its own, in which code and data lie at new addresses. Those can move
 * a speed by more than a regression does, and for the whole life of a process. So the rounds are
 * independent, and their bounds are a confidence interval. */
#include "bench/cases/workspace.h"
#include "bench/compare/comparison.h"
#include "bench/timing/placement.h"
#include "bench/timing/stopping.h"
#include "support/clock.h"
#include "verify/contract/output.h"
#include "verify/subject/repeat.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { SINGLE_POINTS = 2048 }; /* that single calls go through */
enum { PAGE = 4096, LIBRARY_PAGES = 1024 };

/* A neighbour on the core can only lengthen a timing, and seldom lengthens several short ones. So a
 * turn is the quickest of a few. */
enum { TIMINGS = 6 };
static const double TIMING_SECONDS = 50e-6;

/* The time after which a contest gets no further look, and that for all together. */
static const double SECONDS = 0.25, TOTAL_SECONDS = 3;

typedef struct {
    gp_comparison *comparison;
    gp_call_table calls[GP_BUILDS];
    gp_workspace workspace;
    gp_random random;

    gp_build_contest *contest;
    gp_subject subjects[GP_BUILDS];
    gp_batch batch, last_call;
} worker;

static size_t points_in_batch(const gp_build_contest *contest) {
    return contest->call.form == GP_SINGLE ? SINGLE_POINTS : contest->count;
}

static void run_build(void *user, size_t build, uint64_t calls) {
    worker *self = user;
    const gp_function call = self->contest->call;
    self->last_call = self->batch;
    const graypath_status status =
        gp_repeat_call(&self->subjects[build], call, &self->last_call, calls);
    if (status) {
        const gp_fault fault = gp_status_fault(call, self->last_call.first, GRAYPATH_OK, status);
        gp_note_fault(&self->comparison->builds[build], self->contest->kernel, &fault);
    }
}

static double take_turn(worker *self, size_t build) {
    gp_stopwatch *watch = &self->contest->watch;
    double seconds = gp_stopwatch_turn(watch, build);
    for (int i = 1; i < TIMINGS && seconds < TIMINGS * TIMING_SECONDS; i++) {
        seconds = fmin(seconds, gp_stopwatch_next_turn(watch, build));
    }
    return seconds;
}

/* The timed calls go on once more over a spoiled output, since the warm-up has filled it. The other
 * build is the witness, so that a fault at a few N shows too. */
static double checked_turn(worker *self, size_t build) {
    const gp_function call = self->contest->call;
    const double seconds = take_turn(self, build);
    gp_spoil_output(call.workload, &self->batch, 0, self->batch.count);
    run_build(self, build, self->contest->watch.calls[build]);
    const gp_path_options path = self->comparison->path;
    gp_plan plan;
    gp_plan_init(&plan, path.radix, path.apply, path.gray);
    const gp_fault fault = gp_check_output(&plan, call, &self->last_call, &self->subjects[!build]);
    gp_note_fault(&self->comparison->builds[build], self->contest->kernel, &fault);
    return seconds;
}

/* A forked worker would put everything where the last one did, so gaps of random sizes go first:
 * here on the stack, and below on the heap and between the libraries. */
static GP_NOINLINE void take_turns(worker *self) {
    volatile char *gap = __builtin_alloca(1 + (size_t)gp_up_to(&self->random, PAGE));
    *gap = 0;
    gp_build_contest *contest = self->contest;
    contest->watch.run = run_build;
    contest->watch.user = self;
    size_t order[GP_MAX_SUBJECTS];
    gp_rounds_order(&contest->rounds, order);
    for (size_t i = 0; i < GP_BUILDS; i++) {
        contest->turns[order[i]] =
            contest->rounds.checked ? checked_turn(self, order[i]) : take_turn(self, order[i]);
    }
}

static bool play_round(worker *self, gp_error *error) {
    const gp_comparison *comparison = self->comparison;
    gp_build_contest *contest = self->contest;
    const double start = gp_now();
    bool working = gp_workspace_batch(&self->workspace, comparison->path, contest->call.workload,
                                      contest->call.wide, points_in_batch(contest), GP_ALIGNED,
                                      &self->batch) ||
                   gp_fail(error, "%s", self->workspace.shortage.text);
    void *volatile gaps[GP_BUILDS] = {0};
    const int first = gp_one_in(&self->random, 2);
    for (int i = 0; working && i < GP_BUILDS; i++) {
        const int build = i ^ first;
        gaps[i] = malloc(1 + (size_t)gp_up_to(&self->random, 16 * (uint64_t)PAGE));
        working = gp_open_compared(comparison, build, &self->calls[build], contest->kernel,
                                   comparison->threads, &self->subjects[build], error);
    }
    if (working) {
        take_turns(self);
    }
    for (int i = 0; i < GP_BUILDS; i++) {
        gp_close_subject(&self->subjects[i]);
        free(gaps[i]);
    }
    contest->spent = gp_now() - start;
    return working;
}

bool gp_time_round(gp_comparison *comparison, gp_error *error) {
    worker self = {.comparison = comparison, .random = {(uint64_t)(gp_now() * 1e9)}};
    bool working = true;
    const int first = gp_one_in(&self.random, 2);
    for (int i = 0; working && i < GP_BUILDS; i++) {
        const size_t pages =
            LIBRARY_PAGES + (size_t)gp_up_to(&self.random, 4 * (uint64_t)LIBRARY_PAGES);
        (void)mmap(NULL, pages * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        working = gp_load_compared(comparison, i ^ first, &self.calls[i ^ first], error);
    }
    gp_find_quiet_cpu();
    gp_settle_for(comparison->threads);
    /* Backwards, so that the largest buffers come first and serve for all. */
    for (size_t i = comparison->contest_count; working && i-- > 0;) {
        self.contest = &comparison->contests[i];
        working = !self.contest->rounds.playing || play_round(&self, error);
    }
    gp_workspace_release(&self.workspace);
    return working;
}

static void conclude(gp_build_contest *contest, double threshold) {
    const gp_rounds *rounds = &contest->rounds;
    contest->ratio = gp_rounds_ratio(rounds, GP_NEW, GP_OLD);
    contest->verdict = gp_judge(contest->ratio, threshold);
    contest->settled = gp_is_settled(contest->ratio, threshold);
    for (size_t build = 0; build < GP_BUILDS; build++) {
        contest->seconds[build] = gp_rounds_seconds(rounds, build).median * (double)contest->count /
                                  (double)points_in_batch(contest);
        const double step = gp_rounds_two_groups(rounds, build);
        contest->two_groups = step > contest->two_groups ? step : contest->two_groups;
    }
    gp_rounds_release(&contest->rounds);
}

bool gp_time_builds(gp_comparison *comparison, bool (*in_worker)(void *user), void *user) {
    gp_build_contest *contests = comparison->contests;
    const size_t count = comparison->contest_count;
    const gp_stopping_rule rule = {.judged = UINT64_MAX,
                                   .threshold = comparison->threshold,
                                   .outliers = 1,
                                   .seconds = fmin(SECONDS, TOTAL_SECONDS / (double)count)};
    for (size_t i = 0; i < count; i++) {
        contests[i].rounds = gp_rounds_start(GP_BUILDS, count * GP_LOOKS);
        contests[i].watch.turn_seconds = TIMING_SECONDS;
    }
    bool working = true;
    for (bool open = true; working && open && !comparison->builds[GP_NEW].fault.text[0];) {
        open = false;
        for (size_t i = 0; i < count; i++) {
            open |= gp_plan_round(&contests[i].rounds, &rule);
        }
        working = !open || in_worker(user);
        for (size_t i = 0; working && i < count; i++) {
            working = !contests[i].rounds.playing ||
                      gp_rounds_add(&contests[i].rounds, contests[i].turns, contests[i].spent);
        }
    }
    for (size_t i = 0; i < count; i++) {
        conclude(&contests[i], comparison->threshold);
    }
    return working;
}
