/* Recognising the line that names a table's columns. */
#ifndef GP_TABLE_HEADER_H
#define GP_TABLE_HEADER_H

#include "cli/data/fields.h"

typedef struct {
    char delimiter;
    size_t column[2]; /* of N, or of X and Y */
    size_t width;     /* the columns that the header names; 0 without a header */
    size_t indent;    /* the empty cells that begin the header */
    bool quoted;      /* every name is */
} gp_table_layout;

/* `wanted` is 1 for N, or 2 for X and Y. */
GP_INLINE size_t gp_last_wanted(const gp_table_layout *layout, size_t wanted) {
    return (size_t)gp_max(layout->column[0], layout->column[wanted - 1]);
}

/* A broken header has some of the names n, x and y, but not each wanted one once. */
typedef enum { GP_NOT_HEADER, GP_HEADER, GP_BROKEN_HEADER } gp_header_kind;

/* Looks for x and y if `points`, else for n, and sets the layout only on finding them. */
gp_header_kind gp_find_header(const char *text, bool points, gp_table_layout *layout);

#endif
