#include "bench/try/check.h"
#include "bench/try/compile.h"
#include "bench/try/rank.h"
#include "cli/cli.h"
#include "cli/random_run.h"
#include "cli/supervised.h"
#include "cli/try/call_text.h"
#include "cli/try/report.h"

#include <string.h>

static const double DEFAULT_SECONDS = 2;
static const double HANG_SECONDS = 3; /* someone is waiting, and no call is of a whole stream */

static bool read_options(const gp_options *options, gp_try_options *asked, gp_error *error) {
    const char *call = options->text[GP_OPT_CALL];
    *asked = (gp_try_options){.path = options->path,
                              .workloads = options->workloads,
                              .seconds = DEFAULT_SECONDS,
                              .hang_seconds = HANG_SECONDS,
                              .in_process = options->text[GP_OPT_IN_PROCESS] != NULL,
                              .replays = call != NULL};
    size_t builds = 0;
    for (size_t i = 0; i < options->argument_count; i++) {
        builds += (size_t)gp_max(gp_compilers_for(options->arguments[i]).count, 1);
    }
    if (builds == 0) {
        return gp_fail(error, "try needs a source or a shared object, as in: graypath try mine.c");
    }
    if (builds > GP_MAX_PLUGINS) {
        return gp_fail(error, "try takes at most %d builds, and these files make %zu",
                       GP_MAX_PLUGINS, builds);
    }
    return gp_option_seed(options, &asked->seed, error) &&
           (!options->text[GP_OPT_SECONDS] || gp_option_seconds(options, &asked->seconds, error)) &&
           (!gp_getenv("GRAYPATH_HANG_SECONDS") ||
            gp_read_hang_seconds(&asked->hang_seconds, error)) &&
           (!call || gp_parse_call_text(call, asked->path, &asked->call, error)) &&
           gp_can_open("auto", asked->path.radix, error);
}

static void build(gp_candidate *candidate, const char *suffix) {
    gp_error *error = &candidate->error;
    const int built =
        candidate->compiler ? gp_compile(candidate->file, candidate->compiler, error) : -1;
    const bool added = (!candidate->compiler || built >= 0) &&
                       gp_add_plugin(candidate->file, built, suffix, error);
    candidate->row = added ? 31 - __builtin_clz(gp_plugin_rows()) : -1;
    candidate->verdict = added ? GP_RIGHT : GP_UNUSABLE;
    if (!added && !candidate->compiler && strstr(error->text, "no shared object")) {
        gp_append(error->text, sizeof error->text,
                  ", nor a source that ends in .c, .cpp, .cc, .cxx, .s or .S");
    }
}

static void tell(const gp_try_state *state, const gp_candidate *candidate, bool as_json) {
    const gp_candidate *before = candidate > state->candidates ? candidate - 1 : NULL;
    if (state->interrupt) {
        return;
    }
    if (candidate->verdict != GP_UNUSABLE && !as_json) {
        gp_print_verdict(&state->options, candidate);
        fflush(stdout);
    } else if (candidate->verdict == GP_UNUSABLE &&
               !(before && strcmp(before->error.text, candidate->error.text) == 0)) {
        gp_complain("%s", candidate->error.text);
    }
}

static void try_file(gp_try_state *state, const char *file, bool as_json) {
    const gp_compilers compilers = gp_compilers_for(file);
    for (size_t i = 0; i < gp_max(compilers.count, 1) && !state->interrupt; i++) {
        gp_candidate *candidate = &state->candidates[state->count++];
        *candidate = (gp_candidate){.file = file,
                                    .variable = compilers.variable,
                                    .compiler = compilers.count ? compilers.commands[i] : NULL};
        build(candidate, compilers.suffixes[i]);
        if (candidate->verdict == GP_RIGHT) {
            gp_check_candidate(state, candidate);
        }
        tell(state, candidate, as_json);
    }
}

/* A finding outranks an error. */
static int report(const gp_try_state *state, bool as_json) {
    int status = state->error.text[0] ? GP_EXIT_ERROR : GP_EXIT_OK;
    for (const gp_candidate *at = state->candidates; at < state->candidates + state->count; at++) {
        if (at->stage == GP_TIMING) {
            tell(state, at, as_json);
        }
        if (at->verdict != GP_RIGHT && status != GP_EXIT_MISMATCH) {
            status = at->verdict == GP_WRONG ? GP_EXIT_MISMATCH : GP_EXIT_ERROR;
        }
    }
    if (as_json && !gp_print_json(gp_try_to_json(state, status == GP_EXIT_OK))) {
        status = status ? status : GP_EXIT_ERROR;
    } else if (!as_json && state->cpu[0]) {
        gp_print_standings(state);
    }
    if (state->error.text[0]) {
        gp_complain("%s", state->error.text);
    }
    return status;
}

int gp_command_try(const gp_options *options) {
    const bool as_json = options->text[GP_OPT_JSON] != NULL;
    gp_try_state *state = gp_new_shared(sizeof *state);
    gp_error error = {"out of memory"};
    if (!state || !read_options(options, &state->options, &error)) {
        gp_free_shared(state, sizeof *state);
        return gp_complain("%s", error.text);
    }
    for (size_t i = 0; i < options->argument_count; i++) {
        try_file(state, options->arguments[i], as_json);
    }
    if (!state->options.replays) {
        gp_rank_candidates(state);
    }
    const int status =
        state->interrupt ? gp_end_by_signal(state->interrupt) : report(state, as_json);
    gp_free_shared(state, sizeof *state);
    return status;
}
