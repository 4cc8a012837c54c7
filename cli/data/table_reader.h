/* The N column, or the X and Y columns, of a text file as people save them. docs/data.md gives
 * the rules. */
#ifndef GP_TABLE_READER_H
#define GP_TABLE_READER_H

#include "cli/data/table.h"

/* `wanted` is 1 for N, or 2 for X and Y. */
bool gp_table_start(gp_table_reader *table, gp_source *source, size_t wanted,
                    void (*note)(const char *), gp_error *error);

/* The row's numbers must have been initialised. Errors give file and line. */
gp_read gp_table_read(gp_table_reader *table, gp_row *row, gp_error *error);

#endif
