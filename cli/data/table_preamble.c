#include "cli/data/table_preamble.h"
#include "cli/data/header_hint.h"
#include "cli/data/table_row.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { MAX_PREAMBLE = 50 };

/* Until a header or a good row comes, a bad line may yet be a title. */
typedef struct {
    uint64_t header_line, last_title_line, last_line;
    uint64_t title_line, suspect_line; /* the first of each since the last header */
    gp_error title_cause, suspect_cause;
    gp_header_hints hints;
} preamble;

static void note_title(preamble *above, uint64_t line, const gp_error *cause) {
    if (!above->title_line) {
        above->title_line = line;
        above->title_cause = *cause;
    }
    above->last_title_line = line;
}

static void suspect(preamble *above, uint64_t line, const char *cause) {
    if (!above->suspect_line) {
        above->suspect_line = line;
        gp_fail(&above->suspect_cause, "%s", cause);
    }
}

static const char UNALIGNED[] = "it is unclear which names stand over which cells; "
                                "give the header one name for each cell of a row";

typedef enum { NO_ROW_NAMES, ROW_NAMES, PERHAPS_ROW_NAMES } row_names;

/* R's write.table quotes its names, and begins each row with a quoted name that has no header.
 * Moves the layout past such a column. */
static row_names allow_for_row_names(const gp_table_reader *table, gp_table_layout *header) {
    for (const char *delimiter = GP_DELIMITERS; header->quoted && *delimiter; delimiter++) {
        const gp_table_layout shifted = {.delimiter = *delimiter,
                                         .column = {header->column[0] + 1, header->column[1] + 1},
                                         .width = header->width + 1};
        const gp_cells cells = gp_split_row(table, &shifted);
        if ((header->width > 1 && *delimiter != header->delimiter) || !cells.first_quoted ||
            cells.picked_quoted || !gp_picked_numbers(table, &cells)) {
            continue;
        }
        /* An empty last cell is a missing value, or comes of a stray delimiter. */
        const bool ends_empty = *delimiter != ' ' && cells.count == shifted.width;
        const bool first_wanted = header->column[0] == 0 || header->column[1] == 0;
        if (cells.filled == shifted.width || (ends_empty && first_wanted)) {
            *header = shifted;
            return ROW_NAMES;
        }
        if (ends_empty && isdigit((unsigned char)cells.first.text[0])) {
            return PERHAPS_ROW_NAMES;
        }
    }
    return NO_ROW_NAMES;
}

/* Tabs before a header stand over an index, unless the rows are too short to have one. */
static void allow_for_indent(gp_table_reader *table, preamble *above) {
    gp_table_layout *layout = &table->layout;
    const gp_cells cells = gp_split_row(table, layout);
    if (layout->delimiter != '\t' || !layout->indent || !cells.first.length ||
        cells.count > layout->width - layout->indent) {
        return;
    }
    if (gp_max(layout->column[0], layout->column[1]) < cells.count) {
        suspect(above, table->lines.first, UNALIGNED);
        return;
    }
    layout->column[0] -= layout->indent;
    layout->column[1] -= layout->indent;
    layout->width -= layout->indent;
}

/* A title may have the word n in it, but then the rows will not match its words. */
static bool header_holds(gp_table_reader *table, preamble *above) {
    const gp_table_layout *layout = &table->layout;
    allow_for_indent(table, above);
    if (allow_for_row_names(table, &table->layout) == PERHAPS_ROW_NAMES) {
        suspect(above, table->lines.first, UNALIGNED);
    }
    return layout->delimiter != ' ' || gp_split_row(table, layout).filled == layout->width;
}

/* Finds the delimiter, if any, by which the line is a row under the hint. */
static bool fit_hint(const gp_table_reader *table, const gp_header_hint *hint,
                     gp_table_layout *layout) {
    const char own = hint->layout.delimiter;
    const char delimiters[] = {own, ';', ',', '\t', '|', ' '};
    *layout = hint->layout;
    const row_names names = allow_for_row_names(table, layout);
    if (names != NO_ROW_NAMES) {
        return names == ROW_NAMES;
    }
    for (size_t i = 0; i < GP_LENGTH(delimiters); i++) {
        layout->delimiter = delimiters[i];
        const gp_cells cells = gp_split_row(table, layout);
        const bool may_be_short = layout->delimiter != ' ' && cells.filled < layout->width &&
                                  (cells.count >= layout->width || hint->only_axes);
        if ((cells.filled == layout->width || may_be_short) && gp_picked_numbers(table, &cells)) {
            return true;
        }
    }
    return false;
}

/* True if the line is a row under a hint, which then gives the layout. */
static bool follow_hints(gp_table_reader *table, preamble *above) {
    const gp_header_hint *chosen = NULL;
    for (size_t i = 0; i < above->hints.count; i++) {
        const gp_header_hint *hint = &above->hints.hints[i];
        gp_table_layout layout;
        if (!fit_hint(table, hint, &layout)) {
            continue;
        }
        if (!hint->alike) {
            if (!hint->in_comment && layout.width == 2 && layout.column[1] == 0) {
                suspect(above, hint->line,
                        "this seems to name Y before X; name the columns x and y");
            }
        } else if (!chosen || (hint->only_axes && !chosen->only_axes)) {
            chosen = hint;
            table->layout = layout;
        } else if ((!chosen->only_axes || !hint->in_comment) && hint->line != chosen->line &&
                   memcmp(layout.column, table->layout.column, sizeof layout.column) != 0) {
            suspect(above, hint->line,
                    "this and a line above name the columns in different orders");
        }
    }
    if (chosen && chosen->line == above->last_line) { /* a header after all, and not a title */
        above->title_line = 0;
        above->suspect_line = above->suspect_line < chosen->line ? 0 : above->suspect_line;
    }
    return chosen != NULL;
}

/* The layout by which a line that is not taken may have been a row. */
static const gp_table_layout *likely_layout(const gp_table_reader *table, const preamble *above) {
    static const gp_table_layout unknown = {0};
    const gp_header_hints *hints = &above->hints;
    return table->layout.width ? &table->layout
           : hints->count      ? &hints->hints[hints->count - 1].layout
                               : &unknown;
}

/* Takes one line above the data; true if it turns out to be the first row. */
static bool is_first_row(gp_table_reader *table, preamble *above, gp_row *row) {
    const char *text = table->lines.text;
    const uint64_t line = table->lines.first;
    const gp_header_kind header = gp_find_header(text, table->points, &table->layout);
    gp_error cause;
    if (header == GP_HEADER) {
        above->title_line = above->suspect_line = 0;
        above->header_line = line;
        return false;
    }
    if (table->layout.width && header_holds(table, above)) {
        return true;
    }
    if (table->layout.width) {
        gp_fail(&cause, "the rows do not match this header");
        note_title(above, above->header_line, &cause);
    }
    if (follow_hints(table, above)) {
        return true;
    }
    const bool has_errors = gp_row_errors(table, likely_layout(table, above)).is_row;
    table->layout = (gp_table_layout){.delimiter = gp_guess_delimiter(text), .column = {0, 1}};
    if (header == GP_BROKEN_HEADER) {
        gp_fail(&cause, "the header must name the %s once",
                !table->points ? "column n" : "columns x and y");
    } else if (gp_parse_row(table, row, &cause)) {
        return true;
    }
    if (!above->suspect_line &&
        (header == GP_BROKEN_HEADER || has_errors || gp_resembles_data(table))) {
        suspect(above, line, cause.text);
    } else if (strncasecmp(gp_skip_blanks(text), "sep=", 4) != 0) {
        note_title(above, line, &cause);
    }
    return false;
}

/* Settles the lines above the data, now that a row, the end of the file or the limit has come. */
static gp_read end_preamble(const gp_table_reader *table, const preamble *above, gp_read outcome,
                            gp_error *error) {
    if (above->suspect_line) {
        return gp_table_refuse(table, above->suspect_line, above->suspect_cause.text, error);
    }
    if (above->title_line && outcome == GP_READ_END) {
        return gp_table_refuse(table, above->title_line, above->title_cause.text, error);
    }
    if (above->title_line) {
        char note[80] = "skipped as a title";
        if (above->last_title_line > above->title_line) {
            gp_append(note, sizeof note, ", down to line %" PRIu64, above->last_title_line);
        }
        gp_table_note(table, above->title_line, note);
    }
    if (outcome == GP_READ_END) {
        gp_error note;
        gp_fail(&note, "%s: note: it has no rows", table->lines.source->name);
        table->note(note.text);
    } else if (above->hints.y_first_line && !table->layout.width) {
        gp_table_note(table, above->hints.y_first_line,
                      "this has y before x, but is no header, so the rows are read as X, then Y");
    }
    return outcome;
}

/* As between a header and its rows in Markdown and in the output of psql. */
static bool is_rule(const gp_table_reader *table, const preamble *above) {
    const char *text = table->lines.text;
    return above->header_line + 1 == table->lines.first && table->layout.delimiter == '|' &&
           strstr(text, "--") && !text[strspn(text, "-+|: ")];
}

/* Those that may part the line. Titles have stray quotes, so blanks count only with good reason. */
static const char *possible_delimiters(const char *text, const gp_table_layout *header) {
    return *gp_skip_blanks(text) == '"' || (header->width && header->delimiter == ' ')
               ? GP_DELIMITERS
               : GP_MARKS;
}

static gp_row_syntax likely_syntax(const gp_table_reader *table, const preamble *above) {
    const char *text = table->lines.text;
    gp_table_layout layout = table->layout;
    if (layout.width > 1 && layout.delimiter != ' ') {
        return (gp_row_syntax){.comments = gp_row_comments(table, &layout)};
    }
    const bool is_header = gp_find_header(text, table->points, &layout) == GP_HEADER;
    gp_row_syntax syntax = {.delimiters = possible_delimiters(text, &layout),
                            .may_be_title = !layout.width && !above->hints.count};
    const bool may_be_row = table->layout.width || above->hints.count ||
                            isdigit((unsigned char)text[strspn(text, " \t\"'+")]);
    if (is_header ? layout.delimiter != ' ' : !may_be_row) { /* any name may hold a # */
        syntax.comments = (gp_comment_columns){.last_value = SIZE_MAX, .from = SIZE_MAX};
    } else if (!layout.width && text[strcspn(text, GP_MARKS "#")] != '#') {
        layout = *likely_layout(table, above);
        layout.delimiter = text[strcspn(text, GP_MARKS)]; /* a hint's rows may use any */
        syntax.comments = gp_row_comments(table, &layout);
    }
    return syntax;
}

gp_read gp_read_preamble(gp_table_reader *table, gp_row *row, gp_error *error) {
    preamble above = {0};
    for (int lines = 0;;) {
        const gp_read outcome = gp_read_line(&table->lines, false, error);
        if (outcome != GP_READ_ROW) {
            return outcome == GP_READ_END ? end_preamble(table, &above, outcome, error) : outcome;
        }
        if (!is_rule(table, &above) && !gp_skip_line(table, likely_layout(table, &above))) {
            if (lines++ >= MAX_PREAMBLE && (above.title_line || above.suspect_line)) {
                return end_preamble(table, &above, GP_READ_END, error);
            }
            if (gp_complete_row(table, likely_syntax(table, &above), error) != GP_READ_ROW) {
                return GP_READ_ERROR;
            }
            if (is_first_row(table, &above, row)) {
                return end_preamble(table, &above, GP_READ_ROW, error);
            }
            above.last_line = table->lines.first;
        }
        gp_add_hints(&above.hints, table->lines.text, table->lines.first, table->points);
    }
}
