#include "bench/tune/tune.h"
#include "bench/cpu_name.h"
#include "bench/placement.h"
#include "cli/cli.h"
#include "cli/data/file_kind.h"
#include "cli/timing_text.h"
#include "kernels/internal.h"
#include "support/memory.h"
#include "support/thread_count.h"

#include <stdio.h>

static const char *const radices[GP_RADIX_CLASSES] = {
    [GP_BINARY] = "2",
    [GP_SMALL] = "3 to 40",
    [GP_MEDIUM] = "41 to 32767",
    [GP_LARGE] = "32769 and up",
    [GP_POWER] = "4, 8, 16 and every other power of two",
};

static void show_progress(gp_radix_class c, size_t call) {
    gp_show_progress((size_t)c * GP_TUNED_CALLS + call, (size_t)GP_RADIX_CLASSES * GP_TUNED_CALLS,
                     "%s, radix %s", gp_workload_names[gp_calls[call].workload], radices[c]);
}

static void print_tuning(const gp_tuning *tuning) {
    for (int c = 0; c < GP_RADIX_CLASSES; c++) {
        printf("radix %s\n", radices[c]);
        for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
            gp_print_choice("  ", gp_calls[call], &tuning->profile.classes[c].calls[call],
                            tuning->tied[c][call]);
        }
    }
    printf("Each kernel takes the batches from the size before it; = marks a tie.\n");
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

/* The library reads the profile, and only as plain text. */
static bool check_name(const char *file, gp_error *error) {
    return (!gp_is_gzip_name(file) && gp_check_output_name(file, error) &&
            gp_check_text_name(file, "", error)) ||
           gp_fail(error,
                   "%s: the name promises another format, and a profile is plain text; "
                   "end GRAYPATH_PROFILE in .profile",
                   file);
}

int gp_command_tune(const gp_options *options) {
    const bool save = !options->text[GP_OPT_DRY_RUN];
    char file[GP_MAX_FILE_NAME];
    unsigned kernels;
    gp_error error;
    if (!gp_option_kernels(options, &kernels, NULL, &error) ||
        (save && !(gp_check_profile_place(file, &error) && check_name(file, &error))) ||
        !gp_memory_fits("tune", GP_TUNE_BYTES, &error)) {
        return gp_complain("%s", error.text);
    }
    if (options->text[GP_OPT_RADIX] || options->text[GP_OPT_APPLY_TYPE] ||
        options->text[GP_OPT_GRAY_TYPE]) {
        gp_complain("a profile covers every path, so the path options change nothing");
    }
    /* More threads than CPUs would only measure the scheduler. */
    const int wanted = gp_threads_or_default(options->threads);
    const int cpus = gp_count_cpus(gp_allowed_cpus());
    const int threads = gp_take_threads(wanted < cpus ? wanted : cpus);
    gp_choose_core_kind();
    fprintf(stderr, "Verifying and timing the kernels on %s...\n", gp_cpu_full_name());
    gp_tuning tuning;
    const bool tuned = gp_tune(kernels ? kernels : ~0U, threads, show_progress, &tuning, &error);
    gp_hide_progress();
    if (!tuned) {
        return gp_complain("%s", error.text);
    }
    print_tuning(&tuning);
    int status = GP_EXIT_OK;
    for (size_t row = 0; row < GP_MAX_KERNELS; row++) {
        if (tuning.rejections[row][0]) {
            gp_complain("failed verification, so not chosen: %s", tuning.rejections[row]);
            status = GP_EXIT_MISMATCH;
        }
    }
    if (!save) {
        printf("Dry run: nothing saved.\n");
    } else if (gp_save_profile(file, &tuning.profile, &error)) {
        printf("Saved %s\n", file);
    } else {
        return gp_complain("%s", error.text);
    }
    return status;
}
