/* rect-to-n-runs: a rectangle as runs of N. */
#include "cli/cli.h"
#include "cli/data/row_writer.h"
#include "support/memory.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    uint64_t x1, y1, x2, y2;
} corners;

static bool write_runs(gp_row_writer *writer, const graypath_run *runs, size_t count,
                       gp_error *error) {
    uint64_t first[GP_WRITER_ROWS];
    uint64_t last[GP_WRITER_ROWS];
    bool written = true;
    for (size_t done = 0; written && done < count; done += GP_WRITER_ROWS) {
        const size_t rows = gp_min_size(count - done, GP_WRITER_ROWS);
        for (size_t i = 0; i < rows; i++) {
            first[i] = runs[done + i].first;
            last[i] = runs[done + i].last;
        }
        written = gp_write_words(writer, (uint64_t *[2]){first, last}, rows, error);
    }
    return written;
}

static bool write_exact(gp_row_writer *writer, graypath_run_cursor cursor, gp_error *error) {
    graypath_run runs[GP_WRITER_ROWS];
    size_t count;
    bool written = true;
    while (written && graypath_next_runs(&cursor, GP_LENGTH(runs), runs, &count) == GRAYPATH_OK) {
        written = write_runs(writer, runs, count, error);
    }
    return written;
}

static bool write_cover(gp_row_writer *writer, const graypath *path, corners c, uint64_t max_runs,
                        gp_error *error) {
    const uint64_t bytes = gp_min(max_runs, SIZE_MAX / sizeof(graypath_run)) * sizeof(graypath_run);
    if (!gp_memory_fits("--max-runs", bytes, error)) {
        return false;
    }
    graypath_run *runs = bytes / sizeof *runs == max_runs ? malloc((size_t)bytes) : NULL;
    if (!runs) {
        return gp_memory_refused("--max-runs", bytes, error);
    }
    size_t count;
    const graypath_status status =
        graypath_rect_to_n_cover(path, c.x1, c.y1, c.x2, c.y2, (size_t)max_runs, runs, &count);
    const bool written = status == GRAYPATH_OK ? write_runs(writer, runs, count, error)
                                               : gp_fail(error, "%s", graypath_strerror(status));
    free(runs);
    return written;
}

static uint64_t distance(uint64_t a, uint64_t b) {
    return gp_max(a, b) - gp_min(a, b);
}

/* If so they are streamed, and a generous limit takes no memory. */
static bool exact_runs_fit(graypath_run_cursor cursor, corners c, uint64_t max_runs) {
    /* At most two runs begin in each aligned box that an edge passes through. Over all sizes, such
     * boxes number under 6 (width + height + 128), so a limit past twice that needs no count. */
    if (max_runs / 12 > distance(c.x1, c.x2) + distance(c.y1, c.y2) + 128) {
        return true;
    }
    graypath_run runs[GP_WRITER_ROWS];
    size_t count;
    uint64_t total = 0;
    while (total <= max_runs &&
           graypath_next_runs(&cursor, GP_LENGTH(runs), runs, &count) == GRAYPATH_OK) {
        total += count;
    }
    return total <= max_runs;
}

static bool print_runs(const gp_options *options, const graypath *path, corners c,
                       uint64_t max_runs, gp_error *error) {
    graypath_run_cursor cursor;
    const graypath_status status = graypath_rect_to_n_runs(path, c.x1, c.y1, c.x2, c.y2, &cursor);
    if (status != GRAYPATH_OK) {
        return gp_fail(error, "rect-to-n-runs %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 ": %s",
                       c.x1, c.y1, c.x2, c.y2, graypath_strerror(status));
    }
    static gp_row_writer writer;
    gp_format format;
    if (!gp_option_output_format(options, &format, error) ||
        !gp_writer_open(&writer, options->text[GP_OPT_OUTPUT], format, "first,last", GP_WIDE,
                        GP_ROWS_UNKNOWN, error)) {
        return false;
    }
    const bool written = exact_runs_fit(cursor, c, max_runs)
                             ? write_exact(&writer, cursor, error)
                             : write_cover(&writer, path, c, max_runs, error);
    return gp_writer_close(&writer, written, error);
}

int gp_command_runs(const gp_options *options) {
    corners c;
    uint64_t *const arguments[] = {&c.x1, &c.y1, &c.x2, &c.y2};
    if (options->argument_count != GP_LENGTH(arguments)) {
        return gp_complain("%s takes X1 Y1 X2 Y2", options->command);
    }
    gp_error error;
    uint64_t max_runs = UINT64_MAX;
    bool valid = gp_option_whole(options, GP_OPT_MAX_RUNS, 1, UINT64_MAX, &max_runs, &error);
    for (size_t i = 0; valid && i < GP_LENGTH(arguments); i++) {
        valid = gp_parse_word(options->arguments[i], 0, UINT64_MAX, arguments[i], &error);
    }
    graypath *path = valid ? gp_option_path(options, &error) : NULL;
    valid = path && print_runs(options, path, c, max_runs, &error);
    graypath_free(path);
    return valid ? GP_EXIT_OK : gp_complain("%s", error.text);
}
