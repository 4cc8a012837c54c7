#include "bench/cases/workspace.h"
#include "kernels/internal.h"
#include "support/memory.h"
#include "support/random.h"
#include "verify/digest.h"
#include "verify/subject/repeat.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

const char *const gp_layout_names[] = {"aligned", "unaligned-start", "unaligned-buffers",
                                       "skewed-buffers", "4k-apart"};

enum { PAGE = 4096, SMALL_POINTS = 1 << 17, N = 0, X, Y };

/* Long inputs repeat after this many points, a prime, as copying is far quicker than making them.
 */
enum { PERIOD = 131071 };

static void repeat_period(void *buffer, bool wide, size_t count) {
    for (size_t done = PERIOD; done < count; done += PERIOD) {
        memcpy(gp_at(buffer, wide, done), buffer,
               gp_min_size(PERIOD, count - done) * gp_coordinate_size(wide));
    }
}

/* Room for one buffer at any offset of a layout, and for the spare input after it. */
static size_t slot_size(size_t count, size_t element) {
    return (count * element / PAGE + 2) * PAGE;
}

static size_t offset_in_page(gp_layout layout, int which, size_t element) {
    const size_t apart = (size_t)which * 21 * GP_CACHE_LINE; /* a third of a page */
    switch (layout) {
    case GP_PAGES_APART: return 0;
    case GP_UNALIGNED_BUFFERS: return apart + element;
    case GP_SKEWED_BUFFERS: return apart + element * (size_t)(2 * which + 1);
    default: return apart;
    }
}

static void release_place(gp_place *place) {
    free(place->in.data);
    free(place->out.data);
    *place = (gp_place){0};
}

/* So that no timed call meets a page fault. One request is far quicker than a fault for each page.
 */
static void touch(const gp_region *region) {
#ifdef MADV_POPULATE_WRITE
    madvise(region->data, region->size, MADV_POPULATE_WRITE);
#endif
    memset(region->data, 1, region->size);
}

static bool reserve(gp_workspace *workspace, gp_place *place, size_t in, size_t out) {
    if (in <= place->in.size && out <= place->out.size) {
        return true;
    }
    release_place(place);
    const uint64_t needed = (uint64_t)in + out + GP_WORKSPACE_BYTES;
    if (place == &workspace->long_batches &&
        !gp_memory_fits("the batch", needed, &workspace->shortage)) {
        return false;
    }
    place->in = (gp_region){.data = aligned_alloc(PAGE, in), .size = in};
    place->out = (gp_region){.data = aligned_alloc(PAGE, out), .size = out};
    if (!place->in.data || !place->out.data) {
        release_place(place);
        return gp_memory_refused("the batch", needed, &workspace->shortage);
    }
    touch(&place->in);
    touch(&place->out);
    return true;
}

/* True if the region already holds this input; otherwise notes that it is about to. */
static bool holds(gp_region *region, const gp_plan *plan, gp_workload workload, gp_layout layout,
                  uint64_t draw, const gp_batch *batch) {
    const gp_path_options path = gp_options_of(plan);
    if (gp_same_path(region->path, path) && region->workload == workload &&
        region->wide == batch->wide && region->layout == layout && region->count >= batch->count &&
        region->draw == draw) {
        return true;
    }
    *region = (gp_region){.data = region->data,
                          .size = region->size,
                          .path = path,
                          .workload = workload,
                          .layout = layout,
                          .wide = batch->wide,
                          .count = batch->count,
                          .draw = draw};
    return false;
}

static void draw_n(gp_random *random, const gp_plan *plan, bool wide, size_t count, uint64_t *n) {
    for (size_t i = 0; i < count; i++) {
        n[i] = gp_up_to(random, wide ? UINT64_MAX : plan->n_max32);
    }
}

static void input_n(gp_region *region, const gp_plan *plan, gp_layout layout, uint64_t draw,
                    gp_batch *batch) {
    uint64_t *n = (void *)(region->data + offset_in_page(layout, N, sizeof *n));
    if (!holds(region, plan, GP_ARRAY, layout, draw, batch)) {
        draw_n(&(gp_random){1 + draw}, plan, batch->wide,
               gp_min_size(batch->count + GP_SPARE_INPUT, PERIOD), n);
        repeat_period(n, GP_WIDE, batch->count + GP_SPARE_INPUT);
    }
    batch->in[0] = n;
}

static void place_coordinates(const gp_region *region, bool wide, size_t count, gp_layout layout,
                              void *xy[2]) {
    const size_t size = gp_coordinate_size(wide);
    xy[0] = region->data + offset_in_page(layout, X, size);
    xy[1] = region->data + slot_size(count, size) + offset_in_page(layout, Y, size);
}

static bool input_points(gp_region *region, const gp_plan *plan, gp_layout layout, uint64_t draw,
                         gp_batch *batch, gp_error *error) {
    const bool held = holds(region, plan, GP_INVERSE, layout, draw, batch);
    const bool wide = batch->wide;
    void *xy[2];
    place_coordinates(region, wide, region->count, layout, xy);
    if (!held) {
        gp_subject maker;
        if (!gp_open_kernel(&maker, gp_options_of(plan), "portable", 1, error)) {
            region->count = 0;
            return false;
        }
        gp_random random = {1 + draw};
        uint64_t n[GP_PIECE];
        const size_t count = gp_min_size(batch->count + GP_SPARE_INPUT, PERIOD);
        for (size_t done = 0; done < count; done += GP_PIECE) {
            const gp_batch piece = {.count = gp_min_size(count - done, GP_PIECE),
                                    .in = {n},
                                    .out = {gp_at(xy[0], wide, done), gp_at(xy[1], wide, done)},
                                    .wide = wide};
            draw_n(&random, plan, wide, piece.count, n);
            gp_call(&maker, (gp_function){GP_ARRAY, wide, GP_BATCH}, &piece, &(int){0});
        }
        gp_close_subject(&maker);
        repeat_period(xy[0], wide, batch->count + GP_SPARE_INPUT);
        repeat_period(xy[1], wide, batch->count + GP_SPARE_INPUT);
    }
    batch->in[0] = xy[0];
    batch->in[1] = xy[1];
    return true;
}

bool gp_workspace_batch(gp_workspace *workspace, gp_path_options path, gp_workload workload,
                        bool wide, size_t count, gp_layout layout, gp_batch *batch) {
    gp_plan made;
    gp_plan_init(&made, path.radix, path.apply, path.gray);
    const gp_plan *plan = &made;
    gp_place *place = count > SMALL_POINTS
                          ? &workspace->long_batches
                          : &workspace->short_batches[workspace->round % GP_PLACES];
    const uint64_t half = (wide ? UINT64_MAX : plan->n_max32) / 2;
    *batch = (gp_batch){.first = (half + half / 7) / GP_PIECE * GP_PIECE +
                                 (layout == GP_UNALIGNED_START ? 1237 : 0),
                        .count = count,
                        .wide = wide};
    /* N fit where their points do, and so one size lets arrays and inverses share the buffers. */
    const size_t size = 2 * slot_size(count, gp_coordinate_size(wide));
    if (!reserve(workspace, place, workload == GP_RANGE ? PAGE : size, size)) {
        return false;
    }
    if (workload == GP_INVERSE) {
        batch->out[0] = place->out.data + offset_in_page(layout, N, sizeof(uint64_t));
        return input_points(&place->in, plan, layout, workspace->draw, batch, &workspace->shortage);
    }
    if (workload == GP_ARRAY) {
        input_n(&place->in, plan, layout, workspace->draw, batch);
    }
    place_coordinates(&place->out, wide, count, layout, batch->out);
    return true;
}

void gp_workspace_release(gp_workspace *workspace) {
    for (size_t i = 0; i < GP_PLACES; i++) {
        release_place(&workspace->short_batches[i]);
    }
    release_place(&workspace->long_batches);
}
