/* libgcc for 32-bit Arm divides 64-bit numbers a bit at a time, and `scalar` divides for each
 * digit. Under QEMU, that would be most of the kernel checker's time. */
#include <stdint.h>

// NOLINTBEGIN(*reserved-identifier): the linker chooses these names
uint64_t __real___udivmoddi4(uint64_t value, uint64_t divisor, uint64_t *remainder);
uint64_t __wrap___udivmoddi4(uint64_t value, uint64_t divisor, uint64_t *remainder);
// NOLINTEND(*reserved-identifier)

uint64_t __wrap___udivmoddi4(uint64_t value, uint64_t divisor, uint64_t *remainder) {
    if (divisor > UINT16_MAX) {
        return __real___udivmoddi4(value, divisor, remainder);
    }
    uint64_t quotient = 0;
    uint32_t rest = 0;
#pragma GCC unroll 4
    for (int place = 48; place >= 0; place -= 16) {
        const uint32_t part = rest << 16 | (uint16_t)(value >> place);
        quotient = quotient << 16 | part / (uint32_t)divisor;
        rest = part % (uint32_t)divisor;
    }
    if (remainder) {
        *remainder = rest;
    }
    return quotient;
}
