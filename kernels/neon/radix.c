#include "kernels/neon/vec.h"

#include "kernels/simd/radix_methods.h"

const gp_methods gp_neon_radix = RADIX_VECTOR_METHODS;
