// clang-format off
/* The vector types of the shared methods. A kernel's vec.h defines VEC_BYTES, and
 * VEC_NATIVE as 1 if the vectors are sure to be registers. It includes this file, and then defines
 * what the compiler's generic operators do not give:
 *
 *   vec_mul32(a, b)                    64-bit lanes: the products of their low halves
 *   vec_mulhi16, vec_mulhi32           the high halves of the lanes' products
 *   vec_min16, vec_max32               unsigned
 *   vec_wrap32(value, radix)           adds the radix, at most 2^30, where the value is negative
 *   vec_carry(base, low, high)         where *low has reached the base, takes that off and adds 1
 *                                      to *high. *low is below twice the base, and below 2^31
 *   vec_reflect32(digit, parity, last) last - digit where the parity is odd, and else the digit
 *   vec_reflect16(..., small)          the same below 2^15. If `small`, all three are below 2^7
 *   vec_any(v)                         whether any bit is set
 *   vec_narrow(a, b)                   the low halves of two vectors of 64-bit lanes
 *   vec_narrow_high(a, b)              their high halves
 *   vec_widen(low, high, out)          the reverse, with the given high halves
 *   vec_reorder(pair)                  between memory order and the order that those two use
 *   vec_pack16(a, b)                   32-bit lanes below 2^16 as 16-bit lanes, in any order
 *   vec_join16(low, high, scale, out)  low + high * scale, all below 2^15, in 32-bit order again
 *   vec_part_bytes(n)                  the even bytes and the odd bytes of LANES32 values of N
 *   vec_mix_bytes(bytes, out)          the reverse, as a pair
 *   vec_load_8_to_32, vec_load_8_to_64 widening loads, which may read LANES32 bytes
 *   vec_load_part, vec_store_part      only the first 0, 4, ... VEC_BYTES bytes
 *   vec_stream, vec_stream_fence       an aligned store, past the caches if VEC_STREAMS
 *
 * Native vectors also have byte lanes:
 *
 *   vec_look_up(table, indices)        of a 16-byte table, repeated to fill the vector
 *   vec_min8, vec_abs8                 unsigned; signed
 *   vec_pack_high16(a, b)              as vec_pack16, but of the lanes' high halves
 *   vec_pack8(a, b)                    as vec_pack16, from 16-bit lanes to bytes
 *   vec_join8(low, high, scale, out)   as vec_join16, for bytes below 2^7
 *   vec_dot16(a, b)                    in each 32-bit lane, the sum of two signed 16-bit products
 *
 * and, if vec.h defines VEC_MAPS_BITS:
 *
 *   vec_map_bits(bytes, matrix)        a linear map of each byte. The matrix's top byte selects the
 *                                      input bits that make output bit 0, and so on down
 *
 * and, if it defines VEC_PERMUTES_BYTES:
 *
 *   vec_look_up128(table, indices)     of a 128-byte table in memory
 */
// clang-format on
#ifndef GP_SIMD_TYPES_H
#define GP_SIMD_TYPES_H

#include "kernels/base.h"

#include <string.h>

typedef uint8_t vu8 __attribute__((vector_size(VEC_BYTES)));
typedef uint16_t vu16 __attribute__((vector_size(VEC_BYTES)));
typedef uint32_t vu32 __attribute__((vector_size(VEC_BYTES)));
typedef uint64_t vu64 __attribute__((vector_size(VEC_BYTES)));
typedef int32_t vi32 __attribute__((vector_size(VEC_BYTES)));

#define LANES16 ((size_t)VEC_BYTES / 2)
#define LANES32 ((size_t)VEC_BYTES / 4)
#define LANES64 ((size_t)VEC_BYTES / 8)

/* Two vectors that share out the bits of LANES32 numbers, each in its own lane. */
typedef struct {
    vu32 even, odd;
} halves;

GP_INLINE vu32 vec_load(const void *from) {
    vu32 value;
    memcpy(&value, from, sizeof value);
    return value;
}

GP_INLINE void vec_store(void *to, vu32 value) {
    memcpy(to, &value, sizeof value);
}

GP_INLINE vu8 splat8(uint32_t value) {
    return (vu8){0} + (uint8_t)value;
}

GP_INLINE vu16 splat16(uint32_t value) {
    return (vu16){0} + (uint16_t)value;
}

GP_INLINE vu32 splat32(uint32_t value) {
    return (vu32){0} + value;
}

GP_INLINE vu64 splat64(uint64_t value) {
    return (vu64){0} + value;
}

/* Hides a value from GCC, where knowing it would lead to slower code. */
GP_INLINE vu32 vec_opaque(vu32 value) {
#if defined(__AVX2__) && !defined(__clang__)
    __asm__("" : "+v"(value));
#endif
    return value;
}

/* By a count that may be no constant. A native vector takes a count for each lane in one operation,
 * and a single count in two; any other may need a loop for the former. */
#define VEC_SHIFT(value, shift, splat, count)                                                      \
    (VEC_NATIVE && !__builtin_constant_p(count) ? (value)shift(__typeof__(value))                  \
                                                      vec_opaque((vu32)splat(count))               \
                                                : (value)shift(count))

GP_INLINE vu32 shift_left32(vu32 value, unsigned count) {
    return VEC_SHIFT(value, <<, splat32, count);
}

GP_INLINE vu32 shift_right32(vu32 value, unsigned count) {
    return VEC_SHIFT(value, >>, splat32, count);
}

GP_INLINE vu64 shift_right64(vu64 value, unsigned count) {
    return VEC_SHIFT(value, >>, splat64, count);
}

/* Sixteen bytes, repeated. */
GP_INLINE vu8 splat128(uint64_t low, uint64_t high) {
    vu64 value = splat64(low);
    GP_UNROLL
    for (size_t i = 1; i < LANES64; i += 2) {
        value[i] = high;
    }
    return (vu8)value;
}

/* Bytes from an address up to the next multiple of `alignment`; 0 if it is one. */
GP_INLINE size_t bytes_to_alignment(const void *address, size_t alignment) {
    return -(uintptr_t)address % alignment;
}

#endif
