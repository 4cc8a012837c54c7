#include "cli/cli.h"
#include "cli/data/number.h"
#include "support/thread_start.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

#define FILES                                                                                      \
    (GP_ACCEPTS(INPUT) | GP_ACCEPTS(INPUT_FORMAT) | GP_ACCEPTS(OUTPUT) | GP_ACCEPTS(FORMAT) |      \
     GP_ACCEPTS(WIDTH))
#define FUNCTION (GP_SHARED_OPTIONS | GP_ACCEPTS(ARGUMENTS))

static const struct {
    const char *name;
    gp_command *run;
    uint64_t accepted;
} commands[] = {
    {"kernels", gp_command_kernels, GP_SHARED_OPTIONS | GP_ACCEPTS(JSON)},
    {"xy", gp_command_xy, FUNCTION | FILES | GP_ACCEPTS(START) | GP_ACCEPTS(COUNT)},
    {"n", gp_command_n, FUNCTION | FILES},
    {"verify", gp_command_verify, GP_VERIFY_OPTIONS},
    {"merge", gp_command_merge, GP_ACCEPTS(ARGUMENTS) | GP_ACCEPTS(JSON) | GP_ACCEPTS(EXPECT)},
    {"stress", gp_command_stress,
     GP_SHARED_OPTIONS | GP_ACCEPTS(WORKLOAD) | GP_ACCEPTS(SEED) | GP_ACCEPTS(SECONDS) |
         GP_ACCEPTS(CASE) | GP_ACCEPTS(PLUGIN)},
    {"soak", gp_command_soak,
     (GP_SHARED_OPTIONS & ~GP_ACCEPTS(THREADS)) | GP_ACCEPTS(SEED) | GP_ACCEPTS(SECONDS) |
         GP_ACCEPTS(CPUS) | GP_ACCEPTS(ONE_AT_A_TIME) | GP_ACCEPTS(LOG) |
         GP_ACCEPTS(STOP_ON_FAULT) | GP_ACCEPTS(PLUGIN) | GP_ACCEPTS(JSON)},
    {"bench", gp_command_bench,
     GP_SHARED_OPTIONS | GP_ACCEPTS(WORKLOAD) | GP_ACCEPTS(SUITE) | GP_ACCEPTS(PLUGIN) |
         GP_ACCEPTS(BENCHMARK_FLAGS)},
    {"try", gp_command_try,
     (FUNCTION & ~(GP_ACCEPTS(KERNEL) | GP_ACCEPTS(THREADS))) | GP_ACCEPTS(WORKLOAD) |
         GP_ACCEPTS(SEED) | GP_ACCEPTS(SECONDS) | GP_ACCEPTS(CALL) | GP_ACCEPTS(IN_PROCESS) |
         GP_ACCEPTS(JSON)},
    {"tune", gp_command_tune, GP_SHARED_OPTIONS | GP_ACCEPTS(DRY_RUN)},
    {"compare", gp_command_compare,
     FUNCTION | GP_ACCEPTS(WORKLOAD) | GP_ACCEPTS(COUNT) | GP_ACCEPTS(THRESHOLD) |
         GP_ACCEPTS(JSON)},
    {"draw", gp_command_draw,
     GP_SHARED_OPTIONS | GP_ACCEPTS(LEVEL) | GP_ACCEPTS(FORMAT) | GP_ACCEPTS(OUTPUT)},
    {"n-start", gp_command_function, FUNCTION},
    {"level-to-n-range", gp_command_function, FUNCTION},
    {"n-to-level", gp_command_function, FUNCTION},
    {"dxdy", gp_command_function, FUNCTION},
    {"turn", gp_command_function, FUNCTION},
    {"rect-to-n-range", gp_command_function, FUNCTION},
    {"rect-to-n-runs", gp_command_runs,
     FUNCTION | GP_ACCEPTS(MAX_RUNS) | GP_ACCEPTS(OUTPUT) | GP_ACCEPTS(FORMAT)},
    {"to-gray", gp_command_function, FUNCTION},
    {"from-gray", gp_command_function, FUNCTION},
};

static int run(int argc, char **argv) {
    if (argc < 2) {
        return gp_complain("no command given; see graypath --help");
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        gp_print_help(argv[2]);
        return GP_EXIT_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("graypath %s\n", graypath_version());
        return GP_EXIT_OK;
    }
    for (size_t i = 0; i < GP_LENGTH(commands); i++) {
        if (strcmp(argv[1], commands[i].name) != 0) {
            continue;
        }
        gp_options options;
        gp_error error;
        if (!gp_parse_options(argc - 1, argv + 1, commands[i].accepted, &options, &error)) {
            return gp_complain("%s", error.text);
        }
        if (options.text[GP_OPT_HELP]) {
            gp_print_help(options.command);
            return GP_EXIT_OK;
        }
        return commands[i].run(&options);
    }
    return gp_complain("%s is not a command; see graypath --help", gp_quote(argv[1]).text);
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then an error that can be reported */
    gp_guard_exit();
    const int status = gp_finish(run(argc, argv));
    gp_unguard_exit();
    return status;
}
