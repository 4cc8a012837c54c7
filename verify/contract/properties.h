/* Facts about the path that need no reference. They would catch a fault that `scalar` shared. */
#ifndef GP_PROPERTIES_H
#define GP_PROPERTIES_H

#include "verify/subject/subject.h"

typedef enum {
    GP_ROUND_TRIP,
    GP_EQUAL_PATHS,
    GP_UNIT_STEPS,
    GP_TURN_RULE,
    GP_GRAY_CODES,
    GP_PROPERTIES
} gp_property;
extern const char *const gp_property_names[GP_PROPERTIES];

enum { GP_PROPERTY_POINTS = 256 };

typedef enum {
    GP_PROPERTIES_HOLD,
    GP_PROPERTY_BROKEN,
    GP_PROPERTIES_UNCHECKED, /* for want of memory */
} gp_property_verdict;

/* Checks each property that a built-in kernel's path has, on GP_PROPERTY_POINTS points from
 * `first`, and counts it in `checked`. Unless they hold, the error says why. */
gp_property_verdict gp_check_properties(const gp_subject *kernel, uint64_t first,
                                        uint64_t checked[GP_PROPERTIES], gp_error *error);

#endif
