/* Lines of text, whatever their encoding and their ends. */
#ifndef GP_LINE_READER_H
#define GP_LINE_READER_H

#include "cli/data/source.h"

enum { GP_MAX_LINE = 1 << 20 };

typedef struct {
    gp_source *source;
    size_t unit; /* bytes: 1, or 2 for UTF-16, or 4 for UTF-32 */
    bool big_endian, after_return;
    uint64_t number; /* of the last line read, from 1 */
    uint64_t first;  /* of the line that begins the text */
    size_t length;
    char text[GP_MAX_LINE + 4]; /* ends in a NUL; UTF-8, unless the file has a code page */
} gp_line_reader;

bool gp_lines_start(gp_line_reader *lines, gp_source *source, gp_error *error);

/* With `append`, the line is added to the text after a space. */
gp_read gp_read_line(gp_line_reader *lines, bool append, gp_error *error);

#endif
