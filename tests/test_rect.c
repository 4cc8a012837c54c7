/* A rectangle's runs, covers and next N, held to the points themselves. */
#include "graypath.h"
#include "verify/contract/random_cases.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define assert_ok(call) assert_int_equal(call, GRAYPATH_OK)
#define CORNERS(box) (box).x1, (box).y1, (box).x2, (box).y2

enum { VARIANTS = 12, MOST = 1 << 14 };

typedef struct {
    uint64_t x1, y1, x2, y2;
} box;

typedef struct {
    graypath_run at[MOST];
    size_t count;
} run_list;

static graypath *make(uint32_t radix, unsigned variant) {
    graypath *path;
    assert_ok(
        graypath_new(&path, radix, (graypath_apply)(variant % 6), (graypath_gray)(variant / 6)));
    return path;
}

static int ascending(const void *a, const void *b) {
    const uint64_t left = *(const uint64_t *)a;
    const uint64_t right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* False if a point has no 64-bit N. */
static bool brute_force(const graypath *path, box b, run_list *runs) {
    static uint64_t n[MOST];
    size_t area = 0;
    for (uint64_t x = 0; x <= b.x2 - b.x1; x++) {
        for (uint64_t y = 0; y <= b.y2 - b.y1; y++) {
            assert_true(area < MOST);
            if (graypath_xy_to_n(path, b.x1 + x, b.y1 + y, &n[area++]) != GRAYPATH_OK) {
                return false;
            }
        }
    }
    qsort(n, area, sizeof *n, ascending);
    runs->count = 0;
    for (size_t i = 0; i < area; i++) {
        if (i == 0 || n[i] != n[i - 1] + 1) {
            runs->at[runs->count++].first = n[i];
        }
        runs->at[runs->count - 1].last = n[i];
    }
    return true;
}

/* False if there are too many for the list. */
static bool list_runs(const graypath *path, box b, size_t at_once, run_list *runs) {
    graypath_run_cursor cursor;
    assert_ok(graypath_rect_to_n_runs(path, CORNERS(b), &cursor));
    for (runs->count = 0; runs->count + at_once <= MOST;) {
        size_t count = 0;
        if (graypath_next_runs(&cursor, at_once, runs->at + runs->count, &count) != GRAYPATH_OK) {
            assert_int_equal(graypath_next_runs(&cursor, 1, runs->at, &count), GRAYPATH_NO_MORE);
            return true;
        }
        assert_in_range(count, 1, at_once);
        runs->count += count;
    }
    return false;
}

static uint64_t gap_after(const graypath_run *run) {
    return run[1].first - run[0].last - 1;
}

/* The cover that keeps the widest gaps, and of equals the earliest. */
static void best_cover(const run_list *exact, size_t max_runs, run_list *best) {
    static uint64_t widths[MOST];
    const size_t gaps = exact->count - 1;
    for (size_t i = 0; i < gaps; i++) {
        widths[i] = gap_after(&exact->at[i]);
    }
    qsort(widths, gaps, sizeof *widths, ascending);
    const size_t dropped = gaps - gp_min_size(gaps, max_runs - 1);
    const uint64_t bar = dropped ? widths[dropped - 1] : 0;
    size_t ties = 0;
    for (size_t i = dropped; i < gaps; i++) {
        ties += widths[i] == bar;
    }
    best->at[0] = exact->at[0];
    best->count = 1;
    for (size_t i = 0; i < gaps; i++) {
        const uint64_t width = gap_after(&exact->at[i]);
        if (width > bar || (width == bar && ties > 0)) {
            ties -= width == bar;
            best->at[best->count++].first = exact->at[i + 1].first;
        }
        best->at[best->count - 1].last = exact->at[i + 1].last;
    }
}

static void assert_same(const run_list *a, const run_list *b) {
    assert_int_equal(a->count, b->count);
    assert_memory_equal(a->at, b->at, a->count * sizeof a->at[0]);
}

static void check_cover(const graypath *path, box b, const run_list *exact, size_t max_runs) {
    static run_list cover;
    static run_list best;
    const size_t count = gp_min_size(max_runs, exact->count);
    cover.at[count].first = 77;
    assert_ok(graypath_rect_to_n_cover(path, CORNERS(b), max_runs, cover.at, &cover.count));
    assert_int_equal(cover.count, count);
    assert_int_equal(cover.at[count].first, 77);
    best_cover(exact, max_runs, &best);
    assert_same(&cover, &best);
}

static void check_next(const graypath *path, box b, const run_list *exact, uint64_t from) {
    size_t i = 0;
    while (i < exact->count && exact->at[i].last < from) {
        i++;
    }
    uint64_t n = 77;
    const bool found = i < exact->count;
    assert_int_equal(graypath_rect_next_n(path, CORNERS(b), from, &n),
                     found ? GRAYPATH_OK : GRAYPATH_NO_MORE);
    assert_int_equal(n, found ? gp_max(from, exact->at[i].first) : 77);
}

static void check_refused(const graypath *path, box b) {
    uint64_t n = 77;
    size_t count = 77;
    graypath_run run = {.first = 77};
    graypath_run_cursor cursor = {.path = NULL};
    assert_int_equal(graypath_rect_to_n_range(path, CORNERS(b), &n, &n), GRAYPATH_ERROR_OVERFLOW);
    assert_int_equal(graypath_rect_to_n_runs(path, CORNERS(b), &cursor), GRAYPATH_ERROR_OVERFLOW);
    assert_int_equal(graypath_rect_next_n(path, CORNERS(b), 0, &n), GRAYPATH_ERROR_OVERFLOW);
    assert_int_equal(graypath_rect_to_n_cover(path, CORNERS(b), 1, &run, &count),
                     GRAYPATH_ERROR_OVERFLOW);
    assert_true(n == 77 && count == 77 && run.first == 77 && !cursor.path);
}

static void check_against(const graypath *path, box b, const run_list *exact, gp_random *random) {
    static run_list found;
    if (gp_one_in(random, 2)) {
        b = (box){.x1 = b.x2, .y1 = b.y1, .x2 = b.x1, .y2 = b.y2};
    }
    if (gp_one_in(random, 2)) {
        b = (box){.x1 = b.x1, .y1 = b.y2, .x2 = b.x2, .y2 = b.y1};
    }
    assert_true(list_runs(path, b, 1 + (size_t)gp_up_to(random, 40), &found));
    assert_same(&found, exact);

    const size_t limits[] = {1 + (size_t)gp_up_to(random, 3),
                             1 + (size_t)gp_up_to(random, 40),
                             1 + (size_t)gp_up_to(random, exact->count),
                             exact->count - (exact->count > 1),
                             exact->count,
                             exact->count + 1};
    for (size_t i = 0; i < GP_LENGTH(limits); i++) {
        check_cover(path, b, exact, limits[i]);
    }
    const graypath_run run = exact->at[gp_up_to(random, exact->count - 1)];
    const uint64_t end = exact->at[exact->count - 1].last;
    const uint64_t starts[] = {
        0,   run.first - 1, run.first,  run.last,        run.last + 1,
        end, end + 1,       UINT64_MAX, gp_next(random), gp_up_to(random, end)};
    for (size_t i = 0; i < GP_LENGTH(starts); i++) {
        check_next(path, b, exact, starts[i]);
    }
}

static void check_box(const graypath *path, box b, gp_random *random) {
    static run_list exact;
    if (brute_force(path, b, &exact)) {
        check_against(path, b, &exact, random);
    } else {
        check_refused(path, b);
    }
}

/* Calls check_box on every rectangle in a square, and returns the total of their runs. */
static size_t check_square(uint32_t radix, unsigned variant, uint64_t side) {
    static run_list runs;
    gp_random random = {side};
    graypath *path = make(radix, variant);
    size_t total = 0;
    for (uint64_t i = 0; i < side * side * side * side; i++) {
        const box b = {.x1 = i % side,
                       .y1 = i / side % side,
                       .x2 = i / side / side % side,
                       .y2 = i / side / side / side};
        if (b.x1 <= b.x2 && b.y1 <= b.y2) {
            check_box(path, b, &random);
            assert_true(list_runs(path, b, 64, &runs));
            total += runs.count;
        }
    }
    graypath_free(path);
    return total;
}

static void every_small_rectangle(void **state) {
    (void)state;
    assert_int_equal(check_square(2, 0, 4), 192);
    assert_int_equal(check_square(2, 0, 8), 5216);
    assert_int_equal(check_square(2, 0, 16), 161024);
    for (unsigned variant = 0; variant < VARIANTS; variant++) {
        for (uint32_t radix = 2; radix <= 4; radix++) {
            check_square(radix, variant, 6);
        }
    }
}

/* Round the points of N at roll-overs and near 2^64, in any radix; square or thin. */
static void rectangles_anywhere(void **state) {
    (void)state;
    gp_random random = {15};
    for (unsigned round = 0; round < 50 * VARIANTS; round++) {
        const uint32_t radix =
            round / VARIANTS < 16 ? 2 + round / VARIANTS : gp_draw_radix(&random);
        const unsigned variant = round % VARIANTS;
        graypath *path = make(radix, variant);
        for (unsigned i = 0; i < 8; i++) {
            uint64_t x;
            uint64_t y;
            const uint64_t n =
                i == 0 ? UINT64_MAX : gp_draw_n(&random, gp_path_plan(path), UINT64_MAX);
            assert_ok(graypath_n_to_xy(path, n, &x, &y));
            const uint64_t shape = gp_up_to(&random, 9);
            const uint64_t width = gp_up_to(&random, (1U << shape) - 1);
            const uint64_t height = gp_up_to(&random, (1024U >> shape) - 1);
            x -= gp_up_to(&random, gp_min(x, width));
            y -= gp_up_to(&random, gp_min(y, height));
            const box b = {.x1 = x, .y1 = y, .x2 = x + width, .y2 = y + height};
            check_box(path, b, &random);
        }
        check_refused(path, (box){.x2 = UINT64_MAX});
        graypath_free(path);
    }
}

/* Too large for their points, so the exact runs are the reference. */
static void covers_of_large_rectangles(void **state) {
    (void)state;
    static const uint32_t radices[] = {2, 2, 2, 2, 3, 4, 7, 10, 16, 37, 64, 100, 1000};
    static run_list exact;
    gp_random random = {16};
    for (unsigned round = 0; round < 2 * GP_LENGTH(radices) * VARIANTS; round++) {
        const uint32_t radix = radices[round / VARIANTS % GP_LENGTH(radices)];
        const unsigned variant = round % VARIANTS;
        graypath *path = make(radix, variant);
        /* Corners on a coarse grid give few runs, of any size. */
        const uint64_t grain =
            gp_path_plan(path)
                ->powers[gp_up_to(&random, gp_path_plan(path)->digits / (radix == 2 ? 3 : 8))];
        const uint64_t x = gp_up_to(&random, 1000);
        const uint64_t y = gp_up_to(&random, 1000);
        const box b = {.x1 = x * grain,
                       .y1 = y * grain,
                       .x2 = (x + 1 + gp_up_to(&random, 800)) * grain - 1,
                       .y2 = (y + 1 + gp_up_to(&random, 800)) * grain - 1};
        assert_true(list_runs(path, b, 512, &exact));
        check_against(path, b, &exact, &random);
        graypath_free(path);
    }
}

/* A modular rule wraps where digits add up to the radix, which uniform ones would seldom do. */
static uint64_t draw_coordinate(gp_random *random, const gp_plan *plan, unsigned digits) {
    const uint64_t radix = plan->radix;
    uint64_t value = 0;
    while (digits-- > 0) {
        const uint64_t small = gp_up_to(random, gp_one_in(random, 2) ? 2 : 200);
        const uint64_t choices[] = {small, radix - 1 - small % radix, radix / 2 + small,
                                    gp_next(random)};
        value = value * radix + choices[gp_up_to(random, GP_LENGTH(choices) - 1)] % radix;
    }
    return value;
}

/* Each side is a few steps or many, of a power of the radix, and its ends may be ragged. */
static box draw_box(gp_random *random, const gp_plan *plan) {
    const unsigned digits_of_n = 2 + (unsigned)gp_up_to(random, plan->digits - 2);
    uint64_t low[2];
    uint64_t high[2];
    for (unsigned axis = 0; axis < 2; axis++) {
        const unsigned digits = (digits_of_n + 1 - axis) / 2;
        const unsigned place = gp_one_in(random, 2) ? 0 : (unsigned)gp_up_to(random, digits - 1);
        const uint64_t step = plan->powers[place];
        const uint64_t steps = 1 + gp_up_to(random, gp_one_in(random, 2) ? 4 : 1000);
        low[axis] = draw_coordinate(random, plan, digits - place) * step;
        high[axis] = low[axis] + steps * step - 1;
        low[axis] -= gp_one_in(random, 3) ? gp_up_to(random, gp_min(low[axis], 3)) : 0;
        high[axis] += gp_one_in(random, 3) ? draw_coordinate(random, plan, place) : 0;
        high[axis] = gp_min(high[axis], plan->powers[digits] - 1);
    }
    return (box){.x1 = low[0], .y1 = low[1], .x2 = high[0], .y2 = high[1]};
}

/* Thin or not. Here most gaps are passed over as repeats, and a rare wide one must not be. */
static void covers_in_large_radices(void **state) {
    (void)state;
    static const uint32_t radices[] = {5,    9,    65,    84,    85,      255,       256,
                                       1000, 1625, 65535, 65536, 2642245, UINT32_MAX};
    enum { BOXES = 16 };
    static run_list exact;
    gp_random random = {18};
    for (unsigned round = 0; round < GP_LENGTH(radices) * VARIANTS; round++) {
        graypath *path = make(radices[round / VARIANTS], round % VARIANTS);
        for (unsigned checked = 0; checked < BOXES;) {
            const box b = draw_box(&random, gp_path_plan(path));
            uint64_t n;
            if (graypath_rect_next_n(path, CORNERS(b), 0, &n) != GRAYPATH_ERROR_OVERFLOW &&
                list_runs(path, b, 512, &exact)) {
                check_against(path, b, &exact, &random);
                checked++;
            }
        }
        graypath_free(path);
    }
}

/* Nine exact runs; to join the wrong ones takes in billions of N. */
static void cover_of_a_long_strip(void **state) {
    (void)state;
    graypath *path;
    assert_ok(graypath_new(&path, 65536, GRAYPATH_APPLY_FST, GRAYPATH_GRAY_MODULAR));
    graypath_run runs[5];
    size_t count;
    assert_ok(graypath_rect_to_n_cover(path, 0, 0, 233471, 4, GP_LENGTH(runs), runs, &count));
    uint64_t covered = 0;
    for (size_t i = 0; i < count; i++) {
        covered += runs[i].last - runs[i].first + 1;
    }
    assert_int_equal(covered, 1282046);
    graypath_free(path);
}

static bool holds(const graypath *path, box b, uint64_t n) {
    uint64_t x;
    uint64_t y;
    assert_ok(graypath_n_to_xy(path, n, &x, &y));
    return x >= b.x1 && x <= b.x2 && y >= b.y1 && y <= b.y2;
}

static const run_list *check_huge_cover(const graypath *path, box b, size_t max_runs) {
    static run_list cover;
    uint64_t least;
    uint64_t greatest;
    assert_ok(graypath_rect_to_n_range(path, CORNERS(b), &least, &greatest));
    assert_ok(graypath_rect_to_n_cover(path, CORNERS(b), max_runs, cover.at, &cover.count));
    assert_in_range(cover.count, 1, max_runs);
    assert_true(cover.at[0].first == least && cover.at[cover.count - 1].last == greatest);
    for (size_t i = 0; i < cover.count; i++) {
        const graypath_run run = cover.at[i];
        assert_true(run.first <= run.last && holds(path, b, run.first) && holds(path, b, run.last));
        if (i + 1 < cover.count) {
            uint64_t next;
            assert_ok(graypath_rect_next_n(path, CORNERS(b), run.last + 1, &next));
            assert_true(next > run.last + 1 && next == cover.at[i + 1].first);
        }
    }
    return &cover;
}

/* Any of these would take hours if the cost followed the area, the radix or the gaps left out. */
static void huge_rectangles(void **state) {
    (void)state;
    static const uint32_t radices[] = {2, 3, 10, 16, 255, 1625, 65535, 65536, 2642245, UINT32_MAX};
    static run_list runs;
    for (unsigned round = 0; round < GP_LENGTH(radices) * VARIANTS; round++) {
        const uint32_t radix = radices[round / VARIANTS];
        graypath *path = make(radix, round % VARIANTS);
        const gp_plan *plan = gp_path_plan(path);
        const uint64_t top = plan->powers[plan->side_digits] - 1;
        const box boxes[] = {
            {.x1 = 1, .y1 = 1, .x2 = top - 1, .y2 = top - 1},
            {.x1 = 1, .y1 = 0, .x2 = top, .y2 = top},
            {.x1 = 0, .y1 = 1, .x2 = top, .y2 = top - 1},
            {.x1 = top / 3, .y1 = 0, .x2 = top / 3, .y2 = top},
            {.x1 = 0, .y1 = top / 3, .x2 = top, .y2 = top / 3},
            {.x1 = top / 2, .y1 = top / 7, .x2 = top / 2 + 1, .y2 = top - 5},
            {.x1 = top / 2 + 2, .y1 = top / 4 + 2, .x2 = top - 1, .y2 = top / 2 - 1},
        };
        for (size_t i = 0; i < GP_LENGTH(boxes); i++) {
            check_huge_cover(path, boxes[i], 16);
            const run_list *finer = check_huge_cover(path, boxes[i], 200);
            check_cover(path, boxes[i], finer, 16);
        }
        assert_true(list_runs(path, (box){.x2 = top, .y2 = top}, 1, &runs));
        assert_true(runs.count == 1 && runs.at[0].last == graypath_n_max32(path));
        if (radix == top + 1) { /* whole rows */
            assert_true(list_runs(path, boxes[2], 1, &runs));
            assert_true(runs.count == 1 && runs.at[0].first == radix);
        }
        graypath_free(path);
    }
}

typedef struct {
    const graypath *path;
    size_t max_runs; /* of a cover; with 0, exact runs are taken instead */
    graypath_status status;
    uintptr_t stack_top;
} stack_trial;

/* Its edges pass through cells of every size, so the recursion is at its deepest. */
static void *take_deep_runs(void *user) {
    static run_list runs;
    stack_trial *trial = user;
    const box b = {.x1 = 1, .y1 = 1, .x2 = UINT32_MAX - 1, .y2 = UINT32_MAX - 1};
    graypath_run_cursor cursor = {.path = NULL};
    trial->stack_top = (uintptr_t)__builtin_frame_address(0);
    graypath_rect_to_n_runs(trial->path, CORNERS(b), &cursor);
    trial->status = trial->max_runs
                        ? graypath_rect_to_n_cover(trial->path, CORNERS(b), trial->max_runs,
                                                   runs.at, &runs.count)
                        : graypath_next_runs(&cursor, 16, runs.at, &runs.count);
    return NULL;
}

static size_t stack_used(const graypath *path, size_t max_runs) {
    enum { PAINT = 0xA5 };
    static _Alignas(4096) unsigned char stack[256 << 10];
    stack_trial trial = {.path = path, .max_runs = max_runs};
    take_deep_runs(&trial); /* the dynamic linker's stack, at a first call, is not the library's */
    memset(stack, PAINT, sizeof stack);
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, sizeof stack), 0);
    assert_int_equal(pthread_create(&thread, &attributes, take_deep_runs, &trial), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    assert_ok(trial.status);
    const unsigned char *lowest = stack;
    while (*lowest == PAINT) {
        lowest++;
    }
    return trial.stack_top - (uintptr_t)lowest;
}

static void stack_is_as_promised(void **state) {
    (void)state;
#ifdef GP_SANITIZED
    skip(); /* its frames are padded */
#endif
    for (unsigned variant = 0; variant < 6; variant++) {
        graypath *path = make(2, variant);
        assert_in_range(stack_used(path, 0), 1, 16000);
        assert_in_range(stack_used(path, 16), 1, 40000);
        assert_in_range(stack_used(path, 4000), 1, 40000); /* too many for the radix-2 shortcut */
        graypath_free(path);
    }
}

static void bad_arguments_are_statuses(void **state) {
    (void)state;
    graypath *path = make(2, 0);
    graypath_run run = {.first = 77};
    graypath_run_cursor cursor = {.path = NULL};
    size_t count = 77;
    uint64_t n;
    assert_int_equal(graypath_next_runs(&cursor, 1, &run, &count), GRAYPATH_ERROR_NULL);
    assert_ok(graypath_rect_to_n_runs(path, 2, 2, 4, 3, &cursor));
    const graypath_status null[] = {
        graypath_rect_to_n_runs(NULL, 2, 2, 4, 3, &cursor),
        graypath_rect_to_n_runs(path, 2, 2, 4, 3, NULL),
        graypath_next_runs(NULL, 1, &run, &count),
        graypath_next_runs(&cursor, 1, NULL, &count),
        graypath_next_runs(&cursor, 1, &run, NULL),
        graypath_rect_to_n_cover(NULL, 2, 2, 4, 3, 1, &run, &count),
        graypath_rect_to_n_cover(path, 2, 2, 4, 3, 1, NULL, &count),
        graypath_rect_to_n_cover(path, 2, 2, 4, 3, 1, &run, NULL),
        graypath_rect_next_n(NULL, 2, 2, 4, 3, 0, &n),
        graypath_rect_next_n(path, 2, 2, 4, 3, 0, NULL),
    };
    for (size_t i = 0; i < GP_LENGTH(null); i++) {
        assert_int_equal(null[i], GRAYPATH_ERROR_NULL);
    }
    assert_int_equal(graypath_next_runs(&cursor, 0, NULL, &count), GRAYPATH_ERROR_NO_ROOM);
    assert_int_equal(graypath_rect_to_n_cover(path, 2, 2, 4, 3, 0, NULL, &count),
                     GRAYPATH_ERROR_NO_ROOM);
    assert_true(run.first == 77 && count == 77);

    /* The errors left the cursor at its start, and a copy goes its own way. */
    graypath_run_cursor copy = cursor;
    assert_ok(graypath_next_runs(&cursor, 1, &run, &count));
    assert_ok(graypath_next_runs(&copy, 1, &run, &count));
    assert_true(count == 1 && run.first == 8 && run.last == 11);
    graypath_free(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_rectangle),      cmocka_unit_test(rectangles_anywhere),
        cmocka_unit_test(covers_of_large_rectangles), cmocka_unit_test(covers_in_large_radices),
        cmocka_unit_test(cover_of_a_long_strip),      cmocka_unit_test(huge_rectangles),
        cmocka_unit_test(stack_is_as_promised),       cmocka_unit_test(bad_arguments_are_statuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
