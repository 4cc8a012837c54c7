/* A plug-in's name goes into the names of cases, into lists and into stored results. */
#ifndef GP_PLUGIN_NAME_H
#define GP_PLUGIN_NAME_H

#include "verify/subject/note.h"

/* The file's name less its extension, and then "-SUFFIX" unless that is null. It is made safe, and
 * unlike that of anything built in. It leaves room for "-" and two digits. */
void gp_name_plugin(const char *file, const char *suffix, char name[GP_NAME_BYTES]);

/* Whether it is short enough, and has only the characters that such a name may. */
bool gp_is_safe_name(const char *name);

#endif
