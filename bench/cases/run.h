/* The timed work of a case. */
#ifndef GP_CASE_RUN_H
#define GP_CASE_RUN_H

#include "bench/cases/case.h"

/* Runs the case's work once its batch is laid out. */
void gp_case_run(void *user, uint64_t iterations);

#endif
