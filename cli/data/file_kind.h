/* What a file's name promises, and which files are of kinds that graypath does not handle. */
#ifndef GP_FILE_KIND_H
#define GP_FILE_KIND_H

#include "cli/data/source.h"

#define GP_RAW_EXTENSIONS ".raw .bin"

/* Names are matched in any letter case, and may be null. */
bool gp_is_gzip_name(const char *name);

/* Whether the extension, before any .gz, is in a list such as ".raw .bin". */
bool gp_has_extension(const char *name, const char *extensions);

/* False if the name promises a compression or a binary format that is not written. */
bool gp_check_output_name(const char *name, gp_error *error);

/* False if the name promises a format that the command, given no --format, would not write. Call
 * it for a name that chose none of the command's `formats`. */
bool gp_check_text_name(const char *name, const char *formats, gp_error *error);

/* False if the name promises any format, or gzip: `what`, such as "a log", is plain text. */
bool gp_check_plain_name(const char *name, const char *what, gp_error *error);

/* False if the name promises a format other than JSON. */
bool gp_check_json_name(const char *name, gp_error *error);

/* If a newly opened source is gzip, makes it give the content. */
bool gp_unwrap_gzip(gp_source *source, bool raw, gp_error *error);

typedef struct {
    const char *name, *extensions, *advice;
    const char *magic; /* at `offset`; a ? stands for any byte */
    size_t offset;
} gp_foreign_kind;

/* Sets `kind` by the first bytes, or to null. */
bool gp_find_foreign_kind(gp_source *source, const gp_foreign_kind **kind, gp_error *error);

#endif
