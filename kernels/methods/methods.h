/* The methods of list.h: their tables, and how a kernel's code for a path is put together. */
#ifndef GP_METHODS_H
#define GP_METHODS_H

#include "kernels/core/batch.h"

GP_INLINE bool gp_is_power_of_two(uint32_t radix) {
    return (radix & (radix - 1)) == 0;
}

/* Whether the radix is within these bounds, and a power of two just if `example` is. */
GP_INLINE bool gp_is_among(uint32_t radix, uint32_t least, uint32_t most, uint32_t example) {
    return radix >= least && radix <= most &&
           gp_is_power_of_two(radix) == gp_is_power_of_two(example);
}

typedef enum {
#define GP_METHOD(folder, serves, make_tables) GP_METHOD_##folder,
#include "kernels/methods/list.h"
#undef GP_METHOD
    GP_METHODS
} gp_method;

extern const char *const gp_method_names[GP_METHODS];

/* Sets *tables to one block that free() releases, or leaves it null. False if out of memory. */
typedef bool gp_tables_fn(const gp_plan *plan, void **tables);

#define GP_METHOD(folder, serves, make_tables) gp_tables_fn make_tables;
#include "kernels/methods/list.h" // NOLINT(readability-redundant-declaration)
#undef GP_METHOD

/* A kernel's code for each method. Where that is null it has its base's, or none. */
typedef struct gp_repertoire {
    const gp_code *of[GP_METHODS];
    const struct gp_repertoire *base;
} gp_repertoire;

/* A method's vector.c is compiled once for each vector kernel, with GP_KERNEL set to its name and
 * its folder searched for "vec.h". This names the code that it defines. */
#define GP_CODE(method) GP_KERNEL_SYMBOL(GP_KERNEL, method)
#define GP_KERNEL_SYMBOL(kernel, name) GP_JOIN_SYMBOL(kernel, name)
#define GP_JOIN_SYMBOL(kernel, name) gp_##kernel##_##name

bool gp_method_serves(gp_method method, uint32_t radix, graypath_gray gray);

/* Makes the tables of every method that serves the path. False if out of memory; the plan must be
 * released either way. */
bool gp_make_tables(gp_plan *plan);
void gp_release_tables(gp_plan *plan);

/* Takes each call from the first method that has it. False unless all but GP_PAIRS are found. */
bool gp_find_code(const gp_repertoire *repertoire, uint32_t radix, graypath_gray gray,
                  gp_code *code);

#endif
