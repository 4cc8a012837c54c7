/* Shard results and states on disk, plain or gzipped. Errors name the file. */
#ifndef GP_RESULT_STORE_H
#define GP_RESULT_STORE_H

#include "verify/range/job.h"

/* "-" is standard input. */
bool gp_result_load(const char *name, gp_result *result, gp_error *error);
bool gp_result_save(const char *name, const gp_result *result, gp_error *error);

/* Loads the state if its file exists, and refuses one that is not of result->job. */
bool gp_result_resume(const char *name, gp_result *result, gp_error *error);

#endif
