#include "verify/contract/properties.h"

#include <inttypes.h>

const char *const gp_property_names[] = {"round trip", "equal paths", "Peano's unit steps",
                                         "turn rule", "Gray codes"};

enum { COUNT = GP_PROPERTY_POINTS };

typedef struct {
    uint64_t first, x[COUNT], y[COUNT];
} stretch;

static bool make_range(const gp_subject *subject, stretch *points) {
    const gp_batch batch = {
        .first = points->first, .count = COUNT, .out = {points->x, points->y}, .wide = true};
    int cpu;
    return !gp_call(subject, (gp_function){GP_RANGE, GP_WIDE, GP_BATCH}, &batch, &cpu);
}

/* Each check returns the index of the first point that breaks it, or COUNT. Outputs start wrong, so
 * that an unwritten one shows, and shows alike in every run. */

static size_t round_trip(const gp_subject *subject, const stretch *points) {
    uint64_t n[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        n[i] = ~(points->first + i);
    }
    size_t i = 0;
    const gp_batch batch = {.count = COUNT, .in = {points->x, points->y}, .out = {n}, .wide = true};
    int cpu;
    if (!gp_call(subject, (gp_function){GP_INVERSE, GP_WIDE, GP_BATCH}, &batch, &cpu)) {
        while (i < COUNT && n[i] == points->first + i) {
            i++;
        }
    }
    return i;
}

/* Another spelling of the same path, from the table in docs/path.md; false if it has none. */
static bool find_twin(const gp_plan *plan, gp_path_options *twin) {
    static const graypath_apply odd[] = {GRAYPATH_APPLY_FST, GRAYPATH_APPLY_FS, GRAYPATH_APPLY_TS,
                                         GRAYPATH_APPLY_TSF, GRAYPATH_APPLY_SF, GRAYPATH_APPLY_ST};
    static const graypath_apply even[] = {GRAYPATH_APPLY_FS, GRAYPATH_APPLY_FST, GRAYPATH_APPLY_TSF,
                                          GRAYPATH_APPLY_TS, GRAYPATH_APPLY_ST,  GRAYPATH_APPLY_SF};
    const bool modular = plan->gray == GRAYPATH_GRAY_MODULAR;
    *twin = (gp_path_options){.radix = plan->radix,
                              .apply = (plan->radix % 2 ? odd : even)[plan->apply],
                              .gray = plan->gray};
    if (plan->radix == 2) {
        twin->gray = modular ? GRAYPATH_GRAY_REFLECTED : GRAYPATH_GRAY_MODULAR;
        return true;
    }
    return !modular && twin->apply != plan->apply;
}

static size_t equal_paths(const gp_subject *twin, const stretch *points) {
    stretch other = {.first = points->first};
    for (size_t i = 0; i < COUNT; i++) {
        other.x[i] = ~points->x[i];
        other.y[i] = ~points->y[i];
    }
    size_t i = 0;
    if (make_range(twin, &other)) {
        while (i < COUNT && other.x[i] == points->x[i] && other.y[i] == points->y[i]) {
            i++;
        }
    }
    return i;
}

static int step_sign(const uint64_t *coordinate, size_t into) {
    return (coordinate[into] > coordinate[into - 1]) - (coordinate[into] < coordinate[into - 1]);
}

static uint64_t step_length(const uint64_t *coordinate, size_t into) {
    return gp_max(coordinate[into], coordinate[into - 1]) -
           gp_min(coordinate[into], coordinate[into - 1]);
}

static size_t unit_steps(const stretch *points) {
    size_t i = 1;
    while (i < COUNT && step_length(points->x, i) + step_length(points->y, i) == 1) {
        i++;
    }
    return i;
}

/* Every step is along one axis. The turn at N is left when floor((N+1)/2) has an even number of
 * trailing zero bits, and otherwise a horizontal reversal. */
static size_t turn_rule(const stretch *points) {
    for (size_t i = 1; i + 1 < COUNT; i++) {
        const int in[2] = {step_sign(points->x, i), step_sign(points->y, i)};
        const int out[2] = {step_sign(points->x, i + 1), step_sign(points->y, i + 1)};
        const bool left = __builtin_ctzll((points->first + i + 1) / 2) % 2 == 0;
        const bool obeys = left ? out[0] == -in[1] && out[1] == in[0]
                                : out[0] == -in[0] && in[1] == 0 && out[1] == 0;
        if (!obeys || (in[0] == 0) == (in[1] == 0)) {
            return i;
        }
    }
    return COUNT;
}

/* The Gray code of N, split into its even and odd digits, is N's point on the path Ts; and it
 * decodes to N. Only the first N is tried, as no kernel has a part in this. */
static size_t gray_codes(const gp_subject *kernel, uint64_t first) {
    const gp_plan *plan = gp_path_plan(kernel->path);
    const uint64_t n = first % plan->powers[plan->digits - 1]; /* so that its code fits */
    uint64_t code = 0;
    uint64_t decoded = ~n;
    gp_enter_other(&kernel->id, "the Gray codes");
    graypath_to_gray(kernel->path, n, &code);
    graypath_from_gray(kernel->path, code, &decoded);
    gp_leave();
    uint64_t split[2] = {0, 0};
    for (unsigned i = 0; code > 0; i++, code /= plan->radix) {
        split[i % 2] += code % plan->radix * plan->powers[i / 2];
    }
    gp_plan ts;
    uint64_t point[2];
    gp_plan_init(&ts, plan->radix, GRAYPATH_APPLY_TS, plan->gray);
    gp_scalar.to_xy(&ts, n, &point[0], &point[1]);
    return decoded == n && split[0] == point[0] && split[1] == point[1] ? COUNT : 0;
}

gp_property_verdict gp_check_properties(const gp_subject *kernel, uint64_t first,
                                        uint64_t checked[GP_PROPERTIES], gp_error *error) {
    const gp_plan *plan = gp_path_plan(kernel->path);
    const bool tsf = plan->apply == GRAYPATH_APPLY_TSF;
    stretch points = {.first = first};
    make_range(kernel, &points);

    const size_t absent = SIZE_MAX;
    size_t broken[GP_PROPERTIES] = {round_trip(kernel, &points), absent, absent, absent,
                                    gray_codes(kernel, first)};
    gp_path_options options;
    if (find_twin(plan, &options)) {
        gp_subject twin;
        if (!gp_open_kernel(&twin, options, kernel->id.name, 1, error)) {
            return GP_PROPERTIES_UNCHECKED;
        }
        broken[GP_EQUAL_PATHS] = equal_paths(&twin, &points);
        gp_close_subject(&twin);
    }
    if (tsf && plan->radix % 2 && plan->gray == GRAYPATH_GRAY_REFLECTED) {
        broken[GP_UNIT_STEPS] = unit_steps(&points);
    }
    if (tsf && plan->radix == 2) {
        broken[GP_TURN_RULE] = turn_rule(&points);
    }
    for (int property = 0; property < GP_PROPERTIES; property++) {
        if (broken[property] < COUNT) {
            gp_fail(error, "kernel %s breaks the property \"%s\" at N = %" PRIu64, kernel->id.name,
                    gp_property_names[property], first + broken[property]);
            return GP_PROPERTY_BROKEN;
        }
        checked[property] += broken[property] == COUNT;
    }
    return GP_PROPERTIES_HOLD;
}
