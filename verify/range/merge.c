#include "verify/range/merge.h"
#include "verify/range/run.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    gp_job job;
} shard;

typedef struct {
    shard *shards;
    size_t count;
    gp_merge_outcome outcome;
    gp_complaint_fn complain;
    void *user;
} merger;

GP_PRINTF(3, 4)
static void object(merger *state, gp_merge_outcome outcome, const char *format, ...) {
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    state->complain(state->user, text);
    if (state->outcome != GP_SHARD_FAILED) { /* a wrong point matters more than a lost file */
        state->outcome = outcome;
    }
}

static int compare_numbers(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

/* Zero for shards of one job, cut in one way. */
static int compare_jobs(const gp_job *a, const gp_job *b) {
    const uint64_t keys[2][7] = {
        {a->path.radix, a->path.apply, a->path.gray, a->start, a->count.low, a->count.high,
         a->shards},
        {b->path.radix, b->path.apply, b->path.gray, b->start, b->count.low, b->count.high,
         b->shards},
    };
    const int order = memcmp(keys[0], keys[1], sizeof keys[0]);
    return order ? order : memcmp(a->plugins, b->plugins, sizeof a->plugins);
}

static int compare_shards(const void *first, const void *second) {
    const shard *a = first;
    const shard *b = second;
    const int jobs = compare_jobs(&a->job, &b->job);
    const int numbers = compare_numbers(a->job.shard, b->job.shard);
    return jobs ? jobs : numbers ? numbers : strcmp(a->name, b->name);
}

static void read_shard(merger *state, const char *name, gp_load_fn load, gp_result *whole) {
    gp_result result;
    gp_error error;
    if (!load(name, &result, &error)) {
        object(state, GP_SHARDS_UNUSABLE, "%s", error.text);
        return;
    }
    const gp_job *job = &result.job;
    if (result.failure[0]) {
        object(state, GP_SHARD_FAILED, "%s: shard %" PRIu32 "/%" PRIu32 " failed: %s", name,
               job->shard, job->shards, result.failure);
    } else if (!gp_is_complete(&result)) {
        object(state, GP_SHARDS_UNUSABLE, "%s: shard %" PRIu32 "/%" PRIu32 " is unfinished", name,
               job->shard, job->shards);
    }
    state->shards[state->count++] = (shard){name, *job};
    gp_add_tally(&whole->tally, &result.tally);
    whole->milliseconds += result.milliseconds;
    whole->job.workloads |= job->workloads;
    whole->job.scatter = whole->job.scatter || job->scatter;
    whole->job.full = whole->job.full && job->full;
}

/* The job with the most files is the one being merged. The shards are sorted. */
static size_t find_largest_job(const merger *state, size_t *count) {
    size_t best = 0;
    *count = 0;
    for (size_t start = 0, end = 0; start < state->count; start = end) {
        while (end < state->count &&
               compare_jobs(&state->shards[start].job, &state->shards[end].job) == 0) {
            end++;
        }
        if (end - start > *count) {
            best = start;
            *count = end - start;
        }
    }
    return best;
}

static void object_to_stranger(merger *state, const shard *stranger, const shard *own,
                               size_t count) {
    const gp_span span = gp_shard_span(&stranger->job);
    char flags[1024] = "";
    gp_append_job(flags, sizeof flags, &stranger->job);
    if (memcmp(stranger->job.plugins, own->job.plugins, sizeof own->job.plugins) != 0) {
        gp_append(flags, sizeof flags, "; its plug-ins are not those of %s", own->name);
    }
    for (size_t i = 0; i < count && gp_same_path(stranger->job.path, own->job.path); i++) {
        const gp_span other = gp_shard_span(&own[i].job);
        if (span.pieces && other.pieces && span.first <= other.last && other.first <= span.last) {
            object(state, GP_SHARDS_UNUSABLE,
                   "%s: overlaps %s, and is a foreign shard, of the job%s", stranger->name,
                   own[i].name, flags);
            return;
        }
    }
    object(state, GP_SHARDS_UNUSABLE, "%s: a foreign shard, of the job%s", stranger->name, flags);
}

static void check_numbers(merger *state, const shard *own, size_t count) {
    const uint64_t shards = own->job.shards;
    uint64_t expected = 1;
    for (size_t i = 0; i <= count; i++) {
        const uint64_t number = i < count ? own[i].job.shard : shards + 1;
        if (number < expected) {
            object(state, GP_SHARDS_UNUSABLE,
                   "%s: shard %" PRIu64 "/%" PRIu64 " is repeated: also in %s", own[i].name, number,
                   shards, own[i - 1].name);
        } else if (number == expected + 1) {
            object(state, GP_SHARDS_UNUSABLE, "shard %" PRIu64 "/%" PRIu64 " is missing", expected,
                   shards);
        } else if (number > expected) {
            object(state, GP_SHARDS_UNUSABLE,
                   "shards %" PRIu64 " to %" PRIu64 " of %" PRIu64 " are missing", expected,
                   number - 1, shards);
        }
        expected = number + 1;
    }
}

gp_merge_outcome gp_merge(char *const *names, size_t count, gp_load_fn load, gp_result *whole,
                          gp_complaint_fn complain, void *user) {
    merger state = {.shards = calloc(count, sizeof(shard)),
                    .count = 0,
                    .outcome = GP_MERGED,
                    .complain = complain,
                    .user = user};
    if (!state.shards) {
        object(&state, GP_SHARDS_UNUSABLE, "out of memory");
        return state.outcome;
    }
    *whole = (gp_result){.job = {.shard = 1, .shards = 1, .full = true}};
    for (size_t i = 0; i < count; i++) {
        read_shard(&state, names[i], load, whole);
    }
    qsort(state.shards, state.count, sizeof(shard), compare_shards);
    size_t own_count;
    const shard *own = &state.shards[find_largest_job(&state, &own_count)];
    for (size_t i = 0; i < state.count; i++) {
        if (compare_jobs(&state.shards[i].job, &own->job) != 0) {
            object_to_stranger(&state, &state.shards[i], own, own_count);
        }
    }
    if (own_count > 0) {
        check_numbers(&state, own, own_count);
        memcpy(whole->job.plugins, own->job.plugins, sizeof whole->job.plugins);
        whole->job.path = own->job.path;
        whole->job.start = own->job.start;
        whole->job.count = own->job.count;
        whole->pieces_done = gp_shard_span(&whole->job).pieces;
    }
    free(state.shards);
    return state.outcome;
}
