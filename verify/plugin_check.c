#include "verify/plugin_check.h"
#include "support/clock.h"

enum { FIRST_LONG = 1 << 17, ENOUGH_OVERLAPS = 5000, LEAST_RACES = 4 };
/* For each function. */
static const double RACE_SECONDS = 0.1, LAST_LONG_SECONDS = 0.15;

void gp_open_and_close_another(int row, gp_path_options path) {
    static const uint32_t radices[] = {3, 2, 4, 5, 10, 16, 1000};
    bool served = false;
    for (size_t i = 0; i < GP_LENGTH(radices) && !served; i++) {
        served = radices[i] != path.radix &&
                 gp_plugin_serves(row, (gp_path_options){radices[i], path.apply, path.gray});
    }
    for (int i = GP_PATH_TYPES - 1; i >= 0 && !served; i--) {
        const gp_path_options other = gp_path_of_type(path.radix, i);
        served = !gp_same_path(other, path) && gp_plugin_serves(row, other);
    }
    if (!served) {
        gp_plugin_serves(row, path);
    }
}

/* A race shows only while calls overlap, which on a busy machine they seldom do. */
static gp_fault race(gp_checker *checker, const gp_subject *plugin, gp_function function,
                     int threads) {
    const uint64_t before = checker->overlaps;
    gp_fault fault = gp_check_concurrent_cases(checker, plugin, function, threads);
    const double end = gp_now() + RACE_SECONDS;
    for (int i = 1; !fault.kind && gp_now() < end &&
                    (i < LEAST_RACES || checker->overlaps - before < ENOUGH_OVERLAPS);
         i++) {
        fault = gp_check_concurrent_cases(checker, plugin, function, threads);
    }
    return fault;
}

static gp_fault lengthen(gp_checker *checker, const gp_subject *plugin, gp_function function,
                         bool brief, size_t *longest) {
    for (size_t power = FIRST_LONG;; power *= 2) {
        const double start = gp_now();
        const gp_fault fault = gp_check_long_cases(checker, plugin, function, power + GP_LONG_TAIL);
        if (fault.kind || 2 * power + GP_LONG_TAIL > checker->longest ||
            (brief && gp_now() - start > LAST_LONG_SECONDS)) {
            *longest = gp_min_size(*longest, power + GP_LONG_TAIL);
            return fault;
        }
    }
}

gp_fault gp_check_plugin_cases(gp_checker *checker, gp_subject *plugin, gp_list_extent extent,
                               bool brief, gp_plugin_coverage *coverage) {
    gp_function functions[GP_TUNED_CALLS];
    size_t count = 0;
    for (size_t i = 0; i < GP_TUNED_CALLS; i++) {
        functions[count] = (gp_function){gp_calls[i].workload, gp_calls[i].wide, GP_BATCH};
        count += (gp_batches_of(plugin) & gp_batches_in(extent.workloads)) >> i & 1;
    }
    gp_fault fault = {.kind = GP_NO_FAULT};
    /* Threads come first, for tables that are made at the first call. */
    for (size_t i = 0; i < count && extent.threads > 1 && !fault.kind; i++) {
        fault = race(checker, plugin, functions[i], extent.threads);
    }
    extent.threads = 1;
    fault = fault.kind ? fault : gp_check_fixed_cases(checker, plugin, extent);
    *coverage = (gp_plugin_coverage){.longest = SIZE_MAX, .overlaps = checker->overlaps};
    for (size_t i = 0; i < count && !fault.kind; i++) {
        fault = lengthen(checker, plugin, functions[i], brief, &coverage->longest);
    }
    coverage->longest = fault.kind ? 0 : coverage->longest;
    return fault;
}

bool gp_check_plugin(gp_checker *checker, gp_path_options path, int row, gp_list_extent extent,
                     bool brief, gp_fault *fault, gp_error *error) {
    gp_subject plugin;
    if (!gp_open_row(&plugin, path, row, 1, error)) {
        return false;
    }
    gp_open_and_close_another(row, path);
    *fault = gp_check_plugin_cases(checker, &plugin, extent, brief, &(gp_plugin_coverage){0});
    if (!fault->kind) { /* or a crash there would hide it */
        gp_close_subject(&plugin);
    }
    return true;
}
