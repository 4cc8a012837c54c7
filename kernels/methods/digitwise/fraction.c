#include "kernels/methods/digitwise/fraction.h"

gp_two_words gp_fraction_scale_of(uint32_t base, unsigned digits) {
    uint32_t words[] = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX}; /* highest first */
    while (digits > 0) {
        uint64_t divisor = 1;
        for (; digits > 0 && divisor * base <= UINT32_MAX; digits--) {
            divisor *= base;
        }
        uint64_t remainder = 0;
        for (size_t i = 0; i < GP_LENGTH(words); i++) {
            const uint64_t value = remainder << 32 | words[i];
            words[i] = (uint32_t)(value / divisor);
            remainder = value % divisor;
        }
    }
    const uint64_t low = ((uint64_t)words[2] << 32 | words[3]) + 1;
    return (gp_two_words){((uint64_t)words[0] << 32 | words[1]) + (low == 0), low};
}
