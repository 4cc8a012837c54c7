/* A CPU's brand, such as "AMD EPYC", does not tell its generations apart. */
#ifndef GP_CPU_NAME_H
#define GP_CPU_NAME_H

/* The brand of gp_timed_cpu(), and its microarchitecture or else its id. */
const char *gp_cpu_full_name(void);

#endif
