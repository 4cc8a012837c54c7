/* Each duel is played in stages that double its rounds, until its verdict is settled. */
#include "bench/cases/workspace.h"
#include "bench/compare/comparison.h"
#include "bench/timing/placement.h"
#include "bench/timing/stopwatch.h"
#include "support/clock.h"
#include "verify/contract/output.h"

/* Where a library happens to be loaded can change its speed by more than a regression does. So each
 * is loaded several times, and the copies take turns. */
enum { COPIES = 7 };

enum { SINGLE_POINTS = 2048 }; /* that single calls go through */

static size_t points_in_batch(const gp_duel *duel) {
    return duel->call.form == GP_SINGLE ? SINGLE_POINTS : duel->count;
}

enum { STAGES = 2, FIRST_ROUNDS = 12 * COPIES, OUTLIERS = 2 };

/* A turn is far shorter than a scheduler's time slice, so that most are not interrupted. */
static const double TURN_SECONDS = 100e-6;
static const double FIRST_STAGE_SECONDS = 0.15;

typedef struct {
    gp_comparison *comparison;
    gp_call_table calls[GP_BUILDS][COPIES];
    gp_subject subjects[GP_BUILDS][COPIES];
    gp_function function;
    gp_batch batches[GP_PLACES], last_call;
    gp_rounds rounds;
    gp_stopwatch watch;
} arena;

static void run_build(void *user, size_t build, uint64_t calls) {
    arena *in = user;
    const gp_subject *subject = &in->subjects[build][in->rounds.count % COPIES];
    in->last_call = in->batches[in->rounds.count % GP_PLACES];
    const graypath_status status = gp_repeat_call(subject, in->function, &in->last_call, calls);
    if (status) {
        const gp_fault fault =
            gp_status_fault(in->function, in->last_call.first, GRAYPATH_OK, status);
        gp_note_fault(&in->comparison->builds[build], subject->id.name, &fault);
    }
}

/* The other build is the witness, so that a fault at a few N shows too. */
static double checked_turn(void *user, size_t build) {
    arena *in = user;
    const gp_batch *batch = &in->batches[in->rounds.count % GP_PLACES];
    gp_spoil_output(in->function.workload, batch, 0, batch->count);
    const double seconds = gp_stopwatch_turn(&in->watch, build);
    const gp_path_options path = in->comparison->path;
    gp_plan plan;
    gp_plan_init(&plan, path.radix, path.apply, path.gray);
    const gp_fault fault =
        gp_check_output(&plan, in->function, &in->last_call, in->subjects[!build]);
    gp_note_fault(&in->comparison->builds[build], in->subjects[build]->id.name, &fault);
    return seconds;
}

/* Whether every ratio in the interval would get the same verdict. */
static bool is_settled(gp_ratio ratio, double threshold) {
    const gp_ratio least = {.median = ratio.low, .low = ratio.low, .high = ratio.low};
    const gp_ratio most = {.median = ratio.high, .low = ratio.high, .high = ratio.high};
    return gp_judge(least, threshold) == gp_judge(most, threshold);
}

static bool lay_out(gp_workspace *workspace, const gp_duel *duel, arena *in, gp_error *error) {
    bool working = true;
    for (size_t i = 0; working && i < GP_PLACES; i++) {
        workspace->round = i;
        working =
            gp_workspace_batch(workspace, in->comparison->path, duel->call.workload,
                               duel->call.wide, points_in_batch(duel), GP_ALIGNED, &in->batches[i]);
    }
    return working || gp_fail(error, "%s", workspace->shortage.text);
}

static bool play_duel(gp_duel *duel, arena *in, gp_error *error) {
    const gp_comparison *comparison = in->comparison;
    in->function = duel->call;
    in->watch = (gp_stopwatch){.run = run_build, .user = in, .turn_seconds = TURN_SECONDS};
    /* Each look at the interval is one more chance of an error. */
    in->rounds = gp_rounds_start(GP_BUILDS, comparison->duel_count * STAGES);
    gp_rounds *rounds = &in->rounds;
    const size_t fewest = gp_rounds_needed(rounds->comparisons, OUTLIERS);
    gp_find_quiet_cpu();
    gp_settle_for(comparison->threads);
    const double start = gp_now();
    bool working = true;
    for (unsigned stage = 0; working && stage < STAGES && !duel->settled; stage++) {
        const double deadline = start + FIRST_STAGE_SECONDS * (1U << stage);
        while (working && rounds->count + 1 < (size_t)FIRST_ROUNDS << stage &&
               (rounds->count + 1 < fewest || gp_now() < deadline)) {
            working = gp_rounds_play(rounds, gp_stopwatch_turn, &in->watch);
        }
        working = working && gp_rounds_play(rounds, checked_turn, in);
        duel->ratio = gp_rounds_ratio(rounds, GP_NEW, GP_OLD);
        duel->settled = is_settled(duel->ratio, comparison->threshold);
    }
    duel->verdict = gp_judge(duel->ratio, comparison->threshold);
    duel->rounds = rounds->count;
    for (size_t build = 0; build < GP_BUILDS; build++) {
        duel->seconds[build] = gp_rounds_seconds(rounds, build).median * (double)duel->count /
                               (double)points_in_batch(duel);
    }
    gp_rounds_release(rounds);
    return working || gp_fail(error, "out of memory");
}

bool gp_time_builds(gp_comparison *comparison, void (*progress)(const gp_comparison *, size_t duel),
                    gp_error *error) {
    arena in = {.comparison = comparison};
    gp_workspace workspace = {0};
    bool working = true;
    for (int i = 0; working && i < GP_BUILDS * COPIES; i++) {
        working =
            gp_load_compared(comparison, i / COPIES, &in.calls[i / COPIES][i % COPIES], error);
    }
    for (size_t i = 0;
         working && i < comparison->duel_count && !comparison->builds[GP_NEW].fault.text[0]; i++) {
        gp_duel *duel = &comparison->duels[i];
        progress(comparison, i);
        for (int k = 0; working && k < GP_BUILDS * COPIES; k++) {
            working = gp_open_compared(comparison, k / COPIES, &in.calls[k / COPIES][k % COPIES],
                                       duel->kernel, comparison->threads,
                                       &in.subjects[k / COPIES][k % COPIES], error);
        }
        working = working && lay_out(&workspace, duel, &in, error) && play_duel(duel, &in, error);
        for (int k = 0; k < GP_BUILDS * COPIES; k++) {
            gp_close_subject(&in.subjects[k / COPIES][k % COPIES]);
        }
    }
    gp_workspace_release(&workspace);
    return working;
}
