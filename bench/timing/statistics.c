#include "bench/timing/statistics.h"

#include <math.h>
#include <stdlib.h>

static const double ERROR_RATE = 0.05;

const char *const gp_verdict_names[] = {"slower", "tie", "faster"};

static int compare_doubles(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static double quantile(const double *sorted, size_t count, double fraction) {
    const double position = fraction * (double)(count - 1);
    const size_t below = (size_t)position;
    const size_t above = below + 1 < count ? below + 1 : below;
    return sorted[below] + (position - (double)below) * (sorted[above] - sorted[below]);
}

gp_quartiles gp_quartiles_of(double *samples, size_t count) {
    qsort(samples, count, sizeof *samples, compare_doubles);
    return (gp_quartiles){.low = quantile(samples, count, 0.25),
                          .median = quantile(samples, count, 0.5),
                          .high = quantile(samples, count, 0.75)};
}

/* The sign test. Each round falls below the true median as a coin falls heads, so the interval
 * from the k-th least ratio to the k-th greatest misses it only if one side of the coin shows
 * fewer than k times. Returns the greatest k for which that is rare enough (Bonferroni), or 0. */
static size_t bounding_rank(size_t rounds, size_t comparisons) {
    const double allowed = ERROR_RATE / 2 / (double)comparisons;
    double log_chance = -(double)rounds * log(2); /* of exactly `rank` heads */
    double tail = exp(log_chance);
    size_t rank = 0;
    while (tail <= allowed) {
        rank++;
        log_chance += log((double)(rounds - rank + 1) / (double)rank);
        tail += exp(log_chance);
    }
    return rank;
}

gp_ratio gp_ratio_of(double *ratios, size_t rounds, size_t comparisons) {
    const double median = gp_quartiles_of(ratios, rounds).median;
    const size_t rank = bounding_rank(rounds, comparisons);
    return (gp_ratio){.median = median,
                      .low = rank ? ratios[rank - 1] : 0,
                      .high = rank ? ratios[rounds - rank] : INFINITY};
}

size_t gp_rounds_needed(size_t comparisons, size_t outliers) {
    size_t rounds = 1;
    while (bounding_rank(rounds, comparisons) <= outliers) {
        rounds++;
    }
    return rounds;
}

gp_verdict gp_judge(gp_ratio ratio, double threshold) {
    if (ratio.low > 1 && ratio.median > 1 + threshold) {
        return GP_FASTER;
    }
    return ratio.high < 1 && ratio.median < 1 / (1 + threshold) ? GP_SLOWER : GP_TIE;
}

bool gp_is_settled(gp_ratio ratio, double threshold) {
    const gp_ratio least = {.median = ratio.low, .low = ratio.low, .high = ratio.low};
    const gp_ratio most = {.median = ratio.high, .low = ratio.high, .high = ratio.high};
    return gp_judge(least, threshold) == gp_judge(most, threshold);
}

bool gp_is_tie(gp_ratio ratio, double threshold) {
    return gp_judge(ratio, threshold) == GP_TIE && gp_is_settled(ratio, threshold);
}

static double log_quantile(const double *sorted, size_t count, double fraction) {
    return log(quantile(sorted, count, fraction));
}

/* Tries each cut. A drift or a heavy tail has parts that are about as wide as they are far apart.
 */
double gp_two_groups(double *samples, size_t count) {
    static const double LEAST_STEP = 1.15, WIDEST = 1.4, WIDTHS_APART = 3;
    const size_t fewest = count / 5 > 5 ? count / 5 : 5;
    qsort(samples, count, sizeof *samples, compare_doubles);
    for (size_t cut = fewest; cut + fewest <= count; cut++) {
        const double *upper = samples + cut;
        const size_t rest = count - cut;
        const double step = quantile(upper, rest, 0.5) / quantile(samples, cut, 0.5);
        const double widths = log_quantile(samples, cut, 0.85) - log_quantile(samples, cut, 0.15) +
                              log_quantile(upper, rest, 0.85) - log_quantile(upper, rest, 0.15);
        if (step > LEAST_STEP && widths < log(WIDEST) && log(step) > WIDTHS_APART * widths) {
            return step;
        }
    }
    return 0;
}
