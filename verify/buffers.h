/* The memory that a kernel's calls read and write during a check. */
#ifndef GP_BUFFERS_H
#define GP_BUFFERS_H

#include "verify/digest.h"

typedef struct {
    uint64_t *n;  /* the array's input */
    void *points; /* all X, then all Y, then canaries */
    /* The inverse's output, then canaries. It lies over `n`, to spare the cache, but a line further
     * on, so that what it finds there is never the right answer. */
    uint64_t *n_back;
} gp_buffers;

/* Release them even if this fails. */
bool gp_buffers_init(gp_buffers *buffers, size_t pieces);
void gp_buffers_release(gp_buffers *buffers);

/* Overwrites the room of one piece, so that no right answer is left in it. */
void gp_spoil(const gp_buffers *buffers);

/* `end` is the end of a call's output, in either buffer. */
void gp_set_canaries(void *end);
bool gp_canaries_live(const void *end);

#endif
