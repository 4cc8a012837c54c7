/* Bare vector loops, which read and write a call's bytes and compute nothing. */
#ifndef GP_STORE_LOOP_H
#define GP_STORE_LOOP_H

#include "kernels/internal.h"

#ifdef GP_X86_64
enum { GP_LOOPS_STREAM = true };
#else
enum { GP_LOOPS_STREAM = false }; /* nor does any kernel */
#endif

/* Goes over the batch `times` times, with streaming stores if it says `bypass_cache`. */
typedef void gp_store_fn(gp_workload workload, const gp_batch *batch, uint64_t times);
gp_store_fn gp_store_base, gp_store_avx2, gp_store_avx512;

#endif
