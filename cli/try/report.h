/* What `try` found, as one screen or as JSON; docs/formats.md describes that. */
#ifndef GP_TRY_REPORT_H
#define GP_TRY_REPORT_H

#include "bench/try/state.h"

/* A few lines on one candidate, as soon as it has a verdict. */
void gp_print_verdict(const gp_try_options *options, const gp_candidate *candidate);

void gp_print_standings(const gp_try_state *state);

/* The caller frees the text. Null if out of memory. */
char *gp_try_to_json(const gp_try_state *state, bool ok);

GP_INLINE const char *gp_place_name(const gp_try_state *state, size_t place) {
    return place == GP_AUTO_PLACE    ? "auto"
           : place == GP_PEER_PLACE  ? "peer"
           : place == GP_LIMIT_PLACE ? "limit"
                                     : gp_row_name(state->candidates[place].row);
}

#endif
