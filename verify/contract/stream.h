/* Turning a stream back into the output of a range, so that one check serves both. */
#ifndef GP_STREAM_CHECK_H
#define GP_STREAM_CHECK_H

#include "verify/contract/case.h"

/* Runs the case's stream, and copies its blocks into the batch; with no X there, the callback is
 * null. `kind` gets GP_WRONG_BLOCKS unless the blocks were those that the status implies. */
graypath_status gp_collect_stream(const gp_subject *subject, const gp_plan *plan,
                                  const gp_call_case *call, const gp_batch *into,
                                  gp_fault_kind *kind);

#endif
