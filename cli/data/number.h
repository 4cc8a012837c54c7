/* Numbers as people write them, read exactly. docs/data.md gives the forms. */
#ifndef GP_NUMBER_H
#define GP_NUMBER_H

#include "support/error.h"
#include "support/u128.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

enum { GP_MAX_NUMBER_DIGITS = 100000 };

/* value / 10^places. It is not negative, and has as few places as it can. */
typedef struct {
    mpz_t value;
    unsigned long places;
} gp_number;

void gp_number_init(gp_number *number);
void gp_number_clear(gp_number *number);

/* `from_file` refuses forms that a spreadsheet or a double may have rounded. Errors
 * begin with the quoted text. */
bool gp_parse_number(const char *text, bool from_file, gp_number *number, gp_error *error);

/* A whole number within bounds. */
bool gp_parse_word(const char *text, uint64_t least, uint64_t greatest, uint64_t *word,
                   gp_error *error);

/* 0 to 2^64. */
bool gp_parse_point_count(const char *text, gp_u128 *count, gp_error *error);

void gp_number_from_word(gp_number *number, uint64_t word);

/* False unless it is a whole number below 2^64. */
bool gp_number_to_word(const gp_number *number, uint64_t *word);
double gp_number_to_double(const gp_number *number);

/* Drops zeros from the end of the fraction. */
void gp_number_reduce(gp_number *number);

/* In decimal. The caller frees it; null if out of memory. */
char *gp_number_to_text(const gp_number *number);

/* Users' text for a message: in quotes, on one line, and cut short if long. */
typedef struct {
    char text[48];
} gp_quoted;
gp_quoted gp_quote(const char *text);

#endif
