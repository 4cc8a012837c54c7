/* Radix-2 arrays and inverses on vectors: the loops, their ends, and the Gray steps. The including
 * file defines the bit-moving functions declared first.
 *
 * A step has two stages, and the loop begins the next step before it finishes this one: the chain
 * of a whole step is longer than the processor's scheduler can see past. */
#ifndef GP_BINARY_VECTORS_H
#define GP_BINARY_VECTORS_H

#include "kernels/methods/binary/word.h"
#include "kernels/methods/common/streamed.h"
#include "kernels/methods/common/within_bytes.h"
#include "kernels/methods/methods.h"
#include "kernels/simd/access.h"

/* The even and odd bits of LANES32 values of N, in whatever form vec_to_xy takes. */
GP_INLINE halves vec_split(const uint64_t *n);
GP_INLINE void vec_to_xy(gp_rule rule, halves bits, vu32 *x, vu32 *y);

/* The LANES32 numbers with these even and odd bits, as a pair. */
GP_INLINE void vec_interleave(vu32 even, vu32 odd, vu64 n[2]);

/* F of each lane. */
GP_INLINE vu32 vec_from_gray(vu32 code);

GP_INLINE vu32 from_gray_by_shifts(vu32 code) {
    GP_UNROLL
    for (int shift = 1; shift < 32; shift *= 2) {
        code ^= code >> shift;
    }
    return code;
}

/* A rule on bits that are already split; see word.h. */
GP_INLINE void apply_split(gp_rule rule, vu32 even, vu32 odd, vu32 *x, vu32 *y) {
    if (rule == GP_FEEDBACK) {
        *x = vec_from_gray(even ^ odd);
        *y = *x ^ even;
    } else if (rule == GP_NEXT) {
        *x = even ^ odd;
        *y = odd ^ (even >> 1);
    } else if (rule == GP_SECOND) {
        *x = even ^ (even >> 1);
        *y = odd ^ (odd >> 1);
    } else {
        *x = vec_from_gray(even);
        *y = vec_from_gray(odd);
    }
}

/* A batch's pointers, copied so that stores cannot alias them. */
typedef struct {
    vu64 all_bits; /* of 64-bit coordinates */
    const void *in[2];
    void *out[2];
} buffers;

/* The two stages, for LANES32 points from `index` on. */
GP_INLINE halves begin(gp_rule rule, bool inverse, bool wide, buffers *at, size_t index) {
    if (!inverse) {
        return vec_split(gp_const_at(at->in[0], GP_WIDE, index));
    }
    halves bits;
    const vu32 x = load_coordinates(at->in[0], wide, index, &at->all_bits);
    const vu32 y = load_coordinates(at->in[1], wide, index, &at->all_bits);
    apply_split(rule ^ GP_FEEDBACK, x, y, &bits.even, &bits.odd);
    return bits;
}

GP_INLINE void finish(gp_rule rule, bool inverse, bool wide, const buffers *at, size_t index,
                      halves bits) {
    if (inverse) {
        vu64 n[2];
        vec_interleave(bits.even, bits.odd, n);
        store_pair(at->out[0], GP_WIDE, index, n);
    } else {
        vu32 x;
        vu32 y;
        vec_to_xy(rule, bits, &x, &y);
        store_coordinates(at->out[0], wide, index, x);
        store_coordinates(at->out[1], wide, index, y);
    }
}

GP_INLINE void step(gp_rule rule, bool inverse, bool wide, buffers *at, size_t index) {
    finish(rule, inverse, wide, at, index, begin(rule, inverse, wide, at, index));
}

/* Fewer points than a vector holds go through padded copies. */
GP_INLINE bool short_batch(gp_rule rule, bool inverse, bool wide, const gp_batch *batch) {
    const size_t in_size = gp_coordinate_size(wide || !inverse);
    const size_t out_size = gp_coordinate_size(wide || inverse);
    vu32 in[2][2];
    vu32 out[2][2];
    for (int k = 0; k < (inverse ? 2 : 1); k++) {
        pad(in[k], in_size / 4, batch->in[k], batch->count * in_size);
    }
    buffers at = {.in = {in[0], in[1]}, .out = {out[0], out[1]}};
    step(rule, inverse, wide, &at, 0);
    for (int k = 0; k < (inverse ? 1 : 2); k++) {
        unpad(batch->out[k], out[k], out_size / 4, batch->count * out_size);
    }
    return !vec_any(at.all_bits >> 32);
}

/* Whole cache lines, stored past the caches; returns how many points that took. The first output
 * starts on a line, and Y is streamed if it is aligned too. A line's stores go together, since a
 * processor that runs short of write buffers sends half a line to memory, which must then be read.
 */
GP_INLINE size_t stream_lines(gp_rule rule, bool inverse, bool wide, buffers *at, size_t count) {
    enum { POINTS = GP_CACHE_LINE / 4, AHEAD = 256 };
    const size_t inputs = inverse ? 2 : 1;
    const size_t outputs = inverse ? 1 : 2;
    const size_t in_size = gp_coordinate_size(wide || !inverse);
    const size_t out_size = gp_coordinate_size(wide || inverse);
    const bool y_aligned = !inverse && bytes_to_alignment(at->out[1], VEC_BYTES) == 0;
    size_t index = 0;
    halves bits = begin(rule, inverse, wide, at, index);
    for (; index + POINTS + AHEAD <= count; index += POINTS) {
        GP_UNROLL
        for (size_t k = 0; k < inputs; k++) {
            prefetch_page_ahead(at->in[k], index * in_size, POINTS * in_size, count * in_size);
            for (size_t i = 0; i < POINTS * in_size; i += GP_CACHE_LINE) {
                __builtin_prefetch((const char *)at->in[k] + (index + AHEAD) * in_size + i);
            }
        }
        vu32 lines[2][2 * GP_CACHE_LINE / VEC_BYTES];
        const buffers to = {.out = {lines[0], lines[1]}};
        GP_UNROLL
        for (size_t i = 0; i < POINTS; i += LANES32) {
            const halves next = begin(rule, inverse, wide, at, index + i + LANES32);
            finish(rule, inverse, wide, &to, i, bits);
            bits = next;
        }
        GP_UNROLL
        for (size_t k = 0; k < outputs; k++) {
            prefetch_page_ahead(at->out[k], index * out_size, POINTS * out_size, count * out_size);
            GP_UNROLL
            for (size_t i = 0; i < POINTS * out_size; i += VEC_BYTES) {
                store_or_stream((char *)at->out[k] + index * out_size + i, lines[k][i / VEC_BYTES],
                                k == 0 || y_aligned);
                __asm__ volatile("" ::: "memory"); /* keeps them in this order */
            }
        }
    }
    vec_stream_fence();
    return index;
}

/* With two steps a turn, AVX-512's inverse loses a fifth in L2, by where its code happens to lie.
 */
#if VEC_BYTES == 64
#define UNROLL_STEPS _Pragma("GCC unroll 4")
#else
#define UNROLL_STEPS _Pragma("GCC unroll 2")
#endif

GP_INLINE bool vector_loop(gp_rule rule, bool inverse, bool wide, const gp_batch *batch) {
    const size_t count = batch->count;
    if (count < LANES32) {
        return short_batch(rule, inverse, wide, batch);
    }
    buffers at = {.in = {batch->in[0], batch->in[1]}, .out = {batch->out[0], batch->out[1]}};
    size_t index = 0;
    if (count >= 16 * LANES32) { /* long enough to pay for aligning the stores */
        const size_t head = bytes_to_alignment(at.out[0], VEC_BYTES);
        if (head > 0) {
            step(rule, inverse, wide, &at, 0);
            index = head / gp_coordinate_size(wide || inverse);
        }
    }
    const size_t last = count - LANES32; /* the last vector may overlap the one before */
    halves bits = begin(rule, inverse, wide, &at, index);
    UNROLL_STEPS
    for (; index + LANES32 <= last; index += LANES32) {
        const halves next = begin(rule, inverse, wide, &at, index + LANES32);
        finish(rule, inverse, wide, &at, index, bits);
        bits = next;
    }
    finish(rule, inverse, wide, &at, index, bits);
    if (index < last) {
        step(rule, inverse, wide, &at, last);
    }
    return !vec_any(at.all_bits >> 32);
}

GP_INLINE bool any_rule(gp_workload workload, const gp_plan *plan, const gp_batch *batch) {
    const bool inverse = workload == GP_INVERSE;
    return batch->wide ? GP_WITH_BINARY_RULE(plan->rule, vector_loop, inverse, GP_WIDE, batch)
                       : GP_WITH_BINARY_RULE(plan->rule, vector_loop, inverse, GP_NARROW, batch);
}

static bool binary_array(const gp_plan *plan, const gp_batch *batch);
static bool binary_inverse(const gp_plan *plan, const gp_batch *batch);

/* The ends are stored as usual. */
GP_INLINE bool streamed(gp_workload workload, const gp_plan *plan, const gp_batch *batch) {
    const bool inverse = workload == GP_INVERSE;
    const gp_batch_fn cached = inverse ? binary_inverse : binary_array;
    const size_t head = bytes_to_alignment(batch->out[0], GP_CACHE_LINE) /
                        gp_coordinate_size(batch->wide || inverse);
    gp_batch start = gp_batch_slice(batch, workload, 0, GP_CACHE_LINE / 4);
    gp_batch rest = gp_batch_slice(batch, workload, head, batch->count - head);
    start.bypass_cache = rest.bypass_cache = false;
    const bool start_fits = cached(plan, &start);
    buffers at = {.in = {rest.in[0], rest.in[1]}, .out = {rest.out[0], rest.out[1]}};
    const size_t done =
        batch->wide
            ? GP_WITH_BINARY_RULE(plan->rule, stream_lines, inverse, GP_WIDE, &at, rest.count)
            : GP_WITH_BINARY_RULE(plan->rule, stream_lines, inverse, GP_NARROW, &at, rest.count);
    rest = gp_batch_slice(&rest, workload, done, rest.count - done);
    return cached(plan, &rest) && start_fits && !vec_any(at.all_bits >> 32);
}

/* Out of line, so that short batches do not pay for their registers and stack. */
static GP_NOINLINE bool streamed_array(const gp_plan *plan, const gp_batch *batch) {
    return streamed(GP_ARRAY, plan, batch);
}

static GP_NOINLINE bool streamed_inverse(const gp_plan *plan, const gp_batch *batch) {
    return streamed(GP_INVERSE, plan, batch);
}

GP_INLINE bool is_streamed(const gp_batch *batch) {
    return VEC_STREAMS && batch->bypass_cache && batch->count >= 16 * LANES32;
}

static bool binary_array(const gp_plan *plan, const gp_batch *batch) {
    return is_streamed(batch) ? streamed_array(plan, batch) : any_rule(GP_ARRAY, plan, batch);
}

static bool binary_inverse(const gp_plan *plan, const gp_batch *batch) {
    return is_streamed(batch) ? streamed_inverse(plan, batch) : any_rule(GP_INVERSE, plan, batch);
}

/* One point leaves a vector nothing to do, so it is computed in a word. */
const gp_code GP_CODE(binary) = {
    .to_xy = gp_binary_to_xy,
    .to_n = gp_binary_to_n,
    .run = {[GP_ARRAY] = binary_array, [GP_INVERSE] = binary_inverse},
};

#endif
