/* A case's output is checked before it is timed, and again after its last turn. A plug-in is not
 * trusted so far: it is checked after every turn, its input too. */
#ifndef GP_CASE_CHECK_H
#define GP_CASE_CHECK_H

#include "bench/cases/case.h"

/* Leaves no right answer in the output, where the case before has left them all. */
void gp_spoil_case(const gp_case *benchmark);

/* Call it before a run that will be checked. */
void gp_note_input(gp_case *benchmark);

/* Each of these marks a wrong case, sets its error and returns false. The first runs the case, and
 * compares a sample; the second compares all the output that it has left. */
bool gp_check_first_call(gp_case *benchmark);
bool gp_check_last_call(gp_case *benchmark);

#endif
