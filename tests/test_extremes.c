/* The inputs that come nearest to the bounds of test_estimates.c, through the public calls, on
 * every kernel against `scalar`. */
#include "kernels/internal.h"
#include "tests/edge_radices.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <inttypes.h>
#include <string.h>

enum { MOST_INPUTS = 2048, MOST_KERNELS = 16, LONGEST_RANGE = 16 };

/* One path on each kernel; the first is on `scalar`. */
static struct {
    graypath *path;
    const char *name;
} kernels[MOST_KERNELS];
static size_t kernel_count;
static const gp_plan *plan;
static gp_random seeded = {2};
static size_t inputs_tried;

typedef struct {
    size_t count;
    uint64_t of[2][MOST_INPUTS]; /* N; or X and Y */
} inputs;

typedef enum { ARRAY32, ARRAY64, INVERSE32, INVERSE64, TO_XY, TO_N, RANGE32, RANGE64 } call;

typedef union {
    uint64_t wide[MOST_INPUTS];
    uint32_t narrow[MOST_INPUTS];
} column;

/* A single point or a range starts at a[0]. */
static graypath_status make_call(const graypath *path, call which, const uint64_t *a,
                                 const uint64_t *b, size_t count, column out[2]) {
    static uint32_t narrow[2][MOST_INPUTS];
    memset(&out[0], 0xA5, count * sizeof(uint64_t));
    memset(&out[1], 0xA5, count * sizeof(uint64_t));
    switch (which) {
    case ARRAY32: return graypath_n_to_xy_array32(path, a, count, out[0].narrow, out[1].narrow);
    case ARRAY64: return graypath_n_to_xy_array64(path, a, count, out[0].wide, out[1].wide);
    case INVERSE32:
        for (size_t i = 0; i < count; i++) {
            narrow[0][i] = (uint32_t)a[i];
            narrow[1][i] = (uint32_t)b[i];
        }
        return graypath_xy_to_n_array32(path, narrow[0], narrow[1], count, out[0].wide);
    case INVERSE64: return graypath_xy_to_n_array64(path, a, b, count, out[0].wide);
    case TO_XY: return graypath_n_to_xy(path, *a, out[0].wide, out[1].wide);
    case TO_N: return graypath_xy_to_n(path, *a, *b, out[0].wide);
    case RANGE32: return graypath_n_to_xy_range32(path, *a, count, out[0].narrow, out[1].narrow);
    default: return graypath_n_to_xy_range64(path, *a, count, out[0].wide, out[1].wide);
    }
}

/* Returns whether the call succeeds. */
static bool compare(call which, const uint64_t *a, const uint64_t *b, size_t count) {
    static column expected[2];
    static column got[2];
    const size_t bytes = count * sizeof(uint64_t);
    const graypath_status status = make_call(kernels[0].path, which, a, b, count, expected);
    for (size_t k = 1; k < kernel_count; k++) {
        if (make_call(kernels[k].path, which, a, b, count, got) != status ||
            (status == GRAYPATH_OK && (memcmp(got[0].wide, expected[0].wide, bytes) != 0 ||
                                       memcmp(got[1].wide, expected[1].wide, bytes) != 0))) {
            fail_msg("%s, radix %u, apply %d, Gray %d: call %d on %zu from %" PRIu64 ", %" PRIu64,
                     kernels[k].name, plan->radix, plan->apply, plan->gray, which, count, *a, *b);
        }
    }
    return status == GRAYPATH_OK;
}

/* Whole, and in pieces that are short of a group, for which a method may have other code. */
static void compare_batches(call which, const inputs *in) {
    enum { PIECE = 7 };
    assert_true(compare(which, in->of[0], in->of[1], in->count));
    for (size_t i = 0; i + PIECE <= in->count; i += (size_t)4 * PIECE) {
        compare(which, &in->of[0][i], &in->of[1][i], PIECE);
    }
    inputs_tried += in->count;
}

/* Among zeros, so that nothing else decides whether the batch fits. */
static bool compare_alone(call which, uint64_t a, uint64_t b) {
    enum { COUNT = 65 };
    uint64_t in[2][COUNT] = {0};
    const size_t place = (size_t)gp_up_to(&seeded, COUNT - 1);
    in[0][place] = a;
    in[1][place] = b;
    inputs_tried++;
    return compare(which, in[0], in[1], COUNT);
}

/* Writes values up to `greatest` that strain a division by a power of the radix, and returns their
 * number. An estimate is lowest at a great multiple whose dropped bits are ones, and an exact
 * reciprocal is highest just before one. Their lower digits are all 0 or all radix - 1, so each
 * carry goes all the way. */
static size_t strain(uint64_t greatest, uint64_t *values) {
    const uint64_t dropped = UINT64_MAX >> __builtin_clzll(greatest) >> 32;
    size_t count = 0;
    for (unsigned digits = 0; digits < plan->digits && plan->powers[digits] <= greatest; digits++) {
        const uint64_t divisor = plan->powers[digits];
        const uint64_t top = greatest / divisor;
        uint64_t worst = top * divisor;
        for (uint64_t quotient = top - gp_min(top - 1, 64); quotient < top; quotient++) {
            worst = (quotient * divisor & dropped) > (worst & dropped) ? quotient * divisor : worst;
        }
        const uint64_t multiples[] = {divisor, top * divisor, worst,
                                      (top - gp_up_to(&seeded, top / 2)) * divisor};
        for (size_t i = 0; i < GP_LENGTH(multiples); i++) {
            const uint64_t lower = plan->powers[gp_up_to(&seeded, digits)];
            const uint64_t near[] = {multiples[i], multiples[i] - 1, multiples[i] | dropped,
                                     multiples[i] + lower, multiples[i] - lower};
            for (size_t k = 0; k < GP_LENGTH(near); k++) {
                values[count++] = gp_min(near[k], greatest);
            }
        }
    }
    /* The error of a limb's fraction is greatest where each 16-bit word is least or greatest. */
    for (unsigned ones = 0; ones < 16; ones++) {
        uint64_t value = 0;
        for (unsigned word = 0; word < 4; word++) {
            value = value << 16 | (ones >> word & 1 ? UINT16_MAX : 0);
        }
        for (size_t k = 0; value <= greatest && k < (plan->radix < 12 ? 32 : 1); k++) {
            const uint64_t jitter = k ? gp_next(&seeded) & UINT64_C(0x00FF00FF00FF00FF) : 0;
            values[count++] =
                gp_min(value ^ (jitter & UINT64_MAX >> __builtin_clzll(greatest)), greatest);
        }
    }
    assert_in_range(count, 1, MOST_INPUTS);
    return count;
}

static void try_numbers(bool wide) {
    static inputs in;
    in.count = strain(wide ? UINT64_MAX : plan->n_max32, in.of[0]);
    compare_batches(wide ? ARRAY64 : ARRAY32, &in);
    for (size_t i = 0; i < in.count; i++) {
        compare(TO_XY, &in.of[0][i], in.of[1], 1);
        if (gp_one_in(&seeded, 8)) {
            const size_t count = 1 + (size_t)gp_up_to(&seeded, LONGEST_RANGE - 1);
            const uint64_t first = in.of[0][i] - gp_min(in.of[0][i], gp_up_to(&seeded, count - 1));
            compare(wide ? RANGE64 : RANGE32, &first, in.of[1], count);
        }
    }
}

/* Each strained X with some strained Y, and the reverse. */
static void try_points(call which, uint64_t greatest_x, uint64_t greatest_y) {
    static uint64_t values[2][MOST_INPUTS];
    static inputs in;
    const size_t counts[2] = {strain(greatest_x, values[0]), strain(greatest_y, values[1])};
    in.count = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        for (size_t i = 0; i < counts[axis]; i++) {
            assert_true(in.count < MOST_INPUTS);
            in.of[axis][in.count] = values[axis][i];
            in.of[!axis][in.count] = values[!axis][gp_up_to(&seeded, counts[!axis] - 1)];
            in.count += compare(TO_N, &in.of[0][in.count], &in.of[1][in.count], 1);
        }
    }
    compare_batches(which, &in);
}

static bool try_point_alone(uint64_t x, uint64_t y) {
    if (x <= UINT32_MAX && y <= UINT32_MAX) {
        compare_alone(INVERSE32, x, y);
    }
    compare(TO_N, &x, &y, 1);
    return compare_alone(INVERSE64, x, y);
}

/* The last input that each call takes, and the first that it does not. */
static void try_limits(void) {
    assert_true(compare_alone(ARRAY32, plan->n_max32, 0));
    if (plan->n_max32 < UINT64_MAX) {
        assert_false(compare_alone(ARRAY32, plan->n_max32 + 1, 0));
        assert_false(compare_alone(ARRAY32, UINT64_MAX, 0));
    }
    uint64_t x[2];
    uint64_t y[2];
    gp_point_and_next(plan, UINT64_MAX, x, y);
    assert_true(try_point_alone(x[0], y[0]));
    assert_false(try_point_alone(x[1], y[1]));
    for (unsigned axis = 0; axis < 2; axis++) {
        const uint64_t limits[] = {gp_greatest_of(plan, plan->side_digits), UINT32_MAX,
                                   gp_greatest_coordinate(plan, axis),
                                   gp_greatest_of(plan, gp_coordinate_digits(plan, axis))};
        for (size_t i = 0; i < 2 * GP_LENGTH(limits); i++) {
            const uint64_t value = limits[i / 2] + i % 2;
            try_point_alone(axis ? 0 : value, axis ? value : 0);
        }
    }
}

static void try_path(uint32_t radix, uint64_t variant) {
    const char *name;
    kernel_count = 0;
    for (size_t i = 0; (name = graypath_kernel_name(i)); i++) {
        assert_true(kernel_count < MOST_KERNELS);
        graypath **path = &kernels[kernel_count].path;
        assert_int_equal(graypath_new(path, radix, (graypath_apply)(variant % 6),
                                      (graypath_gray)(variant / 6 % 2)),
                         GRAYPATH_OK);
        if (graypath_set_kernel(*path, name) == GRAYPATH_OK) {
            kernels[kernel_count++].name = name;
        } else {
            graypath_free(*path);
        }
    }
    assert_true(kernel_count > 1);
    assert_string_equal(kernels[0].name, "scalar");
    plan = gp_path_plan(kernels[0].path);
    const uint64_t side = gp_greatest_of(plan, plan->side_digits);
    const uint64_t x = gp_greatest_coordinate(plan, 0);
    const uint64_t y = gp_greatest_coordinate(plan, 1);
    try_numbers(GP_NARROW);
    try_numbers(GP_WIDE);
    try_points(INVERSE32, side, side);
    try_points(INVERSE32, gp_min(x, UINT32_MAX), gp_min(y, UINT32_MAX));
    try_points(INVERSE64, x, y);
    try_limits();
    for (size_t k = 0; k < kernel_count; k++) {
        graypath_free(kernels[k].path);
    }
}

#ifdef GP_SANITIZED
enum { SMALL_RADIX_PATHS = 1 };
static const radix_choice choice = {.all_to = 16, .reach = 1, .seeded = 28};
#else
enum { SMALL_RADIX_PATHS = 12 };
static const radix_choice choice = {.all_to = 256, .reach = 4, .seeded = 1200};
#endif

/* The twelve paths take turns, but the few radices that go by fractions may get them all. */
static void try_radix(uint32_t radix) {
    static uint64_t variant;
    for (int i = 0; i < (radix < 12 ? SMALL_RADIX_PATHS : 1); i++) {
        try_path(radix, variant++);
    }
}

static void kernels_agree_at_the_extremes(void **state) {
    (void)state;
    const size_t radices = visit_radices(choice, try_radix);
    print_message("%zu radices, %zu inputs\n", radices, inputs_tried);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_agree_at_the_extremes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
