/* Prints, as JSON, the time of a cover of 16 runs and the area that it adds, beside the least that
 * any cover could add. */
#include "bench/timing/stopwatch.h"
#include "kernels/internal.h"
#include "verify/path_options.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    RUNS = 16,
    RECTANGLES = 4096, /* too many for a branch predictor to learn */
    WEIGHED = 256,     /* those whose area is measured */
    LISTABLE_BITS = 14,
    ROUNDS = 31,
};

static const struct {
    gp_path_options path;
    unsigned side_bits; /* sides are uniform in 1..2^side_bits */
} cases[] = {
    {.path = {.radix = 2}, .side_bits = 6},
    {.path = {.radix = 2}, .side_bits = 14},
    {.path = {.radix = 2}, .side_bits = 31},
    {.path = {.radix = 2, .apply = GRAYPATH_APPLY_TS}, .side_bits = 14},
    {.path = {.radix = 2, .apply = GRAYPATH_APPLY_ST}, .side_bits = 14},
    {.path = {.radix = 2, .apply = GRAYPATH_APPLY_SF}, .side_bits = 14},
    {.path = {.radix = 3}, .side_bits = 14},
    {.path = {.radix = 100, .apply = GRAYPATH_APPLY_FST, .gray = GRAYPATH_GRAY_MODULAR},
     .side_bits = 14},
};

typedef struct {
    uint64_t x1, y1, x2, y2;
} rectangle;

typedef struct {
    graypath *path;
    rectangle rectangles[RECTANGLES];
    size_t next;
} subject;

static void require(bool holds, const char *otherwise) {
    if (!holds) {
        fprintf(stderr, "measure-covers: %s\n", otherwise);
        exit(2);
    }
}

static void prepare(subject *s, gp_path_options options, unsigned side_bits) {
    const graypath_status status =
        graypath_new(&s->path, options.radix, options.apply, options.gray);
    require(status == GRAYPATH_OK, graypath_strerror(status));
    const gp_plan *plan = gp_path_plan(s->path);
    const uint64_t top = plan->powers[plan->side_digits] - 1;
    gp_random random = {side_bits};
    for (size_t i = 0; i < RECTANGLES; i++) {
        const uint64_t width = gp_next(&random) >> (64 - side_bits);
        const uint64_t height = gp_next(&random) >> (64 - side_bits);
        const uint64_t x = gp_up_to(&random, top - width);
        const uint64_t y = gp_up_to(&random, top - height);
        s->rectangles[i] = (rectangle){.x1 = x, .y1 = y, .x2 = x + width, .y2 = y + height};
    }
}

static size_t cover(const graypath *path, rectangle r, graypath_run runs[RUNS]) {
    size_t count = 0;
    require(graypath_rect_to_n_cover(path, r.x1, r.y1, r.x2, r.y2, RUNS, runs, &count) ==
                GRAYPATH_OK,
            "a rectangle was refused");
    return count;
}

static void run_covers(void *user, size_t index, uint64_t calls) {
    subject *s = (subject *)user + index;
    graypath_run runs[RUNS];
    for (uint64_t i = 0; i < calls; i++) {
        cover(s->path, s->rectangles[s->next++ % RECTANGLES], runs);
    }
}

/* The sum of all gaps between the exact runs but the RUNS - 1 widest. */
static uint64_t least_excess(const graypath *path, rectangle r) {
    graypath_run_cursor cursor;
    require(graypath_rect_to_n_runs(path, r.x1, r.y1, r.x2, r.y2, &cursor) == GRAYPATH_OK,
            "a rectangle was refused");
    uint64_t widest[RUNS - 1] = {0};
    uint64_t excess = 0;
    graypath_run runs[512];
    size_t count;
    uint64_t reached = 0;
    for (bool begun = false;
         graypath_next_runs(&cursor, GP_LENGTH(runs), runs, &count) == GRAYPATH_OK;) {
        for (size_t i = 0; i < count; i++, begun = true) {
            uint64_t gap = begun ? runs[i].first - reached - 1 : 0;
            for (size_t rank = 0; rank < RUNS - 1; rank++) {
                const uint64_t wider = gp_max(widest[rank], gap);
                gap = gp_min(widest[rank], gap);
                widest[rank] = wider;
            }
            excess += gap;
            reached = runs[i].last;
        }
    }
    return excess;
}

/* Both as a share of the rectangles' total area. */
static void print_excess(const subject *s, bool with_least) {
    double area = 0;
    double excess = 0;
    double least = 0;
    for (size_t i = 0; i < WEIGHED; i++) {
        const rectangle r = s->rectangles[i];
        const uint64_t inside = (r.x2 - r.x1 + 1) * (r.y2 - r.y1 + 1);
        graypath_run runs[RUNS];
        uint64_t covered = 0;
        for (size_t run = cover(s->path, r, runs); run-- > 0;) {
            covered += runs[run].last - runs[run].first + 1;
        }
        area += (double)inside;
        excess += (double)(covered - inside);
        least += with_least ? (double)least_excess(s->path, r) : 0;
    }
    printf(", \"excess\": %.9g", excess / area);
    if (with_least) {
        printf(", \"least_excess\": %.9g", least / area);
    }
}

int main(void) {
    static subject subjects[GP_LENGTH(cases)];
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        prepare(&subjects[i], cases[i].path, cases[i].side_bits);
    }
    gp_stopwatch watch = {.run = run_covers, .user = subjects, .turn_seconds = 0.003};
    gp_rounds rounds = gp_rounds_start(GP_LENGTH(cases), 1);
    for (size_t i = 0; i < ROUNDS; i++) {
        require(gp_rounds_play(&rounds, gp_stopwatch_turn, &watch), "out of memory");
    }
    printf("{\"format\": \"graypath-covers\", \"version\": 1, \"max_runs\": %d, \"timed\": %d, "
           "\"weighed\": %d, \"cases\": [",
           RUNS, RECTANGLES, WEIGHED);
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        const gp_path_options path = cases[i].path;
        printf("%s\n {\"radix\": %" PRIu32 ", \"apply_type\": \"%s\", \"gray_type\": \"%s\", "
               "\"side_bits\": %u, \"seconds\": %.4g",
               i ? "," : "", path.radix, gp_apply_names[path.apply], gp_gray_names[path.gray],
               cases[i].side_bits, gp_rounds_seconds(&rounds, i).median);
        print_excess(&subjects[i], cases[i].side_bits <= LISTABLE_BITS);
        printf("}");
        graypath_free(subjects[i].path);
    }
    printf("]}\n");
    gp_rounds_release(&rounds);
    require(fflush(stdout) == 0 && !ferror(stdout), "cannot write standard output");
    return 0;
}
