/* CPUs as Linux writes them, and where each one lies. */
#ifndef GP_CPU_LIST_H
#define GP_CPU_LIST_H

#include "support/cpus.h"

#include <stddef.h>

/* Reads a list such as 0,4-7. False unless it is one, of CPUs below GP_MAX_CPUS. */
bool gp_parse_cpu_list(const char *text, gp_cpu_set *set);
void gp_append_cpu_list(char *text, size_t size, const gp_cpu_set *set);

/* Those that are online, but that this process may not use. Empty if the system does not say. */
gp_cpu_set gp_forbidden_cpus(void);

/* Each is -1 if the system does not say. */
typedef struct {
    int package, core;
} gp_cpu_place;

gp_cpu_place gp_place_of_cpu(int cpu);

#endif
