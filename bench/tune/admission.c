#include "bench/tune/admission.h"
#include "verify/contract/fixed_cases.h"
#include "verify/contract/path_set.h"
#include "verify/supervisor/supervisor.h"

enum { VARIANTS = GP_APPLY_TYPES * GP_GRAY_TYPES, RANDOM_CASES = 48, RANDOM_POINTS = 2000 };

typedef struct {
    const gp_kernel *kernel;
    gp_path_options path; /* that is being checked */
    gp_fault fault;
    gp_error error;
} candidate;

/* With ordinary stores, and then streaming ones. */
static bool check_random_cases(candidate *self, gp_checker *checker, gp_random *random) {
    gp_subject subject;
    if (!gp_open_kernel(&subject, self->path, self->kernel->name, 1, &self->error)) {
        return false;
    }
    for (int streamed = 0; streamed < 2 && !self->fault.kind; streamed++) {
        self->fault = gp_check_random_cases(checker, &subject, random, RANDOM_CASES, RANDOM_POINTS);
        gp_force_bypass(subject.path);
    }
    gp_close_subject(&subject);
    return true;
}

/* The fixed list on a path of each method; then random cases on every path of the radices that are
 * timed. Returns 0 unless it could not check. */
static int check_candidate(void *user) {
    candidate *self = user;
    gp_checker checker;
    gp_path_set paths;
    gp_random random = {1};
    gp_draw_path_set(&(gp_path_filter){0}, 1, &paths);
    bool working = gp_checker_init(&checker, GP_QUICK_LIST_POINTS, &self->error);
    for (size_t i = 0; working && !self->fault.kind && i < paths.count; i++) {
        self->path = paths.at[i];
        working = gp_kernel_lack(self->kernel, self->path.radix) ||
                  gp_check_kernel(&checker, self->path, self->kernel->name, gp_quick_extent(1),
                                  &self->fault, &self->error);
    }
    for (int i = 0; working && !self->fault.kind && i < GP_RADIX_CLASSES * VARIANTS; i++) {
        self->path = (gp_path_options){.radix = gp_class_examples[i / VARIANTS].radix,
                                       .apply = (graypath_apply)(i % GP_APPLY_TYPES),
                                       .gray = (graypath_gray)(i / GP_APPLY_TYPES % GP_GRAY_TYPES)};
        working = gp_kernel_lack(self->kernel, self->path.radix) ||
                  check_random_cases(self, &checker, &random);
    }
    gp_checker_release(&checker);
    return !working;
}

bool gp_admit_kernels(unsigned kernels, double hang_seconds, gp_admission *admission,
                      gp_error *error) {
    *admission = (gp_admission){0};
    candidate *self = gp_new_shared(sizeof *self);
    bool working = self || gp_fail(error, "out of memory");
    kernels &= gp_available_kernels(2);
    for (size_t row = 1; self && working && gp_kernel_at(row); row++) {
        if (!(kernels >> row & 1) || gp_kernel_at(row)->threaded) {
            continue;
        }
        *self = (candidate){.kernel = gp_kernel_at(row)};
        gp_ending ending;
        gp_supervise(check_candidate, self, hang_seconds, &ending);
        admission->interrupt = ending.interrupt;
        gp_error *why = &admission->rejections[row];
        if (ending.kind == GP_WORKER_FAILED) {
            *why = ending.why;
        } else if (ending.kind || ending.status || ending.interrupt) {
            working = gp_fail(error, "%s", ending.kind ? ending.why.text : self->error.text);
        } else if (self->fault.kind) {
            gp_append_fault(why->text, sizeof why->text, self->kernel->name, &self->fault);
        } else {
            admission->admitted |= 1U << row;
        }
        if (why->text[0]) {
            gp_append(why->text, sizeof why->text, "; with");
            gp_append_path_flags(why->text, sizeof why->text, self->path);
        }
    }
    gp_free_shared(self, sizeof *self);
    return working;
}
