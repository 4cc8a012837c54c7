/* Opening, checking and warming a case, each time before it is timed. */
#ifndef GP_CASE_PREPARE_H
#define GP_CASE_PREPARE_H

#include "bench/cases/case.h"

/* False, with the case's error, if it cannot be timed. Before a turn that may be its `last`,
 * the output is spoiled. */
bool gp_prepare_case(gp_case *benchmark, bool last);

#endif
