/* check_kernel KERNEL DATA_FOLDER [EFFORT [SEED]]
 *
 * Compares one kernel with the known answers, and runs the checker on it. It needs only libc and
 * xxhash.h, so that it also runs cross-compiled. Exits with 77, which CTest shows as skipped, if
 * the kernel cannot run here. EFFORT is a percentage of the random cases. Below 100, as under an
 * emulator, the fixed list stops at shorter batches. */
#include "verify/contract/fixed_cases.h"
#include "verify/contract/path_set.h"
#include "verify/contract/properties.h"
#include "verify/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SKIPPED = 77,
    LONGEST = 6000,
    THREADS = 3,
    LAST_LISTED_RADIX = 41,
    RANDOM_CASES = 4 * GP_CALLS
};

static const char *kernel;
static gp_checker checker;
static gp_random draws;
static uint64_t checks;

static void require(bool holds, gp_path_options options, const char *what) {
    checks++;
    if (!holds) {
        char flags[128] = "";
        gp_append_path_flags(flags, sizeof flags, options);
        printf("FAILED with%s: %s\n", flags, what);
        exit(1);
    }
}

/* False if the kernel does not cover the radix. */
static bool open_subject(gp_subject *subject, gp_path_options options, int threads) {
    gp_error error = {""};
    const bool covered = !gp_kernel_lack(gp_kernel_named(kernel), options.radix);
    require(!covered || gp_open_kernel(subject, options, kernel, threads, &error), options,
            error.text);
    return covered;
}

static void require_no_fault(const gp_subject *subject, gp_fault fault) {
    char text[512] = "";
    gp_append_fault(text, sizeof text, kernel, &fault);
    require(!fault.kind, subject->id.path, text);
}

static void check_point(const gp_subject *subject, char *const field[3]) {
    const graypath *path = subject->path;
    enum { COPIES = 70 }; /* more than any kernel's group, so that its vectors run */
    uint64_t want[3];
    uint64_t in[3][COPIES];
    uint64_t out[3][COPIES];
    for (int k = 0; k < 3; k++) {
        want[k] = strtoull(field[k], NULL, 10);
        for (size_t i = 0; i < COPIES; i++) {
            in[k][i] = want[k];
        }
    }
    require(!graypath_n_to_xy_array64(path, in[0], COPIES, out[1], out[2]) &&
                !graypath_xy_to_n_array64(path, in[1], in[2], COPIES, out[0]) &&
                memcmp(in, out, sizeof in) == 0,
            subject->id.path, field[0]);
    uint64_t got[3];
    require(!graypath_n_to_xy(path, want[0], &got[1], &got[2]) &&
                !graypath_xy_to_n(path, want[1], want[2], &got[0]) &&
                memcmp(want, got, sizeof got) == 0,
            subject->id.path, field[0]);
}

static void check_digest(const gp_subject *subject, char *const field[3]) {
    static union {
        uint32_t narrow[2 * GP_PIECE];
        uint64_t wide[2 * GP_PIECE];
    } points;
    uint64_t first = strtoull(field[0], NULL, 10);
    gp_u128 digest = {0, 0};
    for (uint64_t left = strtoull(field[1], NULL, 10); left > 0;) {
        const size_t count = (size_t)gp_min(left, GP_PIECE - first % GP_PIECE);
        const bool wide = first + (count - 1) > graypath_n_max32(subject->path);
        const gp_batch batch = {.first = first,
                                .count = count,
                                .out = {&points, gp_at(&points, wide, count)},
                                .wide = wide};
        require(!gp_call(subject, (gp_function){GP_RANGE, wide, GP_BATCH}, &batch, &(int){0}),
                subject->id.path, "a piece was refused");
        digest = gp_add(digest, gp_hash_piece(first, count, wide, &points));
        first += count;
        left -= count;
    }
    require(strcmp(gp_format_digest(digest).text, field[2]) == 0, subject->id.path, field[2]);
}

static void check_table(const char *folder, const char *table,
                        void (*check)(const gp_subject *, char *const[3])) {
    char name[4096];
    snprintf(name, sizeof name, "%s/%s", folder, table);
    FILE *file = fopen(name, "r");
    char text[6][40];
    size_t rows = 0;
    while (file && fscanf(file, "%39s %39s %39s %39s %39s %39s", text[0], text[1], text[2], text[3],
                          text[4], text[5]) == 6) {
        if (rows++ == 0) {
            continue; /* the header */
        }
        const gp_path_options options = {
            .radix = (uint32_t)strtoull(text[0], NULL, 10),
            .apply = (graypath_apply)gp_find_name(text[1], gp_apply_names, GP_APPLY_TYPES),
            .gray = (graypath_gray)gp_find_name(text[2], gp_gray_names, GP_GRAY_TYPES)};
        gp_subject subject;
        if (open_subject(&subject, options, THREADS)) {
            gp_force_threads(subject.path);
            check(&subject, (char *const[3]){text[3], text[4], text[5]});
            gp_close_subject(&subject);
        }
    }
    require(rows > 40, (gp_path_options){0}, name);
    fclose(file);
}

static gp_path_options variant(uint32_t radix, uint64_t number) {
    return (gp_path_options){.radix = radix,
                             .apply = (graypath_apply)(number % GP_APPLY_TYPES),
                             .gray = (graypath_gray)(number / GP_APPLY_TYPES % GP_GRAY_TYPES)};
}

/* Each path of radix 2, and one of each other set of methods. On the default path, the batches are
 * long enough to be streamed without being made to. */
static void check_fixed_cases(uint64_t effort) {
    gp_path_set paths;
    gp_draw_path_set(&(gp_path_filter){0}, gp_next(&draws), &paths);
    for (uint64_t apply = 1; apply < GP_APPLY_TYPES; apply++) {
        paths.at[paths.count++] = variant(2, apply);
    }
    unsigned methods_met = 0;
    for (size_t i = 0; i < paths.count; i++) {
        methods_met |= gp_methods_of(paths.at[i]);
        gp_list_extent extent = gp_quick_extent(THREADS);
        if (effort < 100) {
            extent = (gp_list_extent){GP_ALL_WORKLOADS, .every_length = 70, .last_power = 1024,
                                      .threads = 1};
        } else if (i == 0) {
            extent.last_power = 0;
        }
        gp_subject subject;
        if (open_subject(&subject, paths.at[i], 1)) {
            require_no_fault(&subject,
                             strcmp(kernel, "scalar") == 0
                                 ? gp_check_edge_cases(&checker, &subject, GP_ALL_WORKLOADS)
                                 : gp_check_fixed_cases(&checker, &subject, extent));
            gp_close_subject(&subject);
        }
    }
    require(methods_met == (1U << GP_METHODS) - 1, paths.at[0], "a method has no path");
}

static void check_variant(uint32_t radix, uint64_t number) {
    gp_subject subject;
    if (!open_subject(&subject, variant(radix, number), THREADS)) {
        return;
    }
    gp_force_threads(subject.path);
    if (gp_one_in(&draws, 4)) {
        gp_force_bypass(subject.path);
    }
    const size_t longest = gp_one_in(&draws, 16) ? LONGEST : 600;
    require_no_fault(&subject,
                     gp_check_random_cases(&checker, &subject, &draws, RANDOM_CASES, longest));
    uint64_t properties[GP_PROPERTIES] = {0};
    gp_error error = {""};
    const uint64_t first =
        gp_draw_n(&draws, gp_plan_for(&checker, &subject), UINT64_MAX - (GP_PROPERTY_POINTS - 1));
    require(gp_check_properties(&subject, first, properties, &error) == GP_PROPERTIES_HOLD,
            subject.id.path, error.text);
    gp_close_subject(&subject);
}

/* Every rule in each small radix and each power of two, and then the whole range of radices. */
static void check_random_cases(uint64_t effort) {
    enum { VARIANTS = GP_APPLY_TYPES * GP_GRAY_TYPES };
    for (uint64_t radix = 2; radix <= UINT32_MAX;
         radix = radix < LAST_LISTED_RADIX ? radix + 1 : UINT64_C(1) << gp_bit_length(radix)) {
        for (uint64_t number = 0; number < VARIANTS; number++) {
            if (gp_up_to(&draws, 99) < effort) {
                check_variant((uint32_t)radix, number);
            }
        }
    }
    for (uint64_t i = 0; i < 10 * effort; i++) {
        check_variant(gp_draw_radix(&draws), i);
    }
}

int main(int argc, char **argv) {
    if (argc < 3 || !gp_kernel_named(argv[1])) {
        puts("usage: check_kernel KERNEL DATA_FOLDER [EFFORT [SEED]]");
        return 2;
    }
    kernel = argv[1];
    const char *lack = gp_kernel_lack(gp_kernel_named(kernel), 2);
    if (lack) {
        printf("skipped: %s %s\n", kernel, lack);
        return SKIPPED;
    }
    const uint64_t effort = argc > 3 ? strtoull(argv[3], NULL, 10) : 100;
    draws.state = argc > 4 ? strtoull(argv[4], NULL, 10) : 1;
    printf("%s: seed %" PRIu64 "\n", kernel, draws.state);
    fflush(stdout);
    gp_error error;
    if (!gp_checker_init(&checker, gp_longest_fixed_case(variant(2, 0)), &error)) {
        puts(error.text);
        return 2;
    }
    check_table(argv[2], "points.tsv", check_point);
    check_table(argv[2], "digests.tsv", check_digest);
    if (effort >= 100 || !gp_kernel_named(kernel)->threaded) { /* or it would repeat another's */
        check_fixed_cases(effort);
    }
    check_random_cases(effort);
    printf("%s: %" PRIu64 " checks passed\n", kernel, checks + checker.cases);
    gp_checker_release(&checker);
    return 0;
}
