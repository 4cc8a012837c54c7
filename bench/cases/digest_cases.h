/* verify's check of one kernel and workload, against its calls and its hash, each in a loop of its
 * own. The second subject is the kernel's name with "-apart". */
#ifndef GP_DIGEST_CASES_H
#define GP_DIGEST_CASES_H

#include "bench/cases/case.h"

/* The spec of case 0, 1, ... on this path; false past the last. */
bool gp_check_case_at(size_t index, gp_path_options path, gp_case_spec *spec);

bool gp_is_apart_of(const gp_case_spec *apart, const gp_case_spec *check);

/* False, with the case's error, if it cannot run or its kernel is wrong. */
bool gp_prepare_check_case(gp_case *benchmark);
void gp_run_check_case(gp_case *benchmark, uint64_t iterations);

#endif
