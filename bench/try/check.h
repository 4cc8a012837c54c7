/* Whether a candidate is right: the fixed list, random cases, and a stretch of `verify`. */
#ifndef GP_TRY_CHECK_H
#define GP_TRY_CHECK_H

#include "bench/try/state.h"

/* Sets its verdict. For a replay, it makes that call alone. */
void gp_check_candidate(gp_try_state *state, gp_candidate *candidate);

/* Gives the verdict for a step that did not pass, and looks for a shorter call that fails too. */
void gp_condemn(gp_try_state *state, gp_candidate *candidate);

#endif
