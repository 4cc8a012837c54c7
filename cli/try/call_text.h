/* A plug-in's case as the text of --call: the function, and then NAME=NUMBER for each field that is
 * not 0, between commas. docs/plugins.md lists the fields. */
#ifndef GP_CALL_TEXT_H
#define GP_CALL_TEXT_H

#include "verify/contract/case.h"

/* "range32" and so on, in the order of gp_calls. */
extern const char *const gp_batch_names[GP_TUNED_CALLS];

void gp_append_call_text(char *text, size_t size, const gp_call_case *call);

bool gp_parse_call_text(const char *text, gp_path_options path, gp_call_case *call,
                        gp_error *error);

#endif
