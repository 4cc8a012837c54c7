/* Measuring the kernels, to make a profile. docs/tuning.md gives the method. */
#ifndef GP_TUNE_H
#define GP_TUNE_H

#include "kernels/internal.h"
#include "verify/path_options.h"

/* The longest batches that cannot be left out take 64 MiB, beside the workspace's own. */
enum { GP_TUNE_BYTES = 144 << 20 };

typedef struct {
    gp_profile profile;
    /* '=' if another kernel tied with the one chosen, '?' if one is undecided, and otherwise 0. */
    char marks[GP_RADIX_CLASSES][GP_TUNED_CALLS][GP_SIZE_CLASSES];
    gp_error short_of_memory[GP_WORKLOADS]; /* why it was not measured past the caches, or empty */
    bool too_busy; /* other programs held up the threads, so their later sizes are built-in */
    int threads;   /* with 1, the built-in thresholds are kept */
} gp_tuning;

/* `admitted` is the kernels to choose among; `scalar` is the last resort. `threads` is the
 * count from gp_start_threads. `progress` hears of each call before it is tuned. */
bool gp_tune(unsigned admitted, int threads, void (*progress)(gp_radix_class, size_t call),
             gp_tuning *tuning, gp_error *error);

/* False if saving would replace another CPU's profile, or there is no place for one. */
bool gp_check_profile_place(char name[GP_MAX_FILE_NAME], gp_error *error);

bool gp_save_profile(const char *name, const gp_profile *profile, gp_error *error);

#endif
