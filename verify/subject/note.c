#include "verify/subject/note.h"

#include <inttypes.h>
#ifdef _OPENMP
#include <omp.h>
#endif

gp_notes *gp_own_notes;
const char gp_loading[] = "loading";

int gp_thread_number(void) {
#ifdef _OPENMP
    return omp_get_thread_num();
#else
    return 0;
#endif
}

/* Only its own thread writes a slot, so this needs no locked instruction. */
static void step(struct gp_note_slot *slot) {
    const uint64_t steps = atomic_load_explicit(&slot->steps, memory_order_relaxed);
    atomic_store_explicit(&slot->steps, steps + 1, memory_order_release);
}

static void enter(const gp_subject_id *subject, const char *other, gp_function function,
                  size_t count, uint64_t first) {
    if (!gp_own_notes) {
        return;
    }
    const int thread = gp_thread_number();
    for (int seen = gp_own_notes->threads;
         seen <= thread &&
         !atomic_compare_exchange_weak(&gp_own_notes->threads, &seen, thread + 1);) {
    }
    gp_own_notes->of[thread].note = (gp_note){*subject, other, function, count, first};
    step(&gp_own_notes->of[thread]);
}

void gp_enter(const gp_subject_id *subject, gp_function function, size_t count, uint64_t first) {
    enter(subject, NULL, function, count, first);
}

void gp_enter_other(const gp_subject_id *subject, const char *name) {
    enter(subject, name, (gp_function){0}, 0, 0);
}

void gp_leave(void) {
    if (gp_own_notes) {
        step(&gp_own_notes->of[gp_thread_number()]);
    }
}

bool gp_is_in_call(const gp_notes *notes, int thread) {
    return notes && notes->of[thread].steps % 2;
}

void gp_append_function(char *text, size_t size, gp_function function) {
    if (function.form == GP_SINGLE) {
        gp_append(text, size, "%sone point", function.workload == GP_INVERSE ? "inverse of " : "");
    } else {
        gp_append(text, size, "%s, %d-bit",
                  function.form == GP_STREAM ? "stream" : gp_workload_names[function.workload],
                  function.wide ? 64 : 32);
    }
}

void gp_append_call(char *text, size_t size, gp_function function, size_t count, uint64_t first) {
    gp_append_function(text, size, function);
    if (function.form != GP_SINGLE) {
        gp_append(text, size, ", %zu point%s", count, count == 1 ? "" : "s");
    }
    if (gp_is_ranged(function.workload)) {
        gp_append(text, size, " from N = %" PRIu64, first);
    }
}
