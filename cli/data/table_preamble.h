/* The lines above a table's data: titles, comments and the header. */
#ifndef GP_TABLE_PREAMBLE_H
#define GP_TABLE_PREAMBLE_H

#include "cli/data/table.h"

/* Sets the layout, and stops with the first row as the line at hand. `row` is scratch space. */
gp_read gp_read_preamble(gp_table_reader *table, gp_row *row, gp_error *error);

#endif
