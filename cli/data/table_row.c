#include "cli/data/table_row.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { MAX_QUOTED_LINES = 1000, MAX_SKIP_NOTES = 10 };

/* The common case: up to 19 plain digits. */
static bool parse_plain(const char *text, uint64_t *word) {
    size_t i = 0;
    for (*word = 0; i < 19 && text[i] >= '0' && text[i] <= '9'; i++) {
        *word = *word * 10 + (uint64_t)(text[i] - '0');
    }
    return i > 0 && text[i] == '\0';
}

bool gp_row_parse(gp_row *row, size_t index, size_t wanted, const char *text, bool from_file,
                  gp_error *error) {
    gp_number *number = &row->numbers[index];
    row->in_words = row->in_words || index == 0;
    if (row->in_words && parse_plain(text, &row->words[index])) {
        return true;
    }
    if (!gp_parse_number(text, from_file, number, error)) {
        return false;
    }
    if (wanted == 2 && number->places > 0) {
        return gp_fail(error, "%s is not a whole number", gp_quote(text).text);
    }
    if (row->in_words && !gp_number_to_word(number, &row->words[index])) {
        row->in_words = false;
        if (index == 1) {
            gp_number_from_word(&row->numbers[0], row->words[0]);
        }
    }
    return true;
}

static size_t wanted_values(const gp_table_reader *table) {
    return table->points ? 2 : 1;
}

/* Such as 1.234, which where semicolons part the fields usually means 1234. */
static bool looks_grouped(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    return digits >= 1 && digits <= 3 && text[0] != '0' && text[digits] == '.' &&
           strspn(text + digits + 1, "0123456789") == 3 && text[digits + 4] == '\0';
}

static bool parse_cell(gp_table_reader *table, gp_field field, size_t index, gp_row *row,
                       gp_error *error) {
    if (field.length == 0) {
        return gp_fail(error, "the row has no %c", (table->points ? "XY" : "N")[index]);
    }
    memcpy(table->cell, field.text, field.length);
    table->cell[field.length] = '\0';
    if (table->layout.delimiter == ';' && looks_grouped(table->cell)) {
        return gp_fail(error, "%s is ambiguous: its point could group digits or mark decimals",
                       gp_quote(table->cell).text);
    }
    return gp_row_parse(row, index, wanted_values(table), table->cell, true, error);
}

gp_comment_columns gp_row_comments(const gp_table_reader *table, const gp_table_layout *layout) {
    const size_t last = gp_last_wanted(layout, wanted_values(table));
    const bool holds_text = layout->width && layout->delimiter != ' ';
    return (gp_comment_columns){.last_value = last, .from = holds_text ? layout->width - 1 : last};
}

/* Inlined where every row passes. */
GP_INLINE gp_cells split_row(const gp_table_reader *table, const gp_table_layout *layout) {
    const gp_comment_columns comments = gp_row_comments(table, layout);
    gp_fields fields = {.next = table->lines.text, .delimiter = layout->delimiter};
    gp_cells cells = {.first = {.text = ""}, .picked = {{.text = ""}, {.text = ""}}};
    for (gp_field field; gp_next_field(&fields, gp_takes_comment(comments, cells.count), &field);
         cells.count++) {
        if (cells.count == 0) {
            cells.first = field;
            cells.first_quoted = fields.quoted;
        }
        cells.filled = field.length ? cells.count + 1 : cells.filled;
        for (size_t k = 0; k < wanted_values(table); k++) {
            if (layout->column[k] == cells.count) {
                cells.picked[k] = field;
                cells.picked_quoted |= fields.quoted;
            }
        }
    }
    return cells;
}

gp_cells gp_split_row(const gp_table_reader *table, const gp_table_layout *layout) {
    return split_row(table, layout);
}

bool gp_picked_numbers(const gp_table_reader *table, const gp_cells *cells) {
    for (size_t k = 0; k < wanted_values(table); k++) {
        const gp_field cell = cells->picked[k];
        if (cell.length == 0 || !isdigit((unsigned char)cell.text[strspn(cell.text, "+-.")])) {
            return false;
        }
    }
    return true;
}

static bool is_total_row(const gp_table_reader *table) {
    gp_fields fields = {.next = table->lines.text, .delimiter = table->layout.delimiter};
    gp_field first;
    return !isdigit((unsigned char)*fields.next) && gp_next_field(&fields, false, &first) &&
           first.length == 5 && strncasecmp(first.text, "total", 5) == 0;
}

/* If the line last added, at `start`, is a header, drops those before it. */
static bool drop_title(gp_table_reader *table, size_t start) {
    gp_line_reader *lines = &table->lines;
    gp_table_layout layout;
    if (gp_find_header(lines->text + start, table->points, &layout) != GP_HEADER) {
        return false;
    }
    gp_table_note(table, lines->first, "skipped as a title, as its quote is open at the header");
    lines->length -= start;
    memmove(lines->text, lines->text + start, lines->length + 1);
    lines->first = lines->number;
    return true;
}

gp_read gp_complete_row(gp_table_reader *table, gp_row_syntax syntax, gp_error *error) {
    gp_line_reader *lines = &table->lines;
    const char own[] = {table->layout.delimiter, table->layout.delimiter == ' ' ? '\t' : '\0',
                        '\0'};
    const char *delimiters = syntax.delimiters ? syntax.delimiters : own;
    size_t column = 0;
    bool open = gp_ends_in_quotes(lines->text, delimiters, syntax.comments, &column);
    while (open) {
        const size_t start = lines->length;
        const gp_read outcome = lines->number - lines->first < MAX_QUOTED_LINES
                                    ? gp_read_line(lines, true, error)
                                    : GP_READ_END;
        if (outcome == GP_READ_ERROR && lines->length <= GP_MAX_LINE) {
            return outcome;
        }
        if (outcome != GP_READ_ROW) {
            return gp_table_refuse(table, lines->first,
                                   "a quote is never closed, or not within 1000 lines and 1 MiB",
                                   error);
        }
        const char *quote = gp_closing_quote(lines->text + start);
        if (quote && gp_ends_cell(quote + 1, delimiters)) {
            open = gp_ends_in_quotes(quote + 1, delimiters, syntax.comments, &column);
        } else if (syntax.may_be_title && drop_title(table, start + 1)) {
            syntax.may_be_title = false;
            open = gp_ends_in_quotes(lines->text, delimiters, syntax.comments, &column);
        } else if (quote) { /* it opens a cell of a later row */
            return gp_table_refuse(table, lines->first, "a quote is never closed", error);
        }
    }
    return GP_READ_ROW;
}

static bool parse_row(gp_table_reader *table, gp_row *row, gp_error *error) {
    const gp_table_layout *layout = &table->layout;
    const gp_cells cells = split_row(table, layout);
    if (layout->width && is_total_row(table)) {
        return gp_fail(error, "this looks like a row of totals; remove it, or change its label");
    }
    const size_t width = layout->width ? layout->width : wanted_values(table);
    const size_t filled = cells.filled;
    if (filled > width || (filled < width && layout->delimiter == ' ' && layout->width)) {
        return gp_fail(
            error, "%s is ambiguous: it has %zu fields, not %zu; %s",
            gp_quote(table->lines.text).text, filled, width,
            layout->width ? "is a number written with separators?"
            : !table->points
                ? "write N without separators, or name its column n in a header"
                : "write numbers without separators, or name the columns x and y in a header");
    }
    for (size_t k = 0; k < wanted_values(table); k++) {
        if (!parse_cell(table, cells.picked[k], k, row, error)) {
            return false;
        }
    }
    return true;
}

bool gp_parse_row(gp_table_reader *table, gp_row *row, gp_error *error) {
    if (parse_row(table, row, error)) {
        return true;
    }
    const gp_error_cells found = gp_row_errors(table, &table->layout);
    if (!found.is_row || !found.cell.length) {
        return false;
    }
    snprintf(table->cell, sizeof table->cell, "%.*s", (int)found.cell.length, found.cell.text);
    return gp_fail(error, "the row has no %c: %s looks like a spreadsheet's error cell%s",
                   (table->points ? "XY" : "N")[found.value], gp_quote(table->cell).text,
                   *table->lines.text == '#' ? "; begin a comment with # and a space" : "");
}

gp_error_cells gp_row_errors(const gp_table_reader *table, const gp_table_layout *layout) {
    return gp_find_error_cells(table->lines.text, layout, wanted_values(table),
                               !table->in_data && !table->layout.width);
}

static bool is_blank(const char *text) {
    while (*text == ',' || *text == ';' || *text == '|' || (text[0] == '"' && text[1] == '"')) {
        text = gp_skip_blanks(text + (*text == '"' ? 2 : 1));
    }
    return *text == '\0';
}

bool gp_resembles_data(const gp_table_reader *table) {
    const gp_cells cells = gp_split_row(table, &table->layout);
    const char *text = gp_skip_blanks(table->lines.text);
    text += strspn(text, "\"',;|+-.");
    return isdigit((unsigned char)*text) || *text == '#' || gp_names_gap(text) ||
           (cells.filled == 2 && table->points &&
            isdigit((unsigned char)cells.picked[1].text[0])) ||
           (cells.filled == 1 && strpbrk(text, "0123456789"));
}

void gp_table_note(const gp_table_reader *table, uint64_t line, const char *text) {
    gp_error note;
    gp_fail(&note, "%s:%" PRIu64 ": note: %s", table->lines.source->name, line, text);
    table->note(note.text);
}

gp_read gp_table_refuse(const gp_table_reader *table, uint64_t line, const char *cause,
                        gp_error *error) {
    gp_fail(error, "%s:%" PRIu64 ": %s", table->lines.source->name, line, cause);
    return GP_READ_ERROR;
}

/* For a blank line. A lone "" is how a missing value is written in a table of one column. */
static bool has_empty_cells(const gp_table_reader *table, const gp_table_layout *layout) {
    const char *text = table->lines.text;
    if (strchr(text, '"')) {
        return true;
    }
    if (!layout->delimiter) { /* no row has come yet */
        return table->points && strpbrk(text, ",;|");
    }
    return layout->delimiter == ' ' ? table->points && strchr(text, '\t')
                                    : strchr(text, layout->delimiter) != NULL;
}

/* For a comment, whose # may begin a label. */
static bool has_values(const gp_table_reader *table, const gp_table_layout *layout) {
    if (!layout->width) {
        return false;
    }
    const gp_cells cells = gp_split_row(table, layout);
    return cells.filled <= layout->width && gp_picked_numbers(table, &cells);
}

bool gp_skip_line(gp_table_reader *table, const gp_table_layout *layout) {
    const char *text = gp_skip_blanks(table->lines.text);
    const bool comment = *text == '#';
    if (!comment && !is_blank(text)) {
        return false;
    }
    const gp_error_cells errors = comment ? gp_row_errors(table, layout) : (gp_error_cells){0};
    const bool in_doubt =
        errors.in_doubt ||
        (!errors.is_row && (comment ? has_values : has_empty_cells)(table, layout));
    if (in_doubt && ++table->doubtful_lines <= MAX_SKIP_NOTES) {
        gp_table_note(table, table->lines.first,
                      errors.is_row ? "read as a row; begin a comment with # and a space"
                      : comment
                          ? "skipped as a comment; if it is a row, put its first cell in quotes"
                          : "skipped a row of empty cells");
    }
    return !errors.is_row;
}

void gp_note_other_skips(const gp_table_reader *table) {
    if (table->doubtful_lines > MAX_SKIP_NOTES) {
        gp_error note;
        gp_fail(&note, "%s: note: %" PRIu64 " such lines in all", table->lines.source->name,
                table->doubtful_lines);
        table->note(note.text);
    }
}
