#include "cli/try/failure.h"
#include "cli/try/call_text.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

const char *const gp_try_stage_names[] = {"fixed list", "random cases", "cross-check", "timing",
                                          "replay"};

#define APPEND(buffer, ...) gp_append(buffer, sizeof(buffer), __VA_ARGS__)

typedef struct {
    uint32_t radix;
    unsigned digits;
    int width; /* of a digit; past radix 10, each is in decimal and has a blank before it */
} notation;

static notation notation_for(uint32_t radix, uint64_t greatest) {
    notation style = {.radix = radix, .width = 1};
    do {
        style.digits++;
    } while (greatest /= radix);
    for (uint32_t rest = radix - 1; radix > 10 && rest > 0; rest /= 10) {
        style.width++;
    }
    return style;
}

static uint64_t digit_of(notation style, uint64_t value, unsigned place) {
    for (; place > 0; place--) {
        value /= style.radix;
    }
    return value % style.radix;
}

static void add_digits(gp_failure_text *text, notation style, const char *name, const char *label,
                       uint64_t value) {
    APPEND(text->digits, "  %s %-9s", name, label);
    for (unsigned place = style.digits; place-- > 0;) {
        APPEND(text->digits, "%*" PRIu64, style.width, digit_of(style, value, place));
    }
    APPEND(text->digits, "\n");
}

static void add_comparison(gp_failure_text *text, notation style, const char *name,
                           uint64_t expected, uint64_t actual) {
    if (expected == actual) {
        add_digits(text, style, name, "is right", actual);
        return;
    }
    add_digits(text, style, name, "expected", expected);
    add_digits(text, style, name, "actual", actual);
    APPEND(text->digits, "%13s", "");
    unsigned lowest = 0;
    while (digit_of(style, expected, lowest) == digit_of(style, actual, lowest)) {
        lowest++;
    }
    for (unsigned place = style.digits; place-- > lowest;) {
        const bool differs = digit_of(style, expected, place) != digit_of(style, actual, place);
        APPEND(text->digits, "%*s", style.width, differs ? "^" : "");
    }
    APPEND(text->digits, "\n");
}

/* The checker starts an output as the right value with every bit flipped, or as a pattern. */
static bool is_unwritten(uint64_t expected, uint64_t actual, bool wide) {
    const uint64_t bits = wide ? UINT64_MAX : UINT32_MAX;
    return actual == (~expected & bits) || actual == (GP_UNWRITTEN & bits);
}

static void describe_element(uint32_t radix, const gp_fault *fault, gp_failure_text *text) {
    bool unwritten = true;
    APPEND(text->digits, "  in radix %" PRIu32, radix);
    if (fault->count > 1) {
        APPEND(text->digits, ", element %zu", fault->element);
    }
    APPEND(text->digits, ":\n");
    if (fault->kind == GP_WRONG_N) {
        const notation style = notation_for(radix, gp_max(fault->expected[0], fault->expected[1]));
        add_digits(text, style, "X", "given", fault->expected[0]);
        add_digits(text, style, "Y", "given", fault->expected[1]);
        add_comparison(text, notation_for(radix, gp_max(fault->n, fault->actual[0])), "N", fault->n,
                       fault->actual[0]);
        unwritten = is_unwritten(fault->n, fault->actual[0], GP_WIDE);
    } else {
        add_digits(text, notation_for(radix, fault->n), "N", "given", fault->n);
        const notation style =
            notation_for(radix, gp_max(gp_max(fault->expected[0], fault->expected[1]),
                                       gp_max(fault->actual[0], fault->actual[1])));
        for (int axis = 0; axis < 2; axis++) {
            add_comparison(text, style, axis ? "Y" : "X", fault->expected[axis],
                           fault->actual[axis]);
            unwritten &=
                is_unwritten(fault->expected[axis], fault->actual[axis], fault->function.wide);
        }
    }
    APPEND(text->what, "%s", unwritten ? "; that output seems not to have been written" : "");
}

static void describe_address(const gp_failure *failure, gp_failure_text *text) {
    enum { NEAR = 4096 };
    const uintptr_t address = (uintptr_t)failure->ending.address;
    for (int k = 0; failure->trace.running && k < GP_BUFFERS; k++) {
        const gp_guarded_buffer *at = &failure->trace.at[k];
        const uintptr_t start = (uintptr_t)at->start;
        const uintptr_t size = gp_coordinate_size(at->wide);
        if (start && address - (uintptr_t)at->end < NEAR) {
            APPEND(text->what, "; it reached past the end, to %c[%" PRIuPTR "]", "nxy"[k],
                   (address - start) / size);
            return;
        }
        if (start && start - address - 1 < NEAR) {
            APPEND(text->what, "; it reached before the start, to %c[-%" PRIuPTR "]", "nxy"[k],
                   (start - address + size - 1) / size);
            return;
        }
    }
}

static void add_variable(char *line, size_t size, const char *name, const char *value) {
    if (value) {
        gp_append(line, size, "%s=", name);
        gp_append_shell_word(line, size, value);
        gp_append(line, size, " ");
    }
}

static void add_command(char *line, size_t size, const gp_try_options *options,
                        const gp_candidate *candidate, const char *call, const char *debugger) {
    add_variable(line, size, candidate->variable, candidate->compiler);
    add_variable(line, size, "CFLAGS", candidate->compiler ? gp_getenv("CFLAGS") : NULL);
    gp_append(line, size, "%s", debugger);
    gp_append_shell_word(line, size, program_invocation_name);
    gp_append(line, size, " try %s", candidate->file[0] == '-' ? "./" : "");
    gp_append_shell_word(line, size, candidate->file);
    if (!gp_same_path(options->path, gp_default_path)) {
        gp_append_path_flags(line, size, options->path);
    }
    if (*call) {
        gp_append(line, size, " --call %s", call);
        return;
    }
    gp_append(line, size, " --seed %" PRIu64 " --seconds %g", options->seed, options->seconds);
    if (options->workloads != GP_ALL_WORKLOADS) {
        gp_append_workload_flag(line, size, options->workloads);
    }
}

void gp_describe_failure(const gp_try_options *options, const gp_candidate *candidate,
                         gp_failure_text *text) {
    const gp_failure *failure = &candidate->failure;
    const gp_fault *fault = &failure->fault;
    *text = (gp_failure_text){0};
    if (fault->kind) {
        gp_append_fault(text->what, sizeof text->what, gp_row_name(candidate->row), fault);
    } else {
        APPEND(text->what, "%s", failure->ending.why.text);
        describe_address(failure, text);
    }
    if (fault->kind == GP_WRONG_POINT || fault->kind == GP_WRONG_N) {
        describe_element(options->path.radix, fault, text);
    }
    if (candidate->shares_paths) {
        APPEND(text->what, "; it passes unless another path was opened and closed in between, so "
                           "keep its tables in *state");
    } else if (failure->trace.running && failure->trace.call.callers > 1) {
        APPEND(text->what, "; %d threads were calling it at once, so a replay may pass by chance",
               failure->trace.call.callers);
    } else if (text->digits[0] && fault->count > 1 && candidate->fails_alone && !options->replays) {
        APPEND(text->what, "; a call of one point passed, so suspect the element's place");
    }
    char debugger[160] = "gdb ";
    if (candidate->fails_alone) {
        const gp_function function = failure->trace.call.function;
        gp_append_call_text(text->call, sizeof text->call, &failure->trace.call);
        if (fault->kind) { /* nothing else would stop it */
            APPEND(debugger, "-ex 'set breakpoint pending on' -ex 'break graypath_plugin_%s' ",
                   gp_batch_names[gp_call_index(function.workload, function.wide)]);
        }
    }
    APPEND(debugger, "-ex run --args ");
    add_command(text->replay, sizeof text->replay, options, candidate, text->call, "");
    add_command(text->debug, sizeof text->debug, options, candidate, text->call, debugger);
    APPEND(text->debug, " --in-process");
}
