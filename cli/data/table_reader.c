#include "cli/data/table_reader.h"
#include "cli/data/table_preamble.h"
#include "cli/data/table_row.h"

#include <string.h>

bool gp_table_start(gp_table_reader *table, gp_source *source, size_t wanted,
                    void (*note)(const char *), gp_error *error) {
    table->points = wanted == 2;
    table->in_data = false;
    table->layout = (gp_table_layout){0};
    table->doubtful_lines = 0;
    table->note = note;
    return gp_lines_start(&table->lines, source, error);
}

static gp_read next_line(gp_table_reader *table, gp_error *error) {
    gp_read outcome;
    do {
        outcome = gp_read_line(&table->lines, false, error);
    } while (outcome == GP_READ_ROW && gp_skip_line(table, &table->layout));
    if (outcome != GP_READ_ROW || !memchr(table->lines.text, '"', table->lines.length)) {
        return outcome;
    }
    const gp_row_syntax syntax = {.comments = gp_row_comments(table, &table->layout)};
    return gp_complete_row(table, syntax, error);
}

gp_read gp_table_read(gp_table_reader *table, gp_row *row, gp_error *error) {
    const gp_read outcome =
        table->in_data ? next_line(table, error) : gp_read_preamble(table, row, error);
    if (outcome == GP_READ_END) {
        gp_note_other_skips(table);
    }
    if (outcome != GP_READ_ROW) {
        return outcome;
    }
    gp_error cause;
    table->in_data = true;
    row->line = table->lines.first;
    return gp_parse_row(table, row, &cause) ? GP_READ_ROW
                                            : gp_table_refuse(table, row->line, cause.text, error);
}
