/* One block of a soak: a kernel's calls on known N, in cache or past it, and their check. */
#ifndef GP_SOAK_BLOCK_H
#define GP_SOAK_BLOCK_H

#include "verify/contract/checker.h"
#include "verify/soak/answers.h"
#include "verify/subject/plugin.h"

/* What a worker maps for the buffers of a block past the cache, and what it takes in all. */
enum { GP_SOAK_BUFFER_BYTES = 48 << 20, GP_SOAK_WORKER_BYTES = GP_SOAK_BUFFER_BYTES + (6 << 20) };

typedef struct {
    int kernel;
    size_t set;
    size_t piece;    /* of the set */
    bool past_cache; /* one long call, on the set's pieces over and over from that one on */
    bool edge_cases; /* those of the fixed list, on the set's path, in place of its pieces */
} gp_soak_block;

/* What one process needs to run blocks. It lasts as long as the process. */
typedef struct {
    const gp_answers *answers;
    unsigned char *memory;
    gp_checker checker;
    gp_subject kernel; /* of the block */
    gp_u128 digests[GP_MOST_PATHS * GP_SETS_PER_PATH][GP_SOAK_PIECES];
} gp_soak_rig;

/* Hashes the answers on the CPU under test, so that no other's hashing can be blamed on it. */
bool gp_soak_rig_init(gp_soak_rig *rig, const gp_answers *answers, gp_error *error);

/* Call this before a block whose kernel, set or size is not that of the last. */
bool gp_prepare_block(gp_soak_rig *rig, const gp_soak_block *block, gp_error *error);

/* Returns the points of all its calls, or sets a fault. */
uint64_t gp_run_block(gp_soak_rig *rig, const gp_soak_block *block, gp_fault *fault);

#endif
