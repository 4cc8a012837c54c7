#include "cli/data/error_cell.h"
#include "cli/data/header_hint.h"

#include <ctype.h>
#include <string.h>

/* WIDEST_COLUMN holds a 64-bit number with separators and two decimals, and Excel writes FULL_CELL
 * for a value that it cannot show at all. A run of # between the two is more likely a rule. */
enum { SHORTEST_RUN = 3, WIDEST_COLUMN = 29, FULL_CELL = 255 };

/* The further down, the less the row must add. */
typedef enum {
    OTHER,
    PHRASE,   /* #Not available */
    SMALL,    /* #todo, ## */
    WORD,     /* #Error, and a long run of # */
    CASELESS, /* a word in a script without capitals, or a phrase without small letters */
    LIKELY,   /* #NV, ###, #N/A with a reason after it, and LibreOffice's Err:502 */
    MARKED,   /* #REF!, #Name?, #N/A */
} shape;

typedef enum { COMMENT, DOUBT, ROW } verdict;

typedef struct {
    size_t characters, capitals, small, caseless, digits, others;
} letters;

/* Knows the case of ASCII, Greek and Cyrillic, whatever the locale. */
static letters count_letters(const char *word, size_t length) {
    letters count = {0};
    for (const unsigned char *c = (const unsigned char *)word; length > 0; c++, length--) {
        const unsigned code = *c >> 5 == 6 && length > 1 ? (*c & 31U) << 6 | (c[1] & 63U) : 0;
        count.characters += *c >> 6 != 2;
        if (isupper(*c) || (code >= 0x386 && code < 0x3AC) || (code >= 0x400 && code < 0x430)) {
            count.capitals++;
        } else if (islower(*c) || (code >= 0x3AC && code < 0x460)) {
            count.small++;
        } else if (*c >= 0xC0) {
            count.caseless++;
        } else {
            count.digits += isdigit(*c) != 0;
            count.others += *c < 0x80 && !isdigit(*c) && !strchr("_./!?-' ", *c);
        }
    }
    return count;
}

static bool ends_in_mark(const char *word, size_t length) {
    /* With the full-width forms, and the Arabic question mark. */
    static const char *const marks[] = {"!", "?", "\xEF\xBC\x81", "\xEF\xBC\x9F", "\xD8\x9F"};
    for (size_t i = 0; i < GP_LENGTH(marks); i++) {
        const size_t size = strlen(marks[i]);
        if (length > size && memcmp(word + length - size, marks[i], size) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_slashed(const char *word, size_t length) {
    return count_letters(word, length).characters <= 3 && memchr(word, '/', length);
}

/* Of what follows the #. */
static shape shape_of_word(const char *word, size_t length) {
    const size_t run = strspn(word, "#") + 1;
    if (run > length) {
        return run < SHORTEST_RUN ? SMALL : run > WIDEST_COLUMN && run < FULL_CELL ? WORD : LIKELY;
    }
    const letters count = count_letters(word, length);
    if (count.others || !(isalpha((unsigned char)*word) || (unsigned char)*word >= 0x80)) {
        return OTHER;
    }
    const bool all_small = count.small && !count.capitals;
    if (is_slashed(word, length) || (ends_in_mark(word, length) && !all_small)) {
        return MARKED;
    }
    if (count.small) {
        return all_small && !ends_in_mark(word, length) ? SMALL : WORD;
    }
    return count.capitals > 1 && !count.digits ? LIKELY : count.caseless ? CASELESS : WORD;
}

static shape shape_of(gp_field cell) {
    const char *text = cell.text;
    size_t length = gp_min_size(strcspn(text, GP_DELIMITERS), cell.length);
    if (length == 0 || *text != '#') {
        return length > 4 && !isdigit((unsigned char)*text) &&
                       strncmp(text + length - 4, ":5", 2) == 0
                   ? LIKELY
                   : OTHER;
    }
    if (length > 1 && gp_skip_blanks(text + 1) > text + 1) {
        return OTHER;
    }
    if (text[length] == ' ' && strspn(text + length + 1, "!?") == 1) { /* as French is set */
        length += 2;
    }
    const shape word = shape_of_word(text + 1, length - 1);
    const char *rest = gp_skip_blanks(text + length + strspn(text + length, GP_MARKS));
    if (rest >= text + cell.length || (word >= LIKELY && (*rest == '#' || text[length] != ' '))) {
        return word;
    }
    if (word == MARKED && is_slashed(text + 1, length - 1)) {
        return LIKELY;
    }
    const letters all = count_letters(text + 1, cell.length - 1);
    return word == OTHER || length == 1 || all.others ? OTHER : all.small ? PHRASE : CASELESS;
}

/* Prose or a name, rather than a value or a word for a missing one such as NaN. */
static bool is_word(gp_field cell) {
    return cell.length && !strchr("0123456789+-.#!?", *cell.text) && !gp_names_gap(cell.text) &&
           shape_of(cell) == OTHER;
}

typedef struct {
    size_t count, filled;
    size_t numbers, errors,
        misfits;                /* in the wanted columns; a misfit is a word there or past all */
    bool has_number, has_words; /* anywhere */
    bool spaced;                /* a blank follows the first cell, as in prose */
    shape lead;                 /* of the first cell that is not empty */
    bool lead_wanted;
    shape strongest; /* of the wanted cells */
} row_shape;

static row_shape read_row(const char *text, const gp_table_layout *layout, size_t wanted,
                          gp_error_cells *found) {
    gp_fields fields = {.next = text, .delimiter = layout->delimiter};
    row_shape row = {0};
    for (gp_field cell; gp_next_field(&fields, row.count >= layout->width, &cell); row.count++) {
        if (!cell.length) {
            continue;
        }
        const shape own = shape_of(cell);
        const bool is_wanted =
            layout->column[0] == row.count || layout->column[wanted - 1] == row.count;
        const bool is_number = isdigit((unsigned char)cell.text[*cell.text == '-']);
        if (!row.filled) {
            row.lead = own;
            row.lead_wanted = is_wanted;
            row.spaced = layout->delimiter == ' ' || (fields.next && *fields.next == ' ') ||
                         strncmp(cell.text, "#\t", 2) == 0;
        }
        row.filled = row.count + 1;
        row.has_number |= is_number;
        row.has_words |= is_word(cell) || own == PHRASE;
        row.misfits += is_word(cell) && (is_wanted || row.count >= layout->width);
        row.numbers += is_wanted && is_number;
        row.errors += is_wanted && own != OTHER;
        if (is_wanted && own > row.strongest) {
            row.strongest = own;
            found->cell = cell;
            found->value = layout->column[0] != row.count;
        }
    }
    return row;
}

/* By the likeliest error among the wanted cells, and by what stands beside it. */
static verdict judge(const row_shape *row, const gp_table_layout *layout, size_t wanted,
                     bool above) {
    const shape own = row->strongest;
    const bool by_spaces = layout->delimiter == ' ';
    const bool fits = by_spaces ? row->filled == layout->width
                                : row->count > gp_last_wanted(layout, wanted) &&
                                      row->count >= gp_min_size(layout->width, 2);
    if (own == OTHER) {
        return COMMENT;
    }
    /* Words after a blank may be prose. Above a table, any words may name its columns. */
    if (((row->spaced && row->has_words) || (above && row->misfits)) &&
        (own < LIKELY || row->misfits || !fits)) {
        return (own >= CASELESS) + fits + row->has_number >= 2 ? DOUBT : COMMENT;
    }
    if (!fits) {
        return own >= LIKELY || (own >= WORD && row->numbers) ? DOUBT : COMMENT;
    }
    shape for_row = WORD; /* beside empty cells */
    shape for_doubt = PHRASE;
    if (row->count == 1) {
        for_row = LIKELY;
        for_doubt = WORD;
    } else if (by_spaces) { /* #Block 2 */
        for_row = row->errors > 1 ? WORD : CASELESS;
        for_doubt = WORD;
    } else if (row->numbers || row->errors > 1) {
        for_row = row->filled > layout->width ? WORD : PHRASE;
    } else if (row->misfits) {
        for_row = LIKELY;
    }
    return own >= for_row ? ROW : own >= for_doubt ? DOUBT : COMMENT;
}

/* Whether the comment is a header: any above the table, and within it the table's own again. */
static bool names_columns(const char *text, const gp_table_layout *layout, size_t wanted,
                          bool above) {
    gp_header_hints hints = {0};
    gp_add_hints(&hints, text, 1, wanted == 2);
    for (size_t i = 0; i < hints.count; i++) {
        const size_t *column = hints.hints[i].layout.column;
        if (above || memcmp(column, layout->column, wanted * sizeof *column) == 0) {
            return true;
        }
    }
    return false;
}

gp_error_cells gp_find_error_cells(const char *text, const gp_table_layout *layout, size_t wanted,
                                   bool above) {
    gp_error_cells found = {.cell = {.text = ""}};
    const char *start = gp_skip_blanks(text);
    if (strncmp(start, "# ", 2) == 0) {
        return found;
    }
    gp_table_layout used = *layout;
    if (!layout->delimiter) {
        used = (gp_table_layout){.delimiter = gp_guess_delimiter(start), .column = {0, 1}};
    }
    used.width = used.width ? used.width : wanted;
    if (used.delimiter == ' ' && (used.width == 1 || strchr(start, '\t'))) {
        used.delimiter = '\t'; /* so that a cell may be several words */
        text = start;
    }
    const row_shape row = read_row(text, &used, wanted, &found);
    verdict result = judge(&row, &used, wanted, above);
    if (*start != '#') {
        found.is_row = result == ROW || row.lead == MARKED;
        return found;
    }
    if (row.lead == MARKED) {
        found.is_row = result == ROW || !row.spaced || !row.has_words || row.numbers == wanted;
        found.in_doubt = !found.is_row;
        return found;
    }
    if (!row.lead_wanted && row.lead == LIKELY && result != ROW) { /* an error, or the label AB */
        found.is_row = row.numbers == wanted && row.filled <= used.width;
        found.in_doubt = !names_columns(text, &used, wanted, above);
        return found;
    }
    const bool commented_out =
        row.lead == OTHER || (!row.lead_wanted && row.lead < LIKELY && row.lead < row.strongest);
    const bool heading = above && row.count == 1 && !strchr(start, '/');
    const bool setting = !layout->delimiter && row.strongest <= WORD && row.errors == 1;
    if (result != COMMENT && names_columns(text, &used, wanted, above)) {
        result = COMMENT;
    }
    found.is_row = result == ROW && !commented_out && !heading && !setting;
    found.in_doubt = result != COMMENT && !found.is_row;
    return found;
}
