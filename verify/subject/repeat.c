#include "verify/subject/repeat.h"
#include "verify/subject/batch_call.h"

enum { POINTS_BETWEEN_NOTES = 1 << 18 }; /* or a long turn of timing would look like a hang */

static int drop32(void *user, uint64_t first, size_t count, const uint32_t *x, const uint32_t *y) {
    (void)user, (void)first, (void)count, (void)x, (void)y;
    return 0;
}

static int drop64(void *user, uint64_t first, size_t count, const uint64_t *x, const uint64_t *y) {
    (void)user, (void)first, (void)count, (void)x, (void)y;
    return 0;
}

/* By whole cache lines, so that the alignment and the use of the caches stay as they are. */
GP_INLINE void slide_input(gp_workload workload, const gp_batch *from, gp_batch *to) {
    enum { STEP = 16 };
    static size_t offset;
    offset = (offset + STEP) % GP_SPARE_INPUT;
    to->in[0] = gp_const_at(from->in[0], from->wide || workload == GP_ARRAY, offset);
    if (workload == GP_INVERSE) {
        to->in[1] = gp_const_at(from->in[1], from->wide, offset);
    }
}

typedef enum { LIBRARY, TABLE, TABLE_SLIDING } caller;

/* All but the batch and `times` are constants here, so that the timed loop holds little but the
 * call. */
GP_INLINE graypath_status repeat(const gp_subject *subject, caller by, gp_workload workload,
                                 gp_form form, gp_batch *batch, uint64_t times) {
    const gp_call_table *calls = subject->calls;
    const graypath *path = subject->path;
    const gp_plugin_table *table = subject->table;
    const void *state = subject->state;
    const uint64_t start = batch->first;
    gp_batch b = *batch;
    const uint64_t *n = b.in[0];
    graypath_status status = GRAYPATH_OK;
    for (uint64_t next = start, some; times > 0 && !status; times -= some) {
        some = gp_min(times, POINTS_BETWEEN_NOTES / b.count + 1);
        gp_enter(&subject->id, (gp_function){workload, b.wide, form}, b.count, next);
        for (uint64_t left = some; left > 0 && !status; left--) {
            b.first = next;
            if (form == GP_STREAM) {
                status = b.wide ? calls->stream64(path, start, start + (b.count - 1), drop64, NULL)
                                : calls->stream32(path, start, start + (b.count - 1), drop32, NULL);
            } else if (form == GP_SINGLE && workload == GP_INVERSE) {
                for (size_t i = 0; i < b.count && !status; i++) {
                    status =
                        calls->xy_to_n(path, gp_get(b.in[0], GP_WIDE, i),
                                       gp_get(b.in[1], GP_WIDE, i), gp_at(b.out[0], GP_WIDE, i));
                }
            } else if (form == GP_SINGLE) {
                for (size_t i = 0; i < b.count && !status; i++) {
                    uint64_t *x = gp_at(b.out[0], GP_WIDE, i);
                    uint64_t *y = gp_at(b.out[1], GP_WIDE, i);
                    if (by == LIBRARY) {
                        status = calls->n_to_xy(path, n[i], x, y);
                    } else {
                        table->point(state, n[i], x, y);
                    }
                }
            } else {
                if (by == TABLE_SLIDING) {
                    slide_input(workload, batch, &b);
                }
                if (by == LIBRARY) {
                    status = gp_call_library(calls, path, workload, &b);
                } else {
                    gp_call_plugin(table, state, workload, &b);
                }
                /* Half as far again as a benchmark's start is still below its width's last N. */
                next = workload == GP_RANGE && next < start + start / 2 ? next + b.count : start;
            }
        }
        gp_leave();
    }
    *batch = b;
    return status;
}

GP_INLINE graypath_status repeat_batch(const gp_subject *subject, gp_workload workload,
                                       gp_batch *batch, uint64_t times) {
    if (workload != GP_RANGE && subject->id.plugin) {
        return repeat(subject, TABLE_SLIDING, workload, GP_BATCH, batch, times);
    }
    return subject->table ? repeat(subject, TABLE, workload, GP_BATCH, batch, times)
                          : repeat(subject, LIBRARY, workload, GP_BATCH, batch, times);
}

graypath_status gp_repeat_call(const gp_subject *subject, gp_function function, gp_batch *batch,
                               uint64_t times) {
    if (function.form == GP_STREAM) {
        return repeat(subject, LIBRARY, GP_RANGE, GP_STREAM, batch, times);
    }
    if (function.form == GP_SINGLE) {
        return subject->table ? repeat(subject, TABLE, GP_ARRAY, GP_SINGLE, batch, times)
               : function.workload == GP_INVERSE
                   ? repeat(subject, LIBRARY, GP_INVERSE, GP_SINGLE, batch, times)
                   : repeat(subject, LIBRARY, GP_ARRAY, GP_SINGLE, batch, times);
    }
    switch (function.workload) {
    case GP_RANGE: return repeat_batch(subject, GP_RANGE, batch, times);
    case GP_ARRAY: return repeat_batch(subject, GP_ARRAY, batch, times);
    default: return repeat_batch(subject, GP_INVERSE, batch, times);
    }
}
