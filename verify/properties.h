/* Facts about the path that need no reference. They would catch a fault that `scalar` shared. */
#ifndef GP_PROPERTIES_H
#define GP_PROPERTIES_H

#include "verify/util.h"

typedef enum {
    GP_ROUND_TRIP,
    GP_EQUAL_PATHS,
    GP_UNIT_STEPS,
    GP_TURN_RULE,
    GP_PROPERTIES
} gp_property;
extern const char *const gp_property_names[GP_PROPERTIES];

enum { GP_PROPERTY_POINTS = 256 };

/* Checks each property that this path has on GP_PROPERTY_POINTS points from `first`, with the
 * path's named kernel, and counts it in `checked`. */
bool gp_check_properties(const graypath *path, uint64_t first, uint64_t checked[GP_PROPERTIES],
                         gp_error *error);

#endif
