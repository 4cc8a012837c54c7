#include "support/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void gp_append(char *text, size_t size, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

void gp_append_shell_word(char *text, size_t size, const char *word) {
    bool plain = *word != '\0';
    bool escaped = false;
    for (const char *c = word; *c; c++) {
        plain = plain && (isalnum((unsigned char)*c) || strchr("+,-./:=@_", *c));
        escaped = escaped || !isprint((unsigned char)*c) || *c == '\'';
    }
    gp_append(text, size, "%s", plain ? "" : escaped ? "$'" : "'");
    for (const char *c = word; *c; c++) {
        if (escaped && (!isprint((unsigned char)*c) || strchr("'\\", *c))) {
            gp_append(text, size, "\\%03o", (unsigned char)*c);
        } else {
            gp_append(text, size, "%c", *c);
        }
    }
    gp_append(text, size, "%s", plain ? "" : "'");
}

int gp_find_name(const char *name, const char *const *names, int count) {
    for (int i = 0; name && i < count; i++) {
        if (strcmp(name, names[i]) == 0) {
            return i;
        }
    }
    return -1;
}
