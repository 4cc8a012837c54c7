#include "verify/range/result_file.h"
#include "verify/json.h"
#include "verify/range/run.h"
#include "verify/sequence.h"
#include "verify/subject/plugin_name.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#define FORMAT "graypath-verify"
/* A result without plug-ins keeps the first version, which earlier releases read. */
enum { VERSION = 2, VERSION_WITHOUT_PLUGINS = 1 };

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
    json_t *plugins = job->plugins[0].name[0] ? json_array() : NULL;
    for (int i = 0; i < GP_ROWS; i++) {
        if (job->kernels >> i & 1) {
            json_array_append_new(kernels, json_string(gp_job_row_name(job, i)));
        }
        if (i < GP_MAX_PLUGINS && job->plugins[i].name[0]) {
            json_array_append_new(plugins, json_pack("{ss so}", "name", job->plugins[i].name,
                                                     "hash", digest_json(job->plugins[i].hash)));
        }
        if (i < GP_WORKLOADS && job->workloads >> i & 1) {
            json_array_append_new(workloads, json_string(gp_workload_names[i]));
        }
    }
    return json_pack("{sI ss ss so so sI sI so so sb sb so*}", "radix", (json_int_t)job->path.radix,
                     "apply_type", gp_apply_names[job->path.apply], "gray_type",
                     gp_gray_names[job->path.gray], "start", gp_json_number(job->start), "count",
                     count_json(job->count), "shard", (json_int_t)job->shard, "shards",
                     (json_int_t)job->shards, "kernels", kernels, "workloads", workloads, "scatter",
                     job->scatter, "full", job->full, "plugins", plugins);
}

/* Scatter's rows have no `workload`. */
static void add_row(json_t *rows, const char *name, const char *workload, const gp_coverage *row) {
    if (!gp_is_zero(row->points)) {
        json_array_append_new(rows,
                              json_pack("{ss ss* so so* so}", "name", name, "workload", workload,
                                        "points", count_json(row->points), "shared_points",
                                        row->has_shared ? count_json(row->shared) : NULL, "digest",
                                        digest_json(row->digest)));
    }
}

static json_t *rows_json(const gp_job *job, const gp_tally *tally) {
    json_t *rows = json_array();
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        for (int workload = 0; workload < GP_WORKLOADS; workload++) {
            add_row(rows, gp_job_row_name(job, kernel), gp_workload_names[workload],
                    &tally->rows[kernel][workload]);
        }
    }
    return rows;
}

static json_t *scatter_json(const gp_job *job, const gp_tally *tally) {
    json_t *rows = json_array();
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        add_row(rows, gp_job_row_name(job, kernel), NULL, &tally->scatter_rows[kernel]);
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
    char command[1024] = "";
    gp_append_reproduction(command, sizeof command, result);
    json_t *object =
        json_pack("{ss ss ss so so so ss si ss}", "kernel", gp_row_name(mismatch->kernel),
                  "workload", fault->scattered ? gp_verify_workload_names[GP_SCATTER] : call,
                  "call", call, "n", gp_json_number(fault->n), "index",
                  gp_json_number(mismatch->index), "cpu", gp_json_id(fault->cpu), "host",
                  mismatch->host, "rank", mismatch->rank, "reproduce", command);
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
    json_t *root = json_pack(
        "{ss si si sb so so so so so so so}", "format", FORMAT, "version",
        result->job.plugins[0].name[0] ? VERSION : VERSION_WITHOUT_PLUGINS, "digest_version",
        GP_DIGEST_VERSION, "ok", gp_is_complete(result) && !result->failure[0], "digest",
        digest_json(result->tally.total.digest), "start", gp_json_number(span.first), "count",
        count_json(gp_span_points(span)), "checked", count_json(result->tally.total.points),
        "milliseconds", gp_json_number(result->milliseconds), "job", job_json(&result->job),
        "kernels", rows_json(&result->job, &result->tally));
    if (result->job.scatter) {
        json_object_set_new(root, "scatter", scatter_json(&result->job, &result->tally));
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

static int workload_index(const gp_job *job, const char *name) {
    (void)job;
    return gp_find_name(name, gp_workload_names, GP_WORKLOADS);
}

static int row_index(const gp_job *job, const char *name) {
    for (int row = 0; name && row < GP_ROWS; row++) {
        if (gp_job_row_name(job, row) && strcmp(gp_job_row_name(job, row), name) == 0) {
            return row;
        }
    }
    return -1;
}

static bool read_set(const json_t *names, const gp_job *job,
                     int (*index_of)(const gp_job *, const char *), unsigned *set) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        const int index = index_of(job, json_string_value(json_array_get(names, i)));
        if (index < 0) {
            return false;
        }
        *set |= 1U << index;
    }
    return json_is_array(names);
}

static bool read_plugins(const json_t *list, gp_job *job) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *plugin = json_array_get(list, i);
        const char *name = text_at(plugin, "name");
        if (i == GP_MAX_PLUGINS || !name || !gp_is_safe_name(name) || row_index(job, name) >= 0 ||
            !gp_parse_digest(text_at(plugin, "hash"), &job->plugins[i].hash)) {
            return false;
        }
        gp_append(job->plugins[i].name, GP_NAME_BYTES, "%s", name);
    }
    return !list || json_is_array(list);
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
           read_plugins(json_object_get(object, "plugins"), job) &&
           read_set(json_object_get(object, "kernels"), job, row_index, &job->kernels) &&
           read_set(json_object_get(object, "workloads"), job, workload_index, &job->workloads);
}

static bool read_coverage(const json_t *object, const char *points_key, gp_coverage *coverage) {
    coverage->has_shared = json_object_get(object, "shared_points") != NULL;
    return gp_parse_count(text_at(object, points_key), &coverage->points) &&
           (!coverage->has_shared ||
            gp_parse_count(text_at(object, "shared_points"), &coverage->shared)) &&
           gp_parse_digest(text_at(object, "digest"), &coverage->digest);
}

static bool read_rows(const json_t *rows, const gp_job *job, gp_tally *tally) {
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const int kernel = row_index(job, text_at(row, "name"));
        const int workload = workload_index(job, text_at(row, "workload"));
        if (kernel < 0 || workload < 0 ||
            !read_coverage(row, "points", &tally->rows[kernel][workload])) {
            return false;
        }
    }
    return json_is_array(rows);
}

static bool read_scatter(const json_t *object, const gp_job *job, gp_tally *tally) {
    const json_t *rows = json_object_get(object, "kernels");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const int kernel = row_index(job, text_at(row, "name"));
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
        !read_rows(json_object_get(root, "kernels"), &result->job, &result->tally) ||
        (result->job.scatter && !read_scatter(scatter, &result->job, &result->tally))) {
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
