#include "bench/timing/cpu_name.h"
#include "cli/cli.h"
#include "kernels/internal.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    const graypath *path;
    const char *source; /* of auto's choices */
    bool forced;        /* GRAYPATH_KERNEL names a kernel */
    char file[GP_MAX_FILE_NAME];
    gp_profile_status status;
} facts;

static const char *note_on(const gp_kernel *kernel, uint32_t radix) {
    const char *lack = gp_kernel_lack(kernel, radix);
    if (lack) {
        return lack;
    }
    return kernel->wants & ~gp_this_cpu()->features
               ? "slow on this CPU, where pext and pdep are microcoded"
               : kernel->summary;
}

static void print_text(const facts *about) {
    const graypath *path = about->path;
    printf("CPU: %s\n\n%-10s %-12s\n", gp_cpu_full_name(), "kernel", "available");
    for (size_t i = 0; gp_kernel_at(i); i++) {
        const gp_kernel *kernel = gp_kernel_at(i);
        printf("%-10s %-12s %s\n", kernel->name,
               gp_kernel_lack(kernel, gp_path_plan(path)->radix) ? "no" : "yes",
               note_on(kernel, gp_path_plan(path)->radix));
    }
    printf("\nauto follows the %s%s.\nThe profile %s%s%s.\n\n", about->source,
           about->forced ? " (GRAYPATH_KERNEL)" : "", about->file, about->file[0] ? " " : "",
           gp_profile_explain(about->status));
    printf("Each kernel takes the batches from the size before it; threads only if allowed.\n");
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        const gp_choice choice = gp_path_choice(path, call);
        gp_print_choice("", gp_calls[call], &choice, NULL);
    }
}

/* Programs may count on a row for each of these. */
static bool is_always_listed(size_t from) {
    return from == 1 || from == 4 || from == 8 || from == 16 || from == 64 || from == 256;
}

static json_t *limit_json(size_t from) {
    return from == SIZE_MAX ? json_null() : json_integer((json_int_t)from);
}

static json_t *limits_json(const graypath *path) {
    json_t *limits = json_array();
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        const gp_choice choice = gp_path_choice(path, call);
        json_array_append_new(limits, json_pack("{ss si so so}", "workload",
                                                gp_workload_names[gp_calls[call].workload], "bits",
                                                gp_calls[call].wide ? 64 : 32, "stream_from",
                                                limit_json(choice.stream_from), "threads_from",
                                                limit_json(choice.threads_from)));
    }
    return limits;
}

static json_t *choices_json(const graypath *path) {
    json_t *choices = json_array();
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        const gp_choice choice = gp_path_choice(path, call);
        for (unsigned size = 0; size < GP_SIZE_CLASSES; size++) {
            if (!is_always_listed(gp_size_class_start(size)) &&
                !gp_kernel_changes_at(&choice, size)) {
                continue;
            }
            json_array_append_new(choices, json_pack("{ss si si ss}", "workload",
                                                     gp_workload_names[gp_calls[call].workload],
                                                     "bits", gp_calls[call].wide ? 64 : 32, "from",
                                                     (int)gp_size_class_start(size), "kernel",
                                                     choice.kernel[size]->name));
        }
    }
    return choices;
}

static int print_json(const facts *about) {
    const uint32_t radix = gp_path_plan(about->path)->radix;
    json_t *kernels = json_array();
    for (size_t i = 0; gp_kernel_at(i); i++) {
        const gp_kernel *kernel = gp_kernel_at(i);
        json_array_append_new(kernels, json_pack("{ss sb ss}", "name", kernel->name, "available",
                                                 !gp_kernel_lack(kernel, radix), "note",
                                                 note_on(kernel, radix)));
    }
    /* The file is null if its name is not UTF-8. */
    json_t *root =
        json_pack("{so? ss? so s{ss so so} s{so? sb ss}}", "cpu", json_string(gp_this_cpu()->name),
                  "microarchitecture", gp_microarchitecture(gp_this_cpu()->id), "kernels", kernels,
                  "auto", "source", about->source, "choices", choices_json(about->path), "limits",
                  limits_json(about->path), "profile", "file",
                  about->file[0] ? json_string(about->file) : NULL, "valid",
                  about->status == GP_PROFILE_OK, "status", gp_profile_explain(about->status));
    if (!root) {
        return gp_complain("out of memory");
    }
    json_dumpf(root, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(root);
    return GP_EXIT_OK;
}

int gp_command_kernels(const gp_options *options) {
    gp_error error;
    graypath *path = gp_option_path(options, &error);
    if (!path) {
        return gp_complain("%s", error.text);
    }
    graypath_set_kernel(path, "auto"); /* --kernel only asks whether that one can run */
    gp_choices choices;
    facts about = {.path = path};
    about.status = gp_profile_load(gp_this_cpu(), gp_path_plan(path)->radix, &choices, about.file);
    const char *forced = gp_getenv("GRAYPATH_KERNEL");
    about.forced = forced && gp_kernel_named(forced);
    about.source = about.forced                    ? "environment"
                   : about.status == GP_PROFILE_OK ? "profile"
                                                   : "built-in ranking";
    int status = GP_EXIT_OK;
    if (options->text[GP_OPT_JSON]) {
        status = print_json(&about);
    } else {
        print_text(&about);
    }
    graypath_free(path);
    return status;
}
