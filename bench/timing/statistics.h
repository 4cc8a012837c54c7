/* The one rule by which bench, tune, compare and the gate on stored runs judge a difference.
 * docs/benchmarks.md explains it. */
#ifndef GP_STATISTICS_H
#define GP_STATISTICS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Where code and data happen to lie moves times this much, however steady the rounds are. */
#define GP_LEAST_DIFFERENCE 0.03

typedef struct gp_quartiles {
    double low, median, high;
} gp_quartiles;

/* Sorts the samples, of which there must be at least one. */
gp_quartiles gp_quartiles_of(double *samples, size_t count);

/* One speed over another: above 1 is faster. With too few rounds, the interval is 0 to infinity. */
typedef struct {
    double median, low, high;
} gp_ratio;

/* From the ratio in each round, which it sorts. The intervals of `comparisons` such ratios all
 * hold their true medians with a chance of at least 95%, whatever the shape of the noise. */
gp_ratio gp_ratio_of(double *ratios, size_t rounds, size_t comparisons);

/* The fewest rounds whose interval leaves out `outliers` ratios at each end. */
size_t gp_rounds_needed(size_t comparisons, size_t outliers);

typedef enum { GP_SLOWER, GP_TIE, GP_FASTER } gp_verdict;
extern const char *const gp_verdict_names[GP_FASTER + 1];

/* A tie, unless the interval leaves out 1 and one side takes over 1 + `threshold` times as long. */
gp_verdict gp_judge(gp_ratio ratio, double threshold);

#ifdef __cplusplus
}
#endif

#endif
