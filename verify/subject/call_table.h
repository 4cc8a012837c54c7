/* The public functions, as a table that other code can fill too. */
#ifndef GP_CALL_TABLE_H
#define GP_CALL_TABLE_H

#include "graypath.h"

/* X(member, function). The first release has all of these. */
// clang-format off
#define GP_EACH_CALL(X) \
    X(version, version) X(describe, strerror) X(make, new) X(release, free) \
    X(set_kernel, set_kernel) X(set_threads, set_threads) X(n_max32, n_max32) \
    X(n_to_xy, n_to_xy) X(xy_to_n, xy_to_n) X(stream32, stream32) X(stream64, stream64) \
    X(range32, n_to_xy_range32) X(range64, n_to_xy_range64) \
    X(pairs32, n_to_xy_pairs32) X(pairs64, n_to_xy_pairs64) \
    X(array32, n_to_xy_array32) X(array64, n_to_xy_array64) \
    X(inverse32, xy_to_n_array32) X(inverse64, xy_to_n_array64)
// clang-format on

/* Null for a call that the code lacks. */
typedef struct gp_call_table {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declarator
#define GP_MEMBER(member, function) __typeof__(graypath_##function) *member;
    GP_EACH_CALL(GP_MEMBER)
#undef GP_MEMBER
} gp_call_table;

#endif
