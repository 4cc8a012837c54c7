#include "cli/ranking.h"
#include "bench/timing/cpu_name.h"
#include "cli/timing_text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { HEADLINE_POINTS = 2048 };

static double rate(const gp_entry *entry) {
    return entry->seconds > 0 ? entry->benchmark->timing.points / entry->seconds : 0;
}

/* By the paired ratio, where there is one: separate medians can cross. */
static double standing(const gp_entry *entry) {
    return entry->to[GP_TO_BEST].median > 0 ? entry->to[GP_TO_BEST].median : rate(entry);
}

static int faster_first(const void *a, const void *b) {
    return (standing(a) < standing(b)) - (standing(a) > standing(b));
}

static size_t count_winners(const gp_contest *contest) {
    size_t winners = 0;
    for (size_t i = 0; i < contest->count; i++) {
        winners += contest->entries[i].winner;
    }
    return winners;
}

static size_t count_candidates(const gp_contest *contest) {
    size_t candidates = 0;
    for (size_t i = 0; i < contest->count; i++) {
        candidates += contest->entries[i].candidate && contest->entries[i].seconds > 0;
    }
    return candidates;
}

static void print_row(FILE *out, const gp_entry *row, const char *mark) {
    const gp_case_spec *spec = &row->benchmark->spec;
    char subject[64] = "";
    gp_append(subject, sizeof subject, "%s", spec->subject.name);
    if (spec->threads) {
        gp_append(subject, sizeof subject, ", %d thread%s", spec->threads,
                  spec->threads > 1 ? "s" : "");
    }
    fprintf(out, "%-1s %-18s %13s %6.1f %7.*f %5.0f%%  %-19s  %s", mark, subject,
            gp_rate_text(rate(row)).text, row->benchmark->timing.bytes / row->seconds * 1e-9,
            row->cycles < 10 ? 3 : 0, row->cycles, 100 * row->spread,
            gp_ratio_text(row->to[GP_TO_PEER]).text, gp_ratio_text(row->to[GP_TO_LIMIT]).text);
    if (row->to[GP_TO_RADIX_2].median > 0) {
        fprintf(out, "; %s radix 2", gp_ratio_text(row->to[GP_TO_RADIX_2]).text);
    }
    if (row->to[GP_TO_APART].median > 0) {
        fprintf(out, "; %s apart", gp_ratio_text(row->to[GP_TO_APART]).text);
    }
    fputc('\n', out);
}

static void print_heading(FILE *out, const gp_case_spec *spec) {
    fprintf(out, "\n%s, %zu points, %d-bit, radix %" PRIu32 " %s %s, %s\n",
            gp_task_names[spec->task], spec->count, spec->wide ? 64 : 32, spec->path.radix,
            gp_apply_names[spec->path.apply], gp_gray_names[spec->path.gray],
            gp_layout_names[spec->layout]);
    fprintf(out, "  %-18s %13s %6s %7s %6s  %-19s  %s\n", "", "points/s", "GB/s", "cycles",
            "spread", "vs peer", "vs limit");
}

static bool print_contest(FILE *out, gp_contest *contest) {
    qsort(contest->entries, contest->count, sizeof *contest->entries, faster_first);
    const char *winners_mark = count_winners(contest) > 1 ? "=" : "*";
    bool begun = false;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *row = &contest->entries[i];
        if (row->seconds > 0 && !row->visiting) {
            if (!begun) {
                print_heading(out, &contest->spec);
            }
            begun = true;
            print_row(out, row, row->winner ? winners_mark : "");
        }
    }
    return begun;
}

/* The one that the most kernels met in, at the usual size if possible. It does not depend on the
 * timings, so that two runs speak of the same contest. */
static const gp_contest *headline_contest(const gp_case_list *list, gp_task task) {
    const gp_contest *best = NULL;
    size_t best_merit = 0;
    for (size_t i = 0; i < list->contest_count; i++) {
        const gp_contest *contest = list->contests[i];
        const size_t candidates = count_candidates(contest);
        const size_t merit = 2 * candidates + (contest->spec.count == HEADLINE_POINTS);
        if (contest->spec.task == task && candidates > 0 && merit > best_merit) {
            best = contest;
            best_merit = merit;
        }
    }
    return best;
}

static void print_speed(FILE *out, const gp_entry *entry) {
    fprintf(out, ", %s points/s at %s points", gp_rate_text(rate(entry)).text,
            gp_size_text(entry->benchmark->spec.count).text);
    if (entry->to[GP_TO_PEER].median > 0) {
        fprintf(out, ", %.1fx the peer", entry->to[GP_TO_PEER].median);
    }
    fputc('\n', out);
}

static void print_winners(FILE *out, const gp_contest *contest) {
    const gp_entry *first = NULL;
    size_t left = count_winners(contest);
    fprintf(out, "winner, %s: %s", gp_task_names[contest->spec.task], left > 1 ? "a tie of " : "");
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        if (entry->winner) {
            left--;
            fprintf(out, "%s%s",
                    !first ? ""
                    : left ? ", "
                           : " and ",
                    entry->benchmark->spec.subject.name);
            first = first ? first : entry;
        }
    }
    if (first) {
        print_speed(out, first);
    }
}

static void print_on_threads(FILE *out, const gp_case_list *list) {
    const gp_entry *best = NULL;
    for (size_t i = 0; i < list->contest_count; i++) {
        for (size_t k = 0; k < list->contests[i]->count; k++) {
            const gp_entry *entry = &list->contests[i]->entries[k];
            const gp_case_spec *spec = &entry->benchmark->spec;
            if (spec->task == GP_TASK_STREAM && spec->threads &&
                strcmp(spec->subject.name, "auto") != 0 && rate(entry) > (best ? rate(best) : 0)) {
                best = entry;
            }
        }
    }
    if (best) {
        fprintf(out, "winner, stream on threads: %s", best->benchmark->spec.subject.name);
        print_speed(out, best);
    }
}

void gp_print_ranking(FILE *out, gp_case_list *list) {
    bool any = false;
    for (size_t i = 0; i < list->contest_count; i++) {
        any |= print_contest(out, list->contests[i]);
    }
    if (any) {
        fprintf(
            out,
            "\nOn %s.\n"
            "* marks the fastest kernel, and = a tie. Cycles are for one point; spread is the\n"
            "interquartile range. Ratios are medians of paired rounds, with their 95%% intervals.\n"
            "The peer is the fastest build of GLM or plain C; the limit is memset or memcpy.\n\n",
            gp_cpu_full_name());
    }
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_STREAM; task++) {
        const gp_contest *contest = headline_contest(list, task);
        if (contest) {
            print_winners(out, contest);
        }
    }
    print_on_threads(out, list);
}
