#include "cli/ranking.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_limit(const gp_case *benchmark) {
    return benchmark->spec.subject.kind > GP_BY_PEER;
}

static double rate(const gp_case *benchmark) {
    return benchmark->timing.seconds > 0 ? benchmark->timing.points / benchmark->timing.seconds : 0;
}

/* Orders contests. A limit does not depend on the path, and single calls differ in width. */
static int compare_contests(const gp_case *first, const gp_case *second, bool with_path) {
    const gp_case_spec *specs[2] = {&first->spec, &second->spec};
    uint64_t keys[2][7];
    for (int i = 0; i < 2; i++) {
        const gp_case_spec *s = specs[i];
        const gp_path_options path = with_path ? s->path : (gp_path_options){0};
        const uint64_t key[7] = {
            path.radix, path.gray, path.apply, s->task, s->wide && s->task != GP_TASK_POINT,
            s->count,   s->layout};
        memcpy(keys[i], key, sizeof key);
    }
    for (size_t k = 0; k < GP_LENGTH(keys[0]); k++) {
        if (keys[0][k] != keys[1][k]) {
            return keys[0][k] < keys[1][k] ? -1 : 1;
        }
    }
    return 0;
}

static int compare_cases(const void *first, const void *second) {
    const gp_case *a = *(gp_case *const *)first;
    const gp_case *b = *(gp_case *const *)second;
    const int contests = compare_contests(a, b, true);
    return contests ? contests : (rate(a) < rate(b)) - (rate(a) > rate(b));
}

/* The rate of the fastest rival of this kind in the same contest; 0 if there is none. */
static double rival_rate(const gp_case_list *list, const gp_case *of, gp_subject_kind kind) {
    double best = 0;
    for (size_t i = 0; i < list->count; i++) {
        const gp_case *rival = list->cases[i];
        if (rival->spec.subject.kind == kind && rate(rival) > best &&
            compare_contests(of, rival, !is_limit(rival)) == 0) {
            best = rate(rival);
        }
    }
    return best;
}

static void print_ratio(FILE *out, double mine, double theirs) {
    if (theirs > 0) {
        fprintf(out, " %8.2fx", mine / theirs);
    } else {
        fprintf(out, " %9s", "-");
    }
}

static void print_row(FILE *out, const gp_case_list *list, const gp_case *row) {
    char subject[64] = "";
    gp_append(subject, sizeof subject, "%s", row->spec.subject.name);
    if (row->spec.threads) {
        gp_append(subject, sizeof subject, ", %d thread%s", row->spec.threads,
                  row->spec.threads > 1 ? "s" : "");
    }
    fprintf(out, "  %-22s %10.3g %8.2f %6.1f%%", subject, rate(row),
            row->timing.bytes / row->timing.seconds * 1e-9, 100 * row->timing.spread);
    print_ratio(out, rate(row), rival_rate(list, row, GP_BY_PEER));
    print_ratio(out, rate(row), rival_rate(list, row, GP_BY_LIBC));
    fputc('\n', out);
}

static void print_heading(FILE *out, const gp_case_spec *spec) {
    fprintf(out, "\n%s, %zu points, %d-bit, radix %" PRIu32 " %s %s, %s\n",
            gp_task_names[spec->task], spec->count, spec->wide ? 64 : 32, spec->path.radix,
            gp_apply_names[spec->path.apply], gp_gray_names[spec->path.gray],
            gp_layout_names[spec->layout]);
    fprintf(out, "  %-22s %10s %8s %7s %9s %9s\n", "", "points/s", "GB/s", "spread", "vs peer",
            "vs limit");
}

/* The named kernel with the highest rate at a task, on one thread or on several. */
static const gp_case *find_winner(const gp_case_list *list, gp_task task, bool threaded) {
    const gp_case *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const gp_case *row = list->cases[i];
        if (row->spec.task == task && row->spec.subject.kind == GP_BY_KERNEL &&
            strcmp(row->spec.subject.name, "auto") != 0 && (row->spec.threads > 0) == threaded &&
            rate(row) > (best ? rate(best) : 0)) {
            best = row;
        }
    }
    return best;
}

static void print_winner(FILE *out, const gp_case_list *list, const gp_case *winner) {
    if (!winner) {
        return;
    }
    fprintf(out, "winner, %s%s: %s, %.3g points/s at %zu points", gp_task_names[winner->spec.task],
            winner->spec.threads ? " on threads" : "", winner->spec.subject.name, rate(winner),
            winner->spec.count);
    const double peer = rival_rate(list, winner, GP_BY_PEER);
    if (peer > 0) {
        fprintf(out, ", %.1fx the peer", rate(winner) / peer);
    }
    fputc('\n', out);
}

void gp_print_ranking(FILE *out, gp_case_list *list) {
    qsort(list->cases, list->count, sizeof(gp_case *), compare_cases);
    const gp_case *previous = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const gp_case *row = list->cases[i];
        if (rate(row) > 0) {
            if (!previous || compare_contests(previous, row, true) != 0) {
                print_heading(out, &row->spec);
            }
            print_row(out, list, row);
            previous = row;
        }
    }
    if (previous) {
        fputs("\nMedians of wall-clock time; spread is the interquartile range. The peer is GLM's "
              "fastest\n"
              "build; the limit is memset or memcpy of the same bytes on one thread.\n\n",
              out);
    }
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_STREAM; task++) {
        print_winner(out, list, find_winner(list, task, false));
    }
    print_winner(out, list, find_winner(list, GP_TASK_STREAM, true));
}
