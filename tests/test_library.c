/* The public interface: its errors, streams, threads and geometry. */
#include "graypath.h"
#include "verify/contract/random_cases.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <dirent.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define assert_ok(call) assert_int_equal(call, GRAYPATH_OK)

static graypath *make(uint32_t radix, uint64_t variant) {
    graypath *path;
    assert_ok(graypath_new(&path, radix, (graypath_apply)(variant % 6),
                           (graypath_gray)(variant / 6 % 2)));
    return path;
}

static void bad_options_are_statuses(void **state) {
    (void)state;
    graypath *path = (graypath *)&path;
    assert_int_equal(graypath_new(&path, 0, 0, 0), GRAYPATH_ERROR_RADIX);
    assert_null(path);
    assert_int_equal(graypath_new(&path, 1, 0, 0), GRAYPATH_ERROR_RADIX);
    assert_int_equal(graypath_new(&path, 2, (graypath_apply)6, 0), GRAYPATH_ERROR_APPLY);
    assert_int_equal(graypath_new(&path, 2, 0, (graypath_gray)-1), GRAYPATH_ERROR_GRAY);
    assert_int_equal(graypath_new(NULL, 2, 0, 0), GRAYPATH_ERROR_NULL);
    setenv("GRAYPATH_KERNEL", "abacus", 1);
    assert_int_equal(graypath_new(&path, 2, 0, 0), GRAYPATH_ERROR_ENVIRONMENT);
    unsetenv("GRAYPATH_KERNEL");

    path = make(3, 0);
    assert_int_equal(graypath_set_kernel(path, "abacus"), GRAYPATH_ERROR_UNKNOWN_KERNEL);
    assert_int_equal(graypath_set_kernel(path, "bmi2"), GRAYPATH_ERROR_UNAVAILABLE_KERNEL);
    assert_int_equal(graypath_set_kernel(path, NULL), GRAYPATH_ERROR_NULL);
    assert_int_equal(graypath_set_threads(path, -1), GRAYPATH_ERROR_THREADS);
    assert_int_equal(graypath_set_threads(path, GRAYPATH_MAX_THREADS + 1), GRAYPATH_ERROR_THREADS);
    assert_true(graypath_kernel_available(path, "portable") &&
                !graypath_kernel_available(path, "bmi2"));
    graypath_free(path);
    graypath_free(NULL);
    for (int status = GRAYPATH_OK; status <= GRAYPATH_ERROR_NO_ROOM; status++) {
        assert_string_not_equal(graypath_strerror((graypath_status)status),
                                graypath_strerror((graypath_status)99));
    }
}

static void what_does_not_fit_is_an_error(void **state) {
    (void)state;
    graypath *path = make(3, 0);
    const uint64_t last = graypath_n_max32(path);
    uint32_t x[2];
    uint32_t y[2];
    uint64_t wide[2][2];
    uint64_t n = 7;
    assert_int_equal(last, UINT64_C(12157665459056928800)); /* 3^40 - 1 */
    assert_ok(graypath_n_to_xy_range32(path, last, 1, x, y));
    assert_int_equal(graypath_n_to_xy_range32(path, last, 2, x, y), GRAYPATH_ERROR_TOO_WIDE);
    assert_int_equal(graypath_n_to_xy_pairs32(path, last + 1, 1, x), GRAYPATH_ERROR_TOO_WIDE);
    assert_ok(graypath_n_to_xy_range64(path, UINT64_MAX, 1, wide[0], wide[1]));
    assert_int_equal(graypath_n_to_xy_range64(path, UINT64_MAX, 2, wide[0], wide[1]),
                     GRAYPATH_ERROR_RANGE);
    assert_int_equal(graypath_xy_to_n(path, 0, UINT32_MAX, &n), GRAYPATH_ERROR_OVERFLOW);
    assert_int_equal(n, 7);
    assert_ok(graypath_n_to_xy_array32(path, NULL, 0, NULL, NULL));
    assert_int_equal(graypath_n_to_xy_array32(path, NULL, 1, x, y), GRAYPATH_ERROR_NULL);
    assert_int_equal(graypath_n_to_xy(NULL, 1, &n, &n), GRAYPATH_ERROR_NULL);
    graypath_free(path);
}

typedef struct {
    const graypath *reference;
    atomic_uint_least64_t points, sum_of_firsts, wrong;
    uint64_t stop_after;
} stream_log;

static int log64(void *user, uint64_t first, size_t count, const uint64_t *x, const uint64_t *y) {
    stream_log *log = user;
    uint64_t point[2];
    graypath_n_to_xy(log->reference, first + (count - 1), &point[0], &point[1]);
    log->wrong += point[0] != x[count - 1] || point[1] != y[count - 1] ||
                  first % GRAYPATH_STREAM_BLOCK + count > GRAYPATH_STREAM_BLOCK;
    log->sum_of_firsts += first / GRAYPATH_STREAM_BLOCK;
    return atomic_fetch_add(&log->points, count) + count >= log->stop_after;
}

static int log32(void *user, uint64_t first, size_t count, const uint32_t *x, const uint32_t *y) {
    uint64_t wide[2][GRAYPATH_STREAM_BLOCK];
    wide[0][count - 1] = x[count - 1];
    wide[1][count - 1] = y[count - 1];
    return log64(user, first, count, wide[0], wide[1]);
}

static void streams_deliver_each_block_once(void **state) {
    (void)state;
    graypath *reference = make(2, 0);
    graypath *path = make(2, 0);
    assert_ok(graypath_set_kernel(reference, "scalar"));
    const uint64_t count = 5000000;
    for (int round = 0; round < 8; round++) {
        const uint64_t first = round & 4 ? UINT64_MAX - (count - 1) : 1001;
        const uint64_t last = first + (count - 1);
        stream_log log = {.reference = reference, .stop_after = UINT64_MAX};
        assert_ok(graypath_set_threads(path, round & 2 ? 3 : 1));
        assert_ok(round & 1 ? graypath_stream64(path, first, last, log64, &log)
                            : graypath_stream32(path, first, last, log32, &log));
        for (uint64_t block = first / 2048; block <= last / 2048; block++) {
            log.sum_of_firsts -= block;
        }
        assert_true(log.points == count && log.sum_of_firsts == 0 && log.wrong == 0);

        log.stop_after = 2 * count;
        assert_int_equal(graypath_stream32(path, 0, UINT64_MAX, log32, &log), GRAYPATH_STOPPED);
    }
    assert_int_equal(graypath_stream64(path, 2, 1, log64, NULL), GRAYPATH_ERROR_RANGE);
    graypath_free(path);
    path = make(10, 0);
    assert_int_equal(graypath_stream32(path, 0, UINT64_MAX, log32, NULL), GRAYPATH_ERROR_TOO_WIDE);
    graypath_free(path);
    graypath_free(reference);
}

static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int entries = 0;
    while (tasks && readdir(tasks)) {
        entries++;
    }
    if (tasks) {
        closedir(tasks);
    }
    return entries - 2;
}

/* The threads that a fresh process has after one range call. */
static int threads_after(const char *kernel, const char *forced, int threads, size_t count) {
    static uint32_t out[2][1 << 22];
    const pid_t child = fork();
    if (child == 0) {
        setenv("GRAYPATH_KERNEL", forced, 1);
        graypath *path = make(2, 0);
        graypath_set_kernel(path, kernel);
        graypath_set_threads(path, threads); /* -1 is refused, and so leaves it unset */
        graypath_n_to_xy_range32(path, 0, count, out[0], out[1]);
        _exit(count_threads());
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WEXITSTATUS(status);
}

/* Runs first, while this process can still fork. */
static void threads_start_only_when_allowed_and_worthwhile(void **state) {
    (void)state;
    assert_int_equal(threads_after("auto", "", -1, 1 << 22), 1);
    assert_int_equal(threads_after("auto", "openmp", -1, 1 << 22), 1);
    assert_int_equal(threads_after("portable", "", 3, 1 << 22), 1);
    assert_int_equal(threads_after("auto", "", 3, 1000), 1);
    assert_int_equal(threads_after("openmp", "", 3, 1000), 1);
    assert_int_equal(threads_after("auto", "", 3, 1 << 22), 3);
    assert_int_equal(threads_after("openmp", "", -1, 1 << 22), 2); /* CTest sets OMP_NUM_THREADS */
}

static void a_path_takes_less_than_a_mebibyte(void **state) {
    (void)state;
#if defined(__GLIBC__) && !defined(GP_SANITIZED)
    for (uint32_t radix = 2; radix < 300; radix++) {
        const struct mallinfo2 before = mallinfo2();
        graypath *path = make(radix, 6);
        const struct mallinfo2 after = mallinfo2();
        assert_in_range(after.uordblks + after.hblkhd - before.uordblks - before.hblkhd, 1000,
                        200000);
        graypath_free(path);
    }
#else
    skip();
#endif
}

static void check_rectangle(const graypath *path, const uint64_t low[2], const uint64_t high[2]) {
    uint64_t want[2] = {UINT64_MAX, 0};
    graypath_status status = GRAYPATH_OK;
    for (uint64_t x = low[0]; x <= high[0]; x++) {
        for (uint64_t y = low[1]; y <= high[1]; y++) {
            uint64_t n = 0;
            status = graypath_xy_to_n(path, x, y, &n) ? GRAYPATH_ERROR_OVERFLOW : status;
            want[0] = gp_min(want[0], n);
            want[1] = gp_max(want[1], n);
        }
    }
    uint64_t got[2];
    assert_int_equal(
        graypath_rect_to_n_range(path, high[0], low[1], low[0], high[1], &got[0], &got[1]), status);
    assert_true(status != GRAYPATH_OK || (got[0] == want[0] && got[1] == want[1]));
}

static void rectangles_match_a_search(void **state) {
    (void)state;
    gp_random random = {7};
    for (int round = 0; round < 600; round++) {
        const uint32_t radix = gp_draw_radix(&random);
        const uint64_t variant = gp_next(&random);
        gp_plan plan;
        gp_plan_init(&plan, radix, 0, 0);
        graypath *path = make(radix, variant);
        assert_ok(graypath_set_kernel(path, "scalar"));
        uint64_t low[2];
        uint64_t high[2];
        assert_ok(graypath_n_to_xy(path, gp_draw_n(&random, &plan, UINT64_MAX), &low[0], &low[1]));
        for (int axis = 0; axis < 2; axis++) {
            high[axis] = low[axis] + gp_up_to(&random, 12);
            low[axis] -= gp_min(low[axis], gp_up_to(&random, 12));
        }
        check_rectangle(path, low, high);
        graypath_free(path);
    }
}

static void geometry_reaches_the_last_n(void **state) {
    (void)state;
    graypath *path = make(2, 0);
    uint64_t first;
    uint64_t last;
    uint32_t level;
    int64_t step[2];
    graypath_turn turn;
    assert_ok(graypath_rect_to_n_range(path, 0, 0, UINT32_MAX, UINT32_MAX, &first, &last));
    assert_true(first == 0 && last == UINT64_MAX);
    assert_ok(graypath_level_to_n_range(path, 32, &first, &last));
    assert_true(first == graypath_n_start(path) && last == UINT64_MAX);
    assert_int_equal(graypath_level_to_n_range(path, 33, &first, &last), GRAYPATH_ERROR_OVERFLOW);
    assert_ok(graypath_n_to_level(path, UINT64_MAX, &level));
    assert_int_equal(level, 32);
    assert_ok(graypath_n_to_dxdy(path, UINT64_MAX, &step[0], &step[1]));
    assert_true(step[0] == (INT64_C(1) << 33) - 1 && step[1] == 0);
    assert_int_equal(graypath_n_to_turn(path, 0, &turn), GRAYPATH_ERROR_NO_TURN);
    graypath_free(path);
}

/* From the points on both sides of n, whose steps are below 2^44. */
static graypath_turn turn_at(const graypath *path, uint64_t n) {
    __extension__ typedef __int128 wide;
    uint64_t x[3];
    uint64_t y[3];
    assert_int_equal(graypath_n_to_xy_range64(path, n - 1, 3, x, y), GRAYPATH_OK);
    const wide in[2] = {(int64_t)(x[1] - x[0]), (int64_t)(y[1] - y[0])};
    const wide out[2] = {(int64_t)(x[2] - x[1]), (int64_t)(y[2] - y[1])};
    const wide cross = in[0] * out[1] - in[1] * out[0];
    if (cross != 0) {
        return cross > 0 ? GRAYPATH_TURN_LEFT : GRAYPATH_TURN_RIGHT;
    }
    return in[0] * out[0] + in[1] * out[1] > 0 ? GRAYPATH_TURN_STRAIGHT : GRAYPATH_TURN_REVERSE;
}

static void levels_and_turns_follow_from_the_points(void **state) {
    (void)state;
    gp_random random = {1};
    for (int i = 0; i < 600; i++) {
        const uint32_t radix = gp_draw_radix(&random);
        graypath *path = make(radix, (uint64_t)i);
        for (int k = 0; k < 50; k++) {
            const uint64_t n = gp_max(gp_draw_n(&random, gp_path_plan(path), UINT64_MAX - 1), 1);
            uint32_t level;
            graypath_turn turn;
            assert_ok(graypath_n_to_level(path, n, &level));
            assert_ok(graypath_n_to_turn(path, n, &turn));
            assert_int_equal(turn, turn_at(path, n));
            for (uint64_t rest = n; rest > 0; rest = rest / radix / radix) {
                level--;
            }
            assert_int_equal(level, 0);
        }
        graypath_free(path);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_start_only_when_allowed_and_worthwhile),
        cmocka_unit_test(bad_options_are_statuses),
        cmocka_unit_test(what_does_not_fit_is_an_error),
        cmocka_unit_test(streams_deliver_each_block_once),
        cmocka_unit_test(a_path_takes_less_than_a_mebibyte),
        cmocka_unit_test(rectangles_match_a_search),
        cmocka_unit_test(geometry_reaches_the_last_n),
        cmocka_unit_test(levels_and_turns_follow_from_the_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
