/* Cutting a line into fields. */
#ifndef GP_FIELDS_H
#define GP_FIELDS_H

#include "kernels/base.h"

/* Those other than the space, by preference. */
#define GP_MARKS ",;\t|"
#define GP_DELIMITERS GP_MARKS " "

typedef struct {
    const char *next; /* null after the last field */
    char delimiter;   /* ' ' is any run of blanks */
    bool quoted;      /* the latest field was */
} gp_fields;

/* Without its quotes and the blanks around it; not NUL-terminated. */
typedef struct {
    const char *text;
    size_t length;
} gp_field;

/* A # at the start of a cell or after a blank begins a comment, but only in these columns.
 * Elsewhere it is text, as in "Apt # 4". */
typedef struct {
    size_t last_value; /* after which a short row may end */
    size_t from;       /* this one and all after it */
} gp_comment_columns;

GP_INLINE bool gp_takes_comment(gp_comment_columns comments, size_t column) {
    return column >= comments.from || column == comments.last_value;
}

/* Blanks include the no-break spaces and a stray byte-order mark. */
const char *gp_skip_blanks(const char *text);

/* False after the last field. `comments` is whether one may begin in this field. */
bool gp_next_field(gp_fields *fields, bool comments, gp_field *field);

/* Whether the text begins with a word for a missing value, such as NaN. */
bool gp_names_gap(const char *text);

/* The delimiter of a row that has no header. */
char gp_guess_delimiter(const char *text);

/* The quote that closes the cell which `text` is inside; null if none does. */
const char *gp_closing_quote(const char *text);

/* Whether a cell from `text` on, parted by any of `delimiters`, has a quote that stays open.
 * `column` is that of `text`, and is moved along. */
bool gp_ends_in_quotes(const char *text, const char *delimiters, gp_comment_columns comments,
                       size_t *column);

/* Whether `text` is at the end of a cell, blanks apart. */
bool gp_ends_cell(const char *text, const char *delimiters);

#endif
