/* What the kernels are measured against, built once for each instruction-set tier. */
#ifndef GP_PEERS_H
#define GP_PEERS_H

#include "verify/subject/plugin_table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A peer is a plug-in that is linked in: one path as a user would write it, with GLM in radix 2 and
 * otherwise in plain C. It has the 32-bit range, array and inverse, and in radix 2 single points.
 * It knows only the N up to graypath_n_max32. */

/* Radix 2; takes a graypath_apply. */
typedef const gp_plugin_table *gp_glm_fn(int apply);
gp_glm_fn gp_glm_base, gp_glm_avx2, gp_glm_avx512;

/* TsF in some radices of each kind, and otherwise null; takes a graypath_gray. */
typedef const gp_plugin_table *gp_plain_fn(uint32_t radix, int gray);
gp_plain_fn gp_plain_base, gp_plain_avx2, gp_plain_avx512;

#ifdef __cplusplus
}
#endif

#endif
