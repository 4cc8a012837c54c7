#include "bench/peers/peers.h"

#include <string.h>

typedef uint32_t vector __attribute__((vector_size(GP_STORE_BYTES)));

void GP_STORE_NAME(void *to, size_t bytes, uint32_t value) {
    const vector lanes = (vector){0} + value;
    const size_t whole = bytes - bytes % sizeof lanes;
    char *out = to;
#pragma GCC unroll 8
    for (size_t done = 0; done < whole; done += sizeof lanes) {
        memcpy(out + done, &lanes, sizeof lanes);
    }
    if (whole < bytes) {
        memset(out + whole, 0, bytes - whole);
    }
}
