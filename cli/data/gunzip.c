#include "cli/data/gunzip.h"
#include "cli/data/descriptor.h"

#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

struct gp_gunzip {
    z_stream stream;
    int descriptor;
    const char *name;
    bool between_members, input_ended;
    unsigned char input[GP_SOURCE_BYTES];
};

gp_gunzip *gp_gunzip_new(int descriptor, const char *name, const void *start, size_t size) {
    gp_gunzip *gunzip = calloc(1, sizeof *gunzip);
    if (!gunzip || inflateInit2(&gunzip->stream, GP_GZIP_WINDOW_BITS) != Z_OK) {
        free(gunzip);
        return NULL;
    }
    gunzip->descriptor = descriptor;
    gunzip->name = name;
    gunzip->stream.next_in = memcpy(gunzip->input, start, size);
    gunzip->stream.avail_in = (uInt)size;
    return gunzip;
}

void gp_gunzip_free(gp_gunzip *gunzip) {
    if (gunzip) {
        inflateEnd(&gunzip->stream);
    }
    free(gunzip);
}

static bool read_input(gp_gunzip *gunzip, gp_error *error) {
    const ssize_t got =
        gp_read_some(gunzip->descriptor, gunzip->name, gunzip->input, sizeof gunzip->input, error);
    gunzip->stream.next_in = gunzip->input;
    gunzip->stream.avail_in = got > 0 ? (uInt)got : 0;
    gunzip->input_ended = got == 0;
    return got >= 0;
}

/* After a member may come zeros, which pad a block, and another member. */
static bool seek_member(gp_gunzip *gunzip, gp_error *error) {
    z_stream *stream = &gunzip->stream;
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    if (stream->avail_in == 0) {
        return read_input(gunzip, error);
    }
    if (*stream->next_in != GP_GZIP_MAGIC[0]) {
        return gp_fail(error, "%s: other data follows the gzip stream", gunzip->name);
    }
    inflateReset(stream);
    gunzip->between_members = false;
    return true;
}

static bool inflate_some(gp_gunzip *gunzip, gp_error *error) {
    const int status = inflate(&gunzip->stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) { /* it can do nothing without more input */
        return gunzip->input_ended ? gp_fail(error, "%s: the gzip stream is cut off", gunzip->name)
                                   : read_input(gunzip, error);
    }
    gunzip->between_members = status == Z_STREAM_END;
    if (status == Z_MEM_ERROR) {
        return gp_fail(error, "out of memory");
    }
    return status == Z_OK || status == Z_STREAM_END ||
           gp_fail(error, "%s: the gzip stream is damaged: %s", gunzip->name,
                   gunzip->stream.msg ? gunzip->stream.msg : zError(status));
}

ssize_t gp_gunzip_read(gp_gunzip *gunzip, void *bytes, size_t most, gp_error *error) {
    z_stream *stream = &gunzip->stream;
    stream->next_out = bytes;
    stream->avail_out = (uInt)most;
    while (stream->avail_out == most && !(gunzip->between_members && gunzip->input_ended)) {
        if (!(gunzip->between_members ? seek_member : inflate_some)(gunzip, error)) {
            return -1;
        }
    }
    return (ssize_t)(most - stream->avail_out);
}

bool gp_inflates(const void *start, size_t size) {
    enum { CONVINCING_BYTES = 64 };
    unsigned char content[GP_SOURCE_BYTES];
    z_stream stream = {
        .next_in = start, .avail_in = (uInt)size, .next_out = content, .avail_out = sizeof content};
    if (inflateInit2(&stream, GP_GZIP_WINDOW_BITS) != Z_OK) {
        return true; /* the reader will then report the lack of memory */
    }
    const int at_block_end = 128;
    const int in_last_block = 64;
    int status = Z_OK;
    bool whole = false; /* all but the checksum, which it is the reader's job to judge */
    while (status == Z_OK && !whole) {
        status = inflate(&stream, Z_BLOCK);
        whole =
            status == Z_OK && stream.data_type & at_block_end && stream.data_type & in_last_block;
    }
    const bool convincing = stream.total_out >= CONVINCING_BYTES;
    const bool inflates = whole ? convincing || inflate(&stream, Z_NO_FLUSH) == Z_STREAM_END
                                : convincing && status == Z_BUF_ERROR;
    inflateEnd(&stream);
    return inflates;
}
