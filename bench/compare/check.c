#include "bench/compare/comparison.h"
#include "support/memory.h"
#include "verify/contract/fixed_cases.h"

#include <string.h>

enum { RANDOM_CASES = 4000, RANDOM_POINTS = 600, TOUCHED_BYTES_A_POINT = 32 };

bool gp_load_compared(gp_comparison *comparison, int build, gp_call_table *calls, gp_error *error) {
    gp_build *loaded = &comparison->builds[build];
    const bool done = gp_load_build(loaded->file, build + 1, calls, loaded->version, error);
    loaded->has_streams = done && calls->stream32 && calls->stream64;
    return done;
}

bool gp_open_compared(const gp_comparison *comparison, int build, const gp_call_table *calls,
                      const char *kernel, int threads, gp_subject *subject, gp_error *error) {
    gp_error cause;
    return gp_open_subject(subject, calls, build + 1, comparison->path, kernel, threads, &cause) ||
           gp_fail(error, "%s cannot run kernel '%s': %s", comparison->builds[build].file, kernel,
                   cause.text);
}

void gp_note_fault(gp_build *build, const char *kernel, const gp_fault *fault) {
    if (fault->kind && !build->fault.text[0]) {
        gp_append_fault(build->fault.text, sizeof build->fault.text, kernel, fault);
    }
}

bool gp_check_build(gp_comparison *comparison, int build, int threads, gp_error *error) {
    const size_t longest = gp_longest_fixed_case(comparison->path);
    gp_call_table calls;
    gp_checker checker = {0};
    bool working = gp_load_compared(comparison, build, &calls, error) &&
                   gp_memory_fits("the check", (uint64_t)longest * TOUCHED_BYTES_A_POINT, error) &&
                   gp_checker_init(&checker, longest, error);
    for (size_t i = 0; working && i < comparison->duel_count; i++) {
        const char *kernel = comparison->duels[i].kernel;
        gp_subject subject;
        if ((i > 0 && strcmp(kernel, comparison->duels[i - 1].kernel) == 0) ||
            !(working = gp_open_compared(comparison, build, &calls, kernel, 1, &subject, error))) {
            continue;
        }
        gp_list_extent extent = gp_quick_extent(threads);
        extent.last_power =
            strcmp(kernel, "scalar") == 0 ? 2 * GP_EVERY_LENGTH : 0; /* or it takes minutes */
        gp_fault fault = gp_check_fixed_cases(&checker, &subject, extent);
        if (!fault.kind) {
            fault = gp_check_random_cases(&checker, &subject, &(gp_random){1}, RANDOM_CASES,
                                          RANDOM_POINTS);
        }
        gp_note_fault(&comparison->builds[build], kernel, &fault);
        gp_close_subject(&subject);
    }
    gp_checker_release(&checker);
    return working;
}
