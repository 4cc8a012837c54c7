/* The bare call of a batch function, in either kind of table. */
#ifndef GP_BATCH_CALL_H
#define GP_BATCH_CALL_H

#include "kernels/internal.h"
#include "verify/subject/call_table.h"
#include "verify/subject/plugin_table.h"

GP_INLINE graypath_status gp_call_library(const gp_call_table *calls, const graypath *path,
                                          gp_workload workload, const gp_batch *b) {
    switch (workload) {
    case GP_RANGE:
        return b->wide ? calls->range64(path, b->first, b->count, b->out[0], b->out[1])
                       : calls->range32(path, b->first, b->count, b->out[0], b->out[1]);
    case GP_ARRAY:
        return b->wide ? calls->array64(path, b->in[0], b->count, b->out[0], b->out[1])
                       : calls->array32(path, b->in[0], b->count, b->out[0], b->out[1]);
    case GP_INVERSE:
        return b->wide ? calls->inverse64(path, b->in[0], b->in[1], b->count, b->out[0])
                       : calls->inverse32(path, b->in[0], b->in[1], b->count, b->out[0]);
    default:
        return b->wide ? calls->pairs64(path, b->first, b->count, b->out[0])
                       : calls->pairs32(path, b->first, b->count, b->out[0]);
    }
}

GP_INLINE void gp_call_plugin(const gp_plugin_table *table, const void *state, gp_workload workload,
                              const gp_batch *b) {
    if (workload == GP_RANGE) {
        b->wide ? table->range64(state, b->first, b->count, b->out[0], b->out[1])
                : table->range32(state, b->first, b->count, b->out[0], b->out[1]);
    } else if (workload == GP_ARRAY) {
        b->wide ? table->array64(state, b->in[0], b->count, b->out[0], b->out[1])
                : table->array32(state, b->in[0], b->count, b->out[0], b->out[1]);
    } else {
        b->wide ? table->inverse64(state, b->in[0], b->in[1], b->count, b->out[0])
                : table->inverse32(state, b->in[0], b->in[1], b->count, b->out[0]);
    }
}

#endif
