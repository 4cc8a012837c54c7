#include "bench/peers/store_loop.h"

#include <string.h>
#ifdef GP_X86_64
#include <immintrin.h>
#endif

typedef long long vector __attribute__((vector_size(GP_STORE_BYTES)));
enum { LINE = GP_CACHE_LINE, PAGE = 4096, PAGES_AHEAD = 4 };

/* The best distance depends on the CPU, so the builds differ in it, and the fastest counts. */
enum { INPUT_AHEAD = GP_STORE_BYTES > 16 ? 1024 : 512 };

GP_INLINE vector load(const char *from) {
    vector value;
    memcpy(&value, from, sizeof value);
    return value;
}

GP_INLINE void store(void *to, vector value, bool stream) {
    if (!GP_LOOPS_STREAM || !stream) {
        memcpy(to, &value, sizeof value);
        return;
    }
#if GP_STORE_BYTES == 64
    _mm512_stream_si512(to, value);
#elif GP_STORE_BYTES == 32
    _mm256_stream_si256(to, value);
#elif defined GP_X86_64
    _mm_stream_si128(to, value);
#endif
}

/* The ends of an output, which are no whole lines. Two stores may overlap. */
GP_INLINE void fill(char *to, size_t bytes, vector value) {
    for (; bytes > 2 * sizeof value; bytes -= sizeof value, to += sizeof value) {
        store(to, value, false);
    }
    GP_UNROLL
    for (size_t size = sizeof(uint32_t); size <= sizeof value; size *= 2) {
        if (bytes >= size && bytes <= 2 * size) {
            memcpy(to, &value, size);
            memcpy(to + bytes - size, &value, size);
            return;
        }
    }
}

/* A step takes a line of X and one of Y, and the one or two lines of their N. A range has no N to
 * keep pace with, and streams one axis at a time. */
GP_INLINE void move_lines(gp_workload workload, bool wide, bool stream, const char *const in[2],
                          char *const out[2], size_t from, size_t to, vector value) {
    const size_t n_lines = wide ? 1 : 2;
    const size_t lines = workload == GP_INVERSE ? n_lines : workload == GP_RANGE && stream ? 1 : 2;
    _Pragma("GCC unroll 4") for (size_t at = from; at < to; at += LINE) {
        GP_UNROLL
        for (size_t k = 0; k < lines; k++) {
            const size_t n_at = at * n_lines + k % n_lines * LINE;
            if (stream && workload == GP_ARRAY) {
                __builtin_prefetch(in[0] + n_at + n_lines * INPUT_AHEAD);
            } else if (stream && workload == GP_INVERSE) {
                __builtin_prefetch(in[k] + at + INPUT_AHEAD);
                __builtin_prefetch(in[wide ? 1 : k] + at + INPUT_AHEAD);
            }
            GP_UNROLL
            for (size_t i = 0; i < LINE; i += sizeof value) {
                if (workload == GP_INVERSE) {
                    const vector line = load(in[k] + at + i);
                    store(out[0] + n_at + i, wide ? line ^ load(in[1] + at + i) : line, stream);
                } else {
                    store(out[k] + at + i, workload == GP_ARRAY ? load(in[0] + n_at + i) : value,
                          stream);
                }
            }
        }
    }
}

/* Each new page costs a walk of the page tables, which a prefetch starts early. */
GP_INLINE void move_pages(gp_workload workload, bool wide, bool stream, const char *const in[2],
                          char *const out[2], size_t bytes, vector value) {
    size_t at = 0;
    for (; stream && at + (size_t)(PAGES_AHEAD + 1) * PAGE < bytes; at += PAGE) {
        const size_t ahead = at + (size_t)PAGES_AHEAD * PAGE;
        for (size_t k = 0; k < 2; k++) {
            const size_t n_ahead = wide ? ahead : 2 * ahead + k * PAGE;
            if (workload == GP_INVERSE) {
                __builtin_prefetch(in[k] + ahead);
                __builtin_prefetch(out[0] + n_ahead);
            } else if (workload == GP_ARRAY) {
                __builtin_prefetch(in[0] + n_ahead);
                __builtin_prefetch(out[k] + ahead);
            } else {
                __builtin_prefetch(out[0] + ahead);
            }
        }
        move_lines(workload, wide, stream, in, out, at, at + PAGE, value);
    }
    move_lines(workload, wide, stream, in, out, at, bytes, value);
}

GP_INLINE void repeat(gp_workload workload, bool wide, bool stream, const gp_batch *batch,
                      uint64_t times) {
    const size_t outputs = workload == GP_INVERSE ? 1 : 2;
    const size_t step = workload == GP_INVERSE && !wide ? 2 * LINE : LINE;
    const size_t bytes = batch->count * gp_coordinate_size(wide || workload == GP_INVERSE);
    const char *const in[2] = {batch->in[0], batch->in[1]};
    char *out[2] = {0};
    size_t heads[2] = {0};
    for (size_t k = 0; k < outputs; k++) {
        heads[k] = gp_min_size(-(uintptr_t)batch->out[k] % LINE, bytes);
        out[k] = (char *)batch->out[k] + heads[k];
    }
    const size_t steps = (size_t)(bytes - gp_max(heads[0], heads[1])) / step;
    const vector value = (vector){0} + 0x0123456789ABCDEF; /* zeros can be quicker to store */
    for (; times > 0; times--) {
        move_pages(workload, wide, stream, in, out, steps * LINE, value);
        if (workload == GP_RANGE && stream) {
            move_pages(workload, wide, stream, in, (char *[]){out[1], NULL}, steps * LINE, value);
        }
        for (size_t k = 0; steps * step < bytes && k < outputs; k++) {
            fill(out[k] - heads[k], heads[k], value);
            fill(out[k] + steps * step, bytes - heads[k] - steps * step, value);
        }
#ifdef GP_X86_64
        if (stream) {
            _mm_sfence();
        }
#endif
        __asm__ volatile("" : : : "memory");
    }
}

GP_INLINE void repeat_workload(gp_workload workload, const gp_batch *batch, uint64_t times) {
    if (batch->bypass_cache) {
        batch->wide ? repeat(workload, true, true, batch, times)
                    : repeat(workload, false, true, batch, times);
    } else {
        batch->wide ? repeat(workload, true, false, batch, times)
                    : repeat(workload, false, false, batch, times);
    }
}

void GP_STORE_NAME(gp_workload workload, const gp_batch *batch, uint64_t times) {
    switch (workload) {
    case GP_ARRAY: repeat_workload(GP_ARRAY, batch, times); break;
    case GP_INVERSE: repeat_workload(GP_INVERSE, batch, times); break;
    default: repeat_workload(GP_RANGE, batch, times);
    }
}
