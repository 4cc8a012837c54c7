/* A verify job from start to end, in rounds, by one process or a team of them. Each round deals
 * out the next pieces, so what is done is always a prefix: any team can resume any state. */
#ifndef GP_RUN_H
#define GP_RUN_H

#include "verify/range/verifier.h"

typedef struct {
    int rank, size;
    /* Gives every member each member's bytes, in rank order. Null for a team of one. */
    void (*all_gather)(const void *mine, void *all, size_t bytes);
    /* Gives every member rank 0's bytes. Null for a team of one. */
    void (*broadcast)(void *data, size_t bytes);
    /* The least of the members' values. Null for a team of one. */
    int (*minimum)(int value);
} gp_team;

/* Called after each round; false asks the whole team to stop. */
typedef bool (*gp_round_fn)(void *user, const gp_result *result);

/* Carries `result` on from where it stands, until it is complete, has failed or is stopped.
 * Every member ends with the same result. False if out of memory. */
bool gp_run_job(gp_verifier *verifier, const gp_team *team, gp_result *result,
                gp_round_fn after_round, void *user);

bool gp_is_complete(const gp_result *result);

/* Appends the command that shows the mismatch again. */
void gp_append_reproduction(char *text, size_t size, const gp_result *result);

#endif
