/* Code in assembly may fail to restore a register that the ABI has it keep. That would go wrong
 * later and elsewhere, if at all, so on x86-64 a checked call looks at them. */
#ifndef GP_REGISTERS_H
#define GP_REGISTERS_H

#include <stdint.h>

#if defined(__x86_64__) && !defined(__ILP32__)
#define GP_WATCHES_REGISTERS
#endif

enum { GP_KEPT_REGISTERS = 8 };
extern const char *const gp_kept_register_names[GP_KEPT_REGISTERS];

/* Calls a function of five integers or pointers, and returns the index of a register that it did
 * not restore, or -1. */
int gp_call_watching_registers(void (*function)(void), const uint64_t arguments[5]);

#endif
