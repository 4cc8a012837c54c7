#include "cli/cli.h"
#include "cli/data/file_kind.h"
#include "cli/data/number.h"
#include "cli/random_run.h"
#include "cli/supervised.h"
#include "verify/soak/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool read_cpus(const char *text, gp_cpu_set *cpus, gp_error *error) {
    const gp_cpu_set *allowed = gp_allowed_cpus();
    if (!text) {
        *cpus = *allowed;
        return true;
    }
    if (!gp_parse_cpu_list(text, cpus)) {
        return gp_fail(error, "--cpus: %s is not a list such as 0,4-7, of CPUs below %d",
                       gp_quote(text).text, GP_MAX_CPUS);
    }
    for (int cpu = gp_next_cpu(cpus, 0); cpu >= 0; cpu = gp_next_cpu(cpus, cpu + 1)) {
        if (!gp_has_cpu(allowed, cpu)) {
            gp_fail(error,
                    "--cpus: CPU %d is absent, offline or not allowed; this process may use ", cpu);
            gp_append_cpu_list(error->text, sizeof error->text, allowed);
            return false;
        }
    }
    return true;
}

static bool read_kernels(const gp_options *options, unsigned *kernels, gp_error *error) {
    if (!gp_option_plugins(options, error) || !gp_option_kernels(options, kernels, NULL, error)) {
        return false;
    }
    for (size_t i = 0; gp_kernel_at(i); i++) {
        if (*kernels >> i & 1 && gp_kernel_at(i)->threaded) {
            return gp_fail(error,
                           "--kernel: soak keeps each call on one CPU, so it cannot run '%s'",
                           gp_kernel_at(i)->name);
        }
    }
    return true;
}

static void print_finding(const gp_soak_options *options, const gp_soak_finding *finding) {
    char text[2048] = "";
    gp_append_finding(text, sizeof text, options, finding);
    gp_complain("%s", text);
}

static void print_id(int width, int id) {
    if (id < 0) {
        printf(" %*s", width, "?");
    } else {
        printf(" %*d", width, id);
    }
}

static void print_cpus(const gp_cpu_set *cpus, const char *remark) {
    static char list[6 * GP_MAX_CPUS];
    list[0] = '\0';
    gp_append_cpu_list(list, sizeof list, cpus);
    if (list[0]) {
        printf("; CPU %s %s", list, remark);
    }
}

static void print_table(const gp_soak_result *result) {
    size_t in_state[GP_CPU_STATES] = {0};
    printf("%4s %7s %4s %16s %10s %11s %6s  %s\n", "cpu", "package", "core", "points", "points/s",
           "cpu_seconds", "faults", "result");
    for (const gp_soak_row *row = result->rows; row < result->rows + result->row_count; row++) {
        printf("%4d", row->cpu);
        print_id(7, row->place.package);
        print_id(4, row->place.core);
        printf(" %16" PRIu64 " %10.3g %11.1f %6d  %s\n", row->points, gp_soak_rate(row),
               row->cpu_seconds, row->faults, gp_cpu_state_names[row->state]);
        in_state[row->state]++;
    }
    const char *verdict = in_state[GP_CPU_FAILED]  ? "failed"
                          : gp_soak_passed(result) ? "ok"
                          : result->signal         ? "interrupted"
                                                   : "incomplete";
    printf("%s: %zu of %zu CPUs passed; paths: %zu", verdict, in_state[GP_CPU_PASSED],
           result->row_count, result->paths.count);
    const gp_cpu_set starved = gp_starved_cpus(result);
    print_cpus(&starved, "got under half of the time");
    print_cpus(&result->forbidden, "not tested: online, but outside the affinity mask");
    putchar('\n');
}

static void explain_gaps(const gp_soak_result *result) {
    if (result->fault_in_answers.kind) {
        char text[512] = "";
        gp_append_fault(text, sizeof text, "scalar", &result->fault_in_answers);
        gp_complain("the answers failed their own check on CPU %d, so no CPU was tested: %s",
                    result->fault_in_answers.cpu, text);
    }
    if (result->had_to_queue) {
        gp_complain("not all CPUs were tested at once: memory or processes are limited (ulimit -v, "
                    "-u, or a container)");
    }
    if (result->log_error.text[0]) {
        gp_complain("%s", result->log_error.text);
    }
    for (size_t i = 0; i < result->row_count && !result->signal; i++) {
        if (result->rows[i].reason[0]) {
            gp_complain("CPU %d: %s", result->rows[i].cpu, result->rows[i].reason);
        }
    }
}

static int report(const gp_soak_options *soak, const gp_soak_result *result, bool as_json) {
    explain_gaps(result);
    bool printed = true;
    if (as_json) {
        printed = gp_print_json(gp_soak_to_json(soak, result));
    } else {
        print_table(result);
    }
    if (result->finding_count > 0 || result->fault_in_answers.kind) {
        return GP_EXIT_MISMATCH;
    }
    if (result->signal) {
        return gp_end_by_signal(result->signal);
    }
    return printed && !result->log_error.text[0] && gp_soak_passed(result) ? GP_EXIT_OK
                                                                           : GP_EXIT_ERROR;
}

int gp_command_soak(const gp_options *options) {
    const bool as_json = options->text[GP_OPT_JSON] != NULL;
    gp_soak_options soak = {.one_at_a_time = options->text[GP_OPT_ONE_AT_A_TIME] != NULL,
                            .stop_on_fault = options->text[GP_OPT_STOP_ON_FAULT] != NULL,
                            .log = options->text[GP_OPT_LOG],
                            .paths = gp_option_path_filter(options)};
    if (soak.log && strcmp(soak.log, "-") == 0) {
        return gp_complain("--log: name a file, which can outlast a reset");
    }
    gp_error error;
    if (!gp_option_seed(options, &soak.seed, &error) ||
        !gp_option_seconds(options, &soak.seconds, &error) ||
        !gp_read_hang_seconds(&soak.hang_seconds, &error) ||
        !read_cpus(options->text[GP_OPT_CPUS], &soak.cpus, &error) ||
        (soak.log && !gp_check_plain_name(soak.log, "a log", &error)) ||
        !read_kernels(options, &soak.kernels, &error)) {
        return gp_complain("%s", error.text);
    }
    const int surveyed = gp_survey_plugins(options, soak.seed, soak.plugins);
    if (surveyed != GP_EXIT_OK) {
        return surveyed;
    }
    if (!as_json) {
        printf("seed %" PRIu64 "\n", soak.seed);
        fflush(stdout);
    }
    gp_soak_result result;
    const int status = gp_soak(&soak, print_finding, &result, &error)
                           ? report(&soak, &result, as_json)
                           : gp_complain("%s", error.text);
    gp_soak_release(&result);
    return status;
}
