/* How far `auto` is from the best kernel and kind of store, at each power of two.
 * A measurement for scripts/trials, not a test.
 *
 *   tuning_trial RADIX CALL MOST_POINTS
 *
 * CALL counts range, array and inverse, each in 32 and 64 bits, from 0. Each line has a size, the
 * best subject, auto's speed over it with its spread, and what streaming gains. */
#include "bench/timing/placement.h"
#include "bench/tune/contest.h"

#include <stdio.h>
#include <stdlib.h>

enum { AUTO = 2 * GP_MAX_KERNELS, FIRST_STREAMED = 16, LAST_WITH_ALL = 20 };

static gp_subject subjects[AUTO + 1];

static _Noreturn void give_up(const char *why) {
    fprintf(stderr, "tuning_trial: %s\n", why);
    exit(2);
}

static void open_kernel(size_t i, uint32_t radix, const char *kernel) {
    gp_error error;
    if (!gp_open_kernel(&subjects[i], (gp_path_options){.radix = radix}, kernel, 1, &error)) {
        give_up(error.text);
    }
}

/* Subject 2 * row has ordinary stores, and the next has streaming ones. Returns the former. */
static gp_subject_set open_kernels(uint32_t radix) {
    gp_subject_set opened = 0;
    gp_choices choices;
    gp_built_in_choices(gp_class_of_radix(radix), &choices);
    for (size_t i = 2; gp_kernel_at(i / 2); i++) {
        const gp_kernel *kernel = gp_kernel_at(i / 2);
        if (!kernel->threaded && !gp_kernel_lack(kernel, radix)) {
            for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
                choices.calls[call].stream_from = i % 2 ? 0 : SIZE_MAX;
            }
            open_kernel(i, radix, kernel->name);
            gp_path_set_choices(subjects[i].path, &choices);
            opened |= gp_only(i / 2 * 2);
        }
    }
    return opened;
}

static gp_rounds run(gp_tuning_contest contest, gp_subject_set entered) {
    gp_rounds rounds;
    contest.entered = entered;
    if (!gp_run_contests(&contest, 1, &rounds)) {
        give_up("out of memory");
    }
    return rounds;
}

int main(int argc, char **argv) {
    if (argc != 4 || strtoul(argv[2], NULL, 10) >= GP_TUNED_CALLS) {
        give_up("usage: tuning_trial RADIX CALL MOST_POINTS");
    }
    const uint32_t radix = (uint32_t)strtoul(argv[1], NULL, 10);
    const gp_call_kind call = gp_calls[strtoul(argv[2], NULL, 10)];
    open_kernel(AUTO, radix, "auto");
    gp_subject_set cached = open_kernels(radix);
    gp_workspace workspace = {0};
    for (unsigned size = 0; size <= gp_size_class(strtoul(argv[3], NULL, 10)); size++) {
        gp_tuning_contest contest = {
            .subjects = subjects, .workload = call.workload, .evicts = true, .seconds = 0.1};
        if (!gp_workspace_batch(&workspace, subjects[AUTO].id.path, call.workload, call.wide,
                                gp_size_class_start(size), GP_ALIGNED, &contest.batch)) {
            give_up("out of memory");
        }
        gp_find_quiet_cpu();
        const gp_subject_set streamed = size < FIRST_STREAMED ? 0 : cached << 1;
        gp_rounds heat = run(contest, cached | streamed);
        const size_t best = gp_rounds_fastest(&heat, cached | streamed);
        const double gain = !streamed ? 0
                                      : gp_rounds_ratio(&heat, gp_rounds_fastest(&heat, streamed),
                                                        gp_rounds_fastest(&heat, cached))
                                            .median;
        for (size_t i = 0; size >= LAST_WITH_ALL && i < AUTO; i += 2) { /* to save minutes */
            cached &= gp_rounds_ratio(&heat, i, best).median < 0.5 ? ~gp_only(i) : UINT64_MAX;
        }
        cached |= gp_only(best / 2 * 2);
        /* A contest of its own, as the best of many was partly the luckiest. */
        gp_rounds final = run(contest, gp_only(AUTO) | gp_only(best));
        const gp_ratio ratio = gp_rounds_ratio(&final, AUTO, best);
        printf("%zu %s%s %.3f %.3f %.3f %.2f\n", contest.batch.count, gp_kernel_at(best / 2)->name,
               best % 2 ? "+streaming" : "", ratio.median, ratio.low, ratio.high, gain);
        gp_rounds_release(&heat);
        gp_rounds_release(&final);
    }
    gp_workspace_release(&workspace);
    return 0;
}
