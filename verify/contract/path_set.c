#include "verify/contract/path_set.h"
#include "support/random.h"

/* The candidates are these, and then each larger power of two with its two neighbours. For a
 * plug-in, which may serve just one radix, powers of ten are too. */
enum { SMALL_RADICES = 512 };

unsigned gp_methods_of(gp_path_options path) {
    unsigned methods = 0;
    for (gp_method method = 0; method < GP_METHODS; method++) {
        methods |= (unsigned)gp_method_serves(method, path.radix, path.gray) << method;
    }
    return methods;
}

typedef struct {
    const gp_path_filter *filter;
    gp_random random;
    gp_serves_fn *serves; /* null if every path is served */
    int row;
    gp_path_set *set;
    uint64_t candidates[GP_MOST_PATHS]; /* seen so far for each place in the set */
} drawing;

static size_t place_of(const gp_path_set *set, gp_path_options path) {
    const unsigned methods = gp_methods_of(path);
    size_t place = 0;
    while (place < set->count && gp_methods_of(set->at[place]) != methods) {
        place++;
    }
    return place;
}

/* Each candidate has the same chance to end up in its place. */
static void offer(drawing *draw, gp_path_options path) {
    gp_path_set *set = draw->set;
    const size_t place = place_of(set, path);
    if (place == GP_MOST_PATHS || !gp_one_in(&draw->random, ++draw->candidates[place])) {
        return;
    }
    if (draw->serves && !draw->serves(draw->row, path)) {
        draw->candidates[place]--;
        return;
    }
    set->at[place] = path;
    set->count += place == set->count;
}

static void offer_radix(drawing *draw, uint32_t radix) {
    for (int i = 0; draw->serves && i < GP_PATH_TYPES; i++) {
        const gp_path_options path = gp_path_of_type(radix, i);
        if (radix > 2 || draw->set->count == 0) {
            offer(draw, gp_filter_path(draw->filter, path));
        }
    }
    for (int gray = 0; !draw->serves && gray < (radix == 2 ? 1 : GP_GRAY_TYPES); gray++) {
        const uint64_t apply = gp_up_to(&draw->random, radix == 2 ? 0 : GP_APPLY_TYPES - 1);
        const gp_path_options path = {
            .radix = radix, .apply = (graypath_apply)apply, .gray = (graypath_gray)gray};
        offer(draw, gp_filter_path(draw->filter, path));
    }
}

void gp_draw_served_paths(const gp_path_filter *filter, uint64_t seed, gp_serves_fn *serves,
                          int row, gp_path_set *set) {
    drawing draw = {.filter = filter, .random = {seed}, .serves = serves, .row = row, .set = set};
    set->count = 0;
    if (filter->path.radix) {
        offer_radix(&draw, filter->path.radix);
        return;
    }
    for (uint32_t radix = 2; radix <= SMALL_RADICES; radix++) {
        offer_radix(&draw, radix);
    }
    for (uint64_t radix = 1000; serves && radix <= UINT32_MAX; radix *= 10) {
        offer_radix(&draw, (uint32_t)radix);
    }
    for (uint64_t power = (uint64_t)2 * SMALL_RADICES; power <= UINT64_C(1) << 32; power *= 2) {
        for (uint64_t radix = power - 1; radix <= gp_min(power + 1, UINT32_MAX); radix++) {
            offer_radix(&draw, (uint32_t)radix);
        }
    }
}

void gp_draw_path_set(const gp_path_filter *filter, uint64_t seed, gp_path_set *set) {
    gp_draw_served_paths(filter, seed, NULL, 0, set);
}

bool gp_has_path(const gp_path_set *set, gp_path_options path) {
    for (size_t i = 0; i < set->count; i++) {
        if (gp_same_path(set->at[i], path)) {
            return true;
        }
    }
    return false;
}
