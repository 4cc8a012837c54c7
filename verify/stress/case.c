#include "verify/stress/case.h"

#include <inttypes.h>

enum { MOST_TINY_COUNT = 16 };

/* Takes one draw whatever the set, so that narrowing the options leaves later draws alone. */
static int draw_member(gp_random *random, unsigned set) {
    for (uint64_t skip = gp_up_to(random, (uint64_t)__builtin_popcount(set) - 1); skip > 0;
         skip--) {
        set &= set - 1;
    }
    return __builtin_ctz(set);
}

static size_t draw_count(gp_random *random) {
    const uint64_t kind = gp_up_to(random, 255);
    return (size_t)gp_up_to(random, kind == 0    ? GP_MOST_EXPECTED
                                    : kind < 16  ? 5000
                                    : kind < 128 ? 600
                                                 : 70);
}

static gp_path_options draw_path(const gp_stress_options *options, gp_random *random) {
    const uint32_t radix = gp_draw_radix(random);
    const graypath_apply apply = (graypath_apply)gp_up_to(random, GP_APPLY_TYPES - 1);
    const graypath_gray gray = (graypath_gray)gp_up_to(random, GP_GRAY_TYPES - 1);
    return gp_filter_path(&options->paths,
                          (gp_path_options){.radix = radix, .apply = apply, .gray = gray});
}

/* It takes no draw from the case, so a replay that names the new path has the same N. */
static void fit_to_plugin(const gp_survey *survey, uint64_t number, gp_stress_case *drawn) {
    gp_random random = {number};
    gp_function *function = &drawn->call.function;
    const gp_call_kind other = gp_calls[draw_member(&random, survey->batches)];
    if (!gp_survey_has(survey, function->workload, function->wide)) {
        *function = (gp_function){other.workload, other.wide, GP_BATCH};
    }
    drawn->call.count += drawn->call.count == 0;
    if (!gp_plugin_serves(drawn->kernel, drawn->path)) {
        drawn->path = survey->paths.at[gp_up_to(&random, survey->paths.count - 1)];
    }
}

/* One draw a statement: C leaves the order within an expression or initialiser to the compiler. */
bool gp_draw_stress_case(const gp_stress_options *options, uint64_t number, gp_stress_case *drawn,
                         gp_error *error) {
    gp_random random = {gp_next(&(gp_random){options->seed}) ^ gp_next(&(gp_random){number})};
    *drawn = (gp_stress_case){.path = draw_path(options, &random)};
    const unsigned kernels =
        gp_chosen_kernels(options->kernels, drawn->path.radix) | gp_plugin_rows();
    if (!kernels) {
        return gp_fail(error,
                       "case %" PRIu64 " is in radix %" PRIu32 ", which no kernel of --kernel "
                       "covers; add --radix 2",
                       number, drawn->path.radix);
    }
    drawn->kernel = draw_member(&random, kernels);
    drawn->threads = 1 + (int)gp_up_to(&random, GP_MAX_STRESS_THREADS - 1);
    drawn->bypass_cache = gp_one_in(&random, 4);
    const unsigned pairs = (options->workloads >> GP_RANGE & 1) << GP_PAIRS;
    drawn->call.function.workload = (gp_workload)draw_member(&random, options->workloads | pairs);
    drawn->call.function.wide = gp_one_in(&random, 2);
    drawn->call.count = draw_count(&random);
    drawn->rest = random;
    if (gp_plugin_at(drawn->kernel)) {
        if (!gp_load_plugin(drawn->kernel, error)) {
            return false;
        }
        fit_to_plugin(&options->plugins[drawn->kernel - GP_MAX_KERNELS], number, drawn);
    }
    return true;
}

static void count_case(const gp_stress_case *drawn, int threads, gp_stress_coverage *coverage) {
    coverage->cases++;
    coverage->points += drawn->call.count;
    coverage->by_kernel[drawn->kernel]++;
    coverage->by_workload[drawn->call.function.workload]++;
    coverage->by_class[gp_class_of_radix(drawn->path.radix)]++;
    coverage->wide += drawn->call.function.wide;
    coverage->threaded +=
        gp_is_threaded(drawn->kernel) && threads > 1 && drawn->call.count >= GP_FORCED_THREADS_FROM;
}

static gp_stress_outcome check_properties(gp_stress_case *drawn, const gp_subject *kernel,
                                          gp_checker *checker, gp_stress_coverage *coverage,
                                          gp_fault *fault, gp_error *error) {
    const uint64_t first = gp_min(drawn->call.first, UINT64_MAX - (GP_PROPERTY_POINTS - 1));
    const gp_property_verdict verdict =
        gp_check_properties(kernel, first, coverage->properties, error);
    if (verdict != GP_PROPERTY_BROKEN) {
        return verdict == GP_PROPERTIES_HOLD ? GP_STRESS_PASSED : GP_STRESS_ERROR;
    }
    /* If `scalar` can name a wrong point among these, that says more than the property. */
    const gp_call_case same_points = {
        .function = {GP_RANGE, GP_WIDE, GP_BATCH}, .count = GP_PROPERTY_POINTS, .first = first};
    *fault = gp_check_case(checker, kernel, same_points);
    return GP_STRESS_FAILED;
}

static gp_stress_outcome draw_and_check(gp_stress_case *drawn, size_t count,
                                        const gp_subject *kernel, gp_checker *checker,
                                        gp_fault *fault) {
    drawn->call =
        gp_draw_case(&drawn->rest, gp_plan_for(checker, kernel), drawn->call.function, count);
    drawn->has_n = true;
    *fault = gp_check_drawn_case(checker, kernel, drawn->call);
    fault->count = 0; /* the line that describes the case has it */
    return fault->kind ? GP_STRESS_FAILED : GP_STRESS_PASSED;
}

gp_stress_outcome gp_run_stress_case(gp_stress_case *drawn, int most_threads, gp_checker *checker,
                                     gp_stress_coverage *coverage, gp_fault *fault,
                                     gp_error *error) {
    const int threads = drawn->threads < most_threads ? drawn->threads : most_threads;
    gp_subject kernel;
    if (!gp_open_row(&kernel, drawn->path, drawn->kernel, threads, error)) {
        return GP_STRESS_ERROR;
    }
    if (kernel.path) {
        gp_force_threads(kernel.path);
    }
    if (kernel.path && drawn->bypass_cache) {
        gp_force_bypass(kernel.path);
    }
    gp_stress_outcome outcome = draw_and_check(drawn, drawn->call.count, &kernel, checker, fault);
    if (outcome == GP_STRESS_PASSED && kernel.path && gp_one_in(&drawn->rest, 4)) {
        outcome = check_properties(drawn, &kernel, checker, coverage, fault, error);
    }
    count_case(drawn, threads, coverage);
    /* The shortest calls have code of their own, and a drawn length is seldom so short. */
    const size_t tiny[] = {1, 2 + (size_t)gp_up_to(&drawn->rest, MOST_TINY_COUNT - 2)};
    for (size_t i = 0; i < GP_LENGTH(tiny) && outcome == GP_STRESS_PASSED; i++) {
        outcome = draw_and_check(drawn, tiny[i], &kernel, checker, fault);
    }
    gp_close_subject(&kernel);
    return outcome;
}

void gp_append_stress_case(gp_error *error, const gp_stress_options *options, uint64_t number,
                           const gp_stress_case *drawn) {
    const gp_call_case *call = &drawn->call;
    const char *kernel = gp_row_name(drawn->kernel);
    char *text = error->text;
    const size_t size = sizeof error->text;
    gp_append(text, size, "\ncase %" PRIu64 ": kernel %s, ", number, kernel);
    gp_append_function(text, size, call->function);
    gp_append(text, size, ", %zu points", call->count);
    if (drawn->has_n && gp_is_ranged(call->function.workload)) {
        gp_append(text, size, " from N = %" PRIu64, call->first);
    }
    gp_append(text, size,
              ", up to %d threads\nreplay: graypath stress --seed %" PRIu64 " --case %" PRIu64,
              drawn->threads, options->seed, number);
    gp_append_replay_flags(error, options, drawn->path, drawn->kernel);
}

void gp_append_replay_flags(gp_error *error, const gp_stress_options *options, gp_path_options path,
                            int kernel) {
    gp_append_path_flags(error->text, sizeof error->text, path);
    gp_append_row_flags(error->text, sizeof error->text, kernel);
    if (options->workloads != GP_ALL_WORKLOADS) {
        gp_append_workload_flag(error->text, sizeof error->text, options->workloads);
    }
}
