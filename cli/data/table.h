/* A text table while it is being read, and one row of it. */
#ifndef GP_TABLE_H
#define GP_TABLE_H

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

#endif
