/* The command line. */
#ifndef GP_OPTIONS_H
#define GP_OPTIONS_H

#include "cli/data/row_writer.h"
#include "support/u128.h"
#include "verify/subject/plugin.h"

typedef enum {
    GP_OPT_RADIX,
    GP_OPT_APPLY_TYPE,
    GP_OPT_GRAY_TYPE,
    GP_OPT_KERNEL,
    GP_OPT_THREADS,
    GP_OPT_START,
    GP_OPT_COUNT,
    GP_OPT_INPUT,
    GP_OPT_INPUT_FORMAT,
    GP_OPT_OUTPUT,
    GP_OPT_FORMAT,
    GP_OPT_WIDTH,
    GP_OPT_WORKLOAD,
    GP_OPT_EXPECT,
    GP_OPT_SHARD,
    GP_OPT_STATE,
    GP_OPT_SEED,
    GP_OPT_SECONDS,
    GP_OPT_CASE,
    GP_OPT_CPUS,
    GP_OPT_LOG,
    GP_OPT_SUITE,
    GP_OPT_THRESHOLD,
    GP_OPT_LEVEL,
    GP_OPT_MAX_RUNS,
    GP_OPT_PLUGIN,
    GP_OPT_CALL,
    /* These take no value. */
    GP_OPT_JSON,
    GP_OPT_FULL,
    GP_OPT_DRY_RUN,
    GP_OPT_ONE_AT_A_TIME,
    GP_OPT_STOP_ON_FAULT,
    GP_OPT_IN_PROCESS,
    GP_OPT_HELP,
    GP_OPTIONS,
    /* Not options, but things that a command may accept. */
    GP_OPT_ARGUMENTS,
    GP_OPT_BENCHMARK_FLAGS,
} gp_option;

#define GP_ACCEPTS(option) (UINT64_C(1) << GP_OPT_##option)
#define GP_SHARED_OPTIONS                                                                          \
    (GP_ACCEPTS(RADIX) | GP_ACCEPTS(APPLY_TYPE) | GP_ACCEPTS(GRAY_TYPE) | GP_ACCEPTS(KERNEL) |     \
     GP_ACCEPTS(THREADS))

typedef struct {
    const char *command;
    const char *text[GP_OPTIONS]; /* as written; null if not given */
    char **arguments;
    size_t argument_count;
    const char *plugins[GP_MAX_PLUGINS]; /* the one option that may be repeated */
    size_t plugin_count;

    gp_path_options path;
    int threads; /* GP_THREADS_UNSET if not given */
    uint64_t start;
    gp_u128 count;
    unsigned workloads;
    bool scatter; /* a workload of verify alone */
    gp_u128 expected;
} gp_options;

/* argv[0] is the command. Moves the arguments to the front of argv. */
bool gp_parse_options(int argc, char **argv, uint64_t accepted, gp_options *options,
                      gp_error *error);

/* These leave the value alone if the option was not given. */
bool gp_option_whole(const gp_options *options, gp_option option, uint64_t least, uint64_t greatest,
                     uint64_t *value, gp_error *error);
bool gp_option_name(const gp_options *options, gp_option option, const char *const *names,
                    int count, int *index, gp_error *error);
/* A comma list of the names, or "all", as a bit for each. */
bool gp_option_set(const gp_options *options, gp_option option, const char *const *names, int count,
                   unsigned *set, gp_error *error);

/* --input-format or --format, or else what the extension of --input or --output says. */
bool gp_option_input_format(const gp_options *options, gp_format *format, gp_error *error);
bool gp_option_output_format(const gp_options *options, gp_format *format, gp_error *error);

/* Gives each --plugin its row. Call it once, before gp_option_kernels. */
bool gp_option_plugins(const gp_options *options, gp_error *error);

/* --kernel as a set of rows, with every plug-in; 0 if not given. "auto" sets *with_auto or, if that
 * is null, adds the kernels that it picks for long batches. */
bool gp_option_kernels(const gp_options *options, unsigned *set, bool *with_auto, gp_error *error);

/* The path of the options, with their single kernel. Starts its threads, if it may use any. */
graypath *gp_option_path(const gp_options *options, gp_error *error);

#endif
