/* The timed loop over one call of a subject. */
#ifndef GP_REPEAT_H
#define GP_REPEAT_H

#include "verify/subject/subject.h"

/* Makes the call `times` times, and returns a status that was not OK, if any. A range
 * moves on each time, and `batch` is left as that of the last call. Single points go through the
 * batch's input one by one, and a stream's blocks are dropped. In a long batch of a plug-in, two
 * elements of the input change places before each call, so that its last answer is never the next.
 */
graypath_status gp_repeat_call(const gp_subject *subject, gp_function function, gp_batch *batch,
                               uint64_t times);

#endif
