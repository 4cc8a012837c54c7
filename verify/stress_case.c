#include "verify/stress_case.h"
#include "kernels/path.h"

#include <inttypes.h>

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
    return (size_t)gp_up_to(random, kind == 0    ? GP_MAX_STRESS_COUNT
                                    : kind < 16  ? 5000
                                    : kind < 128 ? 600
                                                 : 70);
}

static void draw_setting(const gp_stress_options *options, gp_random *random,
                         gp_stress_case *drawn) {
    const uint32_t radix = gp_draw_radix(random);
    const graypath_apply apply = (graypath_apply)gp_up_to(random, GP_APPLY_TYPES - 1);
    const graypath_gray gray = (graypath_gray)gp_up_to(random, GP_GRAY_TYPES - 1);
    drawn->path = (gp_path_options){options->path.radix ? options->path.radix : radix,
                                    options->apply_given ? options->path.apply : apply,
                                    options->gray_given ? options->path.gray : gray};
    const unsigned wanted = options->kernels ? options->kernels : ~0U;
    if (!(wanted & gp_available_kernels(drawn->path.radix))) {
        drawn->path.radix = 2; /* which every kernel covers */
    }
    drawn->kernel = draw_member(random, wanted & gp_available_kernels(drawn->path.radix));
    drawn->threads = 1 + (int)gp_up_to(random, 3);
    drawn->bypass_cache = gp_one_in(random, 4);
}

static void count_case(const gp_stress_case *drawn, gp_stress_coverage *coverage) {
    coverage->cases++;
    coverage->points += drawn->trial.count;
    coverage->by_kernel[drawn->kernel]++;
    coverage->by_workload[drawn->trial.workload]++;
    coverage->by_class[gp_class_of_radix(drawn->path.radix)]++;
    coverage->wide += drawn->trial.wide;
    coverage->threaded += gp_kernel_at((size_t)drawn->kernel)->threaded && drawn->threads > 1 &&
                          drawn->trial.count >= GP_FORCED_THREADS_FROM;
}

gp_stress_outcome gp_run_stress_case(const gp_stress_options *options, uint64_t number, gp_rig *rig,
                                     gp_stress_case *drawn, gp_stress_coverage *coverage,
                                     gp_error *error) {
    gp_random random = {options->seed};
    random.state = gp_next(&random) ^ gp_next(&(gp_random){number});
    draw_setting(options, &random, drawn);
    const char *kernel = gp_kernel_at((size_t)drawn->kernel)->name;
    graypath *path = gp_open_path(drawn->path, kernel, drawn->threads, error);
    if (!path) {
        return GP_STRESS_ERROR;
    }
    gp_force_threads(path);
    if (drawn->bypass_cache) {
        gp_force_bypass(path);
    }
    unsigned workloads = options->workloads;
    workloads |= (workloads >> GP_RANGE & 1) << GP_PAIRS;
    const gp_workload workload = (gp_workload)draw_member(&random, workloads);
    const bool wide = gp_one_in(&random, 2);
    const size_t count = draw_count(&random);
    drawn->trial = gp_draw_trial(&random, &path->plan, workload, wide, count);

    const gp_fault fault = gp_run_trial(rig, path, &drawn->trial);
    bool passed = !fault.kind;
    if (!passed) {
        error->text[0] = '\0';
        gp_append_fault(error->text, sizeof error->text, kernel, &fault);
    } else if (gp_one_in(&random, 4)) {
        const uint64_t first = gp_min(drawn->trial.first, UINT64_MAX - (GP_PROPERTY_POINTS - 1));
        passed = gp_check_properties(path, first, coverage->properties, error);
    }
    graypath_free(path);
    count_case(drawn, coverage);
    return passed ? GP_STRESS_PASSED : GP_STRESS_FAILED;
}

void gp_append_stress_case(gp_error *error, const gp_stress_options *options, uint64_t number,
                           const gp_stress_case *drawn) {
    const gp_trial *trial = &drawn->trial;
    const char *kernel = gp_kernel_at((size_t)drawn->kernel)->name;
    char *text = error->text;
    const size_t size = sizeof error->text;
    gp_append(text, size, "\ncase %" PRIu64 ": kernel %s, %s, %d-bit, %zu points", number, kernel,
              gp_workload_names[trial->workload], trial->wide ? 64 : 32, trial->count);
    if (trial->workload == GP_RANGE || trial->workload == GP_PAIRS) {
        gp_append(text, size, " from N = %" PRIu64, trial->first);
    }
    gp_append(text, size,
              ", up to %d threads\nreplay: graypath stress --seed %" PRIu64 " --case %" PRIu64,
              drawn->threads, options->seed, number);
    gp_append_path_flags(text, size, drawn->path);
    gp_append(text, size, " --kernel %s", kernel);
    gp_append_workload_flag(text, size, options->workloads);
}
