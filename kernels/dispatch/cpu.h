/* What this CPU and its operating system can run. */
#ifndef GP_CPU_H
#define GP_CPU_H

#include "kernels/base.h"

enum {
    GP_CPU_BMI2 = 1 << 0,
    GP_CPU_AVX2 = 1 << 1,
    GP_CPU_OS_YMM = 1 << 2,
    GP_CPU_AVX512 = 1 << 3, /* F, DQ, BW and VL, with the BMI2 that all such CPUs have */
    GP_CPU_OS_ZMM = 1 << 4,
    GP_CPU_VBMI = 1 << 5,
    GP_CPU_GFNI = 1 << 6,
    GP_CPU_NEON = 1 << 7,
    GP_CPU_FAST_PEXT = 1 << 8, /* pext and pdep are not microcoded */
};

/* A new feature takes the next bit, and no bit changes its meaning: profiles store them. */
enum { GP_CPU_FEATURE_BITS = 9 };

typedef struct {
    unsigned features;
    unsigned feature_bits;         /* how many were looked for */
    const char *microarchitecture; /* or null */
    size_t cache_bytes;            /* the share of the last cache that one core may count on */
    char name[64];                 /* for people */
    char id[96];                   /* one word: the model, then a dash and the features in hex */
} gp_cpu;

const gp_cpu *gp_this_cpu(void);

/* Of the CPU with this id, from cpu_models.h; null if it is not known. */
const char *gp_microarchitecture(const char *id);

/* "needs ...", for the first of these features. */
const char *gp_cpu_describe_lack(unsigned missing);

#endif
