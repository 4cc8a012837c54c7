#include "verify/soak/answers.h"
#include "support/cpus.h"
#include "support/random.h"

#include <stdlib.h>

static bool answer_piece(const gp_plan *plan, const gp_answer_set *set, const gp_known_piece *piece,
                         gp_fault *fault) {
    for (size_t i = 0; i < GP_PIECE; i++) {
        const uint64_t n = gp_sequence_at(set->sequence, piece->first + i);
        uint64_t x;
        uint64_t y;
        uint64_t back = ~n;
        gp_scalar.to_xy(plan, n, &x, &y);
        gp_put(piece->points, set->wide, i, x);
        gp_put(piece->points, set->wide, GP_PIECE + i, y);
        gp_scalar.to_n(plan, x, y, &back);
        if (back != n) {
            *fault = (gp_fault){.kind = GP_WRONG_N,
                                .function = {GP_INVERSE, GP_WIDE, GP_SINGLE},
                                .cpu = gp_current_cpu(),
                                .n = n,
                                .expected = {x, y},
                                .actual = {back}};
            return false;
        }
    }
    return true;
}

static bool answer_set(const gp_plan *plan, gp_random *random, gp_answer_set *set,
                       gp_fault *fault) {
    const bool narrow_range = !gp_is_scattered(set->sequence) && !set->wide;
    const uint64_t last_first = (narrow_range ? plan->n_max32 : UINT64_MAX) - (GP_PIECE - 1);
    for (gp_known_piece *piece = set->pieces; piece < set->pieces + GP_SOAK_PIECES; piece++) {
        piece->first = gp_up_to(random, last_first);
        piece->points = aligned_alloc(GP_CACHE_LINE, gp_coordinate_size(set->wide) * 2 * GP_PIECE);
        if (!piece->points || !answer_piece(plan, set, piece, fault)) {
            return false;
        }
    }
    return true;
}

bool gp_make_answers(gp_answers *answers, const gp_path_set *paths, uint64_t seed,
                     gp_fault *fault) {
    *answers = (gp_answers){.paths = paths};
    *fault = (gp_fault){.kind = GP_NO_FAULT};
    for (size_t path = 0; path < paths->count; path++) {
        const gp_path_options options = paths->at[path];
        gp_plan plan;
        gp_plan_init(&plan, options.radix, options.apply, options.gray);
        gp_random random = {gp_next(&(gp_random){seed}) ^ options.radix};
        for (int i = 0; i < GP_SETS_PER_PATH; i++) {
            const bool wide = i % 2;
            gp_answer_set *set = &answers->sets[answers->count++];
            *set = (gp_answer_set){.path = path,
                                   .sequence = i < 2 ? gp_scattered(&plan, wide) : (gp_sequence){0},
                                   .wide = wide};
            if (!answer_set(&plan, &random, set, fault)) {
                return false;
            }
        }
    }
    return true;
}

void gp_release_answers(gp_answers *answers) {
    for (size_t set = 0; set < answers->count; set++) {
        for (size_t piece = 0; piece < GP_SOAK_PIECES; piece++) {
            free(answers->sets[set].pieces[piece].points);
        }
    }
}
