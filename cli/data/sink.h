/* Where output goes: standard output, or a file that appears only once it is whole. */
#ifndef GP_SINK_H
#define GP_SINK_H

#include "support/atomic_file.h"

typedef struct {
    gp_atomic_file file;
    struct z_stream_s *gzip; /* null unless the name ends in .gz */
} gp_sink;

/* A null name, or "-", is standard output. A name that promises a format which is not written is
 * refused. One sink may be open at a time. */
bool gp_sink_open(gp_sink *sink, const char *name, gp_error *error);

/* Ends the program quietly if the reader of a pipe has gone. */
bool gp_sink_write(const gp_sink *sink, const void *data, size_t size, gp_error *error);

/* Keeps the output only if it is `complete`, and returns whether it did. */
bool gp_sink_close(gp_sink *sink, bool complete, gp_error *error);

/* Replaces a file in one go, gzipped if its name says so. It refuses no name, and leaves the
 * handling of signals to the caller. */
bool gp_save_file(const char *name, const void *data, size_t size, gp_error *error);

#endif
