/* What the project's own tools may know of the library, beyond graypath.h. A path stays opaque. */
#ifndef GP_INTERNAL_H
#define GP_INTERNAL_H

#include "kernels/core/digits.h"
#include "kernels/dispatch/cpu.h"
#include "kernels/dispatch/profile.h"
#include "kernels/scalar/scalar.h"

enum { GP_THREADS_UNSET = -1, GP_FORCED_THREADS_FROM = 256 };

/* A stream's threads claim this many blocks at a time: enough to make the claim cheap. */
enum { GP_BLOCKS_PER_CLAIM = 256 };

const gp_plan *gp_path_plan(const graypath *path);

/* The kernel given to graypath_set_kernel; null for auto. */
const gp_kernel *gp_path_named(const graypath *path);

/* The kernels that take one of gp_calls, and the sizes for streaming and, if allowed, threads. */
gp_choice gp_path_choice(const graypath *path, size_t call);

/* The threads that the path would use at most. */
int gp_path_threads(const graypath *path);

/* Replaces the choices that came from the profile or the built-in ranking. */
void gp_path_set_choices(graypath *path, const gp_choices *choices);

/* These make even short batches take the threaded or the cache-bypassing code, where a kernel has
 * it, until the path is next set. */
void gp_force_threads(graypath *path);
void gp_force_bypass(graypath *path);

#endif
