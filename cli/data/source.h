/* Buffered bytes from a file or standard input. */
#ifndef GP_SOURCE_H
#define GP_SOURCE_H

#include "cli/data/descriptor.h"
#include "cli/data/gunzip.h"

typedef struct {
    int descriptor;
    const char *name;
    gp_gunzip *gunzip; /* null unless the bytes come through gzip */
    size_t next, end;  /* the bytes not yet taken */
    bool ended;
    unsigned char bytes[GP_SOURCE_BYTES];
} gp_source;

/* "-" is standard input. */
bool gp_source_open(gp_source *source, const char *name, gp_error *error);
void gp_source_close(gp_source *source);

/* Reads until `wanted` bytes, at most GP_SOURCE_BYTES, are at hand or the input has ended. */
bool gp_source_fill(gp_source *source, size_t wanted, gp_error *error);

/* From here on, gives the content of the gzip stream that begins with the bytes at hand. */
bool gp_source_gunzip(gp_source *source, gp_error *error);

/* Lets the descriptor be read at any offset, if need be by moving the rest to a temporary file. */
bool gp_source_make_seekable(gp_source *source, gp_error *error);

GP_INLINE size_t gp_source_left(const gp_source *source) {
    return source->end - source->next;
}

/* Whether the bytes at hand begin so. */
bool gp_source_starts_with(const gp_source *source, const char *bytes, size_t length);

/* What a reader's attempt at a row comes to. */
typedef enum { GP_READ_ROW, GP_READ_END, GP_READ_ERROR } gp_read;

#endif
