/* The cross-check of one process: every chosen kernel over the same pieces, on all threads. */
#ifndef GP_VERIFIER_H
#define GP_VERIFIER_H

#include "verify/range/job.h"

/* The most pieces in one call of gp_verify; their hashes take 8 MiB. */
enum { GP_MAX_ROUND = 1 << 19 };

typedef struct gp_verifier gp_verifier;

/* `threads` is at least 1. Null on error. */
gp_verifier *gp_verifier_new(const gp_job *job, int threads, gp_error *error);
void gp_verifier_free(gp_verifier *verifier);

/* Checks a part of the job's shard. After a mismatch, the tally holds nothing else. */
void gp_verify(gp_verifier *verifier, gp_span part, gp_tally *tally);

#endif
