#include "verify/range/job.h"

#include <inttypes.h>
#include <string.h>

bool gp_same_job(const gp_job *a, const gp_job *b) {
    return gp_same_path(a->path, b->path) && a->start == b->start && gp_equal(a->count, b->count) &&
           a->shard == b->shard && a->shards == b->shards && a->kernels == b->kernels &&
           a->workloads == b->workloads && a->scatter == b->scatter && a->full == b->full &&
           memcmp(a->plugins, b->plugins, sizeof a->plugins) == 0;
}

void gp_give_plugins(gp_job *job) {
    for (int i = 0; gp_plugin_at(GP_MAX_KERNELS + i); i++) {
        const gp_plugin_id *id = &gp_plugin_at(GP_MAX_KERNELS + i)->id;
        gp_append(job->plugins[i].name, GP_NAME_BYTES, "%s", id->name);
        job->plugins[i].hash = id->hash;
    }
}

const char *gp_job_row_name(const gp_job *job, int row) {
    if (row < GP_MAX_KERNELS) {
        return graypath_kernel_name((size_t)row);
    }
    const char *name = job->plugins[row - GP_MAX_KERNELS].name;
    return *name ? name : NULL;
}

gp_span gp_shard_span(const gp_job *job) {
    gp_span whole = {
        .first = job->start, .last = job->start, .first_piece = job->start / GP_PIECE, .pieces = 0};
    if (!gp_is_zero(job->count)) {
        whole.last = job->start + (job->count.low - 1);
        whole.pieces = whole.last / GP_PIECE - whole.first_piece + 1;
    }
    /* The first shards take one piece more. */
    const uint64_t each = whole.pieces / job->shards;
    const uint64_t longer = whole.pieces % job->shards;
    const uint64_t before = job->shard - 1;
    return gp_subspan(whole, before * each + gp_min(before, longer), each + (before < longer));
}

gp_u128 gp_span_points(gp_span span) {
    return span.pieces ? gp_add((gp_u128){span.last - span.first, 0}, (gp_u128){1, 0})
                       : (gp_u128){0, 0};
}

void gp_add_coverage(gp_coverage *sum, gp_coverage more) {
    sum->points = gp_add(sum->points, more.points);
    sum->digest = gp_add(sum->digest, more.digest);
    sum->has_shared |= more.has_shared;
    sum->shared = gp_add(sum->shared, more.shared);
}

void gp_keep_earlier(gp_mismatch *kept, const gp_mismatch *found) {
    if (found->fault.kind && (!kept->fault.kind || found->index < kept->index)) {
        *kept = *found;
    }
}

void gp_add_tally(gp_tally *sum, const gp_tally *more) {
    gp_add_coverage(&sum->total, more->total);
    gp_add_coverage(&sum->scatter_total, more->scatter_total);
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        gp_add_coverage(&sum->scatter_rows[kernel], more->scatter_rows[kernel]);
        for (int workload = 0; workload < GP_WORKLOADS; workload++) {
            gp_add_coverage(&sum->rows[kernel][workload], more->rows[kernel][workload]);
        }
    }
    gp_keep_earlier(&sum->mismatch, &more->mismatch);
}

void gp_append_job_flags(char *text, size_t size, const gp_job *job) {
    gp_append_path_flags(text, size, job->path);
    gp_append(text, size, " --start %" PRIu64 " --count %s", job->start,
              gp_format_count(job->count).text);
    if (job->shards > 1) {
        gp_append(text, size, " --shard %" PRIu32 "/%" PRIu32, job->shard, job->shards);
    }
    const char *lead = " --kernel ";
    for (int row = 0; row < GP_ROWS; row++) {
        if (job->kernels >> row & 1) {
            gp_append(text, size, "%s%s", lead, gp_job_row_name(job, row));
            lead = ",";
        }
    }
    if (job->workloads != GP_ALL_WORKLOADS || !job->scatter) {
        gp_append_workload_flag(text, size, job->workloads | (unsigned)job->scatter << GP_SCATTER);
    }
    gp_append(text, size, "%s", job->full ? " --full" : "");
}

void gp_append_job(char *text, size_t size, const gp_job *job) {
    gp_append_job_flags(text, size, job);
    for (size_t i = 0; i < GP_MAX_PLUGINS && job->plugins[i].name[0]; i++) {
        gp_append(text, size, ", with the plug-in %s of hash %s", job->plugins[i].name,
                  gp_format_digest(job->plugins[i].hash).text);
    }
}
