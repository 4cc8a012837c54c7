#include "cli/data/convert.h"
#include "cli/data/big_point.h"
#include "cli/data/binary_reader.h"
#include "cli/data/file_kind.h"
#include "cli/data/table_reader.h"
#include "cli/data/table_row.h"
#include "kernels/internal.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { BATCH = GP_WRITER_ROWS };

typedef struct {
    gp_row_writer writer;
    const gp_conversion *job;
    gp_error *error;
    size_t in_columns;
    char place[GP_MAX_FILE_NAME]; /* what an error says before the number of its line or row */
    gp_row row;
    gp_number results[2];

    size_t count; /* of the rows waiting here */
    uint64_t in[2][BATCH], out[2][BATCH], lines[BATCH];

    gp_source source;
    gp_table_reader table;
} converter;

static converter *new_converter(const gp_conversion *job, gp_error *error) {
    converter *self = aligned_alloc(alignof(converter), sizeof *self);
    if (!self) {
        gp_fail(error, "out of memory");
        return NULL;
    }
    self->job = job;
    self->error = error;
    self->in_columns = job->inverse ? 2 : 1;
    self->count = 0;
    snprintf(self->place, sizeof self->place, "point ");
    for (int k = 0; k < 2; k++) {
        gp_number_init(&self->row.numbers[k]);
        gp_number_init(&self->results[k]);
    }
    return self;
}

/* Passes `outcome` on. */
static bool free_converter(converter *self, bool outcome) {
    for (int k = 0; self && k < 2; k++) {
        gp_number_clear(&self->row.numbers[k]);
        gp_number_clear(&self->results[k]);
    }
    free(self);
    return outcome;
}

static bool open_output(converter *self, uint64_t rows) {
    const gp_conversion *job = self->job;
    return gp_writer_open(&self->writer, job->output, job->format, job->inverse ? "n" : "x,y",
                          job->wide || job->inverse, rows, self->error);
}

static bool refuse_misfit(const converter *self, uint64_t line) {
    return gp_fail(self->error,
                   "%s%" PRIu64 ": the result is not a whole number of at most %d bits; use %s",
                   self->place, line, self->writer.wide ? 64 : 32,
                   self->writer.wide ? "text or CSV output" : "--width 64, or text");
}

static bool write_batch(converter *self, size_t from, size_t count) {
    uint64_t *const out[2] = {self->out[0] + from, self->out[1] + from};
    for (size_t i = 0; self->job->format >= GP_RAW && !self->writer.wide && i < count; i++) {
        if ((out[0][i] | out[1][i]) > UINT32_MAX) {
            return refuse_misfit(self, self->lines[from + i]);
        }
    }
    return gp_write_words(&self->writer, out, count, self->error);
}

/* A row that the kernels cannot take; none may be waiting before it. */
static bool convert_numbers(converter *self, const gp_number *in, uint64_t line) {
    const gp_plan *plan = gp_path_plan(self->job->path);
    if (self->job->format >= GP_RAW && self->job->inverse) {
        return refuse_misfit(self, line);
    }
    if (!(self->job->inverse ? gp_big_xy_to_n : gp_big_n_to_xy)(plan, in, self->results)) {
        return gp_fail(self->error, "out of memory");
    }
    if (self->job->format < GP_RAW) {
        return gp_write_numbers(&self->writer, self->results, self->error);
    }
    self->lines[0] = line;
    return gp_number_to_word(&self->results[0], &self->out[0][0]) &&
                   gp_number_to_word(&self->results[1], &self->out[1][0])
               ? write_batch(self, 0, 1)
               : refuse_misfit(self, line);
}

/* For a batch in which some N passes 64 bits. */
static bool invert_one_by_one(converter *self, size_t count) {
    gp_number point[2];
    gp_number_init(&point[0]);
    gp_number_init(&point[1]);
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        if (graypath_xy_to_n(self->job->path, self->in[0][i], self->in[1][i], &self->out[0][i]) ==
            GRAYPATH_OK) {
            done = write_batch(self, i, 1);
        } else {
            gp_number_from_word(&point[0], self->in[0][i]);
            gp_number_from_word(&point[1], self->in[1][i]);
            done = convert_numbers(self, point, self->lines[i]);
        }
    }
    gp_number_clear(&point[0]);
    gp_number_clear(&point[1]);
    return done;
}

static bool convert_waiting(converter *self) {
    const graypath *path = self->job->path;
    const size_t count = self->count;
    self->count = 0;
    if (!self->job->inverse) {
        graypath_n_to_xy_array64(path, self->in[0], count, self->out[0], self->out[1]);
    } else if (graypath_xy_to_n_array64(path, self->in[0], self->in[1], count, self->out[0]) !=
               GRAYPATH_OK) {
        return invert_one_by_one(self, count);
    }
    return write_batch(self, 0, count);
}

static bool take_row(converter *self) {
    const gp_row *row = &self->row;
    if (!row->in_words) {
        return convert_waiting(self) && convert_numbers(self, row->numbers, row->line);
    }
    for (size_t k = 0; k < self->in_columns; k++) {
        self->in[k][self->count] = row->words[k];
    }
    self->lines[self->count++] = row->line;
    return self->count < BATCH || convert_waiting(self);
}

static bool parse_argument(converter *self, char *const *arguments, size_t i) {
    self->row.line = i / self->in_columns + 1;
    return gp_row_parse(&self->row, i % self->in_columns, self->in_columns, arguments[i], false,
                        self->error);
}

bool gp_convert_arguments(const gp_conversion *job, char *const *arguments, size_t count,
                          gp_error *error) {
    converter *self = new_converter(job, error);
    bool done = self != NULL;
    for (size_t i = 0; done && i < count; i++) { /* a bad argument comes before any output */
        done = parse_argument(self, arguments, i);
    }
    if (!done || !open_output(self, count / self->in_columns)) {
        return free_converter(self, false);
    }
    for (size_t i = 0; done && i < count; i++) {
        done = parse_argument(self, arguments, i) && ((i + 1) % self->in_columns || take_row(self));
    }
    return free_converter(self,
                          gp_writer_close(&self->writer, done && convert_waiting(self), error));
}

static bool write_stretch(converter *self, uint64_t first, size_t count) {
    const graypath *path = self->job->path;
    void *bytes = self->writer.bytes;
    if (self->job->format < GP_RAW) {
        graypath_n_to_xy_range64(path, first, count, self->out[0], self->out[1]);
        return write_batch(self, 0, count);
    }
    if (self->job->wide) {
        graypath_n_to_xy_pairs64(path, first, count, bytes);
    } else {
        graypath_n_to_xy_pairs32(path, first, count, bytes);
    }
    return gp_write_filled(&self->writer, count, self->error);
}

bool gp_convert_range(const gp_conversion *job, uint64_t start, gp_u128 count, gp_error *error) {
    const uint64_t last = start + (count.low - 1);
    const bool binary = job->format >= GP_RAW;
    if (binary && !job->wide && !gp_is_zero(count) && last > graypath_n_max32(job->path)) {
        return gp_fail(error, "--width 32 takes N up to %" PRIu64 " in this radix",
                       graypath_n_max32(job->path));
    }
    if (job->format == GP_NPY && (count.high || count.low >> 58)) {
        return gp_fail(error, "that is too many points for one .npy file");
    }
    converter *self = new_converter(job, error);
    if (!self || !open_output(self, count.low)) {
        return free_converter(self, false);
    }
    const size_t most = binary ? GP_WRITER_BYTES / (2 * gp_coordinate_size(job->wide)) : BATCH;
    bool done = true;
    bool more = !gp_is_zero(count);
    for (uint64_t first = start; done && more; first += most) {
        more = last - first >= most;
        done = write_stretch(self, first, more ? most : (size_t)(last - first + 1));
    }
    return free_converter(self, gp_writer_close(&self->writer, done, error));
}

static bool convert_text(converter *self) {
    snprintf(self->place, sizeof self->place, "%s:", self->source.name);
    if (!gp_table_start(&self->table, &self->source, self->in_columns, self->job->note,
                        self->error)) {
        return false;
    }
    for (;;) {
        const gp_read outcome = gp_table_read(&self->table, &self->row, self->error);
        if (outcome != GP_READ_ROW) {
            return convert_waiting(self) && outcome == GP_READ_END;
        }
        /* When the input pauses, as it does at a terminal, the answers so far go out. */
        if (!take_row(self) ||
            (gp_source_left(&self->source) == 0 &&
             !(convert_waiting(self) && gp_writer_flush(&self->writer, self->error)))) {
            return false;
        }
    }
}

static bool convert_binary(converter *self, gp_binary_reader *reader) {
    uint64_t *const columns[2] = {self->in[0], self->in[1]};
    snprintf(self->place, sizeof self->place, "%s: row ", self->source.name);
    for (uint64_t row = 1; gp_binary_read(reader, columns, BATCH, &self->count, self->error);) {
        if (self->count == 0) {
            return true;
        }
        for (size_t i = 0; i < self->count; i++) {
            self->lines[i] = row++;
        }
        if (!convert_waiting(self)) {
            break;
        }
    }
    return false;
}

static bool check_kind(gp_source *source, bool raw, gp_error *error) {
    const gp_foreign_kind *kind;
    if (!gp_find_foreign_kind(source, &kind, error)) {
        return false;
    }
    return !kind || (raw && !gp_has_extension(source->name, kind->extensions)) ||
           gp_fail(error, "%s is %s, which graypath does not read; %s", source->name, kind->name,
                   kind->advice);
}

/* As with `--input f >> f`, which would read its own results. */
static bool check_output_is_not_input(const converter *self) {
    struct stat in;
    struct stat out;
    const bool same = fstat(self->source.descriptor, &in) == 0 &&
                      fstat(self->writer.sink.file.descriptor, &out) == 0 && S_ISREG(in.st_mode) &&
                      in.st_dev == out.st_dev && in.st_ino == out.st_ino;
    return !same ||
           gp_fail(self->error, "%s is also the output; name it with --output to replace it",
                   self->source.name);
}

static bool convert_source(converter *self) {
    const gp_conversion *job = self->job;
    gp_source *source = &self->source;
    gp_binary_reader reader = {.rows = GP_ROWS_UNKNOWN};
    if (!gp_unwrap_gzip(source, job->input_format == GP_RAW, self->error)) {
        return false;
    }
    const bool misnamed = gp_is_gzip_name(source->name) && !source->gunzip;
    const gp_format format = misnamed && !job->input_format_given ? GP_TEXT : job->input_format;
    if (!check_kind(source, format == GP_RAW, self->error) ||
        (gp_source_starts_with(source, GP_NPY_MAGIC, 1) &&
         !gp_source_fill(source, 6, self->error))) {
        return false;
    }
    if (format == GP_RAW) {
        gp_raw_start(&reader, source, self->in_columns,
                     gp_coordinate_size(job->wide || !job->inverse));
    } else if ((format == GP_NPY || gp_source_starts_with(source, GP_NPY_MAGIC, 6)) &&
               !gp_npy_start(&reader, source, self->in_columns, self->error)) {
        return false;
    }
    if (!open_output(self, reader.rows)) {
        return false;
    }
    if (!check_output_is_not_input(self)) {
        self->writer.used = 0;
        return gp_writer_close(&self->writer, false, self->error);
    }
    return gp_writer_close(&self->writer,
                           reader.source ? convert_binary(self, &reader) : convert_text(self),
                           self->error);
}

bool gp_convert_file(const gp_conversion *job, gp_error *error) {
    converter *self = new_converter(job, error);
    if (!self || !gp_source_open(&self->source, job->input, error)) {
        return free_converter(self, false);
    }
    const bool done = convert_source(self);
    gp_source_close(&self->source);
    return free_converter(self, done);
}
