#include "bench/tune/tune.h"
#include "bench/timing/cpu_name.h"
#include "bench/timing/placement.h"
#include "bench/tune/admission.h"
#include "cli/cli.h"
#include "cli/data/file_kind.h"
#include "cli/supervised.h"
#include "cli/timing_text.h"
#include "kernels/internal.h"
#include "support/memory.h"
#include "support/thread_count.h"

#include <stdio.h>

static void show_progress(gp_radix_class c, size_t call) {
    gp_show_progress((size_t)c * GP_TUNED_CALLS + call, (size_t)GP_RADIX_CLASSES * GP_TUNED_CALLS,
                     "%s, radix %s", gp_workload_names[gp_calls[call].workload],
                     gp_class_text(c).text);
}

static void print_tuning(const gp_tuning *tuning) {
    for (gp_radix_class c = 0; c < GP_RADIX_CLASSES; c++) {
        printf("radix %s\n", gp_class_text(c).text);
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            gp_print_choice("  ", gp_calls[call], &tuning->profile.classes[c].calls[call],
                            tuning->marks[c][call]);
        }
    }
    printf("Each kernel takes the batches from the size before it.\n= marks a tie within 3%%, and "
           "? a choice that is undecided.\n");
    for (int workload = 0; workload < GP_WORKLOADS; workload++) {
        if (tuning->short_of_memory[workload].text[0]) {
            printf("Memory was short, so streaming starts at the built-in size for %s: %s.\n",
                   gp_workload_names[workload], tuning->short_of_memory[workload].text);
        }
    }
    if (tuning->too_busy) {
        printf("The CPUs were too busy to time threads, so some thread sizes are the built-in "
               "ones.\n");
    } else if (tuning->threads > 1) {
        printf("Threads were measured with %d.\n", tuning->threads);
    } else {
        printf("Only 1 thread was allowed, so the thread sizes are the built-in ones.\n");
    }
}

typedef struct {
    const gp_options *options;
    char file[GP_MAX_FILE_NAME];
    gp_admission admission;
} request;

static int time_and_save(void *user) {
    const request *asked = user;
    /* More threads than CPUs would only measure the scheduler. */
    const int wanted = gp_threads_or_default(asked->options->threads);
    const int cpus = gp_count_cpus(gp_allowed_cpus());
    const int threads = gp_take_threads(wanted < cpus ? wanted : cpus);
    gp_tuning tuning;
    gp_error error;
    const bool tuned = gp_tune(asked->admission.admitted, threads, show_progress, &tuning, &error);
    gp_hide_progress();
    if (!tuned) {
        return gp_complain("%s", error.text);
    }
    print_tuning(&tuning);
    if (asked->options->text[GP_OPT_DRY_RUN]) {
        printf("Dry run: nothing saved.\n");
    } else if (gp_save_profile(asked->file, &tuning.profile, &error)) {
        printf("Saved %s\n", asked->file);
    } else {
        return gp_complain("%s", error.text);
    }
    return GP_EXIT_OK;
}

int gp_command_tune(const gp_options *options) {
    request asked = {.options = options};
    unsigned kernels;
    double hang_seconds;
    gp_error error;
    if (!gp_option_kernels(options, &kernels, NULL, &error) ||
        !gp_read_hang_seconds(&hang_seconds, &error) ||
        (!options->text[GP_OPT_DRY_RUN] &&
         !(gp_check_profile_place(asked.file, &error) &&
           gp_check_plain_name(asked.file, "a profile", &error))) ||
        !gp_memory_fits("tune", GP_TUNE_BYTES, &error)) {
        return gp_complain("%s", error.text);
    }
    if (options->text[GP_OPT_RADIX] || options->text[GP_OPT_APPLY_TYPE] ||
        options->text[GP_OPT_GRAY_TYPE]) {
        gp_complain("a profile covers every path, so the path options change nothing");
    }
    gp_choose_core_kind();
    fprintf(stderr, "Verifying and timing the kernels on %s...\n", gp_cpu_full_name());
    if (!gp_admit_kernels(kernels ? kernels : ~0U, hang_seconds, &asked.admission, &error)) {
        return asked.admission.interrupt ? gp_end_by_signal(asked.admission.interrupt)
                                         : gp_complain("%s", error.text);
    }
    int status = gp_finish_supervised(time_and_save, &asked);
    for (size_t row = 0; row < GP_MAX_KERNELS; row++) {
        if (asked.admission.rejections[row].text[0]) {
            gp_complain("failed verification, so not chosen: %s",
                        asked.admission.rejections[row].text);
            status = status ? status : GP_EXIT_MISMATCH;
        }
    }
    return status;
}
