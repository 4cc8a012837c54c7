#include "cli/data/fields.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The bytes of the blank at `text`; 0 if there is none. */
GP_INLINE size_t blank_length(const char *text) {
    static const char *const others[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF",
                                         "\xA0"};
    if ((unsigned char)*text < 0x80) {
        return *text == ' ' || *text == '\t' || *text == '\f' ||
               *text == 0x1A; /* DOS's end of file */
    }
    for (size_t i = 0; i < GP_LENGTH(others); i++) {
        if (strncmp(text, others[i], strlen(others[i])) == 0) {
            return strlen(others[i]);
        }
    }
    return 0;
}

static const char *skip_blanks_before(const char *text, char delimiter) {
    while (blank_length(text) && (*text != delimiter || delimiter == ' ')) {
        text += blank_length(text);
    }
    return text;
}

const char *gp_skip_blanks(const char *text) {
    return skip_blanks_before(text, ' ');
}

static gp_field trim(const char *start, const char *end) {
    if (start < end && (signed char)start[0] > ' ' && (signed char)end[-1] > ' ') {
        return (gp_field){.text = start, .length = (size_t)(end - start)};
    }
    gp_field field = {.text = start};
    for (const char *c = start; c < end;) {
        const size_t blank = blank_length(c);
        if (blank && field.length == 0) {
            field.text = c + blank;
        }
        c += blank ? blank : 1;
        field.length = blank ? field.length : (size_t)(c - field.text);
    }
    return field;
}

const char *gp_closing_quote(const char *text) {
    const char *quote = strchr(text, '"');
    while (quote && quote[1] == '"') { /* a doubled quote does not close */
        quote = strchr(quote + 2, '"');
    }
    return quote;
}

static const char *skip_quoted(const char *text) {
    const char *quote = gp_closing_quote(text + 1);
    return quote ? quote + 1 : text + strlen(text);
}

/* For `text` within the cell that begins at `cell`. */
GP_INLINE bool begins_comment(const char *cell, const char *text) {
    return *text == '#' && (text == cell || text[-1] == ' ' || text[-1] == '\t');
}

bool gp_next_field(gp_fields *fields, bool comments, gp_field *field) {
    if (!fields->next) {
        return false;
    }
    const char delimiter = fields->delimiter;
    const char *start = skip_blanks_before(fields->next, delimiter);
    const char *end = *start == '"' ? skip_quoted(start) : start;
    /* Only ASCII blanks part fields: a no-break space between digits groups them. */
    for (; *end && *end != delimiter && !(delimiter == ' ' && *end == '\t'); end++) {
        if (comments && begins_comment(start, end)) {
            break;
        }
    }
    fields->next = *end && *end != '#' ? end + 1 : NULL;
    *field = trim(start, end);
    const size_t length = field->length;
    fields->quoted = length >= 2 && (field->text[0] == '"' || field->text[0] == '\'') &&
                     field->text[length - 1] == field->text[0];
    if (fields->quoted) {
        *field = trim(field->text + 1, field->text + length - 1);
    }
    return true;
}

bool gp_names_gap(const char *text) {
    static const char *const gaps[] = {"nan", "inf", "na", "n/a", "null", "none"};
    for (size_t i = 0; i < GP_LENGTH(gaps); i++) {
        const size_t length = strlen(gaps[i]);
        if (strncasecmp(text, gaps[i], length) == 0 && !isalpha((unsigned char)text[length])) {
            return true;
        }
    }
    return false;
}

char gp_guess_delimiter(const char *text) {
    static const char preferred[] = ";,| ";
    const char *best = strchr(preferred, ' ');
    /* A # that begins the line may begin an error cell. */
    for (const char *cell = NULL, *c = text + (*text == '#'); *c && !begins_comment(cell, c); c++) {
        const char *mark = strchr(preferred, *c);
        if (mark) {
            best = mark < best ? mark : best;
            cell = c + 1;
        }
    }
    return *best;
}

bool gp_ends_in_quotes(const char *text, const char *delimiters, gp_comment_columns comments,
                       size_t *column) {
    for (const char *cell = text; *text;) {
        if (gp_takes_comment(comments, *column) && begins_comment(cell, text)) {
            break;
        }
        if (text == cell && *text == '"') {
            text = gp_closing_quote(text + 1);
            if (!text) {
                return true;
            }
        }
        const size_t blank = blank_length(text);
        const bool parts = strchr(delimiters, *text) != NULL;
        const bool leads = text == cell && blank;
        *column += parts && !(leads && strchr(delimiters, ' '));
        text += blank ? blank : 1;
        cell = parts || leads ? text : cell;
    }
    return false;
}

bool gp_ends_cell(const char *text, const char *delimiters) {
    while (!strchr(delimiters, *text) && blank_length(text)) {
        text += blank_length(text);
    }
    return strchr(delimiters, *text) || *text == '#';
}
