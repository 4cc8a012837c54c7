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

/* Blanks include the no-break spaces and a stray byte-order mark. */
const char *gp_skip_blanks(const char *text);

/* False after the last field. With `comments`, a # at its start or after a blank ends the line. */
bool gp_next_field(gp_fields *fields, bool comments, gp_field *field);

/* Whether the text begins with a word for a missing value, such as NaN. */
bool gp_names_gap(const char *text);

/* The delimiter of a row that has no header. */
char gp_guess_delimiter(const char *text);

/* The quote that closes the cell which `text` is inside; null if none does. */
const char *gp_closing_quote(const char *text);

/* Whether a cell from `text` on, parted by any of `delimiters`, has a quote that stays open. */
bool gp_ends_in_quotes(const char *text, const char *delimiters);

/* Whether `text` is at the end of a cell, blanks apart. */
bool gp_ends_cell(const char *text, const char *delimiters);

#endif
