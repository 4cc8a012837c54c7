/* What the peers in plain C share: their functions, and how one is found. */
#ifndef GP_PLAIN_H
#define GP_PLAIN_H

#include "bench/peers/peers.h"
#include "graypath.h"
#include "kernels/base.h"

typedef struct {
    uint32_t x, y;
} halves;

typedef struct {
    uint32_t radix;
    graypath_gray gray;
    gp_plugin_table calls;
} gp_plain_peer;

/* Gives the includer's `range`, `array` and `inverse` a constant radix and Gray type. */
#define PEER_CALLS(radix, type)                                                                    \
    static void range_##radix##type(const void *state __attribute__((unused)), uint64_t first,     \
                                    size_t count, uint32_t *restrict x, uint32_t *restrict y) {    \
        range(radix, GRAYPATH_GRAY_##type, first, count, x, y);                                    \
    }                                                                                              \
    static void array_##radix##type(const void *state __attribute__((unused)),                     \
                                    const uint64_t *restrict n, size_t count,                      \
                                    uint32_t *restrict x, uint32_t *restrict y) {                  \
        array(radix, GRAYPATH_GRAY_##type, n, count, x, y);                                        \
    }                                                                                              \
    static void inverse_##radix##type(const void *state __attribute__((unused)),                   \
                                      const uint32_t *restrict x, const uint32_t *restrict y,      \
                                      size_t count, uint64_t *restrict n) {                        \
        inverse(radix, GRAYPATH_GRAY_##type, x, y, count, n);                                      \
    }

#define PEER_ROW(value, type)                                                                      \
    {.radix = (value),                                                                             \
     .gray = GRAYPATH_GRAY_##type,                                                                 \
     .calls = {.range32 = range_##value##type,                                                     \
               .array32 = array_##value##type,                                                     \
               .inverse32 = inverse_##value##type}},

/* Defines `peers`, from a macro that applies its first argument to each radix and its second. */
#define PEERS(EACH_RADIX)                                                                          \
    EACH_RADIX(PEER_CALLS, REFLECTED)                                                              \
    EACH_RADIX(PEER_CALLS, MODULAR)                                                                \
    static const gp_plain_peer peers[] = {EACH_RADIX(PEER_ROW, REFLECTED)                          \
                                              EACH_RADIX(PEER_ROW, MODULAR)}

GP_INLINE const gp_plugin_table *find_peer(const gp_plain_peer *peers, size_t count, uint32_t radix,
                                           int gray) {
    for (size_t i = 0; i < count; i++) {
        if (peers[i].radix == radix && (int)peers[i].gray == gray) {
            return &peers[i].calls;
        }
    }
    return NULL;
}

/* This tier's peers in powers.c. */
gp_plain_fn GP_POWERS_NAME;

#endif
