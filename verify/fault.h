/* What a check found wrong. Plain data, so that it can cross processes. */
#ifndef GP_FAULT_H
#define GP_FAULT_H

#include "verify/subject/subject.h"

typedef enum {
    GP_NO_FAULT,
    GP_WRONG_POINT,  /* expected and actual are X, Y */
    GP_OTHER_POINT,  /* the same, but actual may be stale memory, and is not shown */
    GP_WRONG_N,      /* expected is the X, Y given, actual[0] the N returned */
    GP_WRONG_STATUS, /* expected[0] and actual[0] are statuses */
    GP_WRONG_LIMIT,  /* of graypath_n_max32: expected[0] and actual[0] */
    /* A call with one element at an edge: `n` for an array, `expected` for an inverse. */
    GP_WRONGLY_ACCEPTED,
    GP_WRONGLY_REFUSED,
    /* The rest say no more than where: in the call or block that starts at n. */
    GP_STRAY_WRITE,
    GP_CHANGED_INPUT,
    GP_CHANGED_OUTPUT,
    GP_WRONG_BLOCKS,
    GP_UNREPEATABLE,
    GP_WRONG_HASH,
} gp_fault_kind;

typedef struct {
    gp_fault_kind kind;
    gp_function function;
    bool scattered; /* in the scatter workload */
    bool repeated;  /* the same call was right just before */
    int cpu;        /* where the call ran; GP_NO_CPU if not on any one */
    size_t count;   /* of the call; 0 to leave it out of the text */
    size_t element; /* of the call, if it is wrong in one */
    uint64_t n, expected[2], actual[2];
} gp_fault;

/* Appends one line without its newline: "kernel K, range, 32-bit: ...". */
void gp_append_fault(char *text, size_t size, const char *kernel, const gp_fault *fault);

/* Appends a line, without its newline, that names the CPU of a failed call. */
void gp_append_cpu(char *text, size_t size, int cpu);

#endif
