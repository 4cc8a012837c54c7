/* Comparing the output that a call left with what `scalar` makes of its input. */
#ifndef GP_OUTPUT_CHECK_H
#define GP_OUTPUT_CHECK_H

#include "verify/fault.h"

/* Element `i`. If `scalar` refuses its input, the fault is that it was accepted. */
gp_fault gp_check_element(const gp_plan *plan, gp_function function, const gp_batch *batch,
                          size_t i);

/* Both ends, and about `sample` elements between them. */
gp_fault gp_check_sample(const gp_plan *plan, gp_function function, const gp_batch *batch,
                         size_t sample);

/* For an output too long for `scalar`: a sample, and every element in which short calls of
 * the subject give something else. For a plug-in, those calls are of `auto`. */
gp_fault gp_check_output(const gp_plan *plan, gp_function function, const gp_batch *batch,
                         const gp_subject *subject);

/* Overwrites `count` elements of the output from `offset` on, so that no right answer is left. */
void gp_spoil_output(gp_workload workload, const gp_batch *batch, size_t offset, size_t count);

GP_INLINE gp_fault gp_status_fault(gp_function function, uint64_t n, graypath_status expected,
                                   graypath_status actual) {
    return (gp_fault){.kind = actual == expected ? GP_NO_FAULT : GP_WRONG_STATUS,
                      .function = function,
                      .n = n,
                      .expected = {expected},
                      .actual = {actual}};
}

#endif
