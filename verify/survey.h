/* What a plug-in has and serves, for a command that draws its paths. Only its own code can tell, so
 * a worker asks it, and the answer is plain data. */
#ifndef GP_SURVEY_H
#define GP_SURVEY_H

#include "verify/contract/path_set.h"
#include "verify/subject/plugin.h"

typedef struct {
    unsigned batches;  /* as gp_batches_of gives them, of the wanted workloads */
    gp_path_set paths; /* as gp_draw_served_paths gives them */
} gp_survey;

/* False, with the cause, if it does not load, or has none of the workloads or paths. */
bool gp_survey_plugin(int row, const gp_path_filter *filter, unsigned workloads, uint64_t seed,
                      gp_survey *survey, gp_error *error);

GP_INLINE bool gp_survey_has(const gp_survey *survey, gp_workload workload, bool wide) {
    return survey->batches >> gp_call_index(workload, wide) & 1;
}

#endif
