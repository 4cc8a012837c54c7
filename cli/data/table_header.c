#include "cli/data/table_header.h"

#include <ctype.h>
#include <string.h>

/* A name may hold a #, but a comment after a number holds no names. */
static bool takes_comment(const gp_fields *fields) {
    return fields->delimiter == ' ' ||
           (fields->next && isdigit((unsigned char)*gp_skip_blanks(fields->next)));
}

static gp_header_kind read_with(char delimiter, const char *text, bool points,
                                gp_table_layout *layout) {
    const char wanted[2] = {points ? 'x' : 'n', points ? 'y' : 'n'};
    gp_fields fields = {.next = text, .delimiter = delimiter};
    gp_field field;
    size_t seen[2] = {0, 0};
    size_t names = 0;
    size_t others = 0;
    *layout = (gp_table_layout){.delimiter = delimiter, .quoted = true};
    for (size_t i = 0; gp_next_field(&fields, takes_comment(&fields), &field); i++) {
        const int letter = field.length == 1 ? tolower((unsigned char)field.text[0]) : '?';
        layout->width = field.length ? i + 1 : layout->width;
        layout->indent += layout->width == 0;
        layout->quoted = layout->quoted && (fields.quoted || !field.length);
        names += strchr("nxy", letter) != NULL;
        others += field.length && !strchr("nxy", letter);
        for (size_t k = 0; k < 2; k++) {
            if (letter == wanted[k]) {
                layout->column[k] = i;
                seen[k]++;
            }
        }
    }
    if (names == 0) {
        return GP_NOT_HEADER;
    }
    if (seen[0] == 1 && seen[1] == 1) {
        return GP_HEADER;
    }
    return delimiter == ' ' && others > 0 ? GP_NOT_HEADER : GP_BROKEN_HEADER; /* words of a title */
}

gp_header_kind gp_find_header(const char *text, bool points, gp_table_layout *layout) {
    gp_header_kind best = GP_NOT_HEADER;
    for (const char *delimiter = GP_DELIMITERS; *delimiter; delimiter++) {
        gp_table_layout found;
        const gp_header_kind kind = read_with(*delimiter, text, points, &found);
        if (kind == GP_HEADER) {
            *layout = found;
            return kind;
        }
        best = kind == GP_BROKEN_HEADER ? kind : best;
    }
    return best;
}
