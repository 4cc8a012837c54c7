#include "bench/shim/flags.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char PREFIX[] = "--benchmark_";
typedef char flag_text[64];

/* Before 1.8, Google Benchmark complains of a unit in BENCHMARK_MIN_TIME as it is loaded. This runs
 * earlier still, keeps the value and leaves a plain number, which our flag always overrides. */
static const char *min_time_variable;

static void take_min_time_variable(int argc, char **argv, char **environment) {
    static char plain[] = "BENCHMARK_MIN_TIME=1";
    const size_t name_length = strlen(plain) - 1;
    (void)argc, (void)argv;
    for (char **entry = environment; *entry; entry++) {
        if (strncmp(*entry, plain, name_length) == 0) {
            min_time_variable = *entry + name_length;
            *entry = plain;
        }
    }
}

#ifdef __GLIBC__ /* no other C library passes the arguments */
__attribute__((section(".preinit_array")))
#endif
__attribute__((used)) static void (*before_libraries)(int, char **,
                                                      char **) = take_min_time_variable;

static const char *variable_value(const char *name) {
    if (min_time_variable && strcmp(name, "min_time") == 0) {
        return min_time_variable;
    }
    flag_text variable;
    snprintf(variable, sizeof variable, "benchmark_%s", name);
    for (char *c = variable; *c; c++) {
        *c = (char)toupper(*c);
    }
    return getenv(variable);
}

const char *gp_bench_setting(gp_bench_flags flags, const char *name, const char *otherwise) {
    flag_text flag;
    const size_t length = (size_t)snprintf(flag, sizeof flag, "%s%s", PREFIX, name);
    for (size_t i = flags.count; i-- > 0;) {
        const char *word = flags.words[i];
        if (strncmp(word, flag, length) == 0 && (word[length] == '=' || !word[length])) {
            return word + length + (word[length] == '=');
        }
    }
    const char *value = variable_value(name);
    return value && *value ? value : otherwise;
}

static bool is_true(const char *value) {
    static const char *const denials[] = {"0", "f", "n", "false", "no", "off"};
    for (size_t i = 0; i < GP_LENGTH(denials); i++) {
        if (strcasecmp(value, denials[i]) == 0) {
            return false;
        }
    }
    return true;
}

static bool spell_iterations(const char *value, flag_text flag, gp_error *error) {
    char *end;
    const intmax_t count = strtoimax(value, &end, 10);
    if (strcmp(end, "x") != 0 || count < 1 || count > INT32_MAX) {
        return gp_fail(error, "%smin_time=%s: iterations are a whole number from 1 to %d", PREFIX,
                       value, INT32_MAX);
    }
    snprintf(flag, sizeof(flag_text), "%smin_time=%jdx", PREFIX, count);
    return GP_MIN_TIME_HAS_UNITS ||
           gp_fail(error, "%smin_time=%s: a number of iterations needs Google Benchmark 1.8",
                   PREFIX, value);
}

/* Before 1.8 the library takes only bare seconds; from then on it wants `s` or `x`. */
static bool spell_min_time(const char *value, flag_text flag, gp_error *error) {
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}};
    if (*value && value[strlen(value) - 1] == 'x') {
        return spell_iterations(value, flag, error);
    }
    char *unit;
    const double number = strtod(value, &unit);
    for (size_t i = 0; i < GP_LENGTH(units) && unit != value; i++) {
        if (strcmp(unit, units[i].name) == 0) {
            const double seconds = number * units[i].seconds;
            snprintf(flag, sizeof(flag_text), "%smin_time=%.15g%s", PREFIX, seconds,
                     GP_MIN_TIME_HAS_UNITS ? "s" : "");
            return (isnormal(seconds) && seconds > 0) ||
                   gp_fail(error, "%smin_time=%s: the value must be above 0, and finite", PREFIX,
                           value);
        }
    }
    return gp_fail(error, "%smin_time=%s: not a time such as 0.005, 0.005s or 5ms", PREFIX, value);
}

static bool read_repetitions(const char *value, size_t *rounds, gp_error *error) {
    char *end;
    const intmax_t count = strtoimax(value, &end, 10);
    *rounds = (size_t)count;
    return (!*end && count > 0 && count <= INT32_MAX) ||
           gp_fail(error, "%srepetitions=%s: the value must be above 0, whole and at most %d",
                   PREFIX, value, INT32_MAX);
}

static bool is_on(gp_bench_flags flags, const char *name, bool by_default) {
    const char *value = gp_bench_setting(flags, name, NULL);
    return value ? is_true(value) : by_default;
}

bool gp_bench_start(gp_bench_flags flags, size_t *rounds, bool *shuffled, gp_error *error) {
    enum { MIN_TIME, REPETITIONS, OUTPUT, OUR_FLAGS };
    static flag_text ours[OUR_FLAGS] = {
        [REPETITIONS] = "--benchmark_repetitions=1", [OUTPUT] = "--benchmark_out="};
    static char program[] = "graypath";
    /* Far shorter than a scheduler's time slice, so that most turns are not interrupted. */
    const char *usual_time = "0.0002";
    const char *repetitions = gp_bench_setting(flags, "repetitions", NULL);
    if (!spell_min_time(gp_bench_setting(flags, "min_time", usual_time), ours[MIN_TIME], error) ||
        (repetitions && !read_repetitions(repetitions, rounds, error))) {
        return false;
    }
    *shuffled = is_on(flags, "enable_random_interleaving", true);
    *rounds = is_on(flags, "dry_run", false) ? 1 : *rounds;

    char **argv = calloc(1 + flags.count + OUR_FLAGS + 1, sizeof *argv);
    if (!argv) {
        return gp_fail(error, "out of memory");
    }
    static const char min_time[] = "--benchmark_min_time=";
    int argc = 0;
    argv[argc++] = program;
    for (size_t i = 0; i < flags.count; i++) {
        if (strncmp(flags.words[i], min_time, strlen(min_time)) != 0) {
            argv[argc++] = flags.words[i];
        }
    }
    for (int i = 0; i < OUR_FLAGS; i++) { /* the last one given counts */
        argv[argc++] = ours[i];
    }
    const char *unknown = gp_shim_start(argc, argv);
    free(argv);
    return !unknown || gp_fail(error, "'%.80s' is not a valid flag of Google Benchmark", unknown);
}

bool gp_bench_wants_display(gp_bench_flags flags) {
    static const char *const names[] = {"format",
                                        "color",
                                        "counters_tabular",
                                        "time_unit",
                                        "display_aggregates_only",
                                        "report_aggregates_only",
                                        "perf_counters",
                                        "context"};
    bool wanted = false;
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        wanted |= gp_bench_setting(flags, names[i], NULL) != NULL;
    }
    return wanted;
}

gp_shim_report gp_bench_display_report(gp_bench_flags flags) {
    const char *color = gp_bench_setting(flags, "color", "auto");
    const char *terminal = getenv("TERM");
    const bool has_color = isatty(STDOUT_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    const char *format = gp_bench_setting(flags, "format", "console");
    return (gp_shim_report){
        .format = format,
        .color = strcmp(color, "auto") == 0 ? has_color : is_true(color),
        .tabular = is_on(flags, "counters_tabular", false),
        .aggregates_only = gp_bench_file_report(flags).aggregates_only ||
                           is_on(flags, "display_aggregates_only", strcmp(format, "console") == 0),
    };
}

gp_shim_report gp_bench_file_report(gp_bench_flags flags) {
    return (gp_shim_report){.format = gp_bench_setting(flags, "out_format", "json"),
                            .tabular = is_on(flags, "counters_tabular", false),
                            .aggregates_only = is_on(flags, "report_aggregates_only", false)};
}
