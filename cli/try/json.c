#include "verify/json.h"
#include "cli/try/call_text.h"
#include "cli/try/failure.h"
#include "cli/try/report.h"

#include <math.h>

enum { VERSION = 1 };

static json_t *names_json(unsigned batches) {
    json_t *list = json_array();
    for (size_t i = 0; i < GP_TUNED_CALLS; i++) {
        if (batches >> i & 1) {
            json_array_append_new(list, json_string(gp_batch_names[i]));
        }
    }
    return list;
}

static json_t *pair_json(const uint64_t pair[2]) {
    return json_pack("[oo]", gp_json_number(pair[0]), gp_json_number(pair[1]));
}

static json_t *failure_json(const gp_try_options *options, const gp_candidate *candidate) {
    static gp_failure_text text;
    gp_describe_failure(options, candidate, &text);
    const gp_failure *failure = &candidate->failure;
    const gp_fault *fault = &failure->fault;
    const size_t count = failure->trace.running ? failure->trace.call.count
                         : fault->kind          ? fault->count
                                                : failure->ending.call.count;
    json_t *object = json_pack(
        "{ss ss ss* so* ss ss}", "stage", gp_try_stage_names[candidate->stage], "message",
        text.what, "call", text.call[0] ? text.call : NULL, "count",
        count ? json_integer((json_int_t)count) : NULL, "replay", text.replay, "debug", text.debug);
    if (fault->kind == GP_WRONG_POINT || fault->kind == GP_WRONG_N) {
        json_object_set_new(object, "n", gp_json_number(fault->n));
        json_object_set_new(object, "point", pair_json(fault->expected));
        json_object_set_new(object, "actual",
                            fault->kind == GP_WRONG_N ? gp_json_number(fault->actual[0])
                                                      : pair_json(fault->actual));
    }
    return object;
}

static json_t *candidate_json(const gp_try_options *options, const gp_candidate *candidate) {
    static const char *const verdicts[] = {"right", "wrong", "unusable"};
    const gp_plugin *plugin = gp_plugin_at(candidate->row);
    const bool unusable = candidate->verdict == GP_UNUSABLE;
    const unsigned lacks = ~candidate->batches & gp_batches_in(GP_ALL_WORKLOADS);
    return json_pack("{ss? so so* ss* ss so* so* so* so so so sI so so*}", "name",
                     plugin ? plugin->id.name : NULL, "file", gp_json_any_text(candidate->file),
                     "compiler", candidate->compiler ? gp_json_any_text(candidate->compiler) : NULL,
                     "hash", plugin ? gp_format_digest(plugin->id.hash).text : NULL, "verdict",
                     verdicts[candidate->verdict], "error",
                     unusable ? gp_json_any_text(candidate->error.text) : NULL, "functions",
                     candidate->batches ? names_json(candidate->batches) : NULL, "lacks",
                     candidate->batches ? names_json(lacks) : NULL, "fixed_cases",
                     gp_json_number(candidate->fixed_cases), "random_cases",
                     gp_json_number(candidate->random_cases), "points_by_hash",
                     gp_json_number(candidate->points_by_hash), "longest_call",
                     (json_int_t)candidate->coverage.longest, "overlapping_calls",
                     gp_json_number(candidate->coverage.overlaps), "failure",
                     candidate->verdict == GP_WRONG ? failure_json(options, candidate) : NULL);
}

static json_t *ratio_json(gp_ratio ratio) {
    const bool bounded = ratio.low > 0 && isfinite(ratio.high);
    return ratio.median > 0 ? json_pack("{sf so* so*}", "median", ratio.median, "low",
                                        bounded ? json_real(ratio.low) : NULL, "high",
                                        bounded ? json_real(ratio.high) : NULL)
                            : NULL;
}

static json_t *standing_json(const gp_try_state *state, size_t call, size_t size, size_t place) {
    const gp_standing *at = &state->standings[call][size][place];
    return json_pack("{ss sI ss so* sf sf so* so* so* so*}", "function", gp_batch_names[call],
                     "points", (json_int_t)gp_try_sizes[size], "name", gp_place_name(state, place),
                     "rank", at->rank ? json_integer((json_int_t)at->rank) : NULL, "rate", at->rate,
                     "cycles_per_point", at->cycles, "to_auto", ratio_json(at->to_auto), "to_peer",
                     ratio_json(at->to_peer), "to_limit", ratio_json(at->to_limit), "two_groups",
                     at->two_groups > 0 ? json_real(at->two_groups) : NULL);
}

char *gp_try_to_json(const gp_try_state *state, bool ok) {
    const gp_try_options *options = &state->options;
    json_t *plugins = json_array();
    json_t *ranks = json_array();
    bool whole = true;
    for (size_t i = 0; i < state->count; i++) {
        whole &=
            json_array_append_new(plugins, candidate_json(options, &state->candidates[i])) == 0;
    }
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        for (size_t size = 0; size < GP_TRY_SIZES; size++) {
            for (size_t place = 0; place < GP_TRY_PLACES; place++) {
                whole &= !(state->standings[call][size][place].rate > 0) ||
                         json_array_append_new(ranks, standing_json(state, call, size, place)) == 0;
            }
        }
    }
    json_t *root = json_pack(
        "{ss si sb sI ss ss so ss* so* so so so*}", "format", "graypath-try", "version", VERSION,
        "ok", ok, "radix", (json_int_t)options->path.radix, "apply_type",
        gp_apply_names[options->path.apply], "gray_type", gp_gray_names[options->path.gray], "seed",
        gp_json_number(options->seed), "cpu", state->cpu[0] ? state->cpu : NULL, "cpu_share",
        state->cpu[0] ? json_real(state->cpu_share) : NULL, "plugins", plugins, "ranks", ranks,
        "error", state->error.text[0] ? gp_json_any_text(state->error.text) : NULL);
    char *text = whole ? gp_json_text(root) : NULL;
    json_decref(root);
    return text;
}
