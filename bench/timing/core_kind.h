/* Machines with more than one kind of core: Arm's big and little, and Intel's P and E. */
#ifndef GP_CORE_KIND_H
#define GP_CORE_KIND_H

#include "kernels/internal.h"

/* `machine`, with the name and id of its CPU number `cpu`; cores of one kind get the same name.
 * `root` is the folder that holds sys/: "" for the system's own. */
gp_cpu gp_identify_core(const char *root, const gp_cpu *machine, int cpu);

#endif
