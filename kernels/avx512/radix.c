#include "kernels/avx512/vec.h"

#include "kernels/simd/radix_methods.h"

const gp_methods gp_avx512_radix = RADIX_VECTOR_METHODS;
