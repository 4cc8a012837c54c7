#include "cli/random_run.h"
#include "cli/data/number.h"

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
    gp_number number;
    gp_error cause;
    gp_number_init(&number);
    const bool valid = gp_parse_number(text, false, &number, &cause);
    *seconds = gp_number_to_double(&number);
    gp_number_clear(&number);
    return valid || gp_fail(error, "--seconds: %s", cause.text);
}

gp_path_filter gp_option_path_filter(const gp_options *options) {
    return (gp_path_filter){.path = {.radix = options->text[GP_OPT_RADIX] ? options->path.radix : 0,
                                     .apply = options->path.apply,
                                     .gray = options->path.gray},
                            .apply_given = options->text[GP_OPT_APPLY_TYPE] != NULL,
                            .gray_given = options->text[GP_OPT_GRAY_TYPE] != NULL};
}
