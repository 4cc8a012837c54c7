#include "verify/survey.h"

bool gp_survey_plugin(int row, const gp_path_filter *filter, unsigned workloads, uint64_t seed,
                      gp_survey *survey, gp_error *error) {
    if (!gp_load_plugin(row, error)) {
        return false;
    }
    const gp_plugin *plugin = gp_plugin_at(row);
    const gp_subject functions = gp_table_subject(&plugin->table, (gp_subject_id){0});
    survey->batches = gp_batches_of(&functions) & gp_batches_in(workloads);
    if (!survey->batches) {
        return gp_fail(error, "%s has no function for --workload", plugin->file);
    }
    gp_draw_served_paths(filter, seed, gp_plugin_serves, row, &survey->paths);
    if (survey->paths.count == 0) {
        gp_fail(error, "%s serves none of the chosen paths; ", plugin->file);
        gp_append(error->text, sizeof error->text, "%s",
                  plugin->table.open ? "name one that it does, with --radix"
                                     : "without graypath_plugin_open, it has only the default one");
    }
    return survey->paths.count > 0;
}
