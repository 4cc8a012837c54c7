/* A plug-in: your own kernel, as a shared object that exports any of these functions, for
 * `graypath try` to check and rank. It needs neither this header nor the library.
 *
 * Each call has at least one point. Its buffers do not overlap, and are aligned only as their
 * elements are. Several threads may call at once, with the same `state`. Every batch fits: a 32-bit
 * range or array has no N above graypath_n_max32, and no call has an N above 2^64-1. */
#ifndef GRAYPATH_PLUGIN_H
#define GRAYPATH_PLUGIN_H

#include "graypath.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The points of first, first + 1, and so on. */
GRAYPATH_API void graypath_plugin_range32(const void *state, uint64_t first, size_t count,
                                          uint32_t *x, uint32_t *y);
GRAYPATH_API void graypath_plugin_range64(const void *state, uint64_t first, size_t count,
                                          uint64_t *x, uint64_t *y);

/* The point of each N. */
GRAYPATH_API void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count,
                                          uint32_t *x, uint32_t *y);
GRAYPATH_API void graypath_plugin_array64(const void *state, const uint64_t *n, size_t count,
                                          uint64_t *x, uint64_t *y);

/* The N of each point. Even from 32-bit coordinates, it may be above graypath_n_max32. */
GRAYPATH_API void graypath_plugin_inverse32(const void *state, const uint32_t *x, const uint32_t *y,
                                            size_t count, uint64_t *n);
GRAYPATH_API void graypath_plugin_inverse64(const void *state, const uint64_t *x, const uint64_t *y,
                                            size_t count, uint64_t *n);

/* Optional. Returns 1 if the plug-in serves this path, and otherwise 0. It may set `*state`, which
 * starts as null. Several paths may be open at once. Without this function, a plug-in serves only
 * the default path: radix 2, TsF, reflected. */
GRAYPATH_API int graypath_plugin_open(uint32_t radix, graypath_apply apply, graypath_gray gray,
                                      void **state);

/* Optional. Called once for each path that was served, unless a fault ends the run. */
GRAYPATH_API void graypath_plugin_close(void *state);

#ifdef __cplusplus
}
#endif

#endif
