/* Successive blocks begin at different pieces, so output that a kernel leaves unwritten is wrong.
 */
#include "verify/soak/block.h"
#include "support/memory.h"
#include "verify/contract/fixed_cases.h"

#include <string.h>
#include <sys/mman.h>

enum { SPOILED = 0xA5, BACK_SHIFT = GP_CACHE_LINE / sizeof(uint64_t) };

/* As in verify/buffers.h, the inverse writes over the N, but a line further on. */
typedef struct {
    const gp_answer_set *set;
    size_t pieces;
    uint64_t *n, *n_back;
    void *x, *y;
} layout;

static size_t bytes_per_piece(bool wide) {
    return GP_PIECE * (sizeof(uint64_t) + 2 * gp_coordinate_size(wide));
}

static layout lay_out(const gp_soak_rig *rig, const gp_soak_block *block) {
    const gp_answer_set *set = &rig->answers->sets[block->set];
    const size_t pieces =
        block->past_cache ? (GP_SOAK_BUFFER_BYTES - GP_CACHE_LINE) / bytes_per_piece(set->wide) : 1;
    uint64_t *n = (void *)rig->memory;
    void *x = n + BACK_SHIFT + pieces * GP_PIECE;
    return (layout){.set = set,
                    .pieces = pieces,
                    .n = n,
                    .n_back = n + BACK_SHIFT,
                    .x = x,
                    .y = gp_at(x, set->wide, pieces * GP_PIECE)};
}

bool gp_soak_rig_init(gp_soak_rig *rig, const gp_answers *answers, gp_error *error) {
    rig->answers = answers;
    rig->memory = mmap(NULL, GP_SOAK_BUFFER_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (rig->memory == MAP_FAILED) {
        return gp_memory_refused("its worker", GP_SOAK_WORKER_BYTES, error);
    }
    madvise(rig->memory, GP_SOAK_BUFFER_BYTES, MADV_HUGEPAGE);
    for (size_t i = 0; i < answers->count; i++) {
        const gp_answer_set *set = &answers->sets[i];
        for (size_t k = 0; k < GP_SOAK_PIECES; k++) {
            rig->digests[i][k] =
                gp_hash_piece(set->pieces[k].first, GP_PIECE, set->wide, set->pieces[k].points);
        }
    }
    return gp_checker_init(&rig->checker, GP_EDGE_CASE_POINTS, error);
}

bool gp_prepare_block(gp_soak_rig *rig, const gp_soak_block *block, gp_error *error) {
    const layout at = lay_out(rig, block);
    gp_close_subject(&rig->kernel);
    if (!gp_open_row(&rig->kernel, rig->answers->paths->at[at.set->path], block->kernel, 1,
                     error)) {
        return false;
    }
    if (block->past_cache && rig->kernel.path) {
        gp_force_bypass(rig->kernel.path);
    }
    memset(rig->memory, SPOILED, GP_CACHE_LINE + at.pieces * bytes_per_piece(at.set->wide));
    return true;
}

static const gp_known_piece *known_piece(const layout *at, const gp_soak_block *block, size_t i) {
    return &at->set->pieces[(block->piece + i) % GP_SOAK_PIECES];
}

static void describe_point(const layout *at, const gp_known_piece *known, size_t i,
                           gp_fault *fault) {
    fault->n = gp_sequence_at(at->set->sequence, known->first + i);
    fault->expected[0] = gp_get(known->points, at->set->wide, i);
    fault->expected[1] = gp_get(known->points, at->set->wide, GP_PIECE + i);
}

/* Sets the fault to the first wrong point of piece `i`, if there is one. */
static bool find_wrong_point(const layout *at, const gp_known_piece *known, size_t i,
                             gp_fault *fault) {
    for (size_t k = 0; k < GP_PIECE; k++) {
        describe_point(at, known, k, fault);
        fault->actual[0] = gp_get(at->x, at->set->wide, i * GP_PIECE + k);
        fault->actual[1] = gp_get(at->y, at->set->wide, i * GP_PIECE + k);
        if (fault->actual[0] != fault->expected[0] || fault->actual[1] != fault->expected[1]) {
            fault->kind = GP_WRONG_POINT;
            return true;
        }
    }
    return false;
}

static bool has_right_digest(const gp_soak_rig *rig, const layout *at, const gp_soak_block *block,
                             gp_fault *fault) {
    const gp_known_piece *known = known_piece(at, block, 0);
    const gp_u128 digest = gp_hash_piece(known->first, GP_PIECE, at->set->wide, at->x);
    if (gp_equal(digest, rig->digests[block->set][block->piece])) {
        return true;
    }
    if (!find_wrong_point(at, known, 0, fault)) {
        describe_point(at, known, 0, fault);
        fault->kind = GP_WRONG_HASH;
    }
    return false;
}

/* A long call's X and Y lie far apart, so they are compared where they are rather than hashed. */
static bool has_right_points(const layout *at, const gp_soak_block *block, gp_fault *fault) {
    const bool wide = at->set->wide;
    const size_t bytes = GP_PIECE * gp_coordinate_size(wide);
    for (size_t i = 0; i < at->pieces; i++) {
        const gp_known_piece *known = known_piece(at, block, i);
        if (memcmp(gp_at(at->x, wide, i * GP_PIECE), known->points, bytes) != 0 ||
            memcmp(gp_at(at->y, wide, i * GP_PIECE), gp_at(known->points, wide, GP_PIECE), bytes) !=
                0) {
            if (!find_wrong_point(at, known, i, fault)) {
                describe_point(at, known, 0, fault);
                fault->kind = GP_UNREPEATABLE;
            }
            return false;
        }
    }
    return true;
}

static bool has_right_n(const layout *at, const gp_soak_block *block, gp_fault *fault) {
    for (size_t i = 0; i < at->pieces; i++) {
        const gp_known_piece *known = known_piece(at, block, i);
        const uint64_t *n = at->n_back + i * GP_PIECE;
        const size_t right = gp_sequence_match(at->set->sequence, known->first, GP_PIECE, n);
        if (right < GP_PIECE) {
            describe_point(at, known, right, fault);
            fault->kind = GP_WRONG_N;
            fault->actual[0] = n[right];
            return false;
        }
    }
    return true;
}

static bool call(const gp_subject *kernel, gp_workload workload, const gp_batch *batch,
                 gp_fault *fault) {
    fault->function.workload = workload;
    fault->actual[0] = gp_call(kernel, fault->function, batch, &fault->cpu);
    fault->kind = fault->actual[0] == GRAYPATH_OK ? GP_NO_FAULT : GP_WRONG_STATUS;
    return !fault->kind;
}

/* For a plug-in that has an inverse and no array. */
static void copy_known_points(const layout *at, const gp_soak_block *block) {
    const bool wide = at->set->wide;
    const size_t bytes = GP_PIECE * gp_coordinate_size(wide);
    for (size_t i = 0; i < at->pieces; i++) {
        void *points = known_piece(at, block, i)->points;
        memcpy(gp_at(at->x, wide, i * GP_PIECE), points, bytes);
        memcpy(gp_at(at->y, wide, i * GP_PIECE), gp_at(points, wide, GP_PIECE), bytes);
    }
}

uint64_t gp_run_block(gp_soak_rig *rig, const gp_soak_block *block, gp_fault *fault) {
    if (block->edge_cases) {
        rig->checker.points = 0;
        *fault = gp_check_edge_cases(&rig->checker, &rig->kernel, GP_ALL_WORKLOADS);
        return rig->checker.points;
    }
    const layout at = lay_out(rig, block);
    const gp_answer_set *set = at.set;
    const bool scattered = gp_is_scattered(set->sequence);
    const uint64_t first = known_piece(&at, block, 0)->first;
    const size_t count = at.pieces * GP_PIECE;
    *fault = (gp_fault){.function.wide = set->wide,
                        .scattered = scattered,
                        .n = gp_sequence_at(set->sequence, first)};
    for (size_t i = 0; scattered && i < at.pieces; i++) {
        gp_sequence_fill(set->sequence, known_piece(&at, block, i)->first, GP_PIECE,
                         at.n + i * GP_PIECE);
    }
    const gp_batch to_xy = {
        .first = first, .count = count, .in = {at.n}, .out = {at.x, at.y}, .wide = set->wide};
    const gp_workload forward = scattered ? GP_ARRAY : GP_RANGE;
    const bool maps = gp_subject_has(&rig->kernel, (gp_function){forward, set->wide, GP_BATCH});
    if (!maps) {
        copy_known_points(&at, block);
    } else if (!call(&rig->kernel, forward, &to_xy, fault) ||
               !(block->past_cache ? has_right_points(&at, block, fault)
                                   : has_right_digest(rig, &at, block, fault))) {
        return 0;
    }
    if (!scattered ||
        !gp_subject_has(&rig->kernel, (gp_function){GP_INVERSE, set->wide, GP_BATCH})) {
        return count;
    }
    const gp_batch to_n = {
        .count = count, .in = {at.x, at.y}, .out = {at.n_back}, .wide = set->wide};
    return call(&rig->kernel, GP_INVERSE, &to_n, fault) && has_right_n(&at, block, fault)
               ? (1 + maps) * count
               : 0;
}
