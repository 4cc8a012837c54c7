/* What a soak found, in words and as JSON; docs/formats.md describes that. */
#ifndef GP_SOAK_REPORT_H
#define GP_SOAK_REPORT_H

#include "verify/soak/soak.h"

extern const char *const gp_cpu_state_names[GP_CPU_STATES];

const char *gp_verdict_name(gp_soak_verdict verdict);

/* Points a second. */
double gp_soak_rate(const gp_soak_row *row);

/* Appends a few lines; the last, without its newline, is the command that replays the fault. */
void gp_append_finding(char *text, size_t size, const gp_soak_options *options,
                       const gp_soak_finding *finding);

/* The caller frees the text, which ends in a newline. Null if out of memory. */
char *gp_soak_to_json(const gp_soak_options *options, const gp_soak_result *result);

#endif
