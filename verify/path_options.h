/* Paths and kernels as users name them. */
#ifndef GP_PATH_OPTIONS_H
#define GP_PATH_OPTIONS_H

#include "kernels/internal.h"
#include "support/error.h"

/* A path's options, as the command line and the stored formats spell them. */
typedef struct {
    uint32_t radix;
    graypath_apply apply;
    graypath_gray gray;
} gp_path_options;

extern const gp_path_options gp_default_path;

/* The options that the user has fixed, of paths that are otherwise drawn. A radix of 0 is free. */
typedef struct {
    gp_path_options path;
    bool apply_given, gray_given;
} gp_path_filter;

gp_path_options gp_filter_path(const gp_path_filter *filter, gp_path_options drawn);

enum { GP_APPLY_TYPES = 6, GP_GRAY_TYPES = 2 };
extern const char *const gp_apply_names[GP_APPLY_TYPES];
extern const char *const gp_gray_names[GP_GRAY_TYPES];

enum { GP_PATH_TYPES = GP_APPLY_TYPES * GP_GRAY_TYPES };

/* Each `type` below GP_PATH_TYPES is one apply type with one Gray type. */
GP_INLINE gp_path_options gp_path_of_type(uint32_t radix, int type) {
    return (gp_path_options){.radix = radix,
                             .apply = (graypath_apply)(type % GP_APPLY_TYPES),
                             .gray = (graypath_gray)(type / GP_APPLY_TYPES)};
}

/* The names that --workload takes: those of gp_workload, and then one that only verify has. */
enum { GP_SCATTER = GP_WORKLOADS, GP_VERIFY_WORKLOADS };
extern const char *const gp_verify_workload_names[GP_VERIFY_WORKLOADS];

gp_path_options gp_options_of(const gp_plan *plan);
bool gp_same_path(gp_path_options a, gp_path_options b);

/* Appends " --radix R --apply-type A --gray-type G". */
void gp_append_path_flags(char *text, size_t size, gp_path_options options);

/* Appends " --workload A,B" for a set with a bit for each of those names. */
void gp_append_workload_flag(char *text, size_t size, unsigned workloads);

/* A set of kernels has bit i for row i of the table. */
unsigned gp_available_kernels(uint32_t radix);

/* The built-in ones of a set that are available; an empty set stands for all. */
GP_INLINE unsigned gp_chosen_kernels(unsigned set, uint32_t radix) {
    return (set ? set : ~0U) & gp_available_kernels(radix);
}

/* False, with the reason and the alternatives, unless the kernel can run in this radix. */
bool gp_require_kernel(const char *name, uint32_t radix, gp_error *error);

/* The same for the kernel of GRAYPATH_KERNEL too, without which no path opens. */
bool gp_can_open(const char *kernel, uint32_t radix, gp_error *error);

/* The row of the kernel, or -1. */
int gp_kernel_index(const char *name);

#endif
