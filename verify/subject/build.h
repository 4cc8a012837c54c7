/* Another build of libgraypath, loaded from its file. */
#ifndef GP_BUILD_H
#define GP_BUILD_H

#include "verify/subject/subject.h"

enum { GP_VERSION_BYTES = 32 };

/* Loads a copy of its own each time. The code stays until the process ends, as an OpenMP runtime
 * cannot be unloaded. Loading runs the file's code, so do it in a supervised worker. */
bool gp_load_build(const char *file, int build, gp_call_table *calls,
                   char version[GP_VERSION_BYTES], gp_error *error);

#endif
