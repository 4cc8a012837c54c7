/* What keeps a wrong plug-in out of a benchmark. */
#ifndef GP_BENCH_PLUGINS_H
#define GP_BENCH_PLUGINS_H

#include "bench/cases/suites.h"

bool gp_load_plugins(gp_error *error);

/* Runs the fixed list on each plug-in, on each path on which it is to be timed. False, with the
 * cause, if one is `wrong` or is in no case at all. */
bool gp_admit_plugins(const gp_case_list *list, bool *wrong, gp_error *error);

/* A case in which a plug-in went wrong as it was timed, or null. */
const gp_case *gp_wrong_plugin_case(const gp_case_list *list);

#endif
