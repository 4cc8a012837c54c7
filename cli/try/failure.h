/* A candidate's failure in words, and the commands that show it again. */
#ifndef GP_TRY_FAILURE_H
#define GP_TRY_FAILURE_H

#include "bench/try/state.h"

typedef struct {
    char what[1536];   /* one line */
    char call[512];    /* as --call takes it; empty unless that call fails alone */
    char digits[2048]; /* lines that show a wrong element; or empty */
    char replay[8192], debug[8192];
} gp_failure_text;

extern const char *const gp_try_stage_names[GP_REPLAY + 1];

void gp_describe_failure(const gp_try_options *options, const gp_candidate *candidate,
                         gp_failure_text *text);

#endif
