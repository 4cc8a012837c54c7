#include "bench/compare/comparison.h"
#include "support/memory.h"
#include "verify/contract/fixed_cases.h"

#include <string.h>

enum { RANDOM_CASES = 4000, RANDOM_POINTS = 600 };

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

/* Where the streaming sizes have no room, the quick list will have to do. */
static bool make_checker(gp_checker *checker, gp_path_options path, gp_error *left_out,
                         gp_error *error) {
    const size_t longest = gp_longest_fixed_case(path);
    if (gp_memory_fits("the check", gp_checker_bytes(longest), left_out) &&
        gp_checker_init(checker, longest, left_out)) {
        return true;
    }
    gp_checker_release(checker);
    *checker = (gp_checker){0};
    return gp_memory_fits("the check", gp_checker_bytes(GP_QUICK_LIST_POINTS), error) &&
           gp_checker_init(checker, GP_QUICK_LIST_POINTS, error);
}

static gp_fault check_subject(gp_checker *checker, gp_subject *subject, int threads) {
    gp_list_extent extent = gp_quick_extent(threads);
    /* `scalar` would take minutes. */
    extent.last_power = strcmp(subject->id.name, "scalar") == 0 ? 2 * GP_EVERY_LENGTH : 0;
    const gp_fault fault = gp_check_fixed_cases(checker, subject, extent);
    return fault.kind ? fault
                      : gp_check_random_cases(checker, subject, &(gp_random){1}, RANDOM_CASES,
                                              RANDOM_POINTS);
}

bool gp_check_build(gp_comparison *comparison, int build, int threads, gp_error *error) {
    gp_build *checked = &comparison->builds[build];
    gp_call_table calls;
    gp_checker checker = {0};
    gp_subject subject = {0};
    bool working =
        gp_load_compared(comparison, build, &calls, error) &&
        (!threads || make_checker(&checker, comparison->path, &checked->left_out, error));
    for (size_t i = 0; working && i < comparison->contest_count; i++) {
        const char *kernel = comparison->contests[i].kernel;
        if (i == 0 || strcmp(kernel, subject.id.name) != 0) {
            working = gp_open_compared(comparison, build, &calls, kernel, 1, &subject, error);
            const gp_fault fault =
                working && threads ? check_subject(&checker, &subject, threads) : (gp_fault){0};
            gp_note_fault(checked, kernel, &fault);
            gp_close_subject(&subject);
        }
    }
    gp_checker_release(&checker);
    if (working) { /* for the rest of the worker's life */
        gp_enter_other(&subject.id, "the build's destructors");
    }
    return working;
}
