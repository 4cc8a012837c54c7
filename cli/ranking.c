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

typedef enum { TIED, UNDECIDED, BEHIND } placing;

static placing placing_of(const gp_entry *entry) {
    return entry->tied ? TIED : entry->winner ? UNDECIDED : BEHIND;
}

static size_t count_placed(const gp_contest *contest, placing place) {
    size_t count = 0;
    for (size_t i = 0; i < contest->count; i++) {
        count += placing_of(&contest->entries[i]) == place;
    }
    return count;
}

static const char *mark_of(const gp_contest *contest, const gp_entry *entry) {
    if (placing_of(entry) != TIED) {
        return entry->winner ? "?" : "";
    }
    return count_placed(contest, TIED) > 1 ? "=" : count_placed(contest, UNDECIDED) ? "?" : "*";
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
            gp_ratio_text(row->to[GP_TO_LIMIT]).text, gp_ratio_text(row->to[GP_TO_PEER]).text);
    if (row->to[GP_TO_RADIX_2].median > 0) {
        fprintf(out, "; %s radix 2", gp_ratio_text(row->to[GP_TO_RADIX_2]).text);
    }
    if (row->to[GP_TO_APART].median > 0) {
        fprintf(out, "; %s its calls and hash alone", gp_ratio_text(row->to[GP_TO_APART]).text);
    }
    if (row->two_groups > 0) {
        fprintf(out, "; two groups, %.2f to 1", row->two_groups);
    }
    fputc('\n', out);
}

static void print_heading(FILE *out, const gp_case_spec *spec) {
    fprintf(out, "\n%s, %zu point%s, %d-bit, radix %" PRIu32 " %s %s, %s\n",
            gp_task_names[spec->task], spec->count, spec->count == 1 ? "" : "s",
            spec->wide ? 64 : 32, spec->path.radix, gp_apply_names[spec->path.apply],
            gp_gray_names[spec->path.gray], gp_layout_names[spec->layout]);
    fprintf(out, "  %-18s %13s %6s %7s %6s  %-19s  %s\n", "", "points/s", "GB/s", "cycles",
            "spread", "vs limit", "vs peer");
}

static bool print_contest(FILE *out, gp_contest *contest) {
    qsort(contest->entries, contest->count, sizeof *contest->entries, faster_first);
    bool begun = false;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *row = &contest->entries[i];
        if (row->seconds > 0 && !row->visiting) {
            if (!begun) {
                print_heading(out, &contest->spec);
            }
            begun = true;
            print_row(out, row, mark_of(contest, row));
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
    const gp_case_spec *spec = &entry->benchmark->spec;
    fprintf(out, "  %-9s ", spec->subject.name);
    if (entry->to[GP_TO_LIMIT].median > 0) {
        fprintf(out, "%.2fx the limit%s, ", entry->to[GP_TO_LIMIT].median,
                spec->threads > 1 ? " of one thread" : "");
    }
    fprintf(out, "%s points/s at %s points", gp_rate_text(rate(entry)).text,
            gp_size_text(spec->count).text);
    if (entry->to[GP_TO_PEER].median > 0) {
        fprintf(out, ", %.1fx the peer", entry->to[GP_TO_PEER].median);
    }
    fputc('\n', out);
}

static void print_names(FILE *out, const gp_contest *contest, placing place) {
    size_t left = count_placed(contest, place);
    for (size_t i = 0; i < contest->count; i++) {
        if (placing_of(&contest->entries[i]) == place) {
            left--;
            fprintf(out, "%s%s", contest->entries[i].benchmark->spec.subject.name,
                    left > 1 ? ", "
                    : left   ? " and "
                             : "");
        }
    }
}

/* The entries are in order of speed. */
static void print_winners(FILE *out, const gp_contest *contest) {
    fprintf(out, "winner, %s: %s", gp_task_names[contest->spec.task],
            count_placed(contest, TIED) > 1 ? "a tie of " : "");
    print_names(out, contest, TIED);
    fputs(count_placed(contest, UNDECIDED) ? "; undecided against " : "", out);
    print_names(out, contest, UNDECIDED);
    fputc('\n', out);
    const gp_entry *best = NULL;
    const gp_entry *automatic = NULL;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        const gp_case_spec *spec = &entry->benchmark->spec;
        best = !best && entry->tied ? entry : best;
        if (strcmp(spec->subject.name, "auto") == 0 && !spec->threads && !entry->visiting &&
            entry->seconds > 0) {
            automatic = entry;
        }
    }
    if (best) {
        print_speed(out, best);
    }
    if (automatic) {
        print_speed(out, automatic);
    }
}

static void print_two_groups(FILE *out, const gp_case_list *list) {
    size_t cases = 0;
    double widest = 0;
    for (size_t i = 0; i < list->contest_count; i++) {
        for (size_t k = 0; k < list->contests[i]->count; k++) {
            const gp_entry *entry = &list->contests[i]->entries[k];
            const double step = entry->visiting ? 0 : entry->two_groups;
            cases += step > 0;
            widest = step > widest ? step : widest;
        }
    }
    gp_print_two_groups(out, cases, widest);
}

static bool lacks_rounds(const gp_contest *contest) {
    bool lacks = false;
    for (size_t i = 0; i < contest->count; i++) {
        const gp_entry *entry = &contest->entries[i];
        lacks |= placing_of(entry) == UNDECIDED && !(entry->to[GP_TO_BEST].low > 0);
    }
    return lacks;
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
        fprintf(out, "winner, stream on threads: %s\n", best->benchmark->spec.subject.name);
        print_speed(out, best);
    }
}

void gp_print_ranking(FILE *out, gp_case_list *list) {
    bool any = false;
    bool too_few = false;
    for (size_t i = 0; i < list->contest_count; i++) {
        any |= print_contest(out, list->contests[i]);
        too_few |= lacks_rounds(list->contests[i]);
    }
    if (any) {
        fprintf(
            out,
            "\nOn %s.\n"
            "* marks the fastest kernel, = a tie within 3%%, and ? those that are undecided.\n"
            "Cycles are for one point. The spread of a rate is its interquartile range. A "
            "ratio is\n"
            "the median of paired rounds, with its bounds in this run; another run can differ "
            "more.\n"
            "The bandwidth limit is the fastest of memset, memcpy and simple vector loops over\n"
            "the same bytes. The peer is the fastest build of GLM or plain C. In a power of two\n"
            "it computes each point of a range from scratch, which a kernel need not. Both run\n"
            "on one thread.\n",
            gp_cpu_full_name());
        if (too_few) {
            fputs("There were too few rounds to rank the kernels, however much they differ.\n"
                  "A whole run without --benchmark_repetitions has enough.\n",
                  out);
        }
        print_two_groups(out, list);
        fputc('\n', out);
    }
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_STREAM; task++) {
        const gp_contest *contest = headline_contest(list, task);
        if (contest) {
            print_winners(out, contest);
        }
    }
    print_on_threads(out, list);
}
