/* Compiler attributes and integer helpers for the whole project. */
#ifndef GP_BASE_H
#define GP_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For functions whose constant arguments select a variant. Debugging and sanitizer builds leave
 * them as calls, which saves minutes of compiling. */
#ifdef __NO_INLINE__
#define GP_INLINE static inline __attribute__((unused))
#else
#define GP_INLINE static inline __attribute__((always_inline, unused))
#endif
#define GP_NOINLINE __attribute__((noinline))
#define GP_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define GP_UNROLL _Pragma("GCC unroll 16")
#define GP_NO_UNROLL _Pragma("GCC unroll 1")
/* A loop over the ROWS of a method: independent vectors that hide each other's latency. */
#define EACH_ROW(r)                                                                                \
    GP_UNROLL for (size_t r = 0; r < ROWS; r++) // NOLINT(bugprone-macro-parentheses)
#define GP_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

enum { GP_CACHE_LINE = 64, GP_MAX_VECTOR = 64 }; /* bytes */

GP_INLINE uint64_t gp_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

GP_INLINE uint64_t gp_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

GP_INLINE size_t gp_min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

GP_INLINE unsigned gp_bit_length(uint64_t value) {
    return value ? 64U - (unsigned)__builtin_clzll(value) : 0;
}

/* Sets *sum to high * base + digit, unless that passes 2^64-1. */
GP_INLINE bool gp_append_within(uint64_t high, uint64_t base, uint64_t digit, uint64_t *sum) {
    if (__builtin_mul_overflow(high, base, &high) || __builtin_add_overflow(high, digit, &high)) {
        return false;
    }
    *sum = high;
    return true;
}

/* Buffers of coordinates hold uint64_t if `wide`, else uint32_t. N is always wide. */
enum { GP_NARROW = false, GP_WIDE = true };

GP_INLINE size_t gp_coordinate_size(bool wide) {
    return wide ? sizeof(uint64_t) : sizeof(uint32_t);
}

GP_INLINE uint64_t gp_get(const void *buffer, bool wide, size_t index) {
    return wide ? ((const uint64_t *)buffer)[index] : ((const uint32_t *)buffer)[index];
}

GP_INLINE void gp_put(void *buffer, bool wide, size_t index, uint64_t value) {
    if (wide) {
        ((uint64_t *)buffer)[index] = value;
    } else {
        ((uint32_t *)buffer)[index] = (uint32_t)value;
    }
}

GP_INLINE void *gp_at(void *buffer, bool wide, size_t index) {
    return (char *)buffer + index * gp_coordinate_size(wide);
}

GP_INLINE const void *gp_const_at(const void *buffer, bool wide, size_t index) {
    return (const char *)buffer + index * gp_coordinate_size(wide);
}

#endif
