#include "cli/try/call_text.h"
#include "cli/data/number.h"
#include "verify/contract/expected.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define NAME(function) #function,
const char *const gp_batch_names[] = {GP_EACH_PLUGIN_BATCH(NAME)};

enum {
    COUNT,
    FIRST,
    AT,
    N,
    X,
    Y,
    SEED,
    GREATEST,
    SKIP,
    PERIODIC,
    AFTER_GUARD,
    GAP_N,
    GAP_X,
    GAP_Y,
    THREADS,
    PARTS,
    FIELDS
};
static const char *const names[FIELDS] = {
    "count", "first",    "at",          "n",     "x",     "y",     "seed",    "greatest",
    "skip",  "periodic", "after-guard", "gap-n", "gap-x", "gap-y", "threads", "parts"};
enum { MOST_POINTS = 1 << 24, MOST_THREADS = 64 };

void gp_append_call_text(char *text, size_t size, const gp_call_case *call) {
    const gp_workload workload = call->function.workload;
    const bool drawn = workload != GP_RANGE && !(call->edge && call->count == 1);
    const uint64_t values[FIELDS] = {
        [COUNT] = call->count,
        [FIRST] = workload == GP_RANGE ? call->first : 0,
        [AT] = call->edge ? call->edge_at : 0,
        [N] = call->edge_value[0],
        [X] = call->edge_value[0],
        [Y] = call->edge_value[1],
        [SEED] = drawn ? call->seed : 0,
        [GREATEST] = drawn ? call->greatest : 0,
        [SKIP] = drawn ? call->skip : 0,
        [PERIODIC] = drawn && call->reused,
        [AFTER_GUARD] = call->at_start,
        [GAP_N] = workload == GP_RANGE ? 0 : call->gaps[GP_N],
        [GAP_X] = call->gaps[GP_X],
        [GAP_Y] = call->gaps[GP_Y],
        [THREADS] = (uint64_t)call->callers,
        [PARTS] = (uint64_t)call->parts,
    };
    gp_append(text, size, "%s", gp_batch_names[gp_call_index(workload, call->function.wide)]);
    for (int i = 0; i < FIELDS; i++) {
        const bool of_edge = i == N || i == X || i == Y;
        if (of_edge ? call->edge && (i == N) == (workload == GP_ARRAY) : values[i] != 0) {
            gp_append(text, size, ",%s=%" PRIu64, names[i], values[i]);
        }
    }
}

static bool read_fields(char *rest, const uint64_t *most, uint64_t *values, unsigned *given,
                        gp_error *error) {
    while (rest) {
        char *value = strsep(&rest, ",");
        const char *name = strsep(&value, "=");
        const int field = gp_find_name(name, names, FIELDS);
        gp_error cause;
        if (field < 0 || !value || !most[field] || *given >> field & 1) {
            return gp_fail(error,
                           "--call: %s is no field of this function, lacks its =NUMBER, or "
                           "is given twice",
                           gp_quote(name).text);
        }
        if (!gp_parse_word(value, field == COUNT, most[field], &values[field], &cause)) {
            return gp_fail(error, "--call: %s: %s", name, cause.text);
        }
        *given |= 1U << field;
    }
    return true;
}

bool gp_parse_call_text(const char *text, gp_path_options path, gp_call_case *call,
                        gp_error *error) {
    char copy[512];
    char *rest = copy;
    const bool whole = (size_t)snprintf(copy, sizeof copy, "%s", text) < sizeof copy;
    const int index = gp_find_name(strsep(&rest, ","), gp_batch_names, GP_TUNED_CALLS);
    if (!whole || index < 0) {
        return gp_fail(error, "--call: %s is not a call such as array32,count=1,n=5",
                       gp_quote(text).text);
    }
    const gp_function function = {gp_calls[index].workload, gp_calls[index].wide, GP_BATCH};
    gp_plan plan;
    gp_plan_init(&plan, path.radix, path.apply, path.gray);
    const uint64_t last = gp_last_n(&plan, function.wide);
    const uint64_t drawn = function.workload == GP_RANGE ? 0 : UINT64_MAX;
    const uint64_t coordinate = function.workload != GP_INVERSE ? 0
                                : function.wide                 ? UINT64_MAX
                                                                : UINT32_MAX;
    const uint64_t most[FIELDS] = {/* 0 for a field that the function lacks */
                                   [COUNT] = MOST_POINTS,
                                   [FIRST] = ~drawn & last,
                                   [AT] = drawn & (MOST_POINTS - 1),
                                   [N] = function.workload == GP_ARRAY ? last : 0,
                                   [X] = coordinate,
                                   [Y] = coordinate,
                                   [SEED] = drawn,
                                   [GREATEST] = drawn & last,
                                   [SKIP] = drawn & (GP_MAX_SKIP - 1),
                                   [PERIODIC] = drawn & 1,
                                   [AFTER_GUARD] = 1,
                                   [GAP_N] = drawn & (GP_MAX_GAP - 1),
                                   [GAP_X] = GP_MAX_GAP - 1,
                                   [GAP_Y] = GP_MAX_GAP - 1,
                                   [THREADS] = MOST_THREADS,
                                   [PARTS] = MOST_POINTS};
    uint64_t is[FIELDS] = {[COUNT] = 1};
    unsigned given = 0;
    if (!read_fields(rest, most, is, &given, error)) {
        return false;
    }
    *call =
        (gp_call_case){.function = function,
                       .count = (size_t)is[COUNT],
                       .first = is[FIRST],
                       .seed = is[SEED],
                       .greatest = is[GREATEST],
                       .skip = (size_t)is[SKIP],
                       .reused = is[PERIODIC] || is[COUNT] > GP_MOST_EXPECTED,
                       .at_start = is[AFTER_GUARD],
                       .edge = given & (1U << N | 1U << X | 1U << Y) ? GP_GIVEN_EDGE : GP_NO_EDGE,
                       .edge_at = (size_t)is[AT],
                       .edge_value = {is[N] | is[X], is[Y]},
                       .gaps = {(size_t)is[GAP_N], (size_t)is[GAP_X], (size_t)is[GAP_Y]},
                       .callers = (int)is[THREADS],
                       .parts = (int)(is[PARTS] ? is[PARTS] : is[THREADS])};
    if (is[AT] >= is[COUNT]) {
        return gp_fail(error, "--call: at must be below count");
    }
    return (call->callers <= call->parts && (size_t)call->parts <= call->count) ||
           gp_fail(error, "--call: count must be at least parts, and both at least threads");
}
