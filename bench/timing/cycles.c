/* A chain of additions, each waiting for the last, takes one cycle a link. The addend is in a
 * register because some Intel cores fold the addition of a small constant away. */
#include "bench/timing/cycles.h"
#include "kernels/base.h"
#include "support/clock.h"

#include <math.h>

enum { LINKS_IN_A_PASS = 16, PASSES = 512, TRIES = 3 };

static GP_NOINLINE double time_chain(unsigned passes) {
    size_t sum = 0;
    size_t addend = 1;
    const double start = gp_now();
    for (; passes > 0; passes--) {
        GP_UNROLL
        for (int link = 0; link < LINKS_IN_A_PASS; link++) {
            sum += addend;
            __asm__ volatile("" : "+r"(sum), "+r"(addend));
        }
    }
    return gp_now() - start;
}

/* An interruption can only lengthen a try. The empty chain is the cost of reading the clock. */
double gp_cycles_per_second(void) {
    double chain = INFINITY;
    double empty = INFINITY;
    for (int i = 0; i < TRIES; i++) {
        chain = fmin(chain, time_chain(PASSES));
        empty = fmin(empty, time_chain(0));
    }
    return chain > empty ? PASSES * LINKS_IN_A_PASS / (chain - empty) : 0;
}
