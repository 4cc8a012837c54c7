#include "bench/cases/suites.h"
#include "bench/cases/digest_cases.h"
#include "kernels/internal.h"

#include <stdlib.h>
#include <string.h>

const char *const gp_suite_names[] = {"main",  "batches", "layouts", "paths",      "radices",
                                      "calls", "threads", "digest",  "every-radix"};

enum { IN_L1 = 2048, IN_L2 = 32768, IN_MEMORY = 1 << 26, STREAMED = 1 << 26 };

static const struct {
    const char *peer_name, *store_names[2]; /* with ordinary stores, and with streaming ones */
    gp_glm_fn *peer;
    gp_plain_fn *plain;
    gp_store_fn *store;
    unsigned needs;
} tiers[] = {
    {"peer-base", {"stores-base", "streams-base"}, gp_glm_base, gp_plain_base, gp_store_base, 0},
#ifdef GP_X86_64
    {"peer-avx2",
     {"stores-avx2", "streams-avx2"},
     gp_glm_avx2,
     gp_plain_avx2,
     gp_store_avx2,
     GP_CPU_AVX2 | GP_CPU_BMI2 | GP_CPU_OS_YMM},
    {"peer-avx512",
     {"stores-avx512", "streams-avx512"},
     gp_glm_avx512,
     gp_plain_avx512,
     gp_store_avx512,
     GP_CPU_AVX512 | GP_CPU_BMI2 | GP_CPU_OS_ZMM},
#endif
};

typedef struct {
    const gp_bench_options *options;
    gp_case_list *list;
    int threads;
} builder;

/* A case is made once, though several contests may time it. Null if out of memory. */
static gp_case *find_case(gp_case_list *list, const gp_case_spec *spec) {
    gp_case wanted;
    gp_case_init(&wanted, spec, &list->workspace);
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->cases[i]->name, wanted.name) == 0) {
            return list->cases[i];
        }
    }
    gp_case **grown = reallocarray(list->cases, list->count + 1, sizeof(gp_case *));
    list->cases = grown ? grown : list->cases;
    gp_case *added = grown ? malloc(sizeof *added) : NULL;
    if (added) {
        gp_case_init(added, spec, &list->workspace);
        list->cases[list->count++] = added;
    }
    return added;
}

static gp_contest *find_contest(gp_case_list *list, const gp_case_spec *spec) {
    for (size_t i = 0; i < list->contest_count; i++) {
        if (gp_compare_contests(&list->contests[i]->spec, spec) == 0) {
            return list->contests[i];
        }
    }
    gp_contest **grown =
        reallocarray(list->contests, list->contest_count + 1, sizeof(gp_contest *));
    list->contests = grown ? grown : list->contests;
    gp_contest *added = grown ? calloc(1, sizeof *added) : NULL;
    if (added) {
        added->spec = *spec;
        list->contests[list->contest_count++] = added;
    }
    return added;
}

/* Enters the case in the contest of `host`. */
static void enter(const builder *to, const gp_case_spec *spec, const gp_case_spec *host) {
    if (!(to->options->workloads >> gp_task_workload(spec->task) & 1)) {
        return;
    }
    gp_case *benchmark = find_case(to->list, spec);
    gp_contest *contest = find_contest(to->list, host);
    if (!benchmark || !contest || contest->count == GP_MAX_SUBJECTS) {
        to->list->out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < contest->count; i++) {
        if (contest->entries[i].benchmark == benchmark) { /* another suite has it */
            return;
        }
    }
    contest->entries[contest->count++] =
        (gp_entry){.benchmark = benchmark, .visiting = !gp_same_path(spec->path, host->path)};
}

static void add(const builder *to, gp_case_spec spec) {
    enter(to, &spec, &spec);
}

static void add_kernel(const builder *to, gp_case_spec spec, const char *name) {
    spec.subject = (gp_subject_spec){.kind = GP_BY_KERNEL, .name = name};
    add(to, spec);
}

/* Those that have the function and serve the path. False if there is none. */
static bool add_plugins(const builder *to, gp_case_spec spec) {
    bool any = false;
    for (int row = GP_MAX_KERNELS; spec.task <= GP_TASK_INVERSE && gp_plugin_at(row); row++) {
        const gp_subject functions =
            gp_table_subject(&gp_plugin_at(row)->table, (gp_subject_id){0});
        spec.subject =
            (gp_subject_spec){.kind = GP_BY_KERNEL, .name = gp_row_name(row), .kernel = row};
        if (to->options->plugins >> row & 1 &&
            gp_subject_has(&functions, gp_case_function(&spec)) &&
            gp_plugin_serves(row, spec.path)) {
            add(to, spec);
            any = true;
        }
    }
    return any;
}

static bool runs_here(size_t tier) {
    return tier < GP_LENGTH(tiers) && !(tiers[tier].needs & ~gp_this_cpu()->features);
}

static void add_limits(const builder *to, gp_case_spec spec) {
    const bool copies = spec.task == GP_TASK_ARRAY || spec.task == GP_TASK_INVERSE;
    spec.subject = (gp_subject_spec){.kind = GP_BY_LIBC, .name = copies ? "memcpy" : "memset"};
    add(to, spec);
    /* Past the first cache, narrower vectors can be quicker than the widest. */
    const bool every_width = spec.count > IN_L1 && spec.task != GP_TASK_STREAM;
    for (size_t i = 0; runs_here(i); i++) {
        for (int streams = 0; streams <= GP_LOOPS_STREAM && (every_width || !runs_here(i + 1));
             streams++) {
            spec.subject = (gp_subject_spec){.kind = GP_BY_STORE_LOOP,
                                             .name = tiers[i].store_names[streams],
                                             .store = tiers[i].store,
                                             .streams = streams};
            add(to, spec);
        }
    }
}

static const gp_plugin_table *find_peer(size_t tier, const gp_case_spec *spec) {
    const gp_path_options path = spec->path;
    if (path.radix == 2) {
        return tiers[tier].peer((int)path.apply);
    }
    return path.apply == GRAYPATH_APPLY_TSF && spec->task != GP_TASK_POINT
               ? tiers[tier].plain(path.radix, (int)path.gray)
               : NULL;
}

/* The peer of every tier, and the limits. */
static void add_baselines(const builder *to, gp_case_spec spec) {
    for (size_t i = 0; runs_here(i) && !spec.wide; i++) {
        spec.subject = (gp_subject_spec){
            .kind = GP_BY_PEER, .name = tiers[i].peer_name, .peer = find_peer(i, &spec)};
        if (spec.subject.peer) {
            add(to, spec);
        }
    }
    if (spec.task != GP_TASK_POINT) {
        add_limits(to, spec);
    }
}

static void add_chosen_kernels(const builder *to, gp_case_spec spec, bool with_scalar) {
    const unsigned kernels = to->options->kernels & gp_available_kernels(spec.path.radix);
    for (size_t i = with_scalar ? 0 : 1; gp_kernel_at(i); i++) {
        spec.threads = gp_kernel_at(i)->threaded ? to->threads : 0;
        if (kernels >> i & 1) {
            add_kernel(to, spec, gp_kernel_at(i)->name);
        }
    }
    if (to->options->with_auto) {
        spec.threads = 0;
        add_kernel(to, spec, "auto");
        spec.threads = to->threads;
        if (spec.count >= IN_L1 && to->threads > 1) {
            add_kernel(to, spec, "auto");
        }
    }
}

/* It is in 32 bits; and in 64 too for a plug-in's sake, or its other functions would not be timed.
 */
static void add_contest(const builder *to, gp_task task, size_t count, bool with_scalar) {
    for (int wide = GP_NARROW; wide <= GP_WIDE; wide++) {
        const gp_case_spec spec = {
            .task = task, .path = to->options->path, .wide = wide, .count = count};
        if (add_plugins(to, spec) || !wide) {
            add_chosen_kernels(to, spec, with_scalar);
            add_baselines(to, spec);
        }
    }
}

static void main_suite(const builder *to) {
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_INVERSE; task++) {
        add_contest(to, task, IN_L1, true);
        add_contest(to, task, IN_L2, true);
        add_contest(to, task, IN_MEMORY, false); /* `scalar` would take a minute an iteration */
    }
    add_contest(to, GP_TASK_STREAM, STREAMED, false);
}

static void batches_suite(const builder *to) {
    static const size_t counts[] = {1,   2,    3,       4,       7,       8,      15,
                                    16,  31,   32,      64,      100,     128,    256,
                                    512, 8192, 1 << 17, 1 << 19, 1 << 21, 1 << 23};
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_INVERSE; task++) {
        for (size_t i = 0; i < GP_LENGTH(counts); i++) {
            add_contest(to, task, counts[i], false);
        }
    }
}

static void add_auto_in_the_caches(const builder *to, gp_case_spec spec) {
    for (spec.count = IN_L1; spec.count <= IN_L2; spec.count *= IN_L2 / IN_L1) {
        add_kernel(to, spec, "auto");
        add_plugins(to, spec);
        add_limits(to, spec);
    }
}

static void layouts_suite(const builder *to) {
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_INVERSE; task++) {
        for (gp_layout layout = GP_ALIGNED; layout < GP_LAYOUTS; layout++) {
            gp_case_spec spec = {.task = task, .path = to->options->path, .layout = layout};
            if (layout != GP_UNALIGNED_START || task == GP_TASK_RANGE) {
                add_auto_in_the_caches(to, spec);
            }
        }
    }
}

/* The paths of a radix, without other spellings of the same one. Returns how many. */
static size_t distinct_paths(uint32_t radix, gp_path_options paths[GP_PATH_TYPES]) {
    size_t count = 0;
    uint32_t rules_seen = 0;
    for (int i = 0; i < GP_PATH_TYPES; i++) {
        const gp_path_options path = gp_path_of_type(radix, i);
        const uint32_t rule = UINT32_C(1) << gp_rule_of_path(radix, path.apply, path.gray);
        if (!(rules_seen & rule)) {
            paths[count++] = path;
        }
        rules_seen |= rule;
    }
    return count;
}

static void paths_suite(const builder *to) {
    static const uint32_t radices[] = {2, 3, 10, 36, 1000, 100003};
    for (int wide = 0; wide < 2; wide++) {
        add_kernel(
            to,
            (gp_case_spec){
                .task = GP_TASK_STREAM, .path = to->options->path, .wide = wide, .count = STREAMED},
            "auto");
    }
    for (size_t r = 0; r < GP_LENGTH(radices); r++) {
        gp_path_options paths[GP_PATH_TYPES];
        const size_t distinct = distinct_paths(radices[r], paths);
        for (size_t i = 0; i < (radices[r] == 2 ? distinct : 1); i++) {
            for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
                gp_case_spec spec = {.task = (gp_task)gp_calls[call].workload,
                                     .path = paths[i],
                                     .wide = gp_calls[call].wide};
                add_auto_in_the_caches(to, spec);
            }
        }
    }
}

static void add_beside_radix_2(const builder *to, gp_case_spec spec, const char *kernel) {
    spec.subject = (gp_subject_spec){.kind = GP_BY_KERNEL, .name = kernel};
    gp_case_spec binary = spec;
    binary.path = gp_default_path;
    add(to, spec);
    if (spec.path.radix != 2) {
        add(to, binary);
        enter(to, &binary, &spec);
    }
}

static void add_path(const builder *to, gp_path_options path) {
    const unsigned named = to->options->kernels_named ? to->options->kernels : 0;
    for (gp_task task = GP_TASK_RANGE; task <= GP_TASK_INVERSE; task++) {
        const gp_case_spec spec = {
            .task = task, .path = path, .count = task == GP_TASK_RANGE ? IN_L2 : IN_L1};
        add_beside_radix_2(to, spec, "auto");
        for (size_t i = 1; gp_kernel_at(i); i++) {
            if ((named & gp_available_kernels(path.radix)) >> i & 1 && !gp_kernel_at(i)->threaded) {
                add_beside_radix_2(to, spec, gp_kernel_at(i)->name);
            }
        }
        add_plugins(to, spec);
        if (task != GP_TASK_RANGE) {
            add_kernel(to, spec, "scalar");
        }
        add_baselines(to, spec);
    }
}

static void add_radix(const builder *to, uint32_t radix, bool every_apply_type) {
    gp_path_options paths[GP_PATH_TYPES];
    for (size_t i = 0, distinct = distinct_paths(radix, paths); i < distinct; i++) {
        if (every_apply_type || paths[i].apply == GRAYPATH_APPLY_TSF) {
            add_path(to, paths[i]);
        }
    }
}

static void radices_suite(const builder *to) {
    static const uint32_t radices[] = {
        2,    3,     4,     5,     6,     7,      8,       9,       10,        11,
        16,   32,    36,    37,    41,    100,    161,     256,     257,       1000,
        1024, 32768, 65535, 65536, 65537, 100003, 1000000, 1 << 20, UINT32_MAX};
    for (size_t i = 0; i < GP_LENGTH(radices); i++) {
        add_radix(to, radices[i], false);
    }
}

static void every_radix_suite(const builder *to) {
    for (uint32_t radix = 2; radix <= 36; radix++) {
        add_radix(to, radix, true);
    }
}

static void calls_suite(const builder *to) {
    gp_case_spec spec = {.task = GP_TASK_POINT, .path = to->options->path, .count = 512};
    add_baselines(to, spec);
    spec.wide = true;
    static const uint32_t others[] = {2, 3, 10, 31};
    for (size_t i = 0; i <= GP_LENGTH(others); i++) {
        for (spec.task = GP_TASK_POINT; gp_is_single(spec.task); spec.task++) {
            add_kernel(to, spec, "auto");
        }
        spec.path.radix = others[i % GP_LENGTH(others)];
    }
    /* 15 and 40 have the largest tables. */
    static const uint32_t radices[] = {2, 3, 15, 40, 1000, UINT32_MAX};
    for (size_t i = 0; i < GP_LENGTH(radices); i++) {
        const gp_path_options path = {
            .radix = radices[i], .apply = GRAYPATH_APPLY_TSF, .gray = GRAYPATH_GRAY_MODULAR};
        add_kernel(to, (gp_case_spec){.task = GP_TASK_NEW, .path = path, .count = 1}, "auto");
    }
}

static void threads_suite(const builder *to) {
    for (int threads = 1; threads < 2 * to->threads; threads *= 2) {
        gp_case_spec spec = {.task = GP_TASK_STREAM,
                             .path = to->options->path,
                             .count = STREAMED,
                             .threads = threads < to->threads ? threads : to->threads};
        add_kernel(to, spec, "openmp");
        spec.count = IN_MEMORY;
        for (spec.task = GP_TASK_RANGE; spec.task <= GP_TASK_INVERSE; spec.task++) {
            add_kernel(to, spec, "openmp");
        }
    }
}

static void digest_suite(const builder *to) {
    const gp_path_options path = to->options->path;
    const char *kernel = gp_kernel_ranked_first(path.radix, GP_PIECE)->name;
    add_kernel(to, (gp_case_spec){.task = GP_TASK_RANGE, .path = path, .count = GP_PIECE}, kernel);
    add_kernel(to, (gp_case_spec){.task = GP_TASK_HASH, .path = path, .count = GP_PIECE}, kernel);
    add_kernel(to, (gp_case_spec){.task = GP_TASK_DIGEST, .path = path, .count = 1 << 22}, kernel);
    gp_case_spec check;
    for (size_t i = 0; gp_check_case_at(i, path, &check); i++) {
        add(to, check);
    }
}

static int compare_contests(const void *first, const void *second) {
    return gp_compare_contests(&(*(gp_contest *const *)first)->spec,
                               &(*(gp_contest *const *)second)->spec);
}

void gp_list_cases(const gp_bench_options *options, gp_case_list *list) {
    static void (*const suites[GP_SUITES])(const builder *) = {
        main_suite,  batches_suite, layouts_suite, paths_suite,       radices_suite,
        calls_suite, threads_suite, digest_suite,  every_radix_suite,
    };
    const builder to = {.options = options, .list = list, .threads = options->threads};
    for (int i = 0; i < GP_SUITES; i++) {
        if (options->suites >> i & 1) {
            suites[i](&to);
        }
    }
    if (list->contests) {
        qsort(list->contests, list->contest_count, sizeof(gp_contest *), compare_contests);
    }
}

void gp_list_plugin_contest(const gp_bench_options *options, gp_call_kind call, size_t count,
                            gp_case_list *list) {
    const builder to = {.options = options, .list = list};
    const gp_case_spec spec = {
        .task = (gp_task)call.workload, .path = options->path, .wide = call.wide, .count = count};
    if (add_plugins(&to, spec)) {
        add_kernel(&to, spec, "auto");
        add_baselines(&to, spec);
    }
}

void gp_case_list_release(gp_case_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        gp_case_release(list->cases[i]);
        free(list->cases[i]);
    }
    for (size_t i = 0; i < list->contest_count; i++) {
        free(list->contests[i]);
    }
    free(list->contests);
    free(list->cases);
    gp_workspace_release(&list->workspace);
}
