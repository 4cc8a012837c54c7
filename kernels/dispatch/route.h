/* The handle behind the public interface, and how a batch finds its code. Only the library sees
 * inside it; the tools use kernels/internal.h. */
#ifndef GP_ROUTE_H
#define GP_ROUTE_H

#include "kernels/dispatch/choices.h"
#include "kernels/internal.h"

typedef struct {
    gp_batch_fn run[GP_SIZE_CLASSES]; /* for GP_PAIRS, null where it comes from the range */
    size_t threads_from;              /* SIZE_MAX: never */
    size_t bypass_from;
} gp_route;

struct graypath {
    gp_plan plan;

    /* What every call reads. gp_update_routes derives it from the rest whenever that is set, so a
     * batch has nothing left to decide. */
    gp_code single; /* for one point */
    gp_route routes[GP_CALLS];
    gp_short_range_fn short_ranges[GP_SHORT_RANGE + 1]; /* by count; null: take the route */
    int thread_limit;                                   /* 0: OpenMP's default */

    const gp_kernel *named;  /* null: auto */
    const gp_kernel *forced; /* by GRAYPATH_KERNEL, or null */
    int threads;             /* as the user set it */
    gp_choices best;         /* from the profile, else the built-in ranking */
};

void gp_update_routes(graypath *path);

GP_INLINE gp_batch_fn gp_route_code(const gp_route *route, size_t count) {
    return route->run[gp_size_class(count)];
}

/* Runs a batch on the calling thread, or shares it out. False if an element does not fit. */
bool gp_run_serial(const graypath *path, gp_workload workload, const gp_batch *batch);
bool gp_run_threaded(const graypath *path, gp_workload workload, const gp_batch *batch);

/* What the public batch calls do once their arguments are checked. */
GP_INLINE bool gp_run(const graypath *path, gp_workload workload, gp_batch *batch) {
    const gp_route *route = &path->routes[gp_call_index(workload, batch->wide)];
    batch->bypass_cache = batch->count >= route->bypass_from;
    if (batch->count >= route->threads_from) {
        return gp_run_threaded(path, workload, batch);
    }
    if (workload == GP_PAIRS) {
        return gp_run_serial(path, workload, batch);
    }
    return gp_route_code(route, batch->count)(&path->plan, batch);
}

#endif
