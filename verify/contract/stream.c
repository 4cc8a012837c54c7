#include "verify/contract/stream.h"

#include <string.h>

typedef struct {
    const gp_batch *into;
    uint64_t last;
    bool in_order, stops;
    _Atomic uint64_t delivered;
    atomic_bool stopped, wrong;
} collector;

static int collect(void *user, const gp_batch *block) {
    collector *self = user;
    const gp_batch *into = self->into;
    const uint64_t offset = block->first - into->first;
    const uint64_t last = gp_min(block->first | (GRAYPATH_STREAM_BLOCK - 1), self->last);
    const uint64_t before = atomic_fetch_add(&self->delivered, block->count);
    if (block->first < into->first || block->first > self->last ||
        (offset > 0 && block->first % GRAYPATH_STREAM_BLOCK) ||
        block->count != last - block->first + 1 || (before >= into->count && !self->stops) ||
        (self->in_order && (offset != before || self->stopped))) {
        self->wrong = true;
        return 1;
    }
    for (int axis = 0; axis < 2 && offset < into->count; axis++) {
        memcpy(gp_at(into->out[axis], into->wide, (size_t)offset), block->out[axis],
               gp_min_size(block->count, into->count - (size_t)offset) *
                   gp_coordinate_size(into->wide));
    }
    const bool stop = self->stops && offset + block->count >= into->count;
    if (stop) {
        self->stopped = true;
    }
    return !stop ? 0 : into->count % 2 ? 1 : -2; /* any value but 0 must stop it */
}

graypath_status gp_collect_stream(const gp_subject *subject, const gp_plan *plan,
                                  const gp_call_case *call, const gp_batch *into,
                                  gp_fault_kind *kind) {
    collector self = {.into = into,
                      .last = call->stops ? gp_last_n(plan, into->wide)
                                          : into->first + ((uint64_t)into->count - 1),
                      .in_order = subject->id.threads == 1,
                      .stops = call->stops};
    const graypath_status status = gp_call_stream(subject, into->wide, into->first, self.last,
                                                  into->out[0] ? collect : NULL, &self);
    /* With as many points as it should have, a block that came twice leaves another unwritten. */
    const bool whole =
        status == GRAYPATH_STOPPED ? self.stopped : self.delivered == (status ? 0 : into->count);
    *kind = self.wrong || !whole ? GP_WRONG_BLOCKS : GP_NO_FAULT;
    return status;
}
