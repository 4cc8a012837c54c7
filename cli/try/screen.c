#include "cli/timing_text.h"
#include "cli/try/call_text.h"
#include "cli/try/failure.h"
#include "cli/try/report.h"

#include <inttypes.h>
#include <string.h>

enum { CELL = 24 };
static const double LEAST_CPU_SHARE = 0.9;

static void print_functions(const char *lead, unsigned batches) {
    for (size_t i = 0; i < GP_TUNED_CALLS; i++) {
        if (batches >> i & 1) {
            printf("%s%s", lead, gp_batch_names[i]);
            lead = batches >> i > 1 ? ", " : "";
        }
    }
    printf("%s", batches ? "\n" : "");
}

static void print_failure(const gp_try_options *options, const gp_candidate *candidate) {
    static gp_failure_text text;
    gp_describe_failure(options, candidate, &text);
    printf("%s is WRONG", gp_row_name(candidate->row));
    if (!candidate->failure.ending.call.other) {
        printf(" (%s)", gp_try_stage_names[candidate->stage]);
    }
    if (options->replays || options->in_process || candidate->failure.ending.call.other) {
        printf(":\n");
    } else if (candidate->fails_alone) {
        printf(". The shortest failing call that was found:\n");
    } else {
        printf(". This call passed when it was made alone, so earlier calls or\n"
               "chance have a part in it:\n");
    }
    printf("  %s\n%s  replay: %s\n  debug:  %s\n", text.what, text.digits, text.replay, text.debug);
}

void gp_print_verdict(const gp_try_options *options, const gp_candidate *candidate) {
    const unsigned wanted = gp_batches_in(options->workloads);
    if (candidate->verdict == GP_WRONG) {
        print_failure(options, candidate);
    } else if (options->replays) {
        printf("%s passed that call\n", gp_row_name(candidate->row));
    } else {
        printf("%s passed %" PRIu64 " fixed and %" PRIu64
               " random cases; %s points were cross-checked\n",
               gp_row_name(candidate->row), candidate->fixed_cases, candidate->random_cases,
               gp_rate_text((double)candidate->points_by_hash).text);
        if (candidate->coverage.longest < GP_LONGEST_PLUGIN_CALL) {
            printf("  as it is slow, its longest call had only %zu points\n",
                   candidate->coverage.longest);
        }
        if (candidate->coverage.overlaps == 0) {
            printf("  no two of its calls overlapped here, so a race would not have shown\n");
        }
        print_functions("  it lacks ", ~candidate->batches & gp_batches_in(GP_ALL_WORKLOADS));
        print_functions("  --workload left out ", candidate->batches & ~wanted);
    }
}

/* Three significant digits, in at most five characters. */
static void print_figure(int width, double value) {
    value < 0.0005 ? printf("%*s", width, "<.001")
                   : printf("%*.*f", width,
                            value < 0.9995  ? 3
                            : value < 9.995 ? 2
                            : value < 99.95 ? 1
                                            : 0,
                            value);
}

static bool is_rough(const gp_standing *standing) {
    return standing->two_groups > 0 ||
           (standing->to_auto.median > 0 && !(standing->to_auto.low > 0));
}

static void print_cell(const gp_standing *standing, bool is_last) {
    if (!(standing->rate > 0)) {
        printf("%*s%*s", CELL - 6, "not timed", is_last ? 0 : 6, "");
        return;
    }
    standing->rank ? printf("%4zu", standing->rank) : printf("%4s", "");
    putchar(is_rough(standing) ? '?' : ' ');
    print_figure(6, standing->rate * 1e-6);
    print_figure(7, standing->cycles);
    if (standing->to_auto.median > 0) {
        print_figure(6, standing->to_auto.median);
    } else if (!is_last) {
        printf("%6s", "");
    }
}

static void print_function(const gp_try_state *state, size_t call, int width) {
    const gp_standing(*by_size)[GP_TRY_PLACES] = state->standings[call];
    printf("%-*s", width, gp_batch_names[call]);
    for (size_t size = 0; size < GP_TRY_SIZES; size++) {
        printf("%5s%6s%7s%6s", "# ", "M/s", "cycles", "/auto");
    }
    putchar('\n');
    for (size_t place = 0; place < GP_TRY_PLACES; place++) {
        if (by_size[0][place].rate > 0) {
            printf("  %-*s", width - 2, gp_place_name(state, place));
            for (size_t size = 0; size < GP_TRY_SIZES; size++) {
                print_cell(&by_size[size][place], size == GP_TRY_SIZES - 1);
            }
            putchar('\n');
        }
    }
}

void gp_print_standings(const gp_try_state *state) {
    size_t width = strlen("inverse32 ");
    for (size_t i = 0; i < state->count; i++) {
        if (state->candidates[i].verdict == GP_RIGHT) {
            width = (size_t)gp_max(width, 2 + strlen(gp_place_name(state, i)));
        }
    }
    const gp_path_options path = state->options.path;
    printf("\nRadix %" PRIu32 " %s %s, on one thread of %s:\n%*s", path.radix,
           gp_apply_names[path.apply], gp_gray_names[path.gray], state->cpu, (int)width, "");
    for (size_t size = 0; size < GP_TRY_SIZES; size++) {
        printf("%*s points", CELL - (int)strlen(" points"), gp_size_text(gp_try_sizes[size]).text);
    }
    putchar('\n');
    bool any_rough = false;
    bool left_out = false;
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        if (state->standings[call][0][GP_AUTO_PLACE].rate > 0) {
            print_function(state, call, (int)width);
        }
        for (size_t i = 0; i < (size_t)GP_TRY_SIZES * GP_TRY_PLACES; i++) {
            const gp_standing *at = &state->standings[call][i / GP_TRY_PLACES][i % GP_TRY_PLACES];
            left_out |= !(at->rate > 0) && state->standings[call][0][i % GP_TRY_PLACES].rate > 0;
            any_rough |= is_rough(at);
        }
    }
    printf("# is the rank, shared within 3%%; M/s, million points a second; cycles, for one\n"
           "point; /auto, speed over that of auto, the library's choice. The peer is GLM or\n"
           "plain C. The limit only moves the same bytes.%s\n",
           left_out ? " A slow kernel gets no long batch." : "");
    if (any_rough) {
        puts("? marks a rough figure: it had few rounds, or its rates fell into two groups.");
    }
    if (state->cpu_share < LEAST_CPU_SHARE) {
        printf("The timing had a CPU only %.0f%% of the time, so long calls look too slow.\n",
               100 * state->cpu_share);
    }
}
