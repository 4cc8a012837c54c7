/* What `verify` is asked to do, and what it has found. */
#ifndef GP_JOB_H
#define GP_JOB_H

#include "verify/digest.h"
#include "verify/fault.h"
#include "verify/subject/plugin.h"

typedef struct {
    gp_path_options path;
    uint64_t start;
    gp_u128 count;          /* of all shards together; start + count is at most 2^64 */
    uint32_t shard, shards; /* from 1 */
    unsigned kernels;       /* a set of rows; 0: all that each machine has, and the plug-ins */
    unsigned workloads;     /* a bit for each gp_workload */
    bool scatter;           /* array and inverse on a scattered N for each index, too */
    bool full;              /* `scalar` checks every point */
    gp_plugin_id plugins[GP_MAX_PLUGINS]; /* those of its rows; the rest are zeros */
} gp_job;

/* A run of whole pieces, cut to the job's range. */
typedef struct {
    uint64_t first, last; /* meaningless without pieces */
    uint64_t first_piece, pieces;
} gp_span;

typedef struct {
    gp_u128 points, digest;
    /* A threaded kernel's points in calls that it shared among its threads. Release 1.0.0 did not
     * count them. */
    bool has_shared;
    gp_u128 shared;
} gp_coverage;

typedef struct {
    gp_fault fault;
    uint64_t index; /* within the job's range: N itself, unless that was scattered */
    int kernel, rank;
    uint64_t start, count; /* the call that went wrong */
    int threads;
    char host[68];
} gp_mismatch;

/* Plain data that adds up over threads, ranks and shards. */
typedef struct {
    gp_coverage total;
    gp_coverage rows[GP_ROWS][GP_WORKLOADS];
    /* Results from before there was scatter have none, so it may cover less than `total`. */
    gp_coverage scatter_total;
    gp_coverage scatter_rows[GP_ROWS];
    gp_mismatch mismatch; /* the one with the least index */
} gp_tally;

typedef struct {
    gp_job job;
    bool predates_scatter; /* it was stored by a release that had none */
    uint64_t pieces_done;  /* from the start of the shard */
    uint64_t milliseconds;
    gp_tally tally;
    char failure[1024]; /* empty unless the check failed */
} gp_result;

bool gp_same_job(const gp_job *a, const gp_job *b);

/* Gives the job the plug-ins of this process. */
void gp_give_plugins(gp_job *job);

/* As gp_row_name, for a job that may have been stored by another process. */
const char *gp_job_row_name(const gp_job *job, int row);

/* The job's own shard. An empty one has `first` where it would have begun. */
gp_span gp_shard_span(const gp_job *job);

/* `pieces` pieces of a span, from its piece number `skip` on. */
GP_INLINE gp_span gp_subspan(gp_span span, uint64_t skip, uint64_t pieces) {
    const uint64_t first_piece = span.first_piece + skip;
    return (gp_span){
        .first = skip < span.pieces ? gp_max(span.first, first_piece * GP_PIECE) : span.last,
        .last = gp_min(span.last, (first_piece + pieces) * GP_PIECE - 1),
        .first_piece = first_piece,
        .pieces = pieces,
    };
}

gp_u128 gp_span_points(gp_span span);

void gp_add_coverage(gp_coverage *sum, gp_coverage more);
void gp_keep_earlier(gp_mismatch *kept, const gp_mismatch *found);
void gp_add_tally(gp_tally *sum, const gp_tally *more);

/* Appends the options of `graypath verify` that ask for this job; and those with its plug-ins,
 * which it knows only by name and hash. */
void gp_append_job_flags(char *text, size_t size, const gp_job *job);
void gp_append_job(char *text, size_t size, const gp_job *job);

#endif
