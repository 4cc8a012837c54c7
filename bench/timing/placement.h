/* Which CPU the timed work runs on. Where the system refuses a move, timings are only noisier. */
#ifndef GP_PLACEMENT_H
#define GP_PLACEMENT_H

#include "kernels/internal.h"

/* Tries a few of the allowed CPUs, and pins the calling thread to the fastest. A core that shares
 * its units with a busy neighbour, or is a small one, changes ratios as well as rates. Later calls
 * keep to the kind of core that the first one found, so that a run has one CPU to name. */
void gp_find_quiet_cpu(void);

/* Makes that first call, for a name that is printed before any timing. The thread is left free. */
void gp_choose_core_kind(void);

/* That kind of core; until there is one, the CPU as the library knows it. */
const gp_cpu *gp_timed_cpu(void);

/* Frees the calling thread for work on several threads, as new ones inherit its place; or returns
 * it to that CPU. */
void gp_settle_for(int threads);

#endif
