/* The line at hand in a table, as a row: its cells, its values, or why it is skipped. */
#ifndef GP_TABLE_ROW_H
#define GP_TABLE_ROW_H

#include "cli/data/error_cell.h"
#include "cli/data/table.h"

typedef struct {
    gp_field first, picked[2];
    size_t count;  /* of cells */
    size_t filled; /* up to the last that is not empty */
    bool first_quoted, picked_quoted;
} gp_cells;

gp_cells gp_split_row(const gp_table_reader *table, const gp_table_layout *layout);

/* Whether each wanted cell begins as a number does. */
bool gp_picked_numbers(const gp_table_reader *table, const gp_cells *cells);

gp_comment_columns gp_row_comments(const gp_table_reader *table, const gp_table_layout *layout);

typedef struct {
    const char *delimiters; /* null for the layout's */
    gp_comment_columns comments;
    bool may_be_title; /* whose stray quote a header ends; the header is then the line at hand */
} gp_row_syntax;

/* Adds lines to the one at hand while a quoted cell runs on. Errors give file and line. */
gp_read gp_complete_row(gp_table_reader *table, gp_row_syntax syntax, gp_error *error);

gp_error_cells gp_row_errors(const gp_table_reader *table, const gp_table_layout *layout);

/* Reads value `index` of a row from its text. Only N may be fractional. */
bool gp_row_parse(gp_row *row, size_t index, size_t wanted, const char *text, bool from_file,
                  gp_error *error);

/* By the table's layout. Errors give the cause alone. */
bool gp_parse_row(gp_table_reader *table, gp_row *row, gp_error *error);

/* Whether a line that is not a good row was more likely meant as one than as a title. */
bool gp_resembles_data(const gp_table_reader *table);

/* Whether the line is blank or a comment. Gives a note if under `layout` that is in doubt. */
bool gp_skip_line(gp_table_reader *table, const gp_table_layout *layout);

/* At the end of the file, counts the doubtful lines that got no note of their own. */
void gp_note_other_skips(const gp_table_reader *table);

void gp_table_note(const gp_table_reader *table, uint64_t line, const char *text);
gp_read gp_table_refuse(const gp_table_reader *table, uint64_t line, const char *cause,
                        gp_error *error);

#endif
