/* The options that stress and soak have in common. */
#ifndef GP_RANDOM_RUN_H
#define GP_RANDOM_RUN_H

#include "cli/options.h"
#include "verify/survey.h"

/* Each gives its default if the option is not set. */
bool gp_option_seed(const gp_options *options, uint64_t *seed, gp_error *error);
bool gp_option_seconds(const gp_options *options, double *seconds, gp_error *error);

gp_path_filter gp_option_path_filter(const gp_options *options);

/* Of each plug-in, in a worker. Returns the exit status, having reported any failure. */
int gp_survey_plugins(const gp_options *options, uint64_t seed, gp_survey surveys[GP_MAX_PLUGINS]);

#endif
