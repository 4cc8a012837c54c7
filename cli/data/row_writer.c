#include "cli/data/row_writer.h"
#include "cli/data/binary_reader.h"

#include <endian.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Of fixed length, so that it can be rewritten once the rows are counted. */
enum { NPY_HEADER = 128, NPY_PREFIX = 10, LONGEST_ROW = 48 };

static bool write_npy_header(gp_row_writer *writer, uint64_t rows, gp_error *error) {
    char header[NPY_HEADER] = GP_NPY_MAGIC "\x01";
    header[8] = NPY_HEADER - NPY_PREFIX;
    const size_t length =
        NPY_PREFIX + (size_t)snprintf(header + NPY_PREFIX, NPY_HEADER - NPY_PREFIX,
                                      "{'descr': '<u%d', 'fortran_order': False, 'shape': (%" PRIu64
                                      ",%s), }",
                                      writer->wide ? 8 : 4, rows, writer->columns == 2 ? " 2" : "");
    memset(header + length, ' ', NPY_HEADER - length);
    header[NPY_HEADER - 1] = '\n';
    return gp_sink_write(&writer->sink, header, NPY_HEADER, error);
}

static bool start_output(gp_row_writer *writer, const char *header, uint64_t rows,
                         gp_error *error) {
    for (uint32_t i = 0; writer->format < GP_RAW && i < GP_LENGTH(writer->four_digits); i++) {
        writer->four_digits[i] =
            0x30303030 | i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
    }
    if (writer->format == GP_CSV) {
        writer->used = (size_t)sprintf(writer->bytes, "%s\n", header);
    }
    if (writer->format != GP_NPY) {
        return true;
    }
    writer->header_pending = rows == GP_ROWS_UNKNOWN;
    if (!writer->header_pending || (writer->sink.file.temporary && !writer->sink.gzip)) {
        return write_npy_header(writer, rows, error);
    }
    const int spool = gp_open_spool(error); /* neither a pipe nor gzip can be rewound */
    writer->body = (gp_sink){.file = {.descriptor = spool, .name = "a temporary file"}};
    writer->spooled = spool >= 0;
    return writer->spooled;
}

bool gp_writer_open(gp_row_writer *writer, const char *name, gp_format format, const char *header,
                    bool wide, uint64_t rows, gp_error *error) {
    memset(writer, 0, offsetof(gp_row_writer, bytes));
    writer->format = format;
    writer->columns = strchr(header, ',') ? 2 : 1;
    writer->wide = wide;
    if (!gp_sink_open(&writer->sink, name, error)) {
        return false;
    }
    writer->body = writer->sink;
    return start_output(writer, header, rows, error) || gp_writer_close(writer, false, error);
}

bool gp_writer_flush(gp_row_writer *writer, gp_error *error) {
    const size_t used = writer->used;
    writer->used = 0;
    return gp_sink_write(&writer->body, writer->bytes, used, error);
}

/* Stores 4 bytes, of which those after the digits are overwritten later. */
GP_INLINE char *put_group(const gp_row_writer *writer, char *out, uint64_t value, bool leading) {
    const uint32_t digits = writer->four_digits[value];
    const unsigned zeros =
        leading ? (unsigned)__builtin_ctz((digits & 0x0F0F0F) | 1U << 24) / 8 : 0;
    const uint32_t text = htole32(digits >> 8 * zeros);
    memcpy(out, &text, sizeof text);
    return out + 4 - zeros;
}

/* A value below 10^8. */
GP_INLINE char *put_groups(const gp_row_writer *writer, char *out, uint32_t value, bool leading) {
    if (leading && value < 10000) {
        return put_group(writer, out, value, true);
    }
    return put_group(writer, put_group(writer, out, value / 10000, leading), value % 10000, false);
}

GP_INLINE char *put_decimal(const gp_row_writer *writer, char *out, uint64_t value) {
    const uint64_t e8 = 100000000;
    if (value < e8) {
        return put_groups(writer, out, (uint32_t)value, true);
    }
    if (value >= e8 * e8) {
        out = put_group(writer, out, value / e8 / e8, true);
        out = put_groups(writer, out, (uint32_t)(value / e8 % e8), false);
    } else {
        out = put_groups(writer, out, (uint32_t)(value / e8), true);
    }
    return put_groups(writer, out, (uint32_t)(value % e8), false);
}

static char separator(const gp_row_writer *writer) {
    static const char separators[] = {[GP_TEXT] = ' ', [GP_TSV] = '\t', [GP_CSV] = ','};
    return separators[writer->format];
}

static char *put_text(const gp_row_writer *writer, char *out, uint64_t *const columns[2],
                      size_t count) {
    const uint64_t *first = columns[0];
    const uint64_t *second = writer->columns == 2 ? columns[1] : NULL;
    const char between = separator(writer);
    for (size_t i = 0; i < count; i++) {
        out = put_decimal(writer, out, first[i]);
        if (second) {
            *out++ = between;
            out = put_decimal(writer, out, second[i]);
        }
        *out++ = '\n';
    }
    return out;
}

static char *put_binary(const gp_row_writer *writer, char *out, uint64_t *const columns[2],
                        size_t count) {
    const size_t size = gp_coordinate_size(writer->wide);
    const size_t stride = writer->columns * size;
    for (size_t k = 0; k < writer->columns; k++) {
        const uint64_t *values = columns[k];
        for (size_t i = 0; i < count; i++) {
            const uint64_t value = htole64(values[i]);
            if (size == 8) {
                memcpy(out + i * stride + k * size, &value, 8);
            } else {
                memcpy(out + i * stride + k * size, &value, 4);
            }
        }
    }
    return out + count * stride;
}

bool gp_write_words(gp_row_writer *writer, uint64_t *const columns[2], size_t count,
                    gp_error *error) {
    if (writer->used + count * LONGEST_ROW > GP_WRITER_BYTES && !gp_writer_flush(writer, error)) {
        return false;
    }
    const char *end = (writer->format < GP_RAW ? put_text : put_binary)(
        writer, writer->bytes + writer->used, columns, count);
    writer->used = (size_t)(end - writer->bytes);
    writer->rows += count;
    return true;
}

static bool put_bytes(gp_row_writer *writer, const char *bytes, size_t size, gp_error *error) {
    if (writer->used + size > GP_WRITER_BYTES) {
        return gp_writer_flush(writer, error) && gp_sink_write(&writer->body, bytes, size, error);
    }
    memcpy(writer->bytes + writer->used, bytes, size);
    writer->used += size;
    return true;
}

bool gp_write_numbers(gp_row_writer *writer, const gp_number *numbers, gp_error *error) {
    bool written = true;
    for (size_t k = 0; written && k < writer->columns; k++) {
        const char after[2] = {separator(writer), '\n'};
        char *text = gp_number_to_text(&numbers[k]);
        written = text ? put_bytes(writer, text, strlen(text), error) &&
                             put_bytes(writer, &after[k + 1 == writer->columns], 1, error)
                       : gp_fail(error, "out of memory");
        free(text);
    }
    writer->rows++;
    return written;
}

bool gp_write_filled(gp_row_writer *writer, size_t count, gp_error *error) {
    writer->used = count * writer->columns * gp_coordinate_size(writer->wide);
    writer->rows += count;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (size_t i = 0; i < count * writer->columns; i++) {
        const uint64_t value = gp_get(writer->bytes, writer->wide, i);
        gp_put(writer->bytes, writer->wide, i,
               writer->wide ? htole64(value) : htole32((uint32_t)value));
    }
#endif
    return gp_writer_flush(writer, error);
}

static bool finish_npy(gp_row_writer *writer, gp_error *error) {
    if (lseek(writer->body.file.descriptor, 0, SEEK_SET) != 0) {
        return gp_fail(error, "cannot rewind %s: %s", writer->body.file.name, strerror(errno));
    }
    bool written = write_npy_header(writer, writer->rows, error);
    for (ssize_t got = 1; written && writer->spooled && got > 0;) {
        got = read(writer->body.file.descriptor, writer->bytes, GP_WRITER_BYTES);
        written = got < 0 ? gp_fail(error, "cannot read a temporary file: %s", strerror(errno))
                          : gp_sink_write(&writer->sink, writer->bytes, (size_t)got, error);
    }
    return written;
}

bool gp_writer_close(gp_row_writer *writer, bool complete, gp_error *error) {
    gp_error ignored; /* the first error is the one to report */
    complete = gp_writer_flush(writer, complete ? error : &ignored) && complete;
    complete = complete && (!writer->header_pending || finish_npy(writer, error));
    if (writer->spooled) {
        close(writer->body.file.descriptor);
    }
    return gp_sink_close(&writer->sink, complete, error);
}
