/* How bench, tune and compare write their figures and show their progress. */
#ifndef GP_TIMING_TEXT_H
#define GP_TIMING_TEXT_H

#include "bench/timing/statistics.h"
#include "kernels/base.h"

#include <stdio.h>

typedef struct {
    char text[48];
} gp_figure;

/* "13.9 billion", "412 million", "950". */
gp_figure gp_rate_text(double rate);

/* "2048", "2^26". */
gp_figure gp_size_text(size_t count);

/* "1.52x (1.49-1.55)"; without the bounds if there were too few rounds, and "-" if none. */
gp_figure gp_ratio_text(gp_ratio ratio);

/* A warning, unless `cases` is 0. */
void gp_print_two_groups(FILE *out, size_t cases, double widest);

/* On standard error: one line that is rewritten on a terminal, and otherwise one every few seconds.
 */
void gp_show_progress(size_t done, size_t total, const char *format, ...) GP_PRINTF(3, 4);

/* Clears that line, before other output. */
void gp_hide_progress(void);

#endif
