/* Telling a faulty core from faulty software, by repeating the block that went wrong. */
#ifndef GP_SOAK_DIAGNOSIS_H
#define GP_SOAK_DIAGNOSIS_H

#include "verify/soak/worker.h"

/* Repeats the finding's block on its own CPU and on a few others that the process may use, one at a
 * time, and sets the verdict. `spare` is shared memory for those workers. */
void gp_diagnose(gp_soak_run *run, gp_soak_worker *spare, gp_soak_finding *finding);

#endif
