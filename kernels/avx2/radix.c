#include "kernels/avx2/vec.h"

#include "kernels/simd/radix_methods.h"

const gp_methods gp_avx2_radix = RADIX_VECTOR_METHODS;
