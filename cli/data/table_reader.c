#include "cli/data/table_reader.h"
#include "cli/data/fields.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { MAX_PREAMBLE = 50, MAX_QUOTED_LINES = 1000 };

bool gp_table_start(gp_table_reader *table, gp_source *source, size_t wanted,
                    void (*note)(const char *), gp_error *error) {
    table->points = wanted == 2;
    table->in_data = false;
    table->layout = (gp_table_layout){0};
    table->note = note;
    return gp_lines_start(&table->lines, source, error);
}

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

/* Picks out the wanted fields. Returns how many there are, up to the last that is not empty. */
static size_t split_row(const gp_table_reader *table, gp_field picked[2], bool *open_quote) {
    const gp_table_layout *layout = &table->layout;
    const size_t last_wanted =
        (size_t)gp_max(layout->column[0], layout->column[wanted_values(table) - 1]);
    gp_fields fields = {table->lines.text, layout->delimiter, false};
    gp_field field;
    size_t filled = 0;
    picked[0] = picked[1] = (gp_field){"", 0};
    for (size_t i = 0; gp_next_field(&fields, i >= last_wanted, &field); i++) {
        filled = field.length ? i + 1 : filled;
        for (size_t k = 0; k < wanted_values(table); k++) {
            picked[k] = layout->column[k] == i ? field : picked[k];
        }
    }
    *open_quote = fields.open_quote;
    return filled;
}

static bool is_total_row(const gp_table_reader *table) {
    gp_fields fields = {table->lines.text, table->layout.delimiter, false};
    gp_field first;
    return !isdigit((unsigned char)*fields.next) && gp_next_field(&fields, false, &first) &&
           first.length == 5 && strncasecmp(first.text, "total", 5) == 0;
}

/* Errors give the cause alone. */
static bool parse_row(gp_table_reader *table, gp_row *row, gp_error *error) {
    const gp_table_layout *layout = &table->layout;
    gp_field picked[2];
    bool open_quote;
    size_t filled = split_row(table, picked, &open_quote);
    for (int more = 0; open_quote; more++) { /* a quoted cell may hold line ends */
        if (!layout->width || more == MAX_QUOTED_LINES ||
            gp_read_line(&table->lines, true, error) != GP_READ_ROW) {
            return gp_fail(error, "a quote is never closed");
        }
        filled = split_row(table, picked, &open_quote);
    }
    if (layout->width && is_total_row(table)) {
        return gp_fail(error, "this looks like a row of totals; remove it, or change its label");
    }
    const size_t width = layout->width ? layout->width : wanted_values(table);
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
        if (!parse_cell(table, picked[k], k, row, error)) {
            return false;
        }
    }
    return true;
}

static bool starts_with_any(const char *text, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const size_t length = strlen(words[i]);
        if (strncasecmp(text, words[i], length) == 0 && !isalpha((unsigned char)text[length])) {
            return true;
        }
    }
    return false;
}

/* A spreadsheet's error value is a bad cell, not a comment. */
static bool is_comment(const char *text) {
    static const char *const errors[] = {"#N/A",    "#REF!",  "#VALUE!", "#NUM!",
                                         "#DIV/0!", "#NAME?", "#NULL!"};
    return *text == '#' && !starts_with_any(text, errors, GP_LENGTH(errors));
}

static bool is_blank(const char *text) {
    while (*text == ',' || *text == ';' || (text[0] == '"' && text[1] == '"')) {
        text = gp_skip_blanks(text + (*text == '"' ? 2 : 1));
    }
    return *text == '\0';
}

/* Whether a line that is not a good row was more likely meant as one than as a title. */
static bool resembles_data(const gp_table_reader *table, const char *text) {
    static const char *const gaps[] = {"nan", "inf", "na", "n/a", "null", "none"};
    gp_field picked[2];
    bool open_quote;
    const size_t filled = split_row(table, picked, &open_quote);
    text += strspn(text, "\"',;+-.");
    return isdigit((unsigned char)*text) || *text == '#' ||
           starts_with_any(text, gaps, GP_LENGTH(gaps)) ||
           (filled == 2 && table->points && isdigit((unsigned char)picked[1].text[0])) ||
           (filled == 1 && strpbrk(text, "0123456789"));
}

static gp_read refuse(const gp_table_reader *table, uint64_t line, const gp_error *cause,
                      gp_error *error) {
    gp_fail(error, "%s:%" PRIu64 ": %s", table->lines.source->name, line, cause->text);
    return GP_READ_ERROR;
}

/* The lines above the data. Until a header or a good row comes, a bad line may yet be a title. */
typedef struct {
    uint64_t header_line, last_title_line;
    uint64_t title_line, suspect_line; /* the first of each since the last header */
    gp_error title_cause, suspect_cause;
} preamble;

static void note_title(preamble *above, uint64_t line, const gp_error *cause) {
    if (!above->title_line) {
        above->title_line = line;
        above->title_cause = *cause;
    }
    above->last_title_line = line;
}

/* A title may have the word n in it, but then the rows will not match its words. */
static bool header_holds(const gp_table_reader *table) {
    gp_field picked[2];
    bool open_quote;
    return table->layout.width && (table->layout.delimiter != ' ' ||
                                   split_row(table, picked, &open_quote) == table->layout.width);
}

/* Takes one line above the data; true if it turns out to be the first row. */
static bool is_first_row(gp_table_reader *table, const char *text, preamble *above, gp_row *row) {
    const gp_header_kind header = gp_find_header(text, table->points, false, &table->layout);
    gp_error cause;
    if (header == GP_HEADER) {
        above->title_line = above->suspect_line = 0;
        above->header_line = row->line;
        return false;
    }
    if (header_holds(table)) {
        return true;
    }
    if (table->layout.width && above->header_line) {
        gp_fail(&cause, "the rows do not match this header");
        note_title(above, above->header_line, &cause);
    }
    const char *delimiter = strchr(text, ';') ? ";" : strchr(text, ',') ? "," : " ";
    table->layout = (gp_table_layout){*delimiter, {0, 1}, 0};
    if (header == GP_BROKEN_HEADER) {
        gp_fail(&cause, "the header must name the %s once",
                !table->points ? "column n" : "columns x and y");
    } else if (parse_row(table, row, &cause)) {
        return true;
    }
    if (!above->suspect_line && (header == GP_BROKEN_HEADER || resembles_data(table, text))) {
        above->suspect_line = row->line;
        above->suspect_cause = cause;
    } else if (strncasecmp(text, "sep=", 4) != 0) {
        note_title(above, row->line, &cause);
    }
    return false;
}

/* Settles the lines above the data, now that a row, the end of the file or the limit has come. */
static gp_read end_preamble(gp_table_reader *table, const preamble *above, bool found_row,
                            gp_error *error) {
    if (above->suspect_line) {
        return refuse(table, above->suspect_line, &above->suspect_cause, error);
    }
    if (above->title_line && !found_row) {
        return refuse(table, above->title_line, &above->title_cause, error);
    }
    if (above->title_line) {
        gp_error note;
        gp_fail(&note, "%s:%" PRIu64 ": note: skipped as a title", table->lines.source->name,
                above->title_line);
        if (above->last_title_line > above->title_line) {
            gp_append(note.text, sizeof note.text, ", down to line %" PRIu64,
                      above->last_title_line);
        }
        table->note(note.text);
    }
    if (!found_row) {
        gp_error note;
        gp_fail(&note, "%s: note: it has no rows", table->lines.source->name);
        table->note(note.text);
    }
    table->in_data = true;
    return found_row ? GP_READ_ROW : GP_READ_END;
}

/* The next line that is neither blank nor a comment. */
static gp_read next_line(gp_table_reader *table, const char **text, gp_error *error) {
    for (;;) {
        const gp_read outcome = gp_read_line(&table->lines, false, error);
        if (outcome != GP_READ_ROW) {
            return outcome;
        }
        *text = gp_skip_blanks(table->lines.text);
        if (!is_comment(*text) && !is_blank(*text)) {
            return GP_READ_ROW;
        }
        if (**text == '#' && !table->in_data && !table->layout.width) {
            gp_find_header(*text + 1, table->points, true,
                           &table->layout); /* as numpy.savetxt writes it */
        }
    }
}

static gp_read find_first_row(gp_table_reader *table, gp_row *row, gp_error *error) {
    preamble above = {0};
    for (int lines = 0;; lines++) {
        const char *text = "";
        const gp_read outcome = next_line(table, &text, error);
        row->line = table->lines.number;
        if (outcome == GP_READ_ERROR) {
            return outcome;
        }
        if (outcome == GP_READ_END ||
            (lines >= MAX_PREAMBLE && (above.title_line || above.suspect_line))) {
            return end_preamble(table, &above, false, error);
        }
        if (is_first_row(table, text, &above, row)) {
            return end_preamble(table, &above, true, error);
        }
    }
}

gp_read gp_table_read(gp_table_reader *table, gp_row *row, gp_error *error) {
    const char *text = "";
    const gp_read outcome =
        table->in_data ? next_line(table, &text, error) : find_first_row(table, row, error);
    if (outcome != GP_READ_ROW) {
        return outcome;
    }
    gp_error cause;
    row->line = table->lines.number;
    return parse_row(table, row, &cause) ? GP_READ_ROW : refuse(table, row->line, &cause, error);
}
