/* Google Benchmark, for C. It times each repetition and writes the reports; the caller chooses the
 * order of the repetitions. */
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
    void (*run)(void *user, uint64_t iterations);
    void *user;

    bool selected; /* by the filter; set by gp_shim_open */
} gp_shim_case;

/* Takes the --benchmark_* flags, which must ask for one repetition and no file. Returns the first
 * argument that is not a flag, or null. */
const char *gp_shim_start(int argc, char **argv);

void gp_shim_describe(const char *key, const char *value);

/* The case must stay where it is until gp_shim_close. */
void gp_shim_add(gp_shim_case *benchmark);

typedef struct {
    const char *format;  /* console, json or csv */
    bool color, tabular; /* for console */
    bool aggregates_only;
    bool without_context; /* for csv: the lines about the machine, which are no CSV */
} gp_shim_report;

/* Selects the cases and begins the reports, or only lists the names if the flags say so. Returns
 * how many the filter matched. Either report may be null. Once `stop` returns true,
 * nothing more is timed. */
size_t gp_shim_open(const gp_shim_report *display, const gp_shim_report *file, bool (*stop)(void));

/* Times one repetition, and returns the wall-clock seconds of an iteration; 0 if it was stopped. */
double gp_shim_repeat(const gp_shim_case *benchmark);

/* Records why the case cannot run, as its last repetition. */
void gp_shim_fail(const gp_shim_case *benchmark, const char *problem);

/* The median of the repetitions so far. */
double gp_shim_cycles_per_point(const gp_shim_case *benchmark);

/* Gives the case's `median` row another key, in JSON. */
void gp_shim_note(const gp_shim_case *benchmark, const char *key, double value);

/* Each of these ends the repetitions so far. Only a case that is `whole` gets aggregates. */
void gp_shim_write(const gp_shim_case *benchmark, bool whole);
void gp_shim_forget(const gp_shim_case *benchmark);

/* Ends the reports, and returns the text for the file: empty if no report was begun. */
const char *gp_shim_close(void);

#ifdef __cplusplus
}
#endif

#endif
