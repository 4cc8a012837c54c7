#include "cli/data/error_cell.h"

#include <ctype.h>
#include <string.h>

/* A column that hides a 64-bit number is narrower than WIDEST_COLUMN, and Excel writes FULL_CELL
 * for a value that it cannot show at all. A run of # between the two is a rule. */
enum { SHORTEST_RUN = 3, WIDEST_COLUMN = 20, FULL_CELL = 255 };

/* The further down, the less the row must add. */
typedef enum {
    OTHER,
    WORD,     /* #Error, ## */
    CASELESS, /* a word in a script without capitals */
    LIKELY,   /* #NV, #Name?, ###, and LibreOffice's Err:502 */
    MARKED,   /* #REF! */
    SLASHED,  /* #N/A, which data feeds follow with a reason */
} shape;

typedef struct {
    size_t characters, capitals, small, caseless, others;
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
            count.others += *c < 0x80 && !isdigit(*c) && !strchr("_./!?", *c);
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

/* Of the word after the #. */
static shape shape_of_word(const char *word, size_t length) {
    const letters count = count_letters(word, length);
    if (count.others || !(isalpha((unsigned char)*word) || (unsigned char)*word >= 0x80)) {
        return OTHER;
    }
    if (count.characters <= 3 && memchr(word, '/', length)) {
        return count.small ? LIKELY : SLASHED;
    }
    if (ends_in_mark(word, length)) {
        return count.small ? LIKELY : MARKED;
    }
    return count.small ? WORD : count.capitals > 1 ? LIKELY : count.caseless ? CASELESS : WORD;
}

static shape shape_of(gp_field cell) {
    const char *text = cell.text;
    const size_t length = gp_min_size(strcspn(text, GP_DELIMITERS), cell.length);
    if (length == 0 || *text != '#') {
        return length > 4 && !isdigit((unsigned char)*text) &&
                       strncmp(text + length - 4, ":5", 2) == 0
                   ? LIKELY
                   : OTHER;
    }
    const shape word = strspn(text, "#") >= length ? (length < SHORTEST_RUN ? WORD : LIKELY)
                       : gp_skip_blanks(text + 1) > text + 1 ? OTHER
                                                             : shape_of_word(text + 1, length - 1);
    const char *rest = gp_skip_blanks(text + length + strspn(text + length, GP_MARKS));
    const bool alone = rest >= text + cell.length || (*rest == '#' && word != WORD);
    return alone || word >= (text[length] == ' ' ? SLASHED : MARKED) ? word : OTHER;
}

/* Prose or a name, rather than a value or a word for a missing one such as NaN. */
static bool is_word(gp_field cell) {
    return cell.length && !strchr("0123456789+-.#", *cell.text) && !gp_names_gap(cell.text) &&
           shape_of(cell) == OTHER;
}

bool gp_is_hash_run(const char *text) {
    text = gp_skip_blanks(text);
    const size_t run = strspn(text, "#");
    return run >= SHORTEST_RUN && !*gp_skip_blanks(text + run);
}

typedef struct {
    size_t count, filled;
    size_t numbers, wanted_words, words;
    shape first;
    shape strongest; /* of the wanted cells */
    bool hash_label; /* the first cell is not wanted, and begins with # but is no error */
} row_shape;

static row_shape read_row(const char *text, const gp_table_layout *layout, size_t wanted,
                          gp_error_cells *found) {
    gp_fields fields = {.next = text, .delimiter = layout->delimiter};
    row_shape row = {0};
    for (gp_field cell; gp_next_field(&fields, row.count >= layout->width, &cell); row.count++) {
        const shape own = shape_of(cell);
        if (row.count == 0) {
            row.first = own;
            row.hash_label = cell.length && *cell.text == '#' && !fields.quoted && own < LIKELY &&
                             layout->column[0] && layout->column[wanted - 1];
        }
        row.filled = cell.length ? row.count + 1 : row.filled;
        row.words += is_word(cell);
        for (size_t k = 0; k < wanted; k++) {
            if (layout->column[k] != row.count) {
                continue;
            }
            row.numbers += cell.length && isdigit((unsigned char)cell.text[*cell.text == '-']);
            row.wanted_words += is_word(cell) || (*cell.text == '#' && own == OTHER);
            if (own > row.strongest) {
                row.strongest = own;
                found->cell = cell;
                found->value = k;
            }
        }
    }
    return row;
}

/* Whether the cells are as many as a row's, with no prose where a value is wanted. */
static bool fits_table(const row_shape *row, const gp_table_layout *layout, size_t wanted,
                       bool spaced) {
    const size_t last_wanted = gp_max(layout->column[0], layout->column[wanted - 1]);
    return row->filled <= layout->width && !row->wanted_words &&
           (spaced ? row->filled == layout->width
                   : row->count > last_wanted && row->count >= gp_min_size(layout->width, 2));
}

gp_error_cells gp_find_error_cells(const char *text, const gp_table_layout *layout, size_t wanted) {
    gp_error_cells found = {.cell = {.text = ""}};
    const char *start = gp_skip_blanks(text);
    const size_t run = gp_is_hash_run(start) ? strspn(start, "#") : 0;
    if (strncmp(start, "# ", 2) == 0 || (run > WIDEST_COLUMN && run < FULL_CELL)) {
        return found;
    }
    gp_table_layout used = *layout;
    if (!layout->delimiter) {
        used = (gp_table_layout){.delimiter = gp_guess_delimiter(text), .column = {0, 1}};
    }
    used.width = used.width ? used.width : wanted;
    const row_shape row = read_row(text, &used, wanted, &found);
    const bool spaced = used.delimiter == ' ' && !strchr(start, '\t'); /* as prose is */
    /* Beside a number, a lesser shape will do. */
    const shape enough = !row.numbers ? LIKELY : spaced ? CASELESS : WORD;
    found.may_be = fits_table(&row, &used, wanted, spaced) && row.strongest >= enough;
    /* Above a table, #size,3 is more likely a setting. */
    found.is_row = row.first >= (spaced && row.words ? SLASHED : MARKED) ||
                   (found.may_be && !row.hash_label && (layout->delimiter || row.strongest > WORD));
    return found;
}
