/* Arrays and inverses in radix 3 to 2^15: the digit loop across 16-bit lanes.
 *
 * A number is cut into chunks below 2^30 in 64-bit lanes, and each chunk into two limbs. A limb
 * becomes a 16-bit fraction, from which one multiply gives the top digit and another the rest:
 * digits come top first, as the rules need them. A chunk of N makes one limb of X and one of Y.
 *
 * A group is ROWS vectors of 16-bit lanes. Row r holds 32-bit vectors 2r and 2r + 1 in its even
 * and odd lanes, an order that costs no shuffle and is undone on the way out. */
#ifndef GP_SIMD_LIMBS_H
#define GP_SIMD_LIMBS_H

#include "kernels/kernel.h"
#include "kernels/simd/divide.h"

enum { ROWS = 2, ROWS32 = 2 * ROWS, ROWS64 = 4 * ROWS };
#define GROUP (ROWS * LANES16)

typedef struct {
    vu16 limb[2 * GP_MAX_CHUNKS][ROWS]; /* lowest first */
} limbs;

GP_INLINE vu16 wrap16(vu16 value, vu16 radix) {
    return vec_min16(value, value + radix);
}

#define STEP_TYPE vu16
#define STEP_NAME step16
#define STEP_WRAP wrap16
#include "kernels/rule_step.h"

GP_INLINE vu16 pack_row(vu32 even, vu32 odd) {
    return (vu16)(even | odd << 16);
}

GP_INLINE vu32 unpack_row(const vu16 *rows, size_t row32) {
    return row32 % 2 ? (vu32)rows[row32 / 2] >> 16 : (vu32)rows[row32 / 2] & 0xFFFF;
}

GP_INLINE void split_chunk(const gp_plan *plan, const vu64 chunk[ROWS64], bool one_limb,
                           vu16 low[ROWS], vu16 high[ROWS]) {
    if (one_limb) {
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            const vu64 *part = &chunk[4 * r];
            low[r] = pack_row(vec_narrow(part[0], part[1]), vec_narrow(part[2], part[3]));
        }
        return;
    }
    const vu64 multiplier = splat64(plan->by_limb.multiplier);
    const vu64 shift = splat64(plan->by_limb.shift);
    GP_UNROLL
    for (size_t r = 0; r < ROWS; r++) {
        const vu64 *part = &chunk[4 * r];
        vu64 quotient[4];
        GP_UNROLL
        for (size_t i = 0; i < 4; i++) {
            quotient[i] = vec_mul32(part[i], multiplier) >> shift;
        }
        high[r] =
            pack_row(vec_narrow(quotient[0], quotient[1]), vec_narrow(quotient[2], quotient[3]));
        low[r] = pack_row(vec_narrow(part[0], part[1]) & 0xFFFF, vec_narrow(part[2], part[3])) -
                 high[r] * splat16(plan->limb);
    }
}

/* Returns the lanes that were above the cut's greatest value, as nonzero. */
GP_INLINE vu64 cut_into_limbs(const gp_plan *plan, const gp_cut *cut, const void *in, bool wide,
                              limbs *out) {
    vu64 value[ROWS64];
    vu64 misfits = {0};
    GP_UNROLL
    for (size_t i = 0; i < ROWS64; i++) {
        value[i] = load_lanes(in, wide, i * LANES64);
    }
    if (cut->greatest < (wide ? UINT64_MAX : UINT32_MAX)) {
        GP_UNROLL
        for (size_t i = 0; i < ROWS64; i++) {
            misfits |= (vu64)(value[i] > cut->greatest);
        }
    }
    for (size_t c = cut->chunks - 1; c > 0; c--) {
        vu64 chunk[ROWS64];
        if (c > 1) {
            GP_UNROLL
            for (size_t i = 0; i < ROWS64; i++) {
                chunk[i] = take_quotient(&value[i], &cut->divisors[c], true);
            }
        } else {
            GP_UNROLL
            for (size_t i = 0; i < ROWS64; i++) {
                chunk[i] = take_quotient(&value[i], &cut->divisors[1], false);
            }
        }
        split_chunk(plan, chunk, cut->digits <= (2 * c + 1) * plan->limb_digits, out->limb[2 * c],
                    out->limb[2 * c + 1]);
    }
    split_chunk(plan, value, false, out->limb[0], out->limb[1]);
    return misfits;
}

/* The digits of the two coordinates alternate, so the two slots swap after every digit. */
typedef struct {
    vu16 control[2];
    vu16 next, after; /* sums being built, or fractions being read */
} lane_state;

/* A fraction inside the interval of values that begin with the limb's digits. */
GP_INLINE vu16 to_fraction(const gp_plan *plan, vu16 limb, unsigned digits) {
    const uint32_t scale = plan->to_fraction[digits];
    return limb * splat16(scale >> 16) + vec_mulhi16(limb, splat16(scale)) + 1;
}

GP_INLINE bool digits_to_xy(gp_rule rule, const gp_plan *plan, unsigned digits, const limbs *n,
                            limbs xy[2]) {
    const vu16 radix = splat16(plan->radix);
    const unsigned limb_digits = plan->limb_digits;
    lane_state state[ROWS] = {0};
    size_t index = (digits - 1) / limb_digits;
    for (unsigned count = digits - (unsigned)index * limb_digits;; index--, count = limb_digits) {
        vu16 fraction[ROWS];
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            fraction[r] = to_fraction(plan, n->limb[index][r], count);
        }
        do {
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                lane_state *lane = &state[r];
                const vu16 sum = lane->next * radix + step16(rule, radix, lane->control,
                                                             vec_mulhi16(fraction[r], radix));
                fraction[r] *= radix;
                lane->next = lane->after;
                lane->after = sum;
            }
        } while (--count > 0);
        if (index % 2 == 0) {
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                xy[0].limb[index / 2][r] = state[r].after;
                xy[1].limb[index / 2][r] = state[r].next;
                state[r].next = state[r].after = (vu16){0};
            }
        }
        if (index == 0) {
            return true;
        }
    }
}

GP_INLINE bool digits_to_n(gp_rule rule, const gp_plan *plan, unsigned digits, const limbs xy[2],
                           limbs *n) {
    const vu16 radix = splat16(plan->radix);
    const unsigned limb_digits = plan->limb_digits;
    lane_state state[ROWS] = {0};
    for (size_t chunk = plan->n_cut[1].chunks; chunk-- > 0;) {
        unsigned left = digits - (unsigned)chunk * 2 * limb_digits; /* in this chunk of N */
        const unsigned axis = (left - 1) % 2;                       /* of its top digit */
        digits -= left;
        GP_UNROLL
        for (size_t r = 0; r < ROWS; r++) {
            state[r].next = to_fraction(plan, xy[axis].limb[chunk][r], (left + 1) / 2);
            if (left > 1) {
                state[r].after = to_fraction(plan, xy[!axis].limb[chunk][r], left / 2);
            }
        }
        for (size_t half = 2; half-- > 0;) {
            vu16 sum[ROWS] = {0};
            for (; left > half * limb_digits; left--) {
                GP_UNROLL
                for (size_t r = 0; r < ROWS; r++) {
                    lane_state *lane = &state[r];
                    const vu16 fraction = lane->next;
                    sum[r] = sum[r] * radix +
                             step16(rule, radix, lane->control, vec_mulhi16(fraction, radix));
                    lane->next = lane->after;
                    lane->after = fraction * radix;
                }
            }
            GP_UNROLL
            for (size_t r = 0; r < ROWS; r++) {
                n->limb[2 * chunk + half][r] = sum[r];
            }
        }
    }
    return true;
}

GP_INLINE bool run_digits(gp_rule rule, bool inverse, const gp_plan *plan, unsigned digits,
                          limbs *n, limbs xy[2]) {
    return inverse ? digits_to_n(rule, plan, digits, xy, n)
                   : digits_to_xy(rule, plan, digits, n, xy);
}

#define RULE_CASE(constant)                                                                        \
    case constant: return run_digits(constant, inverse, plan, digits, n, xy)

GP_INLINE bool run_rule(bool inverse, const gp_plan *plan, unsigned digits, limbs *n, limbs xy[2]) {
    switch (inverse ? plan->inverse_rule : plan->rule) {
        RULE_CASE(GP_NEXT);
        RULE_CASE(GP_SECOND);
        RULE_CASE(GP_FEEDBACK);
        RULE_CASE(GP_SECOND | GP_FEEDBACK);
        RULE_CASE(GP_CROSS);
        RULE_CASE(GP_MODULAR);
        RULE_CASE(GP_MODULAR | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_FEEDBACK);
        RULE_CASE(GP_MODULAR | GP_FEEDBACK | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_SECOND | GP_SUBTRACT);
        RULE_CASE(GP_MODULAR | GP_SECOND | GP_FEEDBACK);
    default: __builtin_unreachable();
    }
}

static GP_NOINLINE void limbs_to_xy(const gp_plan *plan, unsigned digits, limbs *n, limbs xy[2]) {
    run_rule(false, plan, digits, n, xy);
}

static GP_NOINLINE void limbs_to_n(const gp_plan *plan, limbs *n, limbs xy[2]) {
    run_rule(true, plan, plan->digits, n, xy);
}

/* A coordinate without its lowest limb always fits 32 bits. */
GP_INLINE void join_coordinate(const gp_plan *plan, const limbs *in, size_t count, bool wide,
                               void *out) {
    vu32 sum[ROWS32];
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        sum[i] = unpack_row(in->limb[count - 1], i);
    }
    for (size_t index = count - 1; index-- > (wide ? 1 : 0);) {
        GP_UNROLL
        for (size_t i = 0; i < ROWS32; i++) {
            sum[i] = sum[i] * plan->limb + unpack_row(in->limb[index], i);
        }
    }
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        if (wide) {
            const vu64 limb = splat64(plan->limb);
            vu64 high[2];
            vu64 low[2];
            vec_widen(sum[i], high);
            vec_widen(unpack_row(in->limb[0], i), low);
            store_lanes(out, true, i * LANES32, vec_mul32(high[0], limb) + low[0],
                        vec_mul32(high[1], limb) + low[1]);
        } else {
            vec_store(gp_at(out, false, i * LANES32), sum[i]);
        }
    }
}

GP_INLINE void join_chunk(const gp_plan *plan, const limbs *in, size_t chunk, size_t row32,
                          vu64 out[2]) {
    vec_widen(unpack_row(in->limb[2 * chunk + 1], row32) * plan->limb +
                  unpack_row(in->limb[2 * chunk], row32),
              out);
}

GP_INLINE vu64 join_n(const gp_plan *plan, const limbs *in, uint64_t *out) {
    const size_t chunks = plan->n_cut[1].chunks; /* at least 3 */
    const vu64 scale = splat64(plan->chunk);
    vu64 misfits = {0};
    GP_UNROLL
    for (size_t i = 0; i < ROWS32; i++) {
        vu64 sum[2];
        vu64 part[2];
        join_chunk(plan, in, chunks - 1, i, sum);
        join_chunk(plan, in, chunks - 2, i, part);
        sum[0] = vec_mul32(sum[0], scale) + part[0];
        sum[1] = vec_mul32(sum[1], scale) + part[1];
        for (size_t chunk = chunks - 3; chunk > 0; chunk--) {
            join_chunk(plan, in, chunk, i, part);
            sum[0] = multiply(sum[0], scale) + part[0];
            sum[1] = multiply(sum[1], scale) + part[1];
        }
        join_chunk(plan, in, 0, i, part);
        sum[0] = append_last_chunk(plan, sum[0], part[0], &misfits);
        sum[1] = append_last_chunk(plan, sum[1], part[1], &misfits);
        store_lanes(out, true, i * LANES32, sum[0], sum[1]);
    }
    return misfits;
}

/* One GROUP of points from `index` on; returns nonzero lanes if any does not fit. */
GP_INLINE vu64 limb_group(bool inverse, bool wide, const gp_plan *plan, const gp_batch *batch,
                          size_t index) {
    limbs n;
    limbs xy[2];
    vu64 misfits = {0};
    if (inverse) {
        for (size_t axis = 0; axis < 2; axis++) {
            misfits |= cut_into_limbs(plan, &plan->coordinate_cut[axis],
                                      gp_const_at(batch->in[axis], wide, index), wide, &xy[axis]);
        }
        limbs_to_n(plan, &n, xy);
        return misfits | join_n(plan, &n, gp_at(batch->out[0], true, index));
    }
    const gp_cut *cut = &plan->n_cut[wide];
    misfits = cut_into_limbs(plan, cut, gp_const_at(batch->in[0], true, index), true, &n);
    limbs_to_xy(plan, cut->digits, &n, xy);
    for (size_t axis = 0; axis < 2; axis++) {
        join_coordinate(plan, &xy[axis], cut->chunks, wide, gp_at(batch->out[axis], wide, index));
    }
    return misfits;
}

#endif
