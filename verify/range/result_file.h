/* Results as JSON, version 1: what `verify --json` prints, `merge` reads and --state keeps.
 * docs/formats.md describes it. */
#ifndef GP_RESULT_FILE_H
#define GP_RESULT_FILE_H

#include "verify/range/job.h"

/* The caller frees the text, which ends in a newline. Null if out of memory. */
char *gp_result_to_json(const gp_result *result);

/* A mismatch comes back as the text in `failure` alone. */
bool gp_result_from_json(const char *text, size_t length, gp_result *result, gp_error *error);

#endif
