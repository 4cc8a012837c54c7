#include "cli/data/header_hint.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_STEM = 64 };

typedef struct {
    char axis; /* the first of x and y among its words, or 0 */
    bool both_axes;
    char stem[MAX_STEM]; /* its other words, run together in lower case */
} column_name;

static bool is_one_of(const char *word, size_t length, const char *list) {
    while (*list) {
        const size_t size = strcspn(list, " ");
        if (size == length && strncasecmp(word, list, size) == 0) {
            return true;
        }
        list += size + (list[size] == ' ');
    }
    return false;
}

/* A word ends at anything but a letter, and where the case changes as in posX or XPos. */
static size_t word_length(const unsigned char *text, size_t most) {
    size_t length = 1;
    while (isalpha(text[0]) && length < most && (isalpha(text[length]) || text[length] >= 0x80) &&
           !(isupper(text[length]) &&
             (islower(text[length - 1]) || (length + 1 < most && islower(text[length + 1]))))) {
        length++;
    }
    return length;
}

/* The position of the x or y in a word such as x, xs, xpos or coordy; else `length`. */
static size_t find_axis(const char *word, size_t length) {
    static const char partners[] = "s c i pos position coord coords coordinate val value idx index "
                                   "px pix pixel loc axis grid cell tile center centre";
    if (is_one_of(word, 1, "x y") && (length == 1 || is_one_of(word + 1, length - 1, partners))) {
        return 0;
    }
    const size_t last = length - 1;
    return last > 1 && is_one_of(word + last, 1, "x y") && is_one_of(word, last, partners) ? last
                                                                                           : length;
}

static column_name read_name(gp_field field) {
    column_name name = {0};
    size_t used = 0;
    bool in_unit = false;
    for (size_t at = 0, length; at < field.length; at += length) {
        const char *word = field.text + at;
        length = word_length((const unsigned char *)word, field.length - at);
        const size_t axis = find_axis(word, length);
        in_unit = *word == '(' || *word == '[' || (in_unit && *word != ')' && *word != ']');
        if (axis < length && !(in_unit && name.axis)) {
            const char letter = (char)tolower((unsigned char)word[axis]);
            name.both_axes = name.both_axes || (name.axis && name.axis != letter);
            if (!name.axis) {
                name.axis = letter;
            }
        }
        for (size_t i = 0; !in_unit && i < length && used + 1 < MAX_STEM; i++) {
            if (i != axis && isalnum((unsigned char)word[i])) {
                name.stem[used++] = (char)tolower((unsigned char)word[i]);
            }
        }
    }
    return name;
}

/* Which wanted value the field names: 0, 1, or -1 for neither. */
static int value_named(gp_field field, const column_name *name, bool points, bool exact) {
    if (!points) {
        return is_one_of(field.text, field.length, "n") ? 0 : -1;
    }
    return !name->axis || name->both_axes || (exact && field.length > 1) ? -1 : name->axis - 'x';
}

static bool read_hint(const char *text, bool points, bool exact, gp_header_hint *hint) {
    static const char prose[] = "and or then vs vs. versus against of is are the to by in for";
    gp_table_layout *layout = &hint->layout;
    const bool by_blanks = layout->delimiter == ' ';
    gp_fields fields = {.next = text, .delimiter = layout->delimiter};
    column_name names[2] = {{0}};
    size_t seen[2] = {0, 0};
    size_t column = 0;
    hint->only_axes = layout->quoted = true;
    for (gp_field field; gp_next_field(&fields, by_blanks, &field);) {
        if (by_blanks && is_one_of(field.text, field.length, prose)) {
            return false;
        }
        if (by_blanks && field.length && column > 0 && strchr("([", field.text[0])) {
            continue; /* the unit of the name before */
        }
        const column_name name = read_name(field);
        const int value = value_named(field, &name, points, exact);
        if (value >= 0) {
            layout->column[value] = column;
            names[value] = name;
            seen[value]++;
        }
        column++;
        if (field.length) {
            layout->width = column;
            layout->quoted = layout->quoted && fields.quoted;
            hint->only_axes = hint->only_axes && is_one_of(field.text, field.length, "n x y");
        }
    }
    hint->alike = !points || strcmp(names[0].stem, names[1].stem) == 0;
    return seen[0] == 1 && (!points || seen[1] == 1);
}

static void add_readings(gp_header_hints *hints, const char *text, bool points,
                         gp_header_hint origin) {
    for (const char *delimiter = GP_DELIMITERS; *delimiter; delimiter++) {
        origin.layout.delimiter = *delimiter;
        gp_header_hint hint = origin;
        if (!read_hint(text, points, true, &hint)) {
            hint = origin;
            if (!read_hint(text, points, false, &hint)) {
                continue;
            }
        }
        if (hints->count == GP_MAX_HINTS) { /* forget the oldest, unless it is beyond doubt */
            const size_t oldest = hints->hints[0].only_axes;
            hints->count--;
            memmove(&hints->hints[oldest], &hints->hints[oldest + 1],
                    (hints->count - oldest) * sizeof hint);
        }
        hints->hints[hints->count++] = hint;
    }
}

void gp_add_hints(gp_header_hints *hints, const char *text, uint64_t line, bool points) {
    const gp_header_hint origin = {.line = line, .in_comment = *gp_skip_blanks(text) == '#'};
    if (origin.in_comment) {
        text = gp_skip_blanks(text);
        text += strspn(text, "#");
    }
    /* In "columns: y, x" the label is no column. */
    const char *label_end = strstr(text, ": ");
    const bool labelled = label_end && text + strcspn(text, GP_MARKS) > label_end;
    add_readings(hints, labelled ? label_end + 1 : text, points, origin);

    const column_name whole = read_name((gp_field){.text = text, .length = strlen(text)});
    if (points && whole.both_axes && whole.axis == 'y') {
        hints->y_first_line = line;
    }
}
