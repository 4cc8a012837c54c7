#include "verify/contract/expected.h"

#include <stdlib.h>

enum { PERIOD = 8191 }; /* a prime, so that no two places a power of two apart hold the same */

bool gp_expected_init(gp_expected *expected, size_t longest) {
    const size_t capacity = gp_min_size(longest, GP_MOST_EXPECTED) + GP_MAX_SKIP;
    const size_t arrays = GP_LENGTH(expected->lists) * GP_BUFFERS;
    *expected =
        (gp_expected){.capacity = capacity, .memory = calloc(arrays * capacity, sizeof(uint64_t))};
    for (size_t i = 0; expected->memory && i < arrays; i++) {
        expected->lists[i / GP_BUFFERS].of[i % GP_BUFFERS] = expected->memory + i * capacity;
    }
    return expected->memory != NULL;
}

void gp_expected_release(gp_expected *expected) {
    free(expected->memory);
}

void gp_expect_path(gp_expected *expected, gp_path_options path) {
    if (!gp_same_path(gp_options_of(&expected->plan), path)) {
        gp_plan_init(&expected->plan, path.radix, path.apply, path.gray);
        for (size_t i = 0; i < GP_LENGTH(expected->lists); i++) {
            expected->lists[i].count = 0;
        }
    }
}

/* The case's list, made as long as `count`. */
static gp_answer_list *extend(gp_expected *expected, const gp_call_case *call, size_t count) {
    const gp_plan *plan = &expected->plan;
    const bool ranged = gp_is_ranged(call->function.workload);
    const uint64_t origin = ranged ? call->first - call->skip : call->seed ^ call->greatest;
    const uint64_t greatest =
        call->greatest ? call->greatest : gp_last_n(plan, call->function.wide);
    gp_answer_list *list = &expected->lists[4 * call->reused + 2 * ranged + call->function.wide];
    if (list->origin != origin || list->count == 0) {
        list->origin = list->random.state = origin;
        list->count = 0;
    }
    for (; list->count < count; list->count++) {
        const size_t i = list->count;
        list->of[GP_N][i] = ranged ? origin + i : gp_draw_n(&list->random, plan, greatest);
        gp_scalar.to_xy(plan, list->of[GP_N][i], &list->of[GP_X][i], &list->of[GP_Y][i]);
    }
    return list;
}

gp_answers_at gp_expect(gp_expected *expected, const gp_call_case *call, size_t offset) {
    const bool repeats = call->reused && !gp_is_ranged(call->function.workload);
    const size_t from = repeats ? (call->skip + offset) % PERIOD : call->skip + offset;
    const size_t to =
        gp_min_size(from + (call->count - offset), repeats ? PERIOD : expected->capacity);
    if (from >= to) {
        return (gp_answers_at){0};
    }
    uint64_t *const *of = extend(expected, call, to)->of;
    return (gp_answers_at){{of[GP_N] + from, of[GP_X] + from, of[GP_Y] + from}, to - from};
}

void gp_settle_edge(gp_expected *expected, gp_call_case *call) {
    const gp_function function = call->function;
    if (gp_is_ranged(function.workload) || call->count == 0) {
        call->edge = GP_NO_EDGE;
    } else if (call->edge == GP_DRAWN_EDGE) {
        const gp_plan *plan = &expected->plan;
        gp_random random = extend(expected, call, call->count)->random;
        call->edge = GP_GIVEN_EDGE;
        call->edge_at = (size_t)gp_up_to(&random, call->count - 1);
        if (function.workload == GP_ARRAY) {
            call->edge_value[0] = gp_draw_wild_n(&random, plan, gp_last_n(plan, function.wide));
        } else {
            gp_draw_wild_point(&random, plan, function.wide, call->edge_value);
        }
    }
}
