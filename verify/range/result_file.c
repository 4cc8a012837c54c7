#include "verify/range/result_file.h"
#include "verify/json.h"
#include "verify/range/run.h"
#include "verify/sequence.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#define FORMAT "graypath-verify"
enum { VERSION = 1 };

static json_t *count_json(gp_u128 count) {
    return json_string(gp_format_count(count).text);
}

static json_t *digest_json(gp_u128 digest) {
    return json_string(gp_format_digest(digest).text);
}

/* Of the values rather than the text, so that reformatting does no harm. */
static json_t *checksum_json(const json_t *root) {
    char *text = json_dumps(root, JSON_COMPACT | JSON_SORT_KEYS);
    if (!text) {
        return NULL;
    }
    const XXH128_hash_t hash = XXH3_128bits(text, strlen(text));
    free(text);
    return digest_json((gp_u128){hash.low64, hash.high64});
}

static json_t *job_json(const gp_job *job) {
    json_t *kernels = json_array();
    json_t *workloads = json_array();
    for (size_t i = 0; i < GP_MAX_KERNELS; i++) {
        if (job->kernels >> i & 1) {
            json_array_append_new(kernels, json_string(graypath_kernel_name(i)));
        }
        if (i < GP_WORKLOADS && job->workloads >> i & 1) {
            json_array_append_new(workloads, json_string(gp_workload_names[i]));
        }
    }
    return json_pack("{sI ss ss so so sI sI so so sb sb}", "radix", (json_int_t)job->path.radix,
                     "apply_type", gp_apply_names[job->path.apply], "gray_type",
                     gp_gray_names[job->path.gray], "start", gp_json_number(job->start), "count",
                     count_json(job->count), "shard", (json_int_t)job->shard, "shards",
                     (json_int_t)job->shards, "kernels", kernels, "workloads", workloads, "scatter",
                     job->scatter, "full", job->full);
}

/* Scatter's rows have no `workload`. */
static void add_row(json_t *rows, size_t kernel, const char *workload, const gp_coverage *row) {
    if (!gp_is_zero(row->points)) {
        json_array_append_new(rows, json_pack("{ss ss* so so* so}", "name",
                                              gp_kernel_at(kernel)->name, "workload", workload,
                                              "points", count_json(row->points), "shared_points",
                                              row->has_shared ? count_json(row->shared) : NULL,
                                              "digest", digest_json(row->digest)));
    }
}

static json_t *rows_json(const gp_tally *tally) {
    json_t *rows = json_array();
    for (size_t kernel = 0; gp_kernel_at(kernel); kernel++) {
        for (int workload = 0; workload < GP_WORKLOADS; workload++) {
            add_row(rows, kernel, gp_workload_names[workload], &tally->rows[kernel][workload]);
        }
    }
    return rows;
}

static json_t *scatter_json(const gp_tally *tally) {
    json_t *rows = json_array();
    for (size_t kernel = 0; gp_kernel_at(kernel); kernel++) {
        add_row(rows, kernel, NULL, &tally->scatter_rows[kernel]);
    }
    return json_pack("{si so so so}", "version", GP_SCATTER_VERSION, "points",
                     count_json(tally->scatter_total.points), "digest",
                     digest_json(tally->scatter_total.digest), "kernels", rows);
}

static json_t *mismatch_json(const gp_result *result) {
    const gp_mismatch *mismatch = &result->tally.mismatch;
    const gp_fault *fault = &mismatch->fault;
    const char *call = fault->function.form == GP_SINGLE ? "point"
                       : fault->function.form == GP_STREAM
                           ? "stream"
                           : gp_workload_names[fault->function.workload];
    char command[512] = "";
    gp_append_reproduction(command, sizeof command, result);
    json_t *object = json_pack(
        "{ss ss ss so so so ss si ss}", "kernel", graypath_kernel_name((size_t)mismatch->kernel),
        "workload", fault->scattered ? gp_verify_workload_names[GP_SCATTER] : call, "call", call,
        "n", gp_json_number(fault->n), "index", gp_json_number(mismatch->index), "cpu",
        gp_json_id(fault->cpu), "host", mismatch->host, "rank", mismatch->rank, "reproduce",
        command);
    if (fault->kind == GP_WRONG_POINT) {
        json_object_set_new(object, "expected",
                            json_pack("[oo]", gp_json_number(fault->expected[0]),
                                      gp_json_number(fault->expected[1])));
        json_object_set_new(
            object, "actual",
            json_pack("[oo]", gp_json_number(fault->actual[0]), gp_json_number(fault->actual[1])));
    }
    return object;
}

char *gp_result_to_json(const gp_result *result) {
    const gp_span span = gp_shard_span(&result->job);
    json_t *root = json_pack("{ss si si sb so so so so so so so}", "format", FORMAT, "version",
                             VERSION, "digest_version", GP_DIGEST_VERSION, "ok",
                             gp_is_complete(result) && !result->failure[0], "digest",
                             digest_json(result->tally.total.digest), "start",
                             gp_json_number(span.first), "count", count_json(gp_span_points(span)),
                             "checked", count_json(result->tally.total.points), "milliseconds",
                             gp_json_number(result->milliseconds), "job", job_json(&result->job),
                             "kernels", rows_json(&result->tally));
    if (result->job.scatter) {
        json_object_set_new(root, "scatter", scatter_json(&result->tally));
    }
    if (result->failure[0]) {
        json_object_set_new(root, "failure", json_string(result->failure));
    }
    if (result->tally.mismatch.fault.kind) {
        json_object_set_new(root, "mismatch", mismatch_json(result));
    }
    const bool sealed = root && json_object_set_new(root, "checksum", checksum_json(root)) == 0;
    char *text = sealed ? gp_json_text(root) : NULL;
    json_decref(root);
    return text;
}

static const char *text_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static bool read_number(const json_t *object, const char *key, uint64_t *number) {
    gp_u128 value = {0, 0};
    const bool fits = gp_parse_count(text_at(object, key), &value) && value.high == 0;
    *number = value.low;
    return fits;
}

/* 0 unless the value is an integer that fits. */
static uint32_t small_at(const json_t *object, const char *key) {
    const json_int_t value = json_integer_value(json_object_get(object, key));
    return value > 0 && value <= UINT32_MAX ? (uint32_t)value : 0;
}

static int workload_index(const char *name) {
    return gp_find_name(name, gp_workload_names, GP_WORKLOADS);
}

static bool read_set(const json_t *names, int (*index_of)(const char *), unsigned *set) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        const int index = index_of(json_string_value(json_array_get(names, i)));
        if (index < 0) {
            return false;
        }
        *set |= 1U << index;
    }
    return json_is_array(names);
}

static bool read_job(const json_t *object, gp_job *job) {
    const int apply = gp_find_name(text_at(object, "apply_type"), gp_apply_names, GP_APPLY_TYPES);
    const int gray = gp_find_name(text_at(object, "gray_type"), gp_gray_names, GP_GRAY_TYPES);
    *job = (gp_job){
        .path = {small_at(object, "radix"), (graypath_apply)apply, (graypath_gray)gray},
        .shard = small_at(object, "shard"),
        .shards = small_at(object, "shards"),
        .scatter = json_is_true(json_object_get(object, "scatter")),
        .full = json_is_true(json_object_get(object, "full")),
    };
    return job->path.radix >= 2 && apply >= 0 && gray >= 0 && job->shard >= 1 &&
           job->shard <= job->shards && read_number(object, "start", &job->start) &&
           gp_parse_count(text_at(object, "count"), &job->count) &&
           gp_range_fits(job->start, job->count) &&
           read_set(json_object_get(object, "kernels"), gp_kernel_index, &job->kernels) &&
           read_set(json_object_get(object, "workloads"), workload_index, &job->workloads);
}

static bool read_coverage(const json_t *object, const char *points_key, gp_coverage *coverage) {
    coverage->has_shared = json_object_get(object, "shared_points") != NULL;
    return gp_parse_count(text_at(object, points_key), &coverage->points) &&
           (!coverage->has_shared ||
            gp_parse_count(text_at(object, "shared_points"), &coverage->shared)) &&
           gp_parse_digest(text_at(object, "digest"), &coverage->digest);
}

static bool read_rows(const json_t *rows, gp_tally *tally) {
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const int kernel = gp_kernel_index(text_at(row, "name"));
        const int workload = workload_index(text_at(row, "workload"));
        if (kernel < 0 || workload < 0 ||
            !read_coverage(row, "points", &tally->rows[kernel][workload])) {
            return false;
        }
    }
    return json_is_array(rows);
}

static bool read_scatter(const json_t *object, gp_tally *tally) {
    const json_t *rows = json_object_get(object, "kernels");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const int kernel = gp_kernel_index(text_at(row, "name"));
        if (kernel < 0 || !read_coverage(row, "points", &tally->scatter_rows[kernel])) {
            return false;
        }
    }
    return json_is_array(rows) && read_coverage(object, "points", &tally->scatter_total);
}

/* False unless the checked points are whole pieces from the start of the shard. */
static bool find_pieces_done(gp_result *result) {
    const gp_span span = gp_shard_span(&result->job);
    const gp_u128 checked = result->tally.total.points;
    if (gp_is_zero(checked)) {
        return true;
    }
    result->pieces_done = (span.first + (checked.low - 1)) / GP_PIECE - span.first_piece + 1;
    return result->pieces_done <= span.pieces &&
           gp_equal(gp_span_points(gp_subspan(span, 0, result->pieces_done)), checked);
}

static bool read_result(json_t *root, gp_result *result, gp_error *error) {
    const char *format = text_at(root, "format");
    if (!format || strcmp(format, FORMAT) != 0) {
        return gp_fail(error, "not a result of graypath verify");
    }
    const json_t *scatter = json_object_get(root, "scatter");
    if (small_at(root, "version") > VERSION || small_at(scatter, "version") > GP_SCATTER_VERSION ||
        small_at(root, "digest_version") > GP_DIGEST_VERSION) {
        return gp_fail(error, "written in a newer version of the format than this graypath reads");
    }
    json_t *stored = json_incref(json_object_get(root, "checksum"));
    json_object_del(root, "checksum");
    json_t *computed = checksum_json(root);
    const bool intact = json_equal(stored, computed);
    json_decref(stored);
    json_decref(computed);
    memset(result, 0, sizeof *result);
    if (!read_job(json_object_get(root, "job"), &result->job) ||
        !read_coverage(root, "checked", &result->tally.total) || !find_pieces_done(result) ||
        !read_number(root, "milliseconds", &result->milliseconds) ||
        !read_rows(json_object_get(root, "kernels"), &result->tally) ||
        (result->job.scatter && !read_scatter(scatter, &result->tally))) {
        return gp_fail(error, "damaged: a field is missing or impossible");
    }
    if (!intact) {
        return gp_fail(error, "damaged or edited: its checksum does not match");
    }
    result->predates_scatter = !json_object_get(json_object_get(root, "job"), "scatter");
    const char *failure = text_at(root, "failure");
    snprintf(result->failure, sizeof result->failure, "%s", failure ? failure : "");
    return true;
}

bool gp_result_from_json(const char *text, size_t length, gp_result *result, gp_error *error) {
    json_error_t cause;
    json_t *root = json_loadb(text, length, JSON_REJECT_DUPLICATES, &cause);
    if (!root) {
        return length == 0
                   ? gp_fail(error, "empty")
                   : gp_fail(error, "cut off or not JSON: line %d: %s", cause.line, cause.text);
    }
    const bool read = read_result(root, result, error);
    json_decref(root);
    return read;
}
