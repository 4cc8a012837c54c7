#include "cli/cli.h"
#include "cli/timing_text.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdio.h>

gp_figure gp_class_text(gp_radix_class radix_class) {
    const uint32_t least = gp_class_start(radix_class);
    const uint32_t most = gp_class_examples[radix_class].most;
    gp_figure words = {""};
    gp_append(words.text, sizeof words.text, "%" PRIu32, least);
    if (most > least) {
        gp_append(words.text, sizeof words.text, most == UINT32_MAX ? " and up" : " to %" PRIu32,
                  most);
        gp_append(words.text, sizeof words.text, "%s",
                  gp_is_power_of_two(least) ? ", powers of two" : "");
    }
    return words;
}

static void print_limit(const char *name, size_t from) {
    if (from == SIZE_MAX) {
        printf("; no %s", name);
    } else {
        printf("; %s from %s", name, gp_size_text(from).text);
    }
}

void gp_print_choice(const char *lead, gp_call_kind call, const gp_choice *choice,
                     const char *marks) {
    printf("%s%-7s %d-bit  ", lead, gp_workload_names[call.workload], call.wide ? 64 : 32);
    for (unsigned size = 0, next; size < GP_SIZE_CLASSES; size = next) {
        const char *mark = marks ? "=" : "";
        next = size;
        do {
            mark = !*mark || !marks[next] ? "" : marks[next] == '?' ? "?" : mark;
        } while (++next < GP_SIZE_CLASSES && !gp_kernel_changes_at(choice, next));
        printf("%s%s %s%s", size ? ", " : "", gp_size_text(gp_size_class_start(size)).text,
               choice->kernel[size]->name, mark);
    }
    print_limit("streaming", choice->stream_from);
    print_limit("threads", choice->threads_from);
    putchar('\n');
}
