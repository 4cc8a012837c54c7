#include "verify/range/run.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Short rounds follow the changing speeds of the members, which all wait for the slowest; but a
 * larger team takes longer to exchange its reports. */
static double round_seconds(const gp_team *team) {
    return team->size == 1 ? 0.25 : 0.02 + 0.0005 * team->size;
}
enum { FIRST_ROUND = 16, GROWTH = 8 };

typedef struct {
    gp_tally tally;
    uint64_t appetite; /* the pieces that this member can take in the next round */
    bool stop;
} report;

bool gp_is_complete(const gp_result *result) {
    return result->pieces_done == gp_shard_span(&result->job).pieces;
}

void gp_append_reproduction(char *text, size_t size, const gp_result *result) {
    const gp_mismatch *mismatch = &result->tally.mismatch;
    const gp_workload workload = mismatch->fault.function.workload;
    const gp_job job = {.path = result->job.path,
                        .start = mismatch->start,
                        .count = {.low = mismatch->count},
                        .shard = 1,
                        .shards = 1,
                        .workloads = mismatch->fault.scattered
                                         ? 0
                                         : 1U << (workload == GP_PAIRS ? GP_RANGE : workload),
                        .scatter = mismatch->fault.scattered,
                        .full = true};
    gp_append(text, size, "graypath verify");
    gp_append_job_flags(text, size, &job);
    gp_append_row_flags(text, size, mismatch->kernel);
    gp_append(text, size, " --threads %d", mismatch->threads);
}

static void describe_failure(gp_result *result, const gp_team *team) {
    const gp_mismatch *mismatch = &result->tally.mismatch;
    char *text = result->failure;
    const size_t size = sizeof result->failure;
    if (team->all_gather) {
        gp_append(text, size, "host %s, rank %d: ", mismatch->host, mismatch->rank);
    }
    gp_append_fault(text, size, gp_row_name(mismatch->kernel), &mismatch->fault);
    gp_append(text, size, "\n");
    gp_append_cpu(text, size, mismatch->fault.cpu);
    gp_append(text, size, "\nreproduce: ");
    gp_append_reproduction(text, size, result);
}

/* Deals out the next pieces by appetite; returns this member's, and sets their total. */
static gp_span deal(gp_span rest, const report *reports, const gp_team *team, uint64_t *dealt) {
    uint64_t wanted = 0;
    for (int rank = 0; rank < team->size; rank++) {
        wanted += reports[rank].appetite;
    }
    const double scale = rest.pieces < wanted ? (double)rest.pieces / (double)wanted : 1;
    gp_span mine = {0};
    *dealt = 0;
    for (int rank = 0; rank < team->size; rank++) {
        const uint64_t appetite = reports[rank].appetite;
        const uint64_t share = gp_min(gp_min((uint64_t)((double)appetite * scale) + 1, appetite),
                                      rest.pieces - *dealt);
        if (rank == team->rank) {
            mine = gp_subspan(rest, *dealt, share);
        }
        *dealt += share;
    }
    return mine;
}

static uint64_t next_appetite(const gp_team *team, uint64_t pieces, double seconds) {
    const double fitting = (double)pieces * round_seconds(team) / (seconds + 1e-9);
    const uint64_t most = gp_min(pieces * GROWTH, GP_MAX_ROUND);
    return gp_max(fitting < (double)most ? (uint64_t)fitting : most, FIRST_ROUND);
}

/* A round with a mismatch adds nothing else, so that the result still covers a prefix. */
static void add_round(gp_result *result, const report *reports, const gp_team *team,
                      uint64_t dealt) {
    gp_tally round = {0};
    for (int rank = 0; rank < team->size; rank++) {
        gp_add_tally(&round, &reports[rank].tally);
    }
    if (round.mismatch.fault.kind) {
        result->tally.mismatch = round.mismatch;
        describe_failure(result, team);
    } else {
        gp_add_tally(&result->tally, &round);
        result->pieces_done += dealt;
    }
}

bool gp_run_job(gp_verifier *verifier, const gp_team *team, gp_result *result,
                gp_round_fn after_round, void *user) {
    report *reports = calloc((size_t)team->size, sizeof *reports);
    if (!reports) {
        return false;
    }
    for (int rank = 0; rank < team->size; rank++) {
        reports[rank].appetite = FIRST_ROUND;
    }
    const gp_span shard = gp_shard_span(&result->job);
    const uint64_t earlier_milliseconds = result->milliseconds;
    const double started = gp_now();
    report mine = {0};
    for (bool stop = false; !stop && !result->failure[0] && !gp_is_complete(result);) {
        uint64_t dealt;
        const gp_span rest =
            gp_subspan(shard, result->pieces_done, shard.pieces - result->pieces_done);
        const gp_span part = deal(rest, reports, team, &dealt);
        const double before = gp_now();
        gp_verify(verifier, part, &mine.tally);
        mine.appetite = next_appetite(team, part.pieces, gp_now() - before);
        if (mine.tally.mismatch.fault.kind) {
            mine.tally.mismatch.rank = team->rank;
            gethostname(mine.tally.mismatch.host, sizeof mine.tally.mismatch.host - 1);
        }
        if (team->all_gather) {
            team->all_gather(&mine, reports, sizeof mine);
        } else {
            reports[0] = mine;
        }
        add_round(result, reports, team, dealt);
        result->milliseconds = earlier_milliseconds + (uint64_t)((gp_now() - started) * 1000);
        /* A wish to stop travels with the next round's report, so that all stop together. */
        mine.stop = !after_round(user, result) || mine.stop;
        stop = team->size == 1 && mine.stop;
        for (int rank = 0; rank < team->size; rank++) {
            stop = stop || reports[rank].stop;
        }
    }
    free(reports);
    return true;
}
