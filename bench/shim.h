/* Google Benchmark, for C. */
#ifndef GP_SHIM_H
#define GP_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gp_shim_case {
    const char *name;
    double points, bytes; /* of one iteration */
    /* Called before each repetition, untimed. Returns why the case cannot run, or null. */
    const char *(*prepare)(void *user);
    void (*run)(void *user, uint64_t iterations);
    void *user;

    /* Set by gp_shim_run if the case ran: the median wall-clock seconds of one iteration, and the
     * interquartile range as a fraction of that. */
    double seconds, spread;
} gp_shim_case;

/* Takes the --benchmark_* flags. Returns the first argument that is not one, or null. */
const char *gp_shim_start(int argc, char **argv);

void gp_shim_describe(const char *key, const char *value);

/* The case must stay where it is until gp_shim_run returns. */
void gp_shim_add(gp_shim_case *benchmark);

/* Returns how many cases the filter matched. `for_people` is false if standard output is JSON or
 * CSV. */
size_t gp_shim_run(bool *for_people);

#ifdef __cplusplus
}
#endif

#endif
