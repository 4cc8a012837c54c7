#include "cli/cli.h"
#include "verify/range/result_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A text longer than the buffer fails here, where the cause is still known. */
bool gp_print_json(char *text) {
    if (!text) {
        gp_complain("out of memory");
        return false;
    }
    const bool written = (fputs(text, stdout) >= 0 && fflush(stdout) == 0) || errno == EPIPE;
    if (!written) {
        gp_complain("cannot write standard output: %s", strerror(errno));
    }
    clearerr(stdout);
    free(text);
    return written;
}

static void print_row(const char *name, int workload, const gp_coverage *row, gp_u128 all_points) {
    if (!gp_is_zero(row->points)) {
        printf("%-10s %-8s %20s  %s", name, gp_verify_workload_names[workload],
               gp_format_count(row->points).text,
               gp_equal(row->points, all_points) ? gp_format_digest(row->digest).text
                                                 : "agrees on these points");
        if (row->has_shared) {
            printf("  shared_points %s", gp_format_count(row->shared).text);
        }
        putchar('\n');
    }
}

static void print_table(const gp_result *result) {
    const gp_tally *tally = &result->tally;
    const gp_job *job = &result->job;
    printf("%-10s %-8s %20s  %s\n", "kernel", "workload", "points", "digest");
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        for (int workload = 0; workload < GP_WORKLOADS; workload++) {
            print_row(gp_job_row_name(job, kernel), workload, &tally->rows[kernel][workload],
                      tally->total.points);
        }
    }
    for (int kernel = 0; kernel < GP_ROWS; kernel++) {
        print_row(gp_job_row_name(job, kernel), GP_SCATTER, &tally->scatter_rows[kernel],
                  tally->total.points);
    }
    if (job->scatter && !gp_equal(tally->scatter_total.points, tally->total.points)) {
        printf("scatter covered only %s of the points; the rest were checked without it\n",
               gp_format_count(tally->scatter_total.points).text);
    }
    printf("ok: %s points from N = %" PRIu64 ", radix %" PRIu32 " %s %s, in %.1f s\ndigest %s\n",
           gp_format_count(tally->total.points).text, gp_shard_span(job).first, job->path.radix,
           gp_apply_names[job->path.apply], gp_gray_names[job->path.gray],
           (double)result->milliseconds / 1000, gp_format_digest(tally->total.digest).text);
}

int gp_print_result(const gp_options *options, gp_result *result) {
    const gp_u128 digest = result->tally.total.digest;
    if (!result->failure[0] && options->text[GP_OPT_EXPECT] &&
        !gp_equal(digest, options->expected)) {
        gp_append(result->failure, sizeof result->failure, "the digest is %s, but %s was expected",
                  gp_format_digest(digest).text, gp_format_digest(options->expected).text);
    }
    bool printed = true;
    if (options->text[GP_OPT_JSON]) {
        printed = gp_print_json(gp_result_to_json(result));
    } else if (!result->failure[0]) {
        print_table(result);
    }
    if (result->failure[0]) {
        gp_complain("mismatch: %s", result->failure);
        return GP_EXIT_MISMATCH;
    }
    return printed ? GP_EXIT_OK : GP_EXIT_ERROR;
}
