/* Rows of one or two numbers, in any output format. */
#ifndef GP_ROW_WRITER_H
#define GP_ROW_WRITER_H

#include "cli/data/number.h"
#include "cli/data/sink.h"

#include <stdalign.h>

typedef enum { GP_TEXT, GP_TSV, GP_CSV, GP_RAW, GP_NPY } gp_format;

/* GP_WRITER_BYTES stays in the L2 cache and still makes system calls rare. */
enum { GP_WRITER_BYTES = 1 << 18, GP_WRITER_ROWS = 2048 };
#define GP_ROWS_UNKNOWN UINT64_MAX

typedef struct {
    gp_format format;
    bool wide; /* binary elements are 64-bit */
    bool spooled, header_pending;
    size_t columns;
    gp_sink sink;
    gp_sink body; /* the sink, or a spool while an .npy header waits for the count of rows */
    uint64_t rows;
    size_t used;
    uint32_t four_digits[10000]; /* in ASCII, the first in the lowest byte */
    alignas(GP_CACHE_LINE) char bytes[GP_WRITER_BYTES];
} gp_row_writer;

/* `header` names the one or two columns as CSV does, such as "x,y". */
bool gp_writer_open(gp_row_writer *writer, const char *name, gp_format format, const char *header,
                    bool wide, uint64_t rows, gp_error *error);

/* At most GP_WRITER_ROWS rows. In a binary format, the values must fit its elements. */
bool gp_write_words(gp_row_writer *writer, uint64_t *const columns[2], size_t count,
                    gp_error *error);

/* One row, in a text format. */
bool gp_write_numbers(gp_row_writer *writer, const gp_number *numbers, gp_error *error);

/* Sends `count` binary rows that the caller has put in `bytes`, in the host's byte order. The
 * writer must have been flushed. */
bool gp_write_filled(gp_row_writer *writer, size_t count, gp_error *error);

bool gp_writer_flush(gp_row_writer *writer, gp_error *error);

/* Keeps a file only if it is `complete`, and returns whether it did. */
bool gp_writer_close(gp_row_writer *writer, bool complete, gp_error *error);

#endif
