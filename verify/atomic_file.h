/* A file that takes the place of another only once it is whole and on disk. */
#ifndef GP_ATOMIC_FILE_H
#define GP_ATOMIC_FILE_H

#include "verify/util.h"

typedef struct {
    int descriptor;
    const char *name; /* as the user gave it */
    char *target;     /* after following links */
    char *temporary;  /* null when writing straight to a device or pipe */
} gp_atomic_file;

bool gp_atomic_open(gp_atomic_file *file, const char *name, gp_error *error);

/* Either of these ends the file's use. */
bool gp_atomic_commit(gp_atomic_file *file, gp_error *error);
void gp_atomic_abandon(gp_atomic_file *file);

/* False with errno set unless every byte was written. */
bool gp_write_all(int descriptor, const void *data, size_t size);

bool gp_replace_file(const char *name, const void *data, size_t size, gp_error *error);

#endif
