#include "verify/subject/plugin.h"
#include "verify/subject/plugin_name.h"
#include "verify/subject/shared_object.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static gp_plugin plugins[GP_MAX_PLUGINS];
static int plugin_count;

bool gp_add_plugin(const char *file, int descriptor, const char *suffix, gp_error *error) {
    if (plugin_count == GP_MAX_PLUGINS) {
        return gp_fail(error, "%s is one plug-in too many: the most is %d", file, GP_MAX_PLUGINS);
    }
    gp_plugin *plugin = &plugins[plugin_count];
    *plugin = (gp_plugin){.file = file, .descriptor = descriptor};
    const int source =
        descriptor < 0 ? gp_open_shared_object(file, "a plug-in", error) : descriptor;
    const bool hashed = source >= 0 && gp_hash_file(source, file, &plugin->id.hash, error);
    if (source != descriptor) {
        close(source);
    }
    char *name = plugin->id.name;
    gp_name_plugin(file, suffix, name);
    const size_t length = strlen(name);
    for (int copy = 2; gp_row_named(name) >= 0; copy++) {
        name[length] = '\0';
        gp_append(name, GP_NAME_BYTES, "-%d", copy);
    }
    plugin_count += hashed;
    return hashed;
}

const gp_plugin *gp_plugin_at(int row) {
    const int index = row - GP_MAX_KERNELS;
    return index >= 0 && index < plugin_count ? &plugins[index] : NULL;
}

unsigned gp_plugin_rows(void) {
    return ((1U << plugin_count) - 1) << GP_MAX_KERNELS;
}

const char *gp_row_name(int row) {
    return gp_plugin_at(row) ? gp_plugin_at(row)->id.name : graypath_kernel_name((size_t)row);
}

int gp_row_named(const char *name) {
    for (int row = GP_MAX_KERNELS; gp_plugin_at(row); row++) {
        if (strcmp(gp_row_name(row), name) == 0) {
            return row;
        }
    }
    return gp_kernel_index(name);
}

bool gp_is_threaded(int row) {
    return gp_kernel_at((size_t)row) && gp_kernel_at((size_t)row)->threaded;
}

void gp_append_row_flags(char *text, size_t size, int row) {
    const gp_plugin *plugin = gp_plugin_at(row);
    char alone[GP_NAME_BYTES];
    if (plugin) {
        gp_name_plugin(plugin->file, NULL, alone);
        gp_append(text, size, " --plugin ");
        gp_append_shell_word(text, size, plugin->file);
    }
    gp_append(text, size, " --kernel %s", plugin ? alone : gp_row_name(row));
}

static gp_subject_id id_of(int row, gp_path_options path) {
    gp_subject_id id = {.path = path, .threads = 1, .plugin = true};
    gp_append(id.name, sizeof id.name, "%s", gp_row_name(row));
    return id;
}

static bool find_functions(void *handle, gp_plugin *plugin, gp_error *error) {
    bool any = false;
#define FIND(function)                                                                             \
    gp_find_function(handle, "graypath_plugin_" #function, &plugin->table.function)
#define FIND_BATCH(function) any = FIND(function) || any;
    GP_EACH_PLUGIN_BATCH(FIND_BATCH)
    FIND(open);
    FIND(close);
#define LIST(function) "\n  graypath_plugin_" #function
    return any || gp_fail(error,
                          "%s exports none of these functions:%s\n"
                          "One must be global: not static, and in C++ extern \"C\".",
                          plugin->file, GP_EACH_PLUGIN_BATCH(LIST));
}

/* From the file itself and not a copy, so that a debugger and $ORIGIN find it. */
bool gp_load_plugin(int row, gp_error *error) {
    gp_plugin *plugin = &plugins[row - GP_MAX_KERNELS];
    if (plugin->loaded) {
        return true;
    }
    char name[PATH_MAX + 2];
    if (plugin->descriptor < 0) { /* without a slash, the loader would search for it */
        snprintf(name, sizeof name, "%s%s", strchr(plugin->file, '/') ? "" : "./", plugin->file);
    } else { /* to a debugger, "self" would be the debugger */
        snprintf(name, sizeof name, "/proc/%d/fd/%d", (int)getpid(), plugin->descriptor);
    }
    const gp_subject_id id = id_of(row, (gp_path_options){0});
    const char *cause;
    gp_enter_other(&id, gp_loading);
    void *handle = gp_load_shared_object(name, &cause);
    plugin->loaded = handle ? find_functions(handle, plugin, error)
                            : gp_fail(error, "%s does not load: %s", plugin->file, cause);
    gp_leave();
    return plugin->loaded;
}

static bool open_plugin(gp_subject *subject, gp_path_options path, int row) {
    const gp_plugin_table *table = &gp_plugin_at(row)->table;
    *subject = gp_table_subject(table, id_of(row, path));
    gp_enter_other(&subject->id, "graypath_plugin_open");
    const bool served = table->open
                            ? table->open(path.radix, path.apply, path.gray, &subject->state) > 0
                            : gp_same_path(path, gp_default_path);
    gp_leave();
    if (!served) {
        *subject = (gp_subject){0};
    }
    return served;
}

bool gp_plugin_serves(int row, gp_path_options path) {
    gp_subject subject;
    const bool served = open_plugin(&subject, path, row);
    gp_close_subject(&subject);
    return served;
}

bool gp_open_row(gp_subject *subject, gp_path_options path, int row, int threads, gp_error *error) {
    const gp_plugin *plugin = gp_plugin_at(row);
    if (!plugin) {
        return gp_open_kernel(subject, path, gp_row_name(row), threads, error);
    }
    *subject = (gp_subject){0};
    return gp_load_plugin(row, error) &&
           (open_plugin(subject, path, row) ||
            gp_fail(error, "%s does not serve radix %" PRIu32 " %s %s: %s", plugin->file,
                    path.radix, gp_apply_names[path.apply], gp_gray_names[path.gray],
                    plugin->table.open ? "its graypath_plugin_open declined"
                                       : "without graypath_plugin_open, it has only the default "
                                         "path, radix 2 TsF reflected"));
}
