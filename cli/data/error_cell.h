/* Telling a spreadsheet's error cell, such as #N/A, #WERT! or ###, from a comment. Each language
 * has its own, and new ones appear, so the shape of the cell and of its row decide. */
#ifndef GP_ERROR_CELL_H
#define GP_ERROR_CELL_H

#include "cli/data/table_header.h"

typedef struct {
    bool is_row;   /* so the line is no comment */
    bool may_be;   /* too little speaks for a row, but its skipping needs a note */
    gp_field cell; /* the wanted cell that looks most like an error; empty if none does */
    size_t value;  /* which of the wanted values that is */
} gp_error_cells;

/* `wanted` is 1 for N, or 2 for X and Y. A layout without a delimiter is not known yet. */
gp_error_cells gp_find_error_cells(const char *text, const gp_table_layout *layout, size_t wanted);

/* Whether the line is three or more #, as both a rule and a number too wide for its cell are. */
bool gp_is_hash_run(const char *text);

#endif
