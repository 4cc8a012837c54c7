/* The tuning profile, whose choices replace the built-in ranking. docs/tuning.md describes it. */
#ifndef GP_PROFILE_H
#define GP_PROFILE_H

#include "kernels/dispatch/choices.h"
#include "kernels/dispatch/cpu.h"

enum { GP_MAX_PROFILE_BYTES = 65536, GP_MAX_FILE_NAME = 4096 };

/* The features that releases knew before a profile began to count them. */
enum { GP_FIRST_FEATURE_BITS = 9 };

typedef struct {
    gp_choices classes[GP_RADIX_CLASSES];
} gp_profile;

typedef enum {
    GP_PROFILE_OK,
    GP_PROFILE_NO_PLACE,
    GP_PROFILE_MISSING,
    GP_PROFILE_UNREADABLE,
    GP_PROFILE_EMPTY,
    GP_PROFILE_FOREIGN,
    GP_PROFILE_NEWER,
    GP_PROFILE_CUT_OFF,
    GP_PROFILE_EDITED,
    GP_PROFILE_OTHER_CPU,
    GP_PROFILE_BAD_CHOICE,
} gp_profile_status;

/* Null if the variable is unset or empty, or the program is set-uid or set-gid. */
const char *gp_getenv(const char *name);

/* Where this CPU's profile is saved. False if the environment names no place. */
bool gp_profile_file(char name[GP_MAX_FILE_NAME]);

/* These check the whole profile, and give the choices for one radix, which are meaningful only
 * after GP_PROFILE_OK. `name` gets the file that the status is about, or "". */
gp_profile_status gp_profile_load(const gp_cpu *cpu, uint32_t radix, gp_choices *choices,
                                  char name[GP_MAX_FILE_NAME]);
gp_profile_status gp_profile_parse(const char *text, size_t length, const gp_cpu *cpu,
                                   uint32_t radix, gp_choices *choices);

/* The status of this CPU's profile. */
gp_profile_status gp_profile_check(void);

/* Returns the length of the text. */
size_t gp_profile_format(const gp_profile *profile, const gp_cpu *cpu,
                         char text[GP_MAX_PROFILE_BYTES]);

/* Appends the checksum line to `length` bytes of text, and returns the new length. */
size_t gp_profile_seal(char text[GP_MAX_PROFILE_BYTES], size_t length);

/* Completes "the profile ...". */
const char *gp_profile_explain(gp_profile_status status);

#endif
