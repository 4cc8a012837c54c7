#include "kernels/methods/ternary/word.h"
#include "kernels/methods/ternary/tables.h"

void gp_ternary_to_xy(const gp_plan *plan, uint64_t n, uint64_t *x, uint64_t *y) {
    const gp_ternary_tables *tables = plan->tables[GP_METHOD_ternary];
    const gp_quad_machine *machine = &tables->point_to_xy;
    uint64_t top_pair;
    uint64_t fraction = gp_fraction_of(n, machine->scale, &top_pair);
    const uint64_t top[2] = {top_pair / GP_QUAD, top_pair % GP_QUAD};
    /* X and Y grow in one word, where Y has room for the digits of five quads. */
    enum { LOW_QUADS = 5, LOW_VALUES = 9 * 9 * 9 * 9 * 9 };
    uint64_t both[2] = {0, 0};
    size_t state = 0;
    GP_UNROLL
    for (size_t i = 0; i < GP_QUADS_OF_N; i++) {
        const size_t quad = (size_t)(i < 2 ? top[i] : gp_take_digit(&fraction, GP_QUAD));
        const gp_quad_step *step = &machine->steps[state + quad];
        uint64_t *part = &both[i < GP_QUADS_OF_N - LOW_QUADS];
        *part = 9 * *part + step->out;
        state = step->next;
    }
    *x = (both[1] >> 16) * LOW_VALUES + (both[0] >> 16);
    *y = (both[1] & 0xFFFF) * LOW_VALUES + (both[0] & 0xFFFF);
}

bool gp_ternary_to_n(const gp_plan *plan, uint64_t x, uint64_t y, uint64_t *n) {
    const gp_ternary_tables *tables = plan->tables[GP_METHOD_ternary];
    const gp_quad_machine *machine = &tables->point_to_n;
    if (x >= plan->powers[gp_coordinate_digits(plan, 0)] ||
        y >= plan->powers[gp_coordinate_digits(plan, 1)]) {
        return false;
    }
    x = gp_fraction_of(x, machine->scale, &(uint64_t){0});
    y = gp_fraction_of(y, machine->scale, &(uint64_t){0});
    uint64_t high = 0;
    uint64_t last_quad = 0;
    size_t state = 0;
    GP_UNROLL
    for (size_t i = 0; i < GP_QUADS_OF_N; i++) {
        const size_t both = (size_t)(9 * gp_take_digit(&y, 9) + gp_take_digit(&x, 9));
        const gp_quad_step *step = &machine->steps[state + both];
        high = GP_QUAD * high + last_quad;
        last_quad = step->out;
        state = step->next;
    }
    return gp_append_within(high, GP_QUAD, last_quad, n);
}
