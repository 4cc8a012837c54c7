/* The functions of graypath_plugin.h, as a table that a loaded plug-in or a peer fills. */
#ifndef GP_PLUGIN_TABLE_H
#define GP_PLUGIN_TABLE_H

#include "graypath_plugin.h"

/* In the order of gp_calls. */
#define GP_EACH_PLUGIN_BATCH(X)                                                                    \
    X(range32) X(range64) X(array32) X(array64) X(inverse32) X(inverse64)

/* Null for a function that it lacks. */
typedef struct gp_plugin_table {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declarator
#define GP_MEMBER(function) __typeof__(graypath_plugin_##function) *function;
    GP_EACH_PLUGIN_BATCH(GP_MEMBER)
    GP_MEMBER(open)
    GP_MEMBER(close)
#undef GP_MEMBER
    void (*point)(const void *state, uint64_t n, uint64_t *x, uint64_t *y); /* of a peer alone */
} gp_plugin_table;

#endif
