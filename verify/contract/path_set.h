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

/* The same among the paths that a plug-in serves. Few of those are asked about, as opening one may
 * be slow. */
typedef bool gp_serves_fn(int row, gp_path_options path);
void gp_draw_served_paths(const gp_path_filter *filter, uint64_t seed, gp_serves_fn *serves,
                          int row, gp_path_set *set);

bool gp_has_path(const gp_path_set *set, gp_path_options path);

#endif
