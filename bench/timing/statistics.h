/* The one rule by which bench, tune, compare and the gate on stored runs judge a difference.
 * docs/benchmarks.md explains it. */
#ifndef GP_STATISTICS_H
#define GP_STATISTICS_H

#include <stdbool.h>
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

/* From the ratio in each round, which it sorts. If the rounds are independent, the bounds of
 * `comparisons` such ratios all hold their true medians with a chance of at least 95%, whatever the
 * shape of the noise. Rounds of one process are not, so there the bounds are only a spread. */
gp_ratio gp_ratio_of(double *ratios, size_t rounds, size_t comparisons);

/* The fewest rounds whose interval leaves out `outliers` ratios at each end. */
size_t gp_rounds_needed(size_t comparisons, size_t outliers);

typedef enum { GP_SLOWER, GP_TIE, GP_FASTER } gp_verdict;
extern const char *const gp_verdict_names[GP_FASTER + 1];

/* GP_TIE, unless the bounds leave out 1 and one side takes over 1 + `threshold` times as long. */
gp_verdict gp_judge(gp_ratio ratio, double threshold);

/* Whether every ratio within the bounds would get the same verdict. */
bool gp_is_settled(gp_ratio ratio, double threshold);

/* Known to be within the threshold. Any other GP_TIE is called undecided. */
bool gp_is_tie(gp_ratio ratio, double threshold);

/* If the samples, which it sorts, fall into two distinct groups: the greater median over the
 * lesser. Otherwise 0. */
double gp_two_groups(double *samples, size_t count);

#ifdef __cplusplus
}
#endif

#endif
