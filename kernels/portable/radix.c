#include "kernels/portable/vec.h"

#include "kernels/simd/radix_methods.h"

const gp_methods gp_portable_radix = RADIX_VECTOR_METHODS;
