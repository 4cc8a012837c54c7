/* A CPU's brand, such as "AMD EPYC", does not tell its generations apart. */
#ifndef GP_CPU_NAME_H
#define GP_CPU_NAME_H

/* Of the CPU with this id; null if it is not known. */
const char *gp_microarchitecture(const char *id);

/* The brand of gp_timed_cpu(), and its microarchitecture or else its id. */
const char *gp_cpu_full_name(void);

#endif
