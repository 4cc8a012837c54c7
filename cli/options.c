/* Not getopt_long: it would take "-5" for an option, and accept abbreviations that a later
 * release's options could break. */
#include "cli/options.h"
#include "cli/cli.h"
#include "cli/data/file_kind.h"
#include "cli/data/number.h"
#include "kernels/internal.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char *const option_names[GP_OPTIONS] = {
    "radix", "apply-type",   "gray-type",     "kernel",        "threads",    "start",    "count",
    "input", "input-format", "output",        "format",        "width",      "workload", "expect",
    "shard", "state",        "seed",          "seconds",       "case",       "cpus",     "log",
    "suite", "threshold",    "level",         "max-runs",      "plugin",     "call",     "json",
    "full",  "dry-run",      "one-at-a-time", "stop-on-fault", "in-process", "help",
};

enum { ITEM = 64 };

/* Copies the next item of a comma list, and returns the rest; null after the last. */
static const char *next_item(const char *list, char item[ITEM]) {
    const size_t length = strcspn(list, ",");
    snprintf(item, ITEM, "%.*s", (int)gp_min_size(length, ITEM - 1), list);
    return list[length] ? list + length + 1 : NULL;
}

bool gp_option_whole(const gp_options *options, gp_option option, uint64_t least, uint64_t greatest,
                     uint64_t *value, gp_error *error) {
    const char *text = options->text[option];
    gp_error cause;
    if (text && !gp_parse_word(text, least, greatest, value, &cause)) {
        return gp_fail(error, "--%s: %s", option_names[option], cause.text);
    }
    return true;
}

static bool find_value(gp_option option, const char *text, const char *const *names, int count,
                       int *index, gp_error *error) {
    *index = gp_find_name(text, names, count);
    if (*index >= 0) {
        return true;
    }
    gp_fail(error, "--%s: %s is not one of", option_names[option], gp_quote(text).text);
    for (int i = 0; i < count; i++) {
        gp_append(error->text, sizeof error->text, "%s %s", i ? "," : "", names[i]);
    }
    return false;
}

bool gp_option_name(const gp_options *options, gp_option option, const char *const *names,
                    int count, int *index, gp_error *error) {
    return !options->text[option] ||
           find_value(option, options->text[option], names, count, index, error);
}

bool gp_option_set(const gp_options *options, gp_option option, const char *const *names, int count,
                   unsigned *set, gp_error *error) {
    const char *list = options->text[option];
    *set = list ? 0 : *set;
    while (list) {
        char item[ITEM];
        int index;
        list = next_item(list, item);
        if (strcmp(item, "all") == 0) {
            *set = (1U << count) - 1;
        } else if (find_value(option, item, names, count, &index, error)) {
            *set |= 1U << index;
        } else {
            return false;
        }
    }
    return true;
}

static bool choose_format(const gp_options *options, gp_option option, const char *file,
                          gp_format *format, gp_error *error) {
    static const char *const names[] = {"text", "tsv", "csv", "raw", "npy"};
    int index = gp_has_extension(file, ".csv")              ? GP_CSV
                : gp_has_extension(file, ".tsv")            ? GP_TSV
                : gp_has_extension(file, ".npy")            ? GP_NPY
                : gp_has_extension(file, GP_RAW_EXTENSIONS) ? GP_RAW
                                                            : GP_TEXT;
    const bool known = gp_option_name(options, option, names, GP_LENGTH(names), &index, error);
    *format = (gp_format)index;
    return known;
}

bool gp_option_input_format(const gp_options *options, gp_format *format, gp_error *error) {
    return choose_format(options, GP_OPT_INPUT_FORMAT, options->text[GP_OPT_INPUT], format, error);
}

bool gp_option_output_format(const gp_options *options, gp_format *format, gp_error *error) {
    const char *file = options->text[GP_OPT_OUTPUT];
    return choose_format(options, GP_OPT_FORMAT, file, format, error) &&
           (*format != GP_TEXT || options->text[GP_OPT_FORMAT] ||
            gp_check_text_name(file, ".txt, .csv, .tsv, .npy or .raw", error));
}

static graypath *open_path(const gp_options *options, const char *kernel, int threads,
                           gp_error *error) {
    gp_subject subject;
    return gp_open_kernel(&subject, options->path, kernel, threads, error) ? subject.path : NULL;
}

static bool add_auto_kernels(const gp_options *options, unsigned *set, gp_error *error) {
    graypath *path = open_path(options, "auto", 1, error);
    for (size_t call = 0; path && call < GP_TUNED_CALLS; call++) {
        const gp_kernel *kernel =
            gp_path_choice(path, call).kernel[gp_size_class(GRAYPATH_STREAM_BLOCK)];
        *set |= 1U << gp_kernel_index(kernel->name);
    }
    const bool opened = path != NULL;
    graypath_free(path);
    return opened;
}

/* In the order of their names, so that shards and states agree however the options were ordered. */
bool gp_option_plugins(const gp_options *options, gp_error *error) {
    bool added[GP_MAX_PLUGINS] = {0};
    for (size_t done = 0; done < options->plugin_count; done++) {
        size_t next = SIZE_MAX;
        for (size_t i = 0; i < options->plugin_count; i++) {
            if (!added[i] && (next == SIZE_MAX || strcmp(basename(options->plugins[i]),
                                                         basename(options->plugins[next])) < 0)) {
                next = i;
            }
        }
        added[next] = true;
        if (!gp_add_plugin(options->plugins[next], -1, NULL, error)) {
            return false;
        }
    }
    return true;
}

bool gp_option_kernels(const gp_options *options, unsigned *set, bool *with_auto, gp_error *error) {
    *set = options->text[GP_OPT_KERNEL] ? gp_plugin_rows() : 0;
    for (const char *list = options->text[GP_OPT_KERNEL]; list;) {
        char item[ITEM];
        list = next_item(list, item);
        const int row = gp_row_named(item);
        if (!gp_plugin_at(row) && !gp_require_kernel(item, options->path.radix, error)) {
            for (int plugin = GP_MAX_KERNELS; gp_plugin_at(plugin); plugin++) {
                gp_append(error->text, sizeof error->text, ", %s", gp_row_name(plugin));
            }
            return false;
        }
        if (row >= 0) {
            *set |= 1U << row;
        } else if (with_auto) {
            *with_auto = true;
        } else if (!add_auto_kernels(options, set, error)) {
            return false;
        }
    }
    return true;
}

graypath *gp_option_path(const gp_options *options, gp_error *error) {
    const char *kernel = options->text[GP_OPT_KERNEL];
    if (kernel && strchr(kernel, ',')) {
        gp_fail(error, "--kernel: '%s' takes one kernel, not a list", options->command);
        return NULL;
    }
    graypath *path = open_path(options, kernel ? kernel : "auto", options->threads, error);
    if (path && gp_path_threads(path) != 1) {
        graypath_set_threads(path, gp_take_threads(options->threads));
    }
    return path;
}

static bool read_range(gp_options *options, gp_error *error) {
    const char *count = options->text[GP_OPT_COUNT];
    gp_error cause;
    if (!gp_option_whole(options, GP_OPT_START, 0, UINT64_MAX, &options->start, error)) {
        return false;
    }
    if (!count) {
        return !options->text[GP_OPT_START] || gp_fail(error, "--start needs --count");
    }
    if (!gp_parse_point_count(count, &options->count, &cause)) {
        return gp_fail(error, "--count: %s", cause.text);
    }
    return gp_range_fits(options->start, options->count) ||
           gp_fail(error, "the range of %s points from %" PRIu64 " runs past 2^64-1",
                   gp_format_count(options->count).text, options->start);
}

static bool read_workloads(gp_options *options, gp_error *error) {
    const int count = strcmp(options->command, "verify") == 0 ? GP_VERIFY_WORKLOADS : GP_WORKLOADS;
    unsigned set = (1U << count) - 1;
    if (!gp_option_set(options, GP_OPT_WORKLOAD, gp_verify_workload_names, count, &set, error)) {
        if (count == GP_WORKLOADS && strstr(options->text[GP_OPT_WORKLOAD], "scatter")) {
            gp_append(error->text, sizeof error->text, "; only verify has scatter");
        }
        return false;
    }
    options->workloads = set & GP_ALL_WORKLOADS;
    options->scatter = set >> GP_SCATTER & 1;
    return true;
}

static bool read_common_values(gp_options *options, gp_error *error) {
    uint64_t radix = 2;
    uint64_t threads = 0;
    int apply = GRAYPATH_APPLY_TSF;
    int gray = GRAYPATH_GRAY_REFLECTED;
    const char *expect = options->text[GP_OPT_EXPECT];
    if (!gp_option_whole(options, GP_OPT_RADIX, 2, UINT32_MAX, &radix, error) ||
        !gp_option_whole(options, GP_OPT_THREADS, 0, GRAYPATH_MAX_THREADS, &threads, error) ||
        !gp_option_name(options, GP_OPT_APPLY_TYPE, gp_apply_names, GP_APPLY_TYPES, &apply,
                        error) ||
        !gp_option_name(options, GP_OPT_GRAY_TYPE, gp_gray_names, GP_GRAY_TYPES, &gray, error) ||
        !read_workloads(options, error)) {
        return false;
    }
    if (expect && !gp_parse_digest(expect, &options->expected)) {
        return gp_fail(error, "--expect: %s is not a digest of 32 hex digits",
                       gp_quote(expect).text);
    }
    options->path = (gp_path_options){
        .radix = (uint32_t)radix, .apply = (graypath_apply)apply, .gray = (graypath_gray)gray};
    options->threads = options->text[GP_OPT_THREADS] ? (int)threads : GP_THREADS_UNSET;
    return read_range(options, error);
}

/* Reads the option at argv[*next], and its value. */
static bool read_option(int argc, char **argv, int *next, uint64_t accepted, gp_options *options,
                        gp_error *error) {
    const char *word = strcmp(argv[*next], "-h") == 0 ? "--help" : argv[*next];
    const char *value = strchr(word, '=');
    char name[ITEM];
    snprintf(name, sizeof name, "%.*s", (int)gp_min_size(strcspn(word + 2, "="), ITEM - 1),
             word + 2);
    const int option = gp_find_name(name, option_names, GP_OPTIONS);
    if (option < 0 || !((accepted | GP_ACCEPTS(HELP)) >> option & 1)) {
        return gp_fail(error, "'%s' has no option %s; see graypath %s --help", argv[0],
                       gp_quote(word).text, argv[0]);
    }
    if (option >= GP_OPT_JSON) {
        options->text[option] = word;
        return !value || gp_fail(error, "--%s takes no value", name);
    }
    if (options->text[option] && option != GP_OPT_PLUGIN) {
        return gp_fail(error, "--%s is given twice", name);
    }
    options->text[option] = value ? value + 1 : ++*next < argc ? argv[*next] : "";
    if (option == GP_OPT_PLUGIN) {
        if (options->plugin_count == GP_MAX_PLUGINS) {
            return gp_fail(error, "--plugin is given more than %d times", GP_MAX_PLUGINS);
        }
        options->plugins[options->plugin_count++] = options->text[option];
    }
    return *options->text[option] || gp_fail(error, "--%s needs a value", name);
}

bool gp_parse_options(int argc, char **argv, uint64_t accepted, gp_options *options,
                      gp_error *error) {
    *options = (gp_options){.command = argv[0], .arguments = argv + 1};
    bool only_arguments = false;
    for (int next = 1; next < argc; next++) {
        const char *word = argv[next];
        const bool passed_on =
            accepted & GP_ACCEPTS(BENCHMARK_FLAGS) &&
            (strncmp(word, "--benchmark_", 12) == 0 || strncmp(word, "--v=", 4) == 0);
        if (!only_arguments && strcmp(word, "--") == 0) {
            only_arguments = true;
        } else if (!only_arguments && !passed_on &&
                   (strncmp(word, "--", 2) == 0 || strcmp(word, "-h") == 0)) {
            if (!read_option(argc, argv, &next, accepted, options, error)) {
                return false;
            }
        } else if (passed_on || accepted & GP_ACCEPTS(ARGUMENTS)) {
            options->arguments[options->argument_count++] = argv[next];
        } else {
            return gp_fail(error, "'%s' takes no argument such as %s", argv[0],
                           gp_quote(word).text);
        }
    }
    return options->text[GP_OPT_HELP] || read_common_values(options, error);
}
