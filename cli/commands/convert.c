/* `xy` and `n`, which differ only in direction. */
#include "cli/data/convert.h"
#include "cli/cli.h"

static bool read_conversion(const gp_options *options, gp_conversion *job, gp_error *error) {
    static const char *const widths[] = {"32", "64"};
    const char *const *text = options->text;
    int wide = 1;
    if ((options->argument_count > 0) + (text[GP_OPT_INPUT] != NULL) +
            (text[GP_OPT_COUNT] != NULL) !=
        1) {
        return gp_fail(error, job->inverse
                                  ? "n takes either X Y... or --input FILE"
                                  : "xy takes one of N..., --start N --count C and --input FILE");
    }
    if (job->inverse && options->argument_count % 2) {
        return gp_fail(error, "n takes X and Y in pairs, but the last X has no Y");
    }
    if (text[GP_OPT_INPUT_FORMAT] && !text[GP_OPT_INPUT]) {
        return gp_fail(error, "--input-format needs --input");
    }
    job->output = text[GP_OPT_OUTPUT];
    job->input = text[GP_OPT_INPUT];
    if (!gp_option_output_format(options, &job->format, error) ||
        !gp_option_input_format(options, &job->input_format, error) ||
        !gp_option_name(options, GP_OPT_WIDTH, widths, 2, &wide, error)) {
        return false;
    }
    job->wide = wide;
    job->input_format_given = text[GP_OPT_INPUT_FORMAT] != NULL;
    return true;
}

static void print_note(const char *note) {
    gp_complain("%s", note);
}

static int convert(const gp_options *options, bool inverse) {
    gp_conversion job = {.inverse = inverse, .note = print_note};
    gp_error error;
    graypath *path =
        read_conversion(options, &job, &error) ? gp_option_path(options, &error) : NULL;
    bool done = false;
    job.path = path;
    if (path && job.input) {
        done = gp_convert_file(&job, &error);
    } else if (path && options->argument_count > 0) {
        done = gp_convert_arguments(&job, options->arguments, options->argument_count, &error);
    } else if (path) {
        done = gp_convert_range(&job, options->start, options->count, &error);
    }
    graypath_free(path);
    return done ? GP_EXIT_OK : gp_complain("%s", error.text);
}

int gp_command_xy(const gp_options *options) {
    return convert(options, false);
}

int gp_command_n(const gp_options *options) {
    return convert(options, true);
}
