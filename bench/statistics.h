#ifndef GP_STATISTICS_H
#define GP_STATISTICS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gp_quartiles {
    double low, median, high;
} gp_quartiles;

/* Sorts the samples, of which there must be at least one. */
gp_quartiles gp_quartiles_of(double *samples, size_t count);

/* Of contenders' times, listed from the least preferred to the most: the most preferred one that
 * is not clearly slower than the fastest. `tied` gets a bit for each that is not. */
size_t gp_pick_fastest(const gp_quartiles *times, size_t count, unsigned *tied);

#ifdef __cplusplus
}
#endif

#endif
