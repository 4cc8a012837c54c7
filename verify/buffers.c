#include "verify/buffers.h"

#include <stdlib.h>
#include <string.h>

enum { CANARY_BYTES = 64, SPOILED = 0xA5, PIECE_BYTES = GP_PIECE * sizeof(uint64_t) };

bool gp_buffers_init(gp_buffers *buffers, size_t pieces) {
    *buffers = (gp_buffers){
        .n = aligned_alloc(GP_CACHE_LINE, GP_CACHE_LINE + pieces * PIECE_BYTES + CANARY_BYTES),
        .points = aligned_alloc(GP_CACHE_LINE, 2 * pieces * PIECE_BYTES + CANARY_BYTES),
    };
    buffers->n_back = buffers->n ? buffers->n + GP_CACHE_LINE / sizeof *buffers->n : NULL;
    return buffers->n && buffers->points;
}

void gp_buffers_release(gp_buffers *buffers) {
    free(buffers->n);
    free(buffers->points);
}

void gp_spoil(const gp_buffers *buffers) {
    memset(buffers->n_back, SPOILED, PIECE_BYTES);
    memset(buffers->points, SPOILED, (size_t)2 * PIECE_BYTES);
}

void gp_set_canaries(void *end) {
    memset(end, SPOILED, CANARY_BYTES);
}

bool gp_canaries_live(const void *end) {
    unsigned char untouched[CANARY_BYTES];
    gp_set_canaries(untouched);
    return memcmp(end, untouched, CANARY_BYTES) == 0;
}
