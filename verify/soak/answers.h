/* The N that soak asks about, and their points, made by `scalar` before any CPU is tested. */
#ifndef GP_SOAK_ANSWERS_H
#define GP_SOAK_ANSWERS_H

#include "verify/contract/path_set.h"
#include "verify/digest.h"
#include "verify/fault.h"
#include "verify/sequence.h"

/* Odd, so that in a long batch made of them no two places a power of two apart hold the same. */
enum { GP_SOAK_PIECES = 7 };

/* A path has this many sets of pieces: scattered or consecutive, in each width. */
enum { GP_SETS_PER_PATH = 4 };

typedef struct {
    uint64_t first; /* an index of the sequence */
    void *points;   /* all X, then all Y */
} gp_known_piece;

typedef struct {
    size_t path; /* in the run's gp_path_set */
    gp_sequence sequence;
    bool wide;
    gp_known_piece pieces[GP_SOAK_PIECES];
} gp_answer_set;

typedef struct {
    const gp_path_set *paths;
    gp_answer_set sets[GP_MOST_PATHS * GP_SETS_PER_PATH];
    size_t count;
} gp_answers;

/* A path's N depend on the seed and on that path alone, so a narrower run meets the same ones.
 * Every point is also taken back to its N, since the CPU that makes them may be the faulty one.
 * False with a fault if one does not come back, and without for want of memory. Release them either
 * way. */
bool gp_make_answers(gp_answers *answers, const gp_path_set *paths, uint64_t seed, gp_fault *fault);
void gp_release_answers(gp_answers *answers);

#endif
