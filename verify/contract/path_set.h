/* A few paths that between them meet every method. */
#ifndef GP_PATH_SET_H
#define GP_PATH_SET_H

#include "verify/path_options.h"

enum { GP_MOST_PATHS = 32 };

typedef struct {
    gp_path_options at[GP_MOST_PATHS];
    size_t count;
} gp_path_set;

/* The methods that serve the path, with bit i for row i of their list. */
unsigned gp_methods_of(gp_path_options path);

/* One path for each such set of methods that the filter leaves, drawn from the seed alone. In radix
 * 2 it is the default path, unless the filter says otherwise. */
void gp_draw_path_set(const gp_path_filter *filter, uint64_t seed, gp_path_set *set);

#endif
