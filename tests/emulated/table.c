/* Offers the AVX kernels whatever the CPU, for the build in which SIMDe stands in for their
 * instructions. */
#include "kernels/internal.h"

#include <string.h>

// NOLINTBEGIN(*reserved-identifier): the linker chooses these names
const gp_kernel *__real_gp_kernel_at(size_t index);
const gp_kernel *__wrap_gp_kernel_at(size_t index);
// NOLINTEND(*reserved-identifier)

const gp_kernel *__wrap_gp_kernel_at(size_t index) {
    static gp_kernel table[GP_MAX_KERNELS];
    const gp_kernel *kernel = __real_gp_kernel_at(index);
    if (!kernel) {
        return NULL;
    }
    table[index] = *kernel;
    if (strncmp(kernel->name, "avx", strlen("avx")) == 0) {
        table[index].needs = 0;
    }
    return &table[index];
}
