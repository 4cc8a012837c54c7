/* Making paths and choosing their kernels. */
#include "kernels/dispatch/route.h"

#include <stdlib.h>
#include <string.h>

/* "auto" gives a null kernel. */
static graypath_status find_kernel(const char *name, uint32_t radix, const gp_kernel **kernel) {
    *kernel = gp_kernel_named(name);
    if (!*kernel) {
        return strcmp(name, "auto") == 0 ? GRAYPATH_OK : GRAYPATH_ERROR_UNKNOWN_KERNEL;
    }
    return gp_kernel_lack(*kernel, radix) ? GRAYPATH_ERROR_UNAVAILABLE_KERNEL : GRAYPATH_OK;
}

graypath_status graypath_new(graypath **out, uint32_t radix, graypath_apply apply,
                             graypath_gray gray) {
    if (!out) {
        return GRAYPATH_ERROR_NULL;
    }
    *out = NULL;
    if (radix < 2) {
        return GRAYPATH_ERROR_RADIX;
    }
    if ((unsigned)apply > GRAYPATH_APPLY_SF) {
        return GRAYPATH_ERROR_APPLY;
    }
    if ((unsigned)gray > GRAYPATH_GRAY_MODULAR) {
        return GRAYPATH_ERROR_GRAY;
    }
    const char *forced_name = gp_getenv("GRAYPATH_KERNEL");
    const gp_kernel *forced = NULL;
    if (forced_name && find_kernel(forced_name, radix, &forced) != GRAYPATH_OK) {
        return GRAYPATH_ERROR_ENVIRONMENT;
    }
    graypath *path = malloc(sizeof *path);
    if (!path) {
        return GRAYPATH_ERROR_MEMORY;
    }
    *path = (graypath){.forced = forced, .threads = GP_THREADS_UNSET};
    gp_plan_init(&path->plan, radix, apply, gray);
    if (!gp_make_tables(&path->plan)) {
        graypath_free(path);
        return GRAYPATH_ERROR_MEMORY;
    }
    char file[GP_MAX_FILE_NAME];
    if (gp_profile_load(gp_this_cpu(), radix, &path->best, file) != GP_PROFILE_OK) {
        gp_built_in_choices_for(radix, gray, &path->best);
    }
    gp_update_routes(path);
    *out = path;
    return GRAYPATH_OK;
}

void graypath_free(graypath *path) {
    if (path) {
        gp_release_tables(&path->plan);
        free(path);
    }
}

graypath_status graypath_set_kernel(graypath *path, const char *name) {
    if (!path || !name) {
        return GRAYPATH_ERROR_NULL;
    }
    const gp_kernel *kernel;
    const graypath_status status = find_kernel(name, path->plan.radix, &kernel);
    if (status == GRAYPATH_OK) {
        path->named = kernel;
        gp_update_routes(path);
    }
    return status;
}

graypath_status graypath_set_threads(graypath *path, int threads) {
    if (!path) {
        return GRAYPATH_ERROR_NULL;
    }
    if (threads < 0 || threads > GRAYPATH_MAX_THREADS) {
        return GRAYPATH_ERROR_THREADS;
    }
    path->threads = threads;
    gp_update_routes(path);
    return GRAYPATH_OK;
}

int graypath_kernel_available(const graypath *path, const char *name) {
    const gp_kernel *kernel;
    return path && name && find_kernel(name, path->plan.radix, &kernel) == GRAYPATH_OK;
}

uint64_t graypath_n_max32(const graypath *path) {
    return path ? path->plan.n_max32 : 0;
}
