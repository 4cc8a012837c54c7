/* The speed of the core's clock, without hardware counters, which virtual machines seldom have. */
#ifndef GP_CYCLES_H
#define GP_CYCLES_H

#ifdef __cplusplus
extern "C" {
#endif

/* Of this core, now. Takes about ten microseconds. */
double gp_cycles_per_second(void);

#ifdef __cplusplus
}
#endif

#endif
