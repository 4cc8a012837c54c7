/* A plug-in that is the library, with the fault that $FAULT names. With SPARSE, it has only range64
 * and inverse32, in radix 7 sT modular, and never a fault. */
#include "graypath_plugin.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *fault = "";
static graypath *last_opened;

static bool is(const char *name) {
    return *fault == *name && strcmp(fault, name) == 0;
}

#ifndef SPARSE
__attribute__((constructor)) static void choose_fault(void) {
    const char *chosen = getenv("FAULT");
    fault = chosen ? chosen : "";
    if (is("crash-in-loading")) {
        raise(SIGSEGV);
    } else if (is("exit-in-loading")) {
        exit(0);
    }
}
#endif

int graypath_plugin_open(uint32_t radix, graypath_apply apply, graypath_gray gray, void **state) {
#ifdef SPARSE
    if (radix != 7 || apply != GRAYPATH_APPLY_ST || gray != GRAYPATH_GRAY_MODULAR) {
        return 0;
    }
#endif
    if (is("crash-in-open")) {
        abort();
    } else if (is("chatter")) {
        puts("chatter");
    }
    graypath *path;
    const bool made = graypath_new(&path, radix, apply, gray) == GRAYPATH_OK;
    *state = last_opened = path;
    return made;
}

void graypath_plugin_close(void *state) {
    graypath_free(state);
}

/* A batch that does not fit, or is empty, is the harness's fault. */
static void require(graypath_status status, size_t count) {
    if (status != GRAYPATH_OK || count == 0) {
        abort();
    }
}

void graypath_plugin_range64(const void *state, uint64_t first, size_t count, uint64_t *x,
                             uint64_t *y) {
    require(graypath_n_to_xy_range64(state, first, count, x, y), count);
    if (123456 - first < count && is("high-bit")) {
        x[123456 - first] |= UINT64_C(1) << 32;
    }
}

void graypath_plugin_inverse32(const void *state, const uint32_t *x, const uint32_t *y,
                               size_t count, uint64_t *n) {
    require(graypath_xy_to_n_array32(state, x, y, count, n), count);
    for (size_t i = 0; is("inverse") && i < count; i++) {
        n[i] ^= x[i] > 4;
    }
    for (size_t i = 0; is("twenty-digits") && i < count; i++) {
        n[i] ^= n[i] > graypath_n_max32(state);
    }
}

#ifndef SPARSE
void graypath_plugin_range32(const void *state, uint64_t first, size_t count, uint32_t *x,
                             uint32_t *y) {
    static _Thread_local uint64_t last;
    const uint64_t key = first ^ count ^ (uintptr_t)x << 8;
    if (key == last && is("keeps-range")) {
        return;
    }
    last = key;
    require(graypath_n_to_xy_range32(state, first, count, x, y), count);
    x[0] ^= state != last_opened && is("global");
    if (12345 - first < count && is("one-n")) {
        y[12345 - first]++;
    }
}

static void *unconst(const void *pointer) {
    void *same;
    memcpy(&same, &pointer, sizeof same);
    return same;
}

/* Only a benchmark moves the input of such a call a little, and so often. */
static bool is_timed(const uint64_t *n, size_t count) {
    static _Thread_local const uint64_t *last;
    static _Thread_local unsigned repeats;
    repeats += count == 2048 && n != last && (uintptr_t)n - (uintptr_t)last + 1024 < 2048;
    last = n;
    return repeats > 20;
}

static void misbehave(const uint64_t *n, size_t count, uint32_t *x, uint32_t *y) {
    static atomic_int inside;
    if (is("read-past")) {
        (void)((const volatile uint64_t *)n)[count];
    } else if (is("read-before")) {
        (void)((const volatile uint64_t *)n)[-1];
    } else if (is("write-past") && count % 4 == 3) {
        y[count] = 0;
    } else if (is("changes-input") && count > 2) {
        *(uint64_t *)unconst(n) ^= 1;
    } else if (is("unaligned") && (uintptr_t)x % 16 && count >= 4) {
        x[3]++;
    } else if (is("long") && count > 100000) {
        x[count - 1]++;
    } else if (is("skewed") && count > 100000 && ((uintptr_t)x - (uintptr_t)y) % 32) {
        y[0]++;
    } else if (is("illegal")) {
        raise(SIGILL);
    } else if (is("exit")) {
        exit(0);
    } else if (is("hang") && count == 5) {
        pause();
    } else if (is("race") && count > 10000 && count < 30000) {
        x[0] += (uint32_t)inside++;
        usleep(2000);
        inside--;
    }
}

void graypath_plugin_array32(const void *state, const uint64_t *n, size_t count, uint32_t *x,
                             uint32_t *y) {
    const bool timed = *fault && is_timed(n, count);
    if (timed && is("keeps-answer")) {
        return;
    }
    if (timed && is("zeroes-input")) {
        memset(unconst(n), 0, count * sizeof *n);
    }
    const size_t done = is("no-tail") && count > 8 ? count / 8 * 8 : count;
    require(graypath_n_to_xy_array32(state, n, done, x, y), count);
    x[count / 2] ^= timed && is("right-at-first");
    if (timed && is("crash-when-timed")) {
        abort();
    }
    if (*fault) {
        misbehave(n, count, x, y);
    }
}

void graypath_plugin_array64(const void *state, const uint64_t *n, size_t count, uint64_t *x,
                             uint64_t *y) {
    require(graypath_n_to_xy_array64(state, n, count, x, y), count);
}

void graypath_plugin_inverse64(const void *state, const uint64_t *x, const uint64_t *y,
                               size_t count, uint64_t *n) {
    require(graypath_xy_to_n_array64(state, x, y, count, n), count);
}
#endif
