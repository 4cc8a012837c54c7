/* Timing the candidates that are right, in bench's contests. */
#ifndef GP_TRY_RANK_H
#define GP_TRY_RANK_H

#include "bench/try/state.h"

/* Sets the standings, or the error. One that goes wrong is condemned, and the rest start again. */
void gp_rank_candidates(gp_try_state *state);

#endif
