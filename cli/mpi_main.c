/* graypath-mpi: `verify`, with the ranks as its team. MPI's default error handler ends the whole
 * job with a failure if a rank is lost. */
#include "cli/cli.h"
#include "cli/supervised.h"
#include "support/thread_count.h"
#include "support/thread_start.h"

#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* MPI starts a few threads of its own, and if it cannot, exits with 1 in a way that no guard sees.
 */
enum { MPI_OWN_TASKS = 4 };

static void all_gather(const void *mine, void *all, size_t bytes) {
    MPI_Allgather(mine, (int)bytes, MPI_BYTE, all, (int)bytes, MPI_BYTE, MPI_COMM_WORLD);
}

static void broadcast(void *data, size_t bytes) {
    MPI_Bcast(data, (int)bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
}

static int minimum(int value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return value;
}

/* This rank's part of the CPUs that the ranks on its host have in common. All ranks must call. */
static int share_of_host(void) {
    MPI_Comm host;
    int rank;
    int ranks;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
    MPI_Comm_rank(host, &rank);
    MPI_Comm_size(host, &ranks);
    const gp_cpu_allowance own = gp_own_allowance();
    gp_cpu_allowance *all = calloc((size_t)ranks, sizeof *all);
    if (!all) {
        MPI_Abort(MPI_COMM_WORLD, gp_complain("out of memory"));
    }
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, host);
    const int share = gp_cpu_share(all, ranks, rank);
    free(all);
    MPI_Comm_free(&host);
    return share;
}

static int run(int argc, char **argv, const gp_team *team) {
    const char *command = argc > 1 ? argv[1] : "";
    gp_options options = {0};
    gp_error error = {""};
    if (strcmp(command, "verify") == 0) {
        gp_parse_options(argc - 1, argv + 1, GP_VERIFY_OPTIONS, &options, &error);
    } else if (strcmp(command, "--help") != 0 && strcmp(command, "--version") != 0) {
        gp_fail(&error, "the only command of graypath-mpi is verify; see graypath-mpi --help");
    }
    if (!gp_team_agrees(team, &error)) {
        return GP_EXIT_ERROR;
    }
    if (options.command && !options.text[GP_OPT_HELP]) {
        options.threads = gp_threads_or_share(options.threads, share_of_host());
        return gp_command_verify_in_team(&options, team, &(gp_result){0});
    }
    if (team->rank == 0 && strcmp(command, "--version") == 0) {
        printf("graypath-mpi %s\n", graypath_version());
    } else if (team->rank == 0) {
        puts("mpirun -np K graypath-mpi verify ... shares this command among K ranks.\n");
        gp_print_help("verify");
    }
    return GP_EXIT_OK;
}

typedef struct {
    int argc;
    char **argv;
} command_line;

static int be_rank(void *user) {
    command_line *line = user;
    if (gp_room_for_tasks(MPI_OWN_TASKS) < MPI_OWN_TASKS) {
        return gp_complain("MPI cannot start: memory or processes are limited (ulimit -v, -u)");
    }
    int provided;
    MPI_Init_thread(&line->argc, &line->argv, MPI_THREAD_FUNNELED, &provided);
    signal(SIGXFSZ, SIG_IGN);
    gp_team team = {.all_gather = all_gather, .broadcast = broadcast, .minimum = minimum};
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    const int status = gp_finish(run(line->argc, line->argv, &team));
    MPI_Finalize();
    return status;
}

int main(int argc, char **argv) {
    gp_guard_exit();
    const int status = gp_finish_supervised(be_rank, &(command_line){argc, argv});
    gp_unguard_exit();
    return status;
}
