/* Each thread notes the call that it is in, where the supervisor can read it after a crash. */
#ifndef GP_NOTE_H
#define GP_NOTE_H

#include "verify/path_options.h"

#include <stdalign.h>
#include <stdatomic.h>

enum { GP_NAME_BYTES = 32 };

/* Who is called. Plain data, so that it can cross processes. */
typedef struct {
    char name[GP_NAME_BYTES];
    gp_path_options path;
    int build;   /* which loaded build, from 1; 0 for the command's own code */
    int threads; /* that a call may use */
    bool plugin; /* of the user's */
} gp_subject_id;

/* A single point counts as a 64-bit array or inverse, and a stream as a range. */
typedef enum { GP_BATCH, GP_SINGLE, GP_STREAM } gp_form;

/* One of the public functions that map points. */
typedef struct {
    gp_workload workload;
    bool wide;
    gp_form form;
} gp_function;

typedef struct {
    gp_subject_id subject;
    const char *other; /* a static name, if the call is no gp_function */
    gp_function function;
    size_t count;
    uint64_t first;
} gp_note;

typedef struct {
    atomic_int threads; /* that have noted anything */
    struct gp_note_slot {
        alignas(GP_CACHE_LINE) _Atomic uint64_t steps; /* odd during a call */
        gp_note note;
    } of[GRAYPATH_MAX_THREADS]; /* by OpenMP's thread number */
} gp_notes;

/* Where this process keeps them; null if no one would read them. */
extern gp_notes *gp_own_notes;

int gp_thread_number(void);

/* These go round every call of a subject, and do not nest. */
void gp_enter(const gp_subject_id *subject, gp_function function, size_t count, uint64_t first);
void gp_enter_other(const gp_subject_id *subject, const char *name);
void gp_leave(void);

/* The name of the note while a shared object loads. */
extern const char gp_loading[];

/* Within bounds, even if a stray write has been here. */
GP_INLINE int gp_noting_threads(const gp_notes *notes) {
    return (int)gp_min((unsigned)notes->threads, GRAYPATH_MAX_THREADS);
}

bool gp_is_in_call(const gp_notes *notes, int thread);

/* Appends "array, 32-bit"; and that with ", 700 points", and a range's first N. */
void gp_append_function(char *text, size_t size, gp_function function);
void gp_append_call(char *text, size_t size, gp_function function, size_t count, uint64_t first);

GP_INLINE bool gp_is_ranged(gp_workload workload) {
    return workload == GP_RANGE || workload == GP_PAIRS;
}

#endif
