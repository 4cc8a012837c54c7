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

bool gp_next_field(gp_fields *fields, bool comments, gp_field *field) {
    if (!fields->next) {
        return false;
    }
    const char delimiter = fields->delimiter;
    const char *start = skip_blanks_before(fields->next, delimiter);
    const char *end = *start == '"' ? skip_quoted(start) : start;
    /* Only ASCII blanks part fields: a no-break space between digits groups them. */
    for (; *end && *end != delimiter && !(delimiter == ' ' && *end == '\t'); end++) {
        if (comments && *end == '#' && (end == start || end[-1] == ' ' || end[-1] == '\t')) {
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

/* The length of the text before its first " # ". */
static size_t length_before_comment(const char *text) {
    const char *comment = strstr(text, " # ");
    return comment ? (size_t)(comment - text) : strlen(text);
}

char gp_guess_delimiter(const char *text) {
    const size_t length = length_before_comment(text);
    const char *delimiter = ";,| ";
    while (*delimiter != ' ' && !memchr(text, *delimiter, length)) {
        delimiter++;
    }
    return *delimiter;
}

bool gp_ends_in_quotes(const char *text, const char *delimiters) {
    const bool by_blanks = strchr(delimiters, ' ') != NULL;
    for (bool at_start = true; *text && strncmp(text, " # ", 3) != 0;) {
        if (at_start && by_blanks && *text == '#') {
            break;
        }
        if (at_start && *text == '"') {
            text = gp_closing_quote(text + 1);
            if (!text) {
                return true;
            }
        }
        const size_t blank = blank_length(text);
        at_start = strchr(delimiters, *text) || (at_start && blank);
        text += blank ? blank : 1;
    }
    return false;
}

bool gp_ends_cell(const char *text, const char *delimiters) {
    while (!strchr(delimiters, *text) && blank_length(text)) {
        text += blank_length(text);
    }
    return strchr(delimiters, *text) || *text == '#';
}
