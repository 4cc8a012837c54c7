/* Telling a spreadsheet's error cell, such as #N/A, #WERT! or ###, from a comment. Each language
 * has its own, and new ones appear, so the shape of the cell and of its row decide. */
#ifndef GP_ERROR_CELL_H
#define GP_ERROR_CELL_H

#include "cli/data/table_header.h"

typedef struct {
    bool is_row;   /* so the line is no comment */
    bool in_doubt; /* reading or skipping the line needs a note */
    gp_field cell; /* the wanted cell that looks most like an error; empty if none does */
    size_t value;  /* which of the wanted values that is */
} gp_error_cells;

/* `wanted` is 1 for N, or 2 for X and Y. A layout without a delimiter is not known yet. `above` is
 * for a line that no header or row has come before. */
gp_error_cells gp_find_error_cells(const char *text, const gp_table_layout *layout, size_t wanted,
                                   bool above);

#endif
