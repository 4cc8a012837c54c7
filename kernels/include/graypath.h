/* graypath: the Gray code path, which maps a number N to a point X,Y and back.
 *
 * The library's own code never prints and never exits, but OpenMP's runtime can do both: see
 * graypath_set_threads. Calls that take a const path are safe from many threads at once. Any call
 * that returns a status gives GRAYPATH_ERROR_NULL for a null pointer that it needs; other errors
 * are listed with each call. */
#ifndef GRAYPATH_H
#define GRAYPATH_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define GRAYPATH_API __attribute__((visibility("default")))
#else
#define GRAYPATH_API
#endif

typedef struct graypath graypath;

/* The steps in order: T is to Gray, F is from Gray, s splits the digits into X and Y. */
typedef enum graypath_apply {
    GRAYPATH_APPLY_TSF = 0,
    GRAYPATH_APPLY_TS = 1,
    GRAYPATH_APPLY_FS = 2,
    GRAYPATH_APPLY_FST = 3,
    GRAYPATH_APPLY_ST = 4,
    GRAYPATH_APPLY_SF = 5
} graypath_apply;

typedef enum graypath_gray { GRAYPATH_GRAY_REFLECTED = 0, GRAYPATH_GRAY_MODULAR = 1 } graypath_gray;

typedef enum graypath_status {
    GRAYPATH_OK = 0,
    GRAYPATH_ERROR_NULL = 1,               /* a required pointer is null */
    GRAYPATH_ERROR_RADIX = 2,              /* the radix is 0 or 1 */
    GRAYPATH_ERROR_APPLY = 3,              /* not a graypath_apply value */
    GRAYPATH_ERROR_GRAY = 4,               /* not a graypath_gray value */
    GRAYPATH_ERROR_THREADS = 5,            /* not in 0..GRAYPATH_MAX_THREADS */
    GRAYPATH_ERROR_UNKNOWN_KERNEL = 6,     /* no kernel has that name */
    GRAYPATH_ERROR_UNAVAILABLE_KERNEL = 7, /* it cannot run on this CPU, build or radix */
    GRAYPATH_ERROR_ENVIRONMENT = 8,        /* GRAYPATH_KERNEL is unknown or unavailable */
    GRAYPATH_ERROR_RANGE = 9,              /* the range runs backwards or past 2^64-1 */
    GRAYPATH_ERROR_TOO_WIDE = 10,          /* an N is past graypath_n_max32 */
    GRAYPATH_ERROR_OVERFLOW = 11,          /* a result does not fit 64 bits */
    GRAYPATH_ERROR_NO_TURN = 12,           /* there is no turn at N = 0 */
    GRAYPATH_ERROR_MEMORY = 13,            /* out of memory */
    GRAYPATH_STOPPED = 14,                 /* a callback ended its stream */
    GRAYPATH_NO_MORE = 15,                 /* the rectangle has no further N */
    GRAYPATH_ERROR_NO_ROOM = 16            /* max_runs is 0 */
} graypath_status;

#define GRAYPATH_MAX_THREADS 1024

/* Both return static strings, never null. */
GRAYPATH_API const char *graypath_version(void);
GRAYPATH_API const char *graypath_strerror(graypath_status status);

/* ---- Paths and kernels ---- */

/* Makes a path with the kernel "auto". The caller owns *out, which is null after an error.
 * Reads GRAYPATH_KERNEL and the tuning profile, except in a set-uid or set-gid program.
 * Errors: RADIX, APPLY, GRAY, ENVIRONMENT, MEMORY. */
GRAYPATH_API graypath_status graypath_new(graypath **out, uint32_t radix, graypath_apply apply,
                                          graypath_gray gray);

/* Accepts null. */
GRAYPATH_API void graypath_free(graypath *path);

/* Takes "auto" or a name from graypath_kernel_name. After an error the path is unchanged.
 * Errors: UNKNOWN_KERNEL, UNAVAILABLE_KERNEL. */
GRAYPATH_API graypath_status graypath_set_kernel(graypath *path, const char *name);

/* The most threads that "auto" and "openmp" may use; 0 is OpenMP's default, which need not heed a
 * container's CPU quota. Until this is called "auto" starts no thread, and "openmp", if named in
 * graypath_set_kernel, uses that default. With 1, with other kernels, and in builds without OpenMP,
 * the calling thread does all the work. Errors: THREADS.
 *
 * Threads are OpenMP's, and no status reports its failures:
 * - If it cannot start a thread or get memory, as under ulimit -u or -v, it prints to standard
 *   error and ends the process: GCC's libgomp by exit(1), LLVM's libomp by abort().
 * - It may give fewer threads (OMP_THREAD_LIMIT, OMP_DYNAMIC); the results are the same.
 * - Even if no thread is used, it may print about its OMP_* variables, and under OMP_PROC_BIND
 *   libgomp binds the main thread to one place as it is loaded.
 * - Its threads do not survive fork. Once a process has used them, here or in its own code, a
 *   threaded call in a forked child hangs with libgomp. Set 1 thread in the child, or exec. A path
 *   that uses no threads is safe across fork. */
GRAYPATH_API graypath_status graypath_set_threads(graypath *path, int threads);

/* The static name of kernel 0, 1, ...; null past the last. */
GRAYPATH_API const char *graypath_kernel_name(size_t index);

/* 1 if graypath_set_kernel would accept the name, else 0. */
GRAYPATH_API int graypath_kernel_available(const graypath *path, const char *name);

/* ---- One point ---- */

GRAYPATH_API graypath_status graypath_n_to_xy(const graypath *path, uint64_t n, uint64_t *x,
                                              uint64_t *y);

/* Errors: OVERFLOW, which leaves *n unchanged. */
GRAYPATH_API graypath_status graypath_xy_to_n(const graypath *path, uint64_t x, uint64_t y,
                                              uint64_t *n);

/* ---- Batches ----
 * The caller owns the buffers, which must not overlap. Any count and any natural alignment work,
 * and nothing outside the given elements is read or written. With a count of 0 the buffers may
 * be null. After an error the output elements are unspecified. */

/* The last N that the 32-bit forms take: radix^(2k) - 1 for the largest k with radix^k <= 2^32.
 * 0 for a null path. */
GRAYPATH_API uint64_t graypath_n_max32(const graypath *path);

/* The points of N = first, first + 1, ... Errors: RANGE; TOO_WIDE from the 32-bit form. */
GRAYPATH_API graypath_status graypath_n_to_xy_range32(const graypath *path, uint64_t first,
                                                      size_t count, uint32_t *x, uint32_t *y);
GRAYPATH_API graypath_status graypath_n_to_xy_range64(const graypath *path, uint64_t first,
                                                      size_t count, uint64_t *x, uint64_t *y);

/* The same, written as X, Y, X, Y, ... into 2 * count elements. */
GRAYPATH_API graypath_status graypath_n_to_xy_pairs32(const graypath *path, uint64_t first,
                                                      size_t count, uint32_t *xy);
GRAYPATH_API graypath_status graypath_n_to_xy_pairs64(const graypath *path, uint64_t first,
                                                      size_t count, uint64_t *xy);

/* The points of any N. Errors: TOO_WIDE from the 32-bit form. */
GRAYPATH_API graypath_status graypath_n_to_xy_array32(const graypath *path, const uint64_t *n,
                                                      size_t count, uint32_t *x, uint32_t *y);
GRAYPATH_API graypath_status graypath_n_to_xy_array64(const graypath *path, const uint64_t *n,
                                                      size_t count, uint64_t *x, uint64_t *y);

/* The N of any points. Errors: OVERFLOW if any N is past 2^64-1. */
GRAYPATH_API graypath_status graypath_xy_to_n_array32(const graypath *path, const uint32_t *x,
                                                      const uint32_t *y, size_t count, uint64_t *n);
GRAYPATH_API graypath_status graypath_xy_to_n_array64(const graypath *path, const uint64_t *x,
                                                      const uint64_t *y, size_t count, uint64_t *n);

/* ---- Streams ----
 * Hand the points of N = first..last, both included, to a callback, in constant memory. Blocks
 * are cut at the multiples of GRAYPATH_STREAM_BLOCK. The buffers belong to the library and last
 * until the callback returns. On one thread the blocks come in order; where the path may use
 * threads they come concurrently and in any order. A callback returns 0 to go on.
 * Errors: RANGE, STOPPED; TOO_WIDE from the 32-bit form, before any block. */

#define GRAYPATH_STREAM_BLOCK 2048

typedef int (*graypath_block32_fn)(void *user, uint64_t first, size_t count, const uint32_t *x,
                                   const uint32_t *y);
typedef int (*graypath_block64_fn)(void *user, uint64_t first, size_t count, const uint64_t *x,
                                   const uint64_t *y);

GRAYPATH_API graypath_status graypath_stream32(const graypath *path, uint64_t first, uint64_t last,
                                               graypath_block32_fn callback, void *user);
GRAYPATH_API graypath_status graypath_stream64(const graypath *path, uint64_t first, uint64_t last,
                                               graypath_block64_fn callback, void *user);

/* ---- Geometry ----
 * These use no kernel. After an error their outputs are unchanged. */

typedef enum graypath_turn {
    GRAYPATH_TURN_LEFT = 0,
    GRAYPATH_TURN_RIGHT = 1,
    GRAYPATH_TURN_STRAIGHT = 2,
    GRAYPATH_TURN_REVERSE = 3
} graypath_turn;

/* The first N of every path: 0. */
GRAYPATH_API uint64_t graypath_n_start(const graypath *path);

/* 0 and radix^(2 level) - 1. Errors: OVERFLOW. */
GRAYPATH_API graypath_status graypath_level_to_n_range(const graypath *path, uint32_t level,
                                                       uint64_t *first, uint64_t *last);

/* The least level whose range holds n. */
GRAYPATH_API graypath_status graypath_n_to_level(const graypath *path, uint64_t n, uint32_t *level);

/* Point n + 1 minus point n, for every n up to and including 2^64-1. */
GRAYPATH_API graypath_status graypath_n_to_dxdy(const graypath *path, uint64_t n, int64_t *dx,
                                                int64_t *dy);

/* How the step out of n turns from the step into it. Errors: NO_TURN. */
GRAYPATH_API graypath_status graypath_n_to_turn(const graypath *path, uint64_t n,
                                                graypath_turn *turn);

/* The steps T and F alone, in the path's radix and Gray type. Errors: OVERFLOW. */
GRAYPATH_API graypath_status graypath_to_gray(const graypath *path, uint64_t value, uint64_t *code);
GRAYPATH_API graypath_status graypath_from_gray(const graypath *path, uint64_t code,
                                                uint64_t *value);

/* ---- Rectangles ----
 * x1,y1 and x2,y2 are any two opposite corners, and the edges are included. OVERFLOW means that
 * some point of the rectangle has an N past 2^64-1. These calls use no kernel and allocate nothing.
 * A cover takes up to 40 KB of stack, and the others up to 16 KB. Their cost follows the digits of
 * N and the runs written, never the area or the radix. Unless the status is GRAYPATH_OK, their
 * outputs are unchanged. */

/* The N from first to last, both included. */
typedef struct graypath_run {
    uint64_t first, last;
} graypath_run;

/* A place among the runs of a rectangle. Its fields are the library's. It needs no freeing, and a
 * copy goes on by itself. The path must outlast it, and one thread may use it at a time. */
typedef struct graypath_run_cursor {
    const graypath *path;
    uint64_t state[15];
} graypath_run_cursor;

/* The least and greatest N in the rectangle. Errors: OVERFLOW. */
GRAYPATH_API graypath_status graypath_rect_to_n_range(const graypath *path, uint64_t x1,
                                                      uint64_t y1, uint64_t x2, uint64_t y2,
                                                      uint64_t *least, uint64_t *greatest);

/* Sets a cursor before the first of the rectangle's exact runs. Errors: OVERFLOW. */
GRAYPATH_API graypath_status graypath_rect_to_n_runs(const graypath *path, uint64_t x1, uint64_t y1,
                                                     uint64_t x2, uint64_t y2,
                                                     graypath_run_cursor *cursor);

/* Writes the cursor's next max_runs runs, or all that remain, and their number, which is never 0.
 * Runs come in order, and no two touch. Taking many at a call is faster than taking one.
 * After the last run, every call gives GRAYPATH_NO_MORE. Errors: NO_ROOM. */
GRAYPATH_API graypath_status graypath_next_runs(graypath_run_cursor *cursor, size_t max_runs,
                                                graypath_run *runs, size_t *count);

/* Writes at most max_runs runs that hold the whole rectangle, in order, and their number. They are
 * the exact runs if those are few enough. Otherwise there are max_runs of them: exact runs, joined
 * across the narrowest gaps, so that each still begins and ends in the rectangle. No cover holds
 * fewer other N, on any path. Errors: NO_ROOM, OVERFLOW. */
GRAYPATH_API graypath_status graypath_rect_to_n_cover(const graypath *path, uint64_t x1,
                                                      uint64_t y1, uint64_t x2, uint64_t y2,
                                                      size_t max_runs, graypath_run *runs,
                                                      size_t *count);

/* The least N in the rectangle that is at least `from`, or GRAYPATH_NO_MORE if there is none.
 * Errors: OVERFLOW. */
GRAYPATH_API graypath_status graypath_rect_next_n(const graypath *path, uint64_t x1, uint64_t y1,
                                                  uint64_t x2, uint64_t y2, uint64_t from,
                                                  uint64_t *n);

#ifdef __cplusplus
}
#endif

#endif
