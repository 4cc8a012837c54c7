#include "cli/random_run.h"
#include "cli/cli.h"
#include "cli/data/number.h"
#include "cli/supervised.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { DEFAULT_SECONDS = 10 };

bool gp_option_seed(const gp_options *options, uint64_t *seed, gp_error *error) {
    *seed = (uint64_t)time(NULL) * 100000 + (uint64_t)getpid() % 100000;
    return gp_option_whole(options, GP_OPT_SEED, 0, UINT64_MAX, seed, error);
}

bool gp_option_seconds(const gp_options *options, double *seconds, gp_error *error) {
    const char *text = options->text[GP_OPT_SECONDS];
    if (!text) {
        *seconds = DEFAULT_SECONDS;
        return true;
    }
    static const char units[] = "smhd";
    static const double unit_seconds[] = {1, 60, 3600, 86400};
    /* In 0x1d, the d is a digit. */
    const size_t length = strlen(text);
    const char *unit = length > 1 && !strpbrk(text, "xX") ? strchr(units, text[length - 1]) : NULL;
    char *amount = strndup(text, length - (unit != NULL));
    gp_number number;
    gp_error cause;
    gp_number_init(&number);
    const bool valid = amount && gp_parse_number(amount, false, &number, &cause);
    *seconds = gp_number_to_double(&number) * unit_seconds[unit ? unit - units : 0];
    gp_number_clear(&number);
    free(amount);
    return valid || gp_fail(error, "--seconds: %s is %s; give a time such as 90, 90s, 15m or 8h",
                            gp_quote(text).text, text[0] == '-' ? "negative" : "no time");
}

gp_path_filter gp_option_path_filter(const gp_options *options) {
    return (gp_path_filter){.path = {.radix = options->text[GP_OPT_RADIX] ? options->path.radix : 0,
                                     .apply = options->path.apply,
                                     .gray = options->path.gray},
                            .apply_given = options->text[GP_OPT_APPLY_TYPE] != NULL,
                            .gray_given = options->text[GP_OPT_GRAY_TYPE] != NULL};
}

typedef struct {
    const gp_options *options;
    uint64_t seed;
    gp_survey surveys[GP_MAX_PLUGINS];
} survey_request;

static int survey_all(void *user) {
    survey_request *asked = user;
    const gp_path_filter filter = gp_option_path_filter(asked->options);
    gp_error error;
    for (int i = 0; gp_plugin_at(GP_MAX_KERNELS + i); i++) {
        if (!gp_survey_plugin(GP_MAX_KERNELS + i, &filter, asked->options->workloads, asked->seed,
                              &asked->surveys[i], &error)) {
            return gp_complain("%s", error.text);
        }
    }
    return GP_EXIT_OK;
}

int gp_survey_plugins(const gp_options *options, uint64_t seed, gp_survey surveys[GP_MAX_PLUGINS]) {
    if (!gp_plugin_rows()) {
        return GP_EXIT_OK;
    }
    survey_request *asked = gp_new_shared(sizeof *asked);
    if (!asked) {
        return gp_complain("out of memory");
    }
    asked->options = options;
    asked->seed = seed;
    const int status = gp_finish_supervised(survey_all, asked);
    memcpy(surveys, asked->surveys, sizeof asked->surveys);
    gp_free_shared(asked, sizeof *asked);
    return status;
}
