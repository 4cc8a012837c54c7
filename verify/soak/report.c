#include "verify/soak/report.h"
#include "verify/json.h"

#include <inttypes.h>
#include <stdio.h>

enum { VERSION = 1, LEAST_REPLAY_SECONDS = 10 };

const char *const gp_cpu_state_names[] = {[GP_CPU_NOT_TESTED] = "not tested",
                                          [GP_CPU_UNFINISHED] = "unfinished",
                                          [GP_CPU_PASSED] = "passed",
                                          [GP_CPU_FAILED] = "failed"};

static const struct {
    const char *name, *meaning;
} verdicts[GP_SOAK_VERDICTS] = {
    [GP_THIS_CORE] = {"this core", "suspect the hardware"},
    [GP_EVERY_CORE] = {"every core", "suspect the software"},
    [GP_SEVERAL_CORES] = {"several cores", "suspect what they share, or a rare fault of software"},
    [GP_NOT_REPEATABLE] = {"not repeatable", "suspect the hardware: heat, power or memory"},
    [GP_NO_OTHER_CORE] = {"repeatable", "with no other core to try, it may be the software"},
    [GP_NOT_REPEATED] = {"unknown", "the block could not be repeated"},
};

const char *gp_verdict_name(gp_soak_verdict verdict) {
    return verdicts[verdict].name;
}

double gp_soak_rate(const gp_soak_row *row) {
    return row->seconds > 0 ? (double)row->points / row->seconds : 0;
}

typedef struct {
    const char *name;
    char bits[20];
} difference;

static difference differ(const char *name, uint64_t expected, uint64_t actual) {
    difference found = {.name = name};
    snprintf(found.bits, sizeof found.bits, "0x%" PRIx64, expected ^ actual);
    return found;
}

/* Returns how many values the fault has that can be compared. */
static size_t list_differences(const gp_fault *fault, difference list[2]) {
    if (fault->kind == GP_WRONG_POINT) {
        list[0] = differ("x", fault->expected[0], fault->actual[0]);
        list[1] = differ("y", fault->expected[1], fault->actual[1]);
        return 2;
    }
    list[0] = differ("n", fault->n, fault->actual[0]);
    return fault->kind == GP_WRONG_N;
}

/* With one kernel and one path, the block comes round far sooner than it first did. */
static void append_replay(char *text, size_t size, const gp_soak_options *options,
                          const gp_soak_finding *finding) {
    const double seconds = finding->seconds + (double)LEAST_REPLAY_SECONDS;
    gp_append(text, size, "graypath soak --seed %" PRIu64 " --cpus %d --seconds %.0f",
              options->seed, finding->cpu, seconds);
    gp_append_path_flags(text, size, finding->path);
    gp_append_row_flags(text, size, finding->block.kernel);
}

static void append_cpus(char *text, size_t size, const char *lead, const gp_cpu_set *cpus) {
    if (gp_count_cpus(cpus) > 0) {
        gp_append(text, size, "; %s on CPU ", lead);
        gp_append_cpu_list(text, size, cpus);
    }
}

void gp_append_finding(char *text, size_t size, const gp_soak_options *options,
                       const gp_soak_finding *finding) {
    gp_append(text, size, "CPU %d failed after %.3f s, %s: %s", finding->cpu, finding->seconds,
              finding->block.past_cache ? "past the cache" : "in cache", finding->what.text);
    difference list[2];
    const size_t count = list_differences(&finding->fault, list);
    for (size_t i = 0; i < count; i++) {
        gp_append(text, size, "%s%s %s", i ? ", " : "\nbits that differ: ", list[i].name,
                  list[i].bits);
    }
    gp_append(text, size, "\nverdict: %s (%s)", verdicts[finding->verdict].name,
              verdicts[finding->verdict].meaning);
    append_cpus(text, size, "repeated, it failed", &finding->failed_on);
    append_cpus(text, size, "repeated, it passed", &finding->passed_on);
    gp_append(text, size, "\nreplay: ");
    append_replay(text, size, options, finding);
}

static json_t *cpus_json(const gp_cpu_set *cpus) {
    json_t *list = json_array();
    for (int cpu = gp_next_cpu(cpus, 0); cpu >= 0; cpu = gp_next_cpu(cpus, cpu + 1)) {
        json_array_append_new(list, json_integer(cpu));
    }
    return list;
}

static json_t *path_json(gp_path_options path) {
    json_t *methods = json_array();
    for (gp_method method = 0; method < GP_METHODS; method++) {
        if (gp_methods_of(path) >> method & 1) {
            json_array_append_new(methods, json_string(gp_method_names[method]));
        }
    }
    return json_pack("{sI ss ss so}", "radix", (json_int_t)path.radix, "apply_type",
                     gp_apply_names[path.apply], "gray_type", gp_gray_names[path.gray], "methods",
                     methods);
}

static json_t *row_json(const gp_soak_row *row) {
    return json_pack("{si so so ss so so sf sf sf si ss*}", "cpu", row->cpu, "package",
                     gp_json_id(row->place.package), "core", gp_json_id(row->place.core), "result",
                     gp_cpu_state_names[row->state], "points", gp_json_number(row->points),
                     "points_past_cache", gp_json_number(row->points_past_cache), "seconds",
                     row->seconds, "cpu_seconds", row->cpu_seconds, "rate", gp_soak_rate(row),
                     "faults", row->faults, "reason", row->reason[0] ? row->reason : NULL);
}

static json_t *finding_json(const gp_soak_options *options, const gp_soak_finding *finding) {
    const gp_fault *fault = &finding->fault;
    char replay[1024] = "";
    append_replay(replay, sizeof replay, options, finding);
    difference list[2];
    json_t *bits = json_object();
    for (size_t i = 0, count = list_differences(fault, list); i < count; i++) {
        json_object_set_new(bits, list[i].name, json_string(list[i].bits));
    }
    return json_pack("{si sf ss so sb ss so* so ss so so ss}", "cpu", finding->cpu, "seconds",
                     finding->seconds, "kernel", gp_row_name(finding->block.kernel), "path",
                     path_json(finding->path), "past_cache", finding->block.past_cache, "message",
                     finding->what.text, "n", fault->kind ? gp_json_number(fault->n) : NULL, "bits",
                     bits, "verdict", verdicts[finding->verdict].name, "failed_on",
                     cpus_json(&finding->failed_on), "passed_on", cpus_json(&finding->passed_on),
                     "replay", replay);
}

char *gp_soak_to_json(const gp_soak_options *options, const gp_soak_result *result) {
    json_t *paths = json_array();
    json_t *rows = json_array();
    json_t *findings = json_array();
    bool whole = true;
    for (size_t i = 0; i < result->paths.count; i++) {
        whole = json_array_append_new(paths, path_json(result->paths.at[i])) == 0 && whole;
    }
    for (size_t i = 0; i < result->row_count; i++) {
        whole = json_array_append_new(rows, row_json(&result->rows[i])) == 0 && whole;
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        whole = json_array_append_new(findings, finding_json(options, &result->findings[i])) == 0 &&
                whole;
    }
    const gp_cpu_set starved = gp_starved_cpus(result);
    json_t *root = json_pack("{ss si sb so sb so so so so so}", "format", "graypath-soak",
                             "version", VERSION, "ok", gp_soak_passed(result), "seed",
                             gp_json_number(options->seed), "one_at_a_time", options->one_at_a_time,
                             "paths", paths, "cpus", rows, "faults", findings, "starved_cpus",
                             cpus_json(&starved), "forbidden_cpus", cpus_json(&result->forbidden));
    char *text = whole ? gp_json_text(root) : NULL;
    json_decref(root);
    return text;
}
