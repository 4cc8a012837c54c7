/* Looking for a shorter and plainer call that fails too. */
#ifndef GP_TRY_SHORTEN_H
#define GP_TRY_SHORTEN_H

#include "verify/contract/case.h"

/* Runs a case with no call before it. */
typedef bool gp_fails_fn(void *user, gp_call_case call);

/* `fault` is that of `found`, and of no kind after a crash. Of the cases for which `fails` gave
 * true, the last is the best. False if there was none, not even `found`. */
bool gp_shorten(gp_path_options path, gp_call_case found, const gp_fault *fault, gp_fails_fn *fails,
                void *user);

#endif
