#include "verify/path_options.h"
#include "kernels/internal.h"

#include <inttypes.h>
#include <string.h>

const char *const gp_apply_names[] = {"TsF", "Ts", "Fs", "FsT", "sT", "sF"};
const char *const gp_gray_names[] = {"reflected", "modular"};
const char *const gp_verify_workload_names[] = {"range", "array", "inverse", "scatter"};
const gp_path_options gp_default_path = {
    .radix = 2, .apply = GRAYPATH_APPLY_TSF, .gray = GRAYPATH_GRAY_REFLECTED};

gp_path_options gp_options_of(const gp_plan *plan) {
    return (gp_path_options){.radix = plan->radix, .apply = plan->apply, .gray = plan->gray};
}

gp_path_options gp_filter_path(const gp_path_filter *filter, gp_path_options drawn) {
    return (gp_path_options){.radix = filter->path.radix ? filter->path.radix : drawn.radix,
                             .apply = filter->apply_given ? filter->path.apply : drawn.apply,
                             .gray = filter->gray_given ? filter->path.gray : drawn.gray};
}

bool gp_same_path(gp_path_options a, gp_path_options b) {
    return a.radix == b.radix && a.apply == b.apply && a.gray == b.gray;
}

void gp_append_path_flags(char *text, size_t size, gp_path_options options) {
    gp_append(text, size, " --radix %" PRIu32 " --apply-type %s --gray-type %s", options.radix,
              gp_apply_names[options.apply], gp_gray_names[options.gray]);
}

void gp_append_workload_flag(char *text, size_t size, unsigned workloads) {
    const char *lead = " --workload ";
    for (int i = 0; i < GP_VERIFY_WORKLOADS; i++) {
        if (workloads >> i & 1) {
            gp_append(text, size, "%s%s", lead, gp_verify_workload_names[i]);
            lead = ",";
        }
    }
}

unsigned gp_available_kernels(uint32_t radix) {
    unsigned set = 0;
    for (size_t i = 0; gp_kernel_at(i); i++) {
        set |= gp_kernel_lack(gp_kernel_at(i), radix) ? 0 : 1U << i;
    }
    return set;
}

int gp_kernel_index(const char *name) {
    const gp_kernel *kernel = name ? gp_kernel_named(name) : NULL;
    return kernel ? (int)(kernel - gp_kernel_at(0)) : -1;
}

bool gp_require_kernel(const char *name, uint32_t radix, gp_error *error) {
    const gp_kernel *kernel = gp_kernel_named(name);
    const char *lack = kernel ? gp_kernel_lack(kernel, radix) : "is unknown";
    if (!lack || strcmp(name, "auto") == 0) {
        return true;
    }
    gp_fail(error, "kernel '%.64s' %s; available:", name, lack);
    for (size_t i = 0; gp_kernel_at(i); i++) {
        if (!gp_kernel_lack(gp_kernel_at(i), radix)) {
            gp_append(error->text, sizeof error->text, " %s,", gp_kernel_at(i)->name);
        }
    }
    gp_append(error->text, sizeof error->text, " auto");
    return false;
}

bool gp_can_open(const char *kernel, uint32_t radix, gp_error *error) {
    const char *forced = gp_getenv("GRAYPATH_KERNEL");
    gp_error cause;
    if (forced && !gp_require_kernel(forced, radix, &cause)) {
        return gp_fail(error, "GRAYPATH_KERNEL: %s", cause.text);
    }
    return gp_require_kernel(kernel, radix, error);
}
