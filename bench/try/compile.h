/* Building a plug-in from its source. */
#ifndef GP_TRY_COMPILE_H
#define GP_TRY_COMPILE_H

#include "support/error.h"

typedef struct {
    const char *variable; /* that names the compiler: "CC" or "CXX" */
    size_t count;         /* 0 if the file is no source */
    const char *commands[2];
    const char *suffixes[2]; /* for the builds' names; null if there is one build */
} gp_compilers;

/* The one that the environment names; or else GCC and Clang, whichever are there. */
gp_compilers gp_compilers_for(const char *file);

/* A descriptor of the shared object, which is left in no file; or -1 with the cause. The compiler
 * has its own say on standard error. */
int gp_compile(const char *file, const char *compiler, gp_error *error);

#endif
