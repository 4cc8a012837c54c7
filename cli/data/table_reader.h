/* The N column, or the X and Y columns, of a text file as people save them. docs/data.md gives
 * the rules. */
#ifndef GP_TABLE_READER_H
#define GP_TABLE_READER_H

#include "cli/data/line_reader.h"
#include "cli/data/number.h"
#include "cli/data/table_header.h"

typedef struct {
    uint64_t line;
    bool in_words; /* otherwise a value is large or fractional, and all are in `numbers` */
    uint64_t words[2];
    gp_number numbers[2];
} gp_row;

typedef struct {
    gp_line_reader lines;
    bool points; /* X and Y, rather than N */
    bool in_data;
    gp_table_layout layout;
    uint64_t doubtful_lines;        /* which could be data or not */
    void (*note)(const char *text); /* told of what is skipped, or that there are no rows */
    char cell[GP_MAX_LINE + 1];
} gp_table_reader;

/* `wanted` is 1 for N, or 2 for X and Y. */
bool gp_table_start(gp_table_reader *table, gp_source *source, size_t wanted,
                    void (*note)(const char *), gp_error *error);

/* The row's numbers must have been initialised. Errors give file and line. */
gp_read gp_table_read(gp_table_reader *table, gp_row *row, gp_error *error);

/* Reads value `index` of a row from its text. Only N may be fractional. */
bool gp_row_parse(gp_row *row, size_t index, size_t wanted, const char *text, bool from_file,
                  gp_error *error);

#endif
