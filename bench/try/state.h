/* What `try` is asked, and what it has found. Workers write to it, so it lies in shared memory. */
#ifndef GP_TRY_STATE_H
#define GP_TRY_STATE_H

#include "bench/cases/contest.h"
#include "verify/plugin_check.h"
#include "verify/supervisor/supervisor.h"

/* In the first two caches, and past them. */
enum { GP_TRY_SIZES = 3 };
extern const size_t gp_try_sizes[GP_TRY_SIZES];

typedef struct {
    gp_path_options path;
    unsigned workloads;
    uint64_t seed;
    double seconds; /* of random cases; the other parts that could go on are in proportion */
    double hang_seconds;
    bool in_process; /* with no worker, for a debugger */
    bool replays;    /* `call`, and nothing else */
    gp_call_case call;
} gp_try_options;

typedef struct {
    gp_fault fault;      /* of no kind after a crash, a hang or an exit */
    gp_ending ending;    /* which then says what happened */
    gp_case_trace trace; /* not running, if the call was no case of the checker */
} gp_failure;

/* In the order of the exit statuses. */
typedef enum { GP_RIGHT, GP_WRONG, GP_UNUSABLE } gp_try_verdict;

typedef enum { GP_FIXED_LIST, GP_RANDOM_CASES, GP_BY_HASH, GP_TIMING, GP_REPLAY } gp_try_stage;

/* A shared object, or one compiler's build of a source. */
typedef struct {
    const char *file;
    const char *variable, *compiler; /* "CC" or "CXX", and its value; null for a shared object */
    int row;                         /* -1 if it did not get so far */
    gp_try_verdict verdict;
    gp_error error; /* if it is unusable */

    unsigned batches; /* as gp_batches_of gives them */
    bool has_open;
    gp_try_stage stage;
    uint64_t fixed_cases, random_cases, points_by_hash;
    gp_plugin_coverage coverage;
    gp_failure failure;
    bool fails_alone;  /* the failure's case does, with no call before it */
    bool shares_paths; /* it passes that case unless another path was opened */
} gp_candidate;

typedef struct {
    double rate, cycles; /* 0 unless it was timed */
    double two_groups;
    size_t rank; /* 0 for the limit */
    gp_ratio to_auto, to_peer, to_limit;
} gp_standing;

/* The first places are for the candidates. */
enum { GP_AUTO_PLACE = GP_MAX_PLUGINS, GP_PEER_PLACE, GP_LIMIT_PLACE, GP_TRY_PLACES };

typedef struct {
    gp_try_options options;
    gp_candidate candidates[GP_MAX_PLUGINS];
    size_t count;
    gp_standing standings[GP_TUNED_CALLS][GP_TRY_SIZES][GP_TRY_PLACES];
    double cpu_share; /* of the time of the timing, in which it had a CPU */
    char cpu[128];    /* that was timed */
    gp_error error;   /* why no ranking could be made */
    int interrupt;    /* SIGINT or SIGTERM */
} gp_try_state;

/* Runs a step in a worker, unless the options say not to. */
void gp_run_try_step(gp_try_state *state, gp_work_fn *step, void *user, double hang_seconds,
                     gp_ending *ending);

#endif
