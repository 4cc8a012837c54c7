/* Building strings, and looking names up. */
#ifndef GP_TEXT_H
#define GP_TEXT_H

#include "kernels/base.h"

/* Appends to a string, cutting it short if `size` is reached. */
void gp_append(char *text, size_t size, const char *format, ...) GP_PRINTF(3, 4);

/* Appends the word, quoted where need be so that a shell reads it back as it is. It is all ASCII.
 */
void gp_append_shell_word(char *text, size_t size, const char *word);

/* The index of the name, or -1. */
int gp_find_name(const char *name, const char *const *names, int count);

#endif
