/* What the subcommands share. Each returns the exit status. */
#ifndef GP_CLI_H
#define GP_CLI_H

#include "cli/options.h"
#include "cli/timing_text.h"
#include "kernels/internal.h"
#include "verify/range/run.h"

enum { GP_EXIT_OK = 0, GP_EXIT_MISMATCH = 1, GP_EXIT_ERROR = 2 };

/* Prints "graypath: ..." on standard error, and returns GP_EXIT_ERROR. */
int gp_complain(const char *format, ...) GP_PRINTF(1, 2);

/* Flushes standard output, and turns a failure to write it into an error. */
int gp_finish(int status);

/* Flushes standard output and ends as the signal would have, so that a shell or a scheduler sees
 * why. Returns GP_EXIT_ERROR only if the signal is blocked. */
int gp_end_by_signal(int number);

/* Starts the threads of --threads `asked`, or the default ones, and returns how many there are.
 * If that is fewer, it says so. */
int gp_take_threads(int asked);

/* Prints the help of one command, or of all if it is null. */
void gp_print_help(const char *command);

/* Prints the text and frees it; null means out of memory. False, having said why, if
 * it could not be written. */
bool gp_print_json(char *text);

/* The table of coverage and the verdict, or JSON; compares the digest with --expect. */
int gp_print_result(const gp_options *options, gp_result *result);

/* "3", "5 to 11", "4 and up, powers of two". */
gp_figure gp_class_text(gp_radix_class radix_class);

/* A line of auto's choices. `marks`, as in gp_tuning, may be null. */
void gp_print_choice(const char *lead, gp_call_kind call, const gp_choice *choice,
                     const char *marks);

#define GP_VERIFY_OPTIONS                                                                          \
    (GP_SHARED_OPTIONS | GP_ACCEPTS(START) | GP_ACCEPTS(COUNT) | GP_ACCEPTS(WORKLOAD) |            \
     GP_ACCEPTS(FULL) | GP_ACCEPTS(EXPECT) | GP_ACCEPTS(SHARD) | GP_ACCEPTS(STATE) |               \
     GP_ACCEPTS(JSON) | GP_ACCEPTS(PLUGIN))

/* Whether no member of the team has an error. Otherwise the first that has one prints it. */
bool gp_team_agrees(const gp_team *team, const gp_error *error);

/* `result` starts as zeros, and shows at any moment how far the job has come. */
int gp_command_verify_in_team(const gp_options *options, const gp_team *team, gp_result *result);

typedef int gp_command(const gp_options *options);
gp_command gp_command_kernels, gp_command_xy, gp_command_n, gp_command_verify, gp_command_merge,
    gp_command_stress, gp_command_soak, gp_command_bench, gp_command_tune, gp_command_compare,
    gp_command_draw, gp_command_function, gp_command_runs, gp_command_try;

#endif
