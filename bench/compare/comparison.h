/* Two builds of the library, checked and then timed in pairs. */
#ifndef GP_COMPARISON_H
#define GP_COMPARISON_H

#include "bench/timing/stopwatch.h"
#include "verify/fault.h"
#include "verify/subject/build.h"

enum { GP_OLD, GP_NEW, GP_BUILDS };

/* One call at one size. */
typedef struct {
    char kernel[32];
    gp_function call;
    size_t count;

    gp_rounds rounds;
    gp_stopwatch watch;             /* kept from one worker to the next */
    double turns[GP_BUILDS], spent; /* the seconds of the latest round */

    double seconds[GP_BUILDS]; /* of a call, or of a single point */
    gp_ratio ratio;            /* the new speed over the old */
    double two_groups;         /* the greater of what gp_rounds_two_groups gives for each */
    gp_verdict verdict;
    bool settled; /* false if the noise still hides which side of the threshold it is on */
} gp_build_contest;

typedef struct {
    const char *file;
    char version[GP_VERSION_BYTES];
    bool has_streams;
    gp_error left_out; /* why the longest cases were, or empty */
    gp_error fault;    /* what it got wrong first, or empty */
} gp_build;

/* Both steps run the builds' code, so keep it and its contests where a worker can write them. */
typedef struct {
    gp_build builds[GP_BUILDS];
    gp_path_options path;
    int threads;
    double threshold;
    gp_build_contest *contests;
    size_t contest_count;
} gp_comparison;

/* Loads a copy of a build. Its subjects are numbered build + 1. */
bool gp_load_compared(gp_comparison *comparison, int build, gp_call_table *calls, gp_error *error);
bool gp_open_compared(const gp_comparison *comparison, int build, const gp_call_table *calls,
                      const char *kernel, int threads, gp_subject *subject, gp_error *error);
void gp_note_fault(gp_build *build, const char *kernel, const gp_fault *fault);

/* Runs the fixed list and some random cases on each kernel of the contests, and notes any fault.
 * `threads` have been started; with 0 it only opens them. The worker must end next. False if it
 * could not check. */
bool gp_check_build(gp_comparison *comparison, int build, int threads, gp_error *error);

/* Plays one round of each contest that is open. Call it in a new worker each time. */
bool gp_time_round(gp_comparison *comparison, gp_error *error);

/* Fills in the contests' results, unless the new build has a fault. `in_worker` is to have
 * gp_time_round called. False if that returned false, or if out of memory. */
bool gp_time_builds(gp_comparison *comparison, bool (*in_worker)(void *user), void *user);

#endif
