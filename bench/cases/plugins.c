#include "bench/cases/plugins.h"
#include "support/thread_start.h"
#include "verify/plugin_check.h"

bool gp_load_plugins(gp_error *error) {
    bool loaded = true;
    for (int row = GP_MAX_KERNELS; loaded && gp_plugin_at(row); row++) {
        loaded = gp_load_plugin(row, error);
    }
    return loaded;
}

static bool is_of(const gp_case *benchmark, int row) {
    return gp_is_plugin(&benchmark->spec.subject) && benchmark->spec.subject.kernel == row;
}

static bool is_first_on_its_path(const gp_case_list *list, size_t index, int row) {
    for (size_t i = 0; i <= index; i++) {
        const gp_case *other = list->cases[i];
        if (is_of(other, row) && other->timing.selected &&
            gp_same_path(other->spec.path, list->cases[index]->spec.path)) {
            return i == index;
        }
    }
    return false;
}

static bool admit(const gp_case_list *list, int row, gp_checker *checker, gp_fault *fault,
                  gp_error *error) {
    const gp_list_extent extent = gp_quick_extent(gp_start_threads(GP_LIST_THREADS).count);
    bool listed = false;
    for (size_t i = 0; i < list->count; i++) {
        const gp_path_options path = list->cases[i]->spec.path;
        listed = listed || is_of(list->cases[i], row);
        if (is_first_on_its_path(list, i, row) &&
            !gp_check_plugin(checker, path, row, extent, true, fault, error)) {
            return false;
        }
        if (fault->kind) {
            gp_fail(error, "nothing was timed: ");
            gp_append_fault(error->text, sizeof error->text, gp_row_name(row), fault);
            gp_append(error->text, sizeof error->text, "\nfor more: graypath try ");
            gp_append_shell_word(error->text, sizeof error->text, gp_plugin_at(row)->file);
            gp_append_path_flags(error->text, sizeof error->text, path);
            return false;
        }
    }
    return listed || gp_fail(error, "%s has no function or path that these suites time",
                             gp_plugin_at(row)->file);
}

bool gp_admit_plugins(const gp_case_list *list, bool *wrong, gp_error *error) {
    gp_checker checker = {0};
    gp_fault fault = {.kind = GP_NO_FAULT};
    bool admitted = !gp_plugin_rows() || gp_checker_init(&checker, GP_LONGEST_PLUGIN_CALL, error);
    for (int row = GP_MAX_KERNELS; admitted && gp_plugin_at(row); row++) {
        admitted = admit(list, row, &checker, &fault, error);
    }
    gp_checker_release(&checker);
    *wrong = fault.kind != GP_NO_FAULT;
    return admitted;
}

const gp_case *gp_wrong_plugin_case(const gp_case_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->cases[i]->wrong && gp_is_plugin(&list->cases[i]->spec.subject)) {
            return list->cases[i];
        }
    }
    return NULL;
}
