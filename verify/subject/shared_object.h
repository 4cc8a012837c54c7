/* Reading and loading a shared object: another build of the library, or a plug-in. */
#ifndef GP_SHARED_OBJECT_H
#define GP_SHARED_OBJECT_H

#include "support/error.h"
#include "support/u128.h"

/* A descriptor, or -1 with the cause. `wanted` is what the file should be, as in "a plug-in". */
int gp_open_shared_object(const char *file, const char *wanted, gp_error *error);

/* A descriptor of a copy in memory, or -1 with the cause. */
int gp_copy_to_memory(int source, const char *file, gp_error *error);

/* XXH3-128 of its bytes. */
bool gp_hash_file(int source, const char *file, gp_u128 *hash, gp_error *error);

/* Runs its code. Null, with the loader's words, if it does not load. */
void *gp_load_shared_object(const char *name, const char **cause);

/* Sets a pointer to a function; to null, and false, if there is none. */
bool gp_find_function(void *handle, const char *name, void *pointer);

#endif
