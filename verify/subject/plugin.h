/* The user's plug-ins. They take the rows after the built-in kernels, so one set holds both. */
#ifndef GP_PLUGIN_H
#define GP_PLUGIN_H

#include "support/u128.h"
#include "verify/subject/subject.h"

enum { GP_MAX_PLUGINS = 16, GP_ROWS = GP_MAX_KERNELS + GP_MAX_PLUGINS };

/* How a stored result knows a plug-in. */
typedef struct {
    char name[GP_NAME_BYTES];
    gp_u128 hash; /* of its shared object */
} gp_plugin_id;

typedef struct {
    gp_plugin_id id;
    const char *file; /* as the user gave it */
    int descriptor;   /* of the shared object, if that has no file of its own; otherwise -1 */
    bool loaded;      /* in this process */
    gp_plugin_table table;
} gp_plugin;

/* Gives a shared object the next row, and runs none of its code. With a `descriptor`, `file` is
 * its source. A `suffix`, which may be null, goes on its name. */
bool gp_add_plugin(const char *file, int descriptor, const char *suffix, gp_error *error);

/* Null for the row of a built-in kernel, or past the last plug-in. */
const gp_plugin *gp_plugin_at(int row);

/* The set of all of them. */
unsigned gp_plugin_rows(void);

/* Of a built-in kernel or a plug-in: null and -1 if there is none. */
const char *gp_row_name(int row);
int gp_row_named(const char *name);
bool gp_is_threaded(int row);

/* Appends the options that run this row alone: " --kernel K", and " --plugin FILE" for one. */
void gp_append_row_flags(char *text, size_t size, int row);

/* The rest run a plug-in's code, so call them in a supervised worker. */

/* Once is enough. It stays until the process ends, as an OpenMP runtime cannot be unloaded. */
bool gp_load_plugin(int row, gp_error *error);

/* Of one that is loaded. */
bool gp_plugin_serves(int row, gp_path_options path);

/* Like gp_open_kernel, for any row. It loads a plug-in if need be. */
bool gp_open_row(gp_subject *subject, gp_path_options path, int row, int threads, gp_error *error);

#endif
