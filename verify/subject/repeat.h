/* The timed loop over one call of a subject. */
#ifndef GP_REPEAT_H
#define GP_REPEAT_H

#include "verify/subject/subject.h"

/* The elements of valid input that must follow a plug-in's batch. */
enum { GP_SPARE_INPUT = 128 };

/* Makes the call `times` times, and returns a status that was not OK, if any. A range moves on each
 * time; so does the input of a plug-in, so that its last answer is never the next. `batch` is left
 * as that of the last call. Single points go through the batch's input one by one, and a stream's
 * blocks are dropped. */
graypath_status gp_repeat_call(const gp_subject *subject, gp_function function, gp_batch *batch,
                               uint64_t times);

#endif
