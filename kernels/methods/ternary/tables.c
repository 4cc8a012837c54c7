#include "kernels/methods/ternary/tables.h"

#include <stdlib.h>
#include <string.h>

enum { RADIX = 3 };

static void fill_machine(const gp_plan *plan, gp_rule whole_rule, gp_digit_machine *machine) {
    const gp_rule rule = whole_rule & ~(gp_rule)GP_SECOND;
    const bool modular = rule & GP_MODULAR;
    for (size_t i = 0; i < GP_MAX_VECTOR; i++) {
        const uint64_t state = i / 4 % 4;
        uint64_t control[2] = {modular ? state : -(state & 1), -(state >> 1)};
        const uint64_t result = gp_step(rule, RADIX, control, i % 4);
        machine->next[i] =
            (uint8_t)(4 * (modular ? control[0] : (control[0] & 1) | (control[1] & 2)));
        for (size_t place = 0; place < 4; place++) {
            machine->result[place][i] = (uint8_t)(result * plan->powers[place]);
        }
    }
}

static void fill_quads(const gp_plan *plan, gp_quad_tables *quads) {
    for (unsigned n = 0; n < GP_QUAD; n++) {
        uint64_t control[2] = {0, 0};
        uint64_t xy[2] = {0, 0};
        for (unsigned place = 4; place-- > 0;) {
            const uint64_t digit = n / plan->powers[place] % RADIX;
            xy[place % 2] = RADIX * xy[place % 2] + gp_step(plan->rule, RADIX, control, digit);
        }
        quads->to_n[9 * xy[1] + xy[0]] = (uint8_t)n;
        /* The next digit is Y's. X feels the same control, unless the rule keeps two. */
        const uint64_t reflected[2] = {control[plan->rule & (GP_SECOND | GP_CROSS) ? 1 : 0],
                                       control[0]};
        for (size_t axis = 0; axis < 2; axis++) {
            quads->to_xy[axis][n] = (uint8_t)xy[axis];
            quads->reflects_quad[axis][n] = (GP_QUAD - 1) & reflected[axis];
            quads->reflects_symbol[axis][9 * xy[1] + xy[0]] = 8 & reflected[axis];
        }
    }
}

/* A control is a digit, or in a reflected rule a mask. */
static void fill_step(gp_rule rule, bool inverse, unsigned state, unsigned quad,
                      gp_quad_machine *machine) {
    const bool modular = rule & GP_MODULAR;
    const uint64_t unit = modular ? 1 : UINT64_MAX;
    const unsigned digits[4] = {quad % 3, quad / 3 % 3, quad / 9 % 3, quad / 27};
    uint64_t control[2] = {state % 3 * unit, state / 3 * unit};
    uint64_t out[2] = {0, 0};
    GP_UNROLL
    for (unsigned place = 4; place-- > 0;) {
        uint64_t *to = &out[inverse ? 0 : place % 2];
        *to = RADIX * *to + gp_step(rule, RADIX, control, digits[place]);
    }
    const unsigned both = digits[0] + 3 * digits[2] + 9 * digits[1] + 27 * digits[3];
    machine->steps[GP_QUAD * state + (inverse ? both : quad)] =
        (gp_quad_step){.out = (uint32_t)(inverse ? out[0] : out[0] << 16 | out[1]),
                       .next = (uint32_t)(GP_QUAD * (3 * control[1] + control[0]) * unit)};
}

static void fill_steps(gp_rule rule, bool inverse, gp_quad_machine *machine) {
    const unsigned values = rule & GP_MODULAR ? RADIX : 2;
    for (unsigned second = 0; second < (rule & (GP_SECOND | GP_CROSS) ? values : 1); second++) {
        for (unsigned i = 0; i < values * GP_QUAD; i++) {
            fill_step(rule, inverse, 3 * second + i / GP_QUAD, i % GP_QUAD, machine);
        }
    }
}

bool gp_ternary_tables_new(const gp_plan *plan, void **made) {
    gp_ternary_tables *tables = aligned_alloc(alignof(gp_ternary_tables), sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    memset(tables, 0, sizeof *tables);
    gp_make_fraction_tables(plan, 2, &tables->fractions);
    fill_machine(plan, plan->rule, &tables->to_xy);
    fill_machine(plan, plan->inverse_rule, &tables->to_n);
    fill_steps(plan->rule, false, &tables->point_to_xy);
    fill_steps(plan->inverse_rule, true, &tables->point_to_n);
    tables->point_to_xy.scale = gp_fraction_scale_of(GP_QUAD, GP_QUADS_OF_N - 2);
    tables->point_to_n.scale = gp_fraction_scale_of(9, GP_QUADS_OF_N);
    if (!(plan->rule & GP_MODULAR)) {
        fill_quads(plan, &tables->quads);
    }
    return true;
}
