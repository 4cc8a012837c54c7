#include "verify/range/merge.h"
#include "cli/cli.h"
#include "cli/result_store.h"

static void complain(void *user, const char *complaint) {
    (void)user;
    gp_complain("%s", complaint);
}

int gp_command_merge(const gp_options *options) {
    if (options->argument_count == 0) {
        return gp_complain("merge needs the files that verify --shard I/K --json wrote");
    }
    gp_result whole;
    switch (gp_merge(options->arguments, options->argument_count, gp_result_load, &whole, complain,
                     NULL)) {
    case GP_MERGED: return gp_print_result(options, &whole);
    case GP_SHARD_FAILED: return GP_EXIT_MISMATCH;
    default: return GP_EXIT_ERROR;
    }
}
