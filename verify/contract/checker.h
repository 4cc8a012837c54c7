/* The checker of graypath.h's contract for points, batches and streams. It makes one call between
 * guard pages and canaries, and compares all that it did with `scalar`. A stray access may crash
 * the process, by design. */
#ifndef GP_CHECKER_H
#define GP_CHECKER_H

#include "verify/contract/guarded_call.h"

/* The case in hand, and where its buffers lie. */
typedef struct {
    bool running; /* or it has failed */
    gp_call_case call;
    gp_guarded_buffer at[GP_BUFFERS];
} gp_case_trace;

/* One thread may use it at a time. */
typedef struct {
    size_t longest; /* the most points of a case */
    gp_expected expected;
    gp_arenas arenas;
    uint64_t cases, points; /* that it has run */
    uint64_t overlaps;      /* calls that began during another */
    gp_case_trace *trace;   /* may be null; in shared memory, it outlasts a crash */
} gp_checker;

/* The most that it touches: N, X or pairs, and Y; and the answers. */
GP_INLINE uint64_t gp_checker_bytes(size_t longest) {
    return 32 * (uint64_t)longest + 192 * gp_min(longest + GP_MAX_SKIP, GP_MOST_EXPECTED);
}

/* False, with the amount needed, if memory is short. Release it either way. */
bool gp_checker_init(gp_checker *checker, size_t longest, gp_error *error);
void gp_checker_release(gp_checker *checker);

/* The plan of the subject's path, for making its cases. */
const gp_plan *gp_plan_for(gp_checker *checker, const gp_subject *subject);

/* A case that the subject has no call for, or must not be given, is passed over. */
gp_fault gp_check_case(gp_checker *checker, const gp_subject *subject, gp_call_case call);

/* A random batch, and then the call for a single point on its first element. */
gp_fault gp_check_drawn_case(gp_checker *checker, const gp_subject *subject, gp_call_case call);

/* That many random cases, of any batch function, with up to `longest` points. */
gp_fault gp_check_random_cases(gp_checker *checker, const gp_subject *subject, gp_random *random,
                               size_t cases, size_t longest);

#endif
