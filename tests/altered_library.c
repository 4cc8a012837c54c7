/* The library with some public calls altered, for the tests and trials of `graypath compare`. The
 * variable ALTERATION says how. The linker takes these calls, and all else from the real archive.
 */
#define graypath_n_to_xy_array32 real_array32
#define graypath_n_to_xy_range32 real_range32
#define graypath_n_to_xy_pairs64 real_pairs64
#define graypath_xy_to_n_array64 real_inverse64
#define graypath_xy_to_n real_xy_to_n
#define graypath_stream64 real_stream64
#include "kernels/api/convert.c" // NOLINT(bugprone-suspicious-include)
#include "kernels/api/stream.c"  // NOLINT(bugprone-suspicious-include)
#undef graypath_n_to_xy_array32
#undef graypath_n_to_xy_range32
#undef graypath_n_to_xy_pairs64
#undef graypath_xy_to_n_array64
#undef graypath_xy_to_n
#undef graypath_stream64

#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

GRAYPATH_API __typeof__(real_array32) graypath_n_to_xy_array32;
GRAYPATH_API __typeof__(real_range32) graypath_n_to_xy_range32;
GRAYPATH_API __typeof__(real_pairs64) graypath_n_to_xy_pairs64;
GRAYPATH_API __typeof__(real_inverse64) graypath_xy_to_n_array64;
GRAYPATH_API __typeof__(real_xy_to_n) graypath_xy_to_n;
GRAYPATH_API __typeof__(real_stream64) graypath_stream64;

static const char *alteration = USUAL_ALTERATION;
static bool slower, much_slower, slow_to_start; /* these are timed, and so compare no names */

__attribute__((constructor)) static void choose(void) {
    const char *chosen = getenv("ALTERATION");
    alteration = chosen ? chosen : alteration;
    slower = strcmp(alteration, "slower") == 0;
    much_slower = strcmp(alteration, "much-slower") == 0;
    slow_to_start = strcmp(alteration, "slow-to-start") == 0;
}

static bool is(const char *name) {
    return !slower && !much_slower && strcmp(alteration, name) == 0;
}

/* No check makes so many long calls of one length in a row. */
static bool is_being_timed(size_t count) {
    static _Thread_local size_t last, repeats;
    repeats = count == last ? repeats + 1 : 0;
    last = count;
    return count > 1024 && repeats > 100;
}

static bool are_small(const uint64_t *n, size_t count) {
    while (count > 0 && n[count - 1] <= UINT32_MAX) {
        count--;
    }
    return count == 0;
}

__attribute__((destructor)) static void unload(void) {
    if (is("crash-at-exit")) {
        abort();
    }
}

static void fail_abruptly(void) {
    if (is("crash-when-timed")) {
        abort();
    } else if (is("exit-when-timed")) {
        exit(0);
    }
    while (is("hang-when-timed")) {
        pause();
    }
}

static graypath_status spoiled_array32(const graypath *path, const uint64_t *n, size_t count,
                                       uint32_t *x, uint32_t *y) {
    static atomic_uint calls;
    const bool timed = is_being_timed(count);
    if (timed && is("idle-when-timed")) {
        return GRAYPATH_OK;
    }
    const graypath_status status = real_array32(path, n, count, x, y);
    if (status || count == 0) {
        return (status == GRAYPATH_ERROR_TOO_WIDE && is("accepts-too-wide")) ? GRAYPATH_OK
               : !n && is("refuses-empty")                                   ? GRAYPATH_ERROR_NULL
                                                                             : status;
    }
    const bool streamed = count >= path->routes[gp_call_index(GP_ARRAY, GP_NARROW)].bypass_from;
    y[count / 3] ^= (is("700-to-900") && count >= 700 && count <= 900) ||
                    (is("streamed") && streamed) || (is("threaded") && path->threads > 1) ||
                    (is("untouched") && path->threads == GP_THREADS_UNSET) ||
                    (is("threaded-and-streamed") && path->threads > 2 && streamed) ||
                    (is("small-values") && count > 64 && are_small(n, count)) ||
                    (is("many-callers") && omp_get_thread_num() > 0) ||
                    (is("after-5000") && ++calls > 5000) || (is("wrong-when-timed") && timed);
    if (is("overrun")) {
        y[count] = 0;
    } else if (is("overread")) {
        (void)*(const volatile uint64_t *)(n + count);
    } else if (is("changes-input")) {
        *(uint64_t *)(uintptr_t)(n + count / 2) = 1; // NOLINT(performance-no-int-to-ptr)
    } else if (timed) {
        fail_abruptly();
    }
    return status;
}

/* As on a core whose clock other code has lowered: for 1 ms after a pause, the work is done twice.
 * Reading the clock costs little at this length. */
static graypath_status array32_slow_to_start(const graypath *path, const uint64_t *n, size_t count,
                                             uint32_t *x, uint32_t *y) {
    static _Thread_local double last_end, slow_until;
    const double now = omp_get_wtime();
    slow_until = now - last_end > 50e-6 ? now + 1e-3 : slow_until;
    if (now < slow_until) {
        real_array32(path, n, count, x, y);
    }
    const graypath_status status = real_array32(path, n, count, x, y);
    last_end = omp_get_wtime();
    return status;
}

graypath_status graypath_n_to_xy_array32(const graypath *path, const uint64_t *n, size_t count,
                                         uint32_t *x, uint32_t *y) {
    static _Thread_local unsigned calls;
    if (slow_to_start) {
        return (count == 32768 ? array32_slow_to_start : real_array32)(path, n, count, x, y);
    }
    if (!slower && !much_slower) {
        return spoiled_array32(path, n, count, x, y);
    }
    /* A tenth more work; or twenty times as much, but for long batches, to keep the check short. */
    for (int repeats = slower ? ++calls % 10 == 0 : 20 * (count == 2048); repeats > 0; repeats--) {
        real_array32(path, n, count, x, y);
    }
    return real_array32(path, n, count, x, y);
}

graypath_status graypath_n_to_xy_range32(const graypath *path, uint64_t first, size_t count,
                                         uint32_t *x, uint32_t *y) {
    const graypath_status status = real_range32(path, first, count, x, y);
    return status == GRAYPATH_ERROR_TOO_WIDE && count == GP_SHORT_RANGE && is("short-guard")
               ? GRAYPATH_OK
               : status;
}

graypath_status graypath_n_to_xy_pairs64(const graypath *path, uint64_t first, size_t count,
                                         uint64_t *xy) {
    return real_pairs64(path, first, count > 1024 && is("pairs-cut-off") ? 1024 : count, xy);
}

graypath_status graypath_xy_to_n_array64(const graypath *path, const uint64_t *x, const uint64_t *y,
                                         size_t count, uint64_t *n) {
    const graypath_status status = real_inverse64(path, x, y, count, n);
    return status != GRAYPATH_ERROR_OVERFLOW ? status
           : is("accepts-overflow")          ? GRAYPATH_OK
           : is("wrong-status")              ? GRAYPATH_ERROR_TOO_WIDE
                                             : status;
}

graypath_status graypath_xy_to_n(const graypath *path, uint64_t x, uint64_t y, uint64_t *n) {
    if (n && is("clears-n")) {
        *n = 0;
    }
    /* No check fills a long array by single calls. */
    static _Thread_local const uint64_t *last;
    static _Thread_local size_t in_a_row;
    in_a_row = (uintptr_t)n == (uintptr_t)last + sizeof *n ? in_a_row + 1 : 0;
    last = n;
    return in_a_row == 2000 && is("point-when-timed") ? GRAYPATH_OK : real_xy_to_n(path, x, y, n);
}

graypath_status graypath_stream64(const graypath *path, uint64_t first, uint64_t last,
                                  graypath_block64_fn callback, void *user) {
    if (first < last && is("stream-cut-early") &&
        !real_stream64(path, first, first, callback, user)) {
        first++;
    }
    if (first == 0 && last == UINT64_MAX && is("stream-of-all")) {
        return GRAYPATH_OK;
    }
    return real_stream64(path, first, last, callback, user);
}
