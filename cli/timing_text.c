#include "cli/timing_text.h"
#include "support/clock.h"
#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

/* For three significant digits. */
static int decimals(double value) {
    return value < 9.995 ? 2 : value < 99.95 ? 1 : 0;
}

gp_figure gp_rate_text(double rate) {
    static const char *const units[] = {"", " thousand", " million", " billion"};
    size_t unit = 0;
    for (; rate >= 999.5 && unit + 1 < GP_LENGTH(units); unit++) {
        rate /= 1000;
    }
    gp_figure figure = {""};
    gp_append(figure.text, sizeof figure.text, "%.*f%s", decimals(rate), rate, units[unit]);
    return figure;
}

gp_figure gp_size_text(size_t count) {
    gp_figure figure = {""};
    if (count > 100000 && !(count & (count - 1))) {
        gp_append(figure.text, sizeof figure.text, "2^%u", gp_bit_length(count) - 1);
    } else {
        gp_append(figure.text, sizeof figure.text, "%zu", count);
    }
    return figure;
}

gp_figure gp_ratio_text(gp_ratio ratio) {
    if (!(ratio.median > 0)) {
        return (gp_figure){"-"};
    }
    const int places = ratio.median < 0.0095  ? 5
                       : ratio.median < 0.095 ? 3
                                              : decimals(ratio.median);
    gp_figure figure = {""};
    gp_append(figure.text, sizeof figure.text, "%.*fx", places, ratio.median);
    if (ratio.low > 0 && ratio.low < ratio.high && ratio.median >= 0.0095) {
        gp_append(figure.text, sizeof figure.text, " (%.*f-%.*f)", places, ratio.low, places,
                  ratio.high);
    }
    return figure;
}

void gp_print_two_groups(FILE *out, size_t cases, double widest) {
    if (cases > 0) {
        fprintf(out,
                "In %zu case%s the rates fell into two groups, up to %.2f to 1, as when another\n"
                "thread shares the core. Such a median can jump from one group to the other.\n",
                cases, cases > 1 ? "s" : "", widest);
    }
}

static bool showing;

void gp_show_progress(size_t done, size_t total, const char *format, ...) {
    static const double SECONDS_BETWEEN_LINES = 5;
    static double last_line;
    char what[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    const double now = gp_now();
    last_line = last_line > 0 ? last_line : now;
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r[%zu/%zu] %-*s", done + 1, total, (int)sizeof what, what);
        showing = true;
    } else if (now - last_line >= SECONDS_BETWEEN_LINES) {
        fprintf(stderr, "[%zu/%zu] %s\n", done + 1, total, what);
        last_line = now;
    }
}

void gp_hide_progress(void) {
    if (showing) {
        fprintf(stderr, "\r%79s\r", "");
        showing = false;
    }
}
