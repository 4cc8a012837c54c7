/* Adding shard results up to the whole job's. */
#ifndef GP_MERGE_H
#define GP_MERGE_H

#include "verify/range/job.h"

typedef enum { GP_MERGED, GP_SHARD_FAILED, GP_SHARDS_UNUSABLE } gp_merge_outcome;

typedef bool (*gp_load_fn)(const char *name, gp_result *result, gp_error *error);
typedef void (*gp_complaint_fn)(void *user, const char *complaint);

/* Complains once of each unreadable, foreign, overlapping, repeated, failed, unfinished or
 * missing shard. `whole` is meaningful only after GP_MERGED. */
gp_merge_outcome gp_merge(char *const *names, size_t count, gp_load_fn load, gp_result *whole,
                          gp_complaint_fn complain, void *user);

#endif
