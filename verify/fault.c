#include "verify/fault.h"
#include "verify/subject/registers.h"

#include <inttypes.h>

static const char *const misdeeds[] = {
    [GP_NO_FAULT] = "was right",
    [GP_STRAY_WRITE] = "wrote outside its output",
    [GP_CHANGED_OUTPUT] = "was refused, yet changed its output",
    [GP_WRONG_BLOCKS] = "gave a block that was missing, extra, out of order or wrongly cut",
    [GP_UNREPEATABLE] = "was wrong once and right when run again; suspect the hardware or a race",
    [GP_WRONG_HASH] = "had right points but a wrong hash",
};

static void append_misjudgement(char *text, size_t size, const gp_fault *fault) {
    const bool accepted = fault->kind == GP_WRONGLY_ACCEPTED;
    gp_append(text, size, "%s ", accepted ? "accepted" : "refused");
    if (fault->function.workload == GP_INVERSE) {
        gp_append(text, size, "X,Y = %" PRIu64 ",%" PRIu64 ", whose N", fault->expected[0],
                  fault->expected[1]);
    } else {
        gp_append(text, size, "N = %" PRIu64 ", which", fault->n);
    }
    gp_append(text, size, accepted ? " does not fit" : " fits");
}

void gp_append_cpu(char *text, size_t size, int cpu) {
    if (cpu == GP_NO_CPU) {
        gp_append(text, size, "the call ran on more than one CPU, or on an unknown one");
    } else {
        gp_append(text, size, "the call ran on CPU %d", cpu);
    }
}

void gp_append_fault(char *text, size_t size, const char *kernel, const gp_fault *fault) {
    gp_append(text, size, "kernel %s, %s", kernel,
              fault->scattered && !gp_is_ranged(fault->function.workload) ? "scatter " : "");
    gp_append_function(text, size, fault->function);
    gp_append(text, size, ": ");
    switch (fault->kind) {
    case GP_WRONG_POINT:
    case GP_OTHER_POINT:
        gp_append(text, size, "at N = %" PRIu64 " expected X,Y = %" PRIu64 ",%" PRIu64 " but got ",
                  fault->n, fault->expected[0], fault->expected[1]);
        if (fault->kind == GP_WRONG_POINT) {
            gp_append(text, size, "%" PRIu64 ",%" PRIu64, fault->actual[0], fault->actual[1]);
        } else {
            gp_append(text, size, "another point");
        }
        break;
    case GP_WRONG_N:
        gp_append(text, size,
                  "at X,Y = %" PRIu64 ",%" PRIu64 " expected N = %" PRIu64 " but got %" PRIu64,
                  fault->expected[0], fault->expected[1], fault->n, fault->actual[0]);
        break;
    case GP_WRONG_STATUS:
        if (fault->actual[0] >= GP_REGISTER_LOST &&
            fault->actual[0] < GP_REGISTER_LOST + GP_KEPT_REGISTERS) {
            gp_append(text, size, "the call did not restore %s, as the ABI requires",
                      gp_kept_register_names[fault->actual[0] - GP_REGISTER_LOST]);
            break;
        }
        gp_append(text, size, "the batch from N = %" PRIu64 " should give \"%s\" but gave \"%s\"",
                  fault->n, graypath_strerror((graypath_status)fault->expected[0]),
                  graypath_strerror((graypath_status)fault->actual[0]));
        break;
    case GP_WRONG_LIMIT:
        gp_append(text, size, "graypath_n_max32 should give %" PRIu64 " but gave %" PRIu64,
                  fault->expected[0], fault->actual[0]);
        break;
    case GP_WRONGLY_ACCEPTED:
    case GP_WRONGLY_REFUSED: append_misjudgement(text, size, fault); break;
    case GP_CHANGED_INPUT: gp_append(text, size, "the call changed its input"); break;
    default:
        gp_append(text, size, "the %s from N = %" PRIu64 " %s",
                  fault->kind >= GP_UNREPEATABLE ? "block" : "batch", fault->n,
                  misdeeds[fault->kind]);
    }
    if (fault->count > 1) {
        gp_append(text, size, ", in a call of %zu points", fault->count);
    }
    if (fault->repeated) {
        gp_append(text, size, ", when the same call was made a second time");
    }
}
