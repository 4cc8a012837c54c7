/* No kernel is timed for a profile before it has passed the checker. */
#ifndef GP_ADMISSION_H
#define GP_ADMISSION_H

#include "verify/path_options.h"

typedef struct {
    unsigned admitted;
    gp_error rejections[GP_MAX_KERNELS]; /* why a kernel failed, or empty */
    int interrupt;                       /* SIGINT or SIGTERM, if that stopped the check */
} gp_admission;

/* Checks the serial kernels of the set, each in a worker. False if one could not be checked. */
bool gp_admit_kernels(unsigned kernels, double hang_seconds, gp_admission *admission,
                      gp_error *error);

#endif
