/* The buffers and inputs that timed calls share, so that all subjects see the same memory. */
#ifndef GP_WORKSPACE_H
#define GP_WORKSPACE_H

#include "kernels/internal.h"
#include "verify/path_options.h"

typedef enum {
    GP_ALIGNED,           /* on cache lines, at different places within their pages */
    GP_UNALIGNED_START,   /* the first N is odd */
    GP_UNALIGNED_BUFFERS, /* every buffer is one element past a cache line */
    GP_SKEWED_BUFFERS,    /* each by a different number of elements */
    GP_PAGES_APART,       /* all are a multiple of 4 KiB apart */
    GP_LAYOUTS
} gp_layout;
extern const char *const gp_layout_names[GP_LAYOUTS];

/* Up to here, a whole batch is run before it is timed; larger ones do not stay in the caches. */
enum { GP_WARMED_POINTS = 1 << 23 };

/* After another subject's streaming stores, the last cache takes more than one pass to hold the
 * output. */
GP_INLINE uint64_t gp_warming_calls(size_t count) {
    return count > 1 << 16 && count <= GP_WARMED_POINTS ? 2 : 1;
}

typedef struct {
    char *data;
    size_t size;
    /* The input that it holds. */
    gp_path_options path;
    gp_workload workload;
    gp_layout layout;
    bool wide;
    size_t count;
    uint64_t draw;
} gp_region;

/* The pages that a buffer happens to get decide its conflicts in the second cache, for a whole run.
 * So short batches have several places, and rounds go through them in turn. */
enum { GP_PLACES = 11 };

typedef struct {
    gp_region in, out;
} gp_place;

/* Start from all zeros. Long batches are kept apart, so that short ones do not overwrite them. */
typedef struct {
    gp_place short_batches[GP_PLACES], long_batches;
    size_t round;      /* chooses the place */
    uint64_t draw;     /* another number gives other inputs */
    gp_error shortage; /* why a batch was last refused */
} gp_workspace;

/* Enough for every place of the short batches, and for the results. Ask for it before starting;
 * a long batch leaves it free. */
enum { GP_WORKSPACE_BYTES = 64 << 20 };

void gp_workspace_release(gp_workspace *workspace);

/* A batch of full-width N or their points, valid until its place is next used. False, with the
 * `shortage`, if there is no room. */
bool gp_workspace_batch(gp_workspace *workspace, gp_path_options path, gp_workload workload,
                        bool wide, size_t count, gp_layout layout, gp_batch *batch);

#endif
