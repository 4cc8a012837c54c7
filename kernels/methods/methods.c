#include "kernels/methods/methods.h"

#include <stdlib.h>

_Static_assert((int)GP_METHODS <= (int)GP_MAX_METHODS, "raise GP_MAX_METHODS");

const char *const gp_method_names[] = {
#define GP_METHOD(folder, serves, make_tables) #folder,
#include "kernels/methods/list.h"
#undef GP_METHOD
};

static gp_tables_fn *const table_makers[] = {
#define GP_METHOD(folder, serves, make_tables) make_tables,
#include "kernels/methods/list.h"
#undef GP_METHOD
};

/* A bit for each method. */
static unsigned methods_serving(uint32_t radix, graypath_gray gray) {
    const bool power_of_two = gp_is_power_of_two(radix);
    const bool modular = gray == GRAYPATH_GRAY_MODULAR && radix > 2;
    unsigned methods = 0;
#define GP_METHOD(folder, serves, make_tables) methods |= (unsigned)(serves) << GP_METHOD_##folder;
#include "kernels/methods/list.h"
#undef GP_METHOD
    return methods;
}

bool gp_method_serves(gp_method method, uint32_t radix, graypath_gray gray) {
    return methods_serving(radix, gray) >> method & 1;
}

bool gp_no_tables(const gp_plan *plan, void **tables) {
    (void)plan, (void)tables;
    return true;
}

bool gp_make_tables(gp_plan *plan) {
    for (gp_method method = 0; method < GP_METHODS; method++) {
        if (gp_method_serves(method, plan->radix, plan->gray) &&
            !table_makers[method](plan, &plan->tables[method])) {
            return false;
        }
    }
    return true;
}

void gp_release_tables(gp_plan *plan) {
    for (gp_method method = 0; method < GP_METHODS; method++) {
        free(plan->tables[method]);
    }
}

bool gp_find_code(const gp_repertoire *repertoire, uint32_t radix, graypath_gray gray,
                  gp_code *code) {
    *code = (gp_code){0};
    for (unsigned left = methods_serving(radix, gray); left; left &= left - 1) {
        const int method = __builtin_ctz(left);
        const gp_code *offer = repertoire->of[method];
        offer = offer || !repertoire->base ? offer : repertoire->base->of[method];
        if (!offer) {
            continue;
        }
        code->to_xy = code->to_xy ? code->to_xy : offer->to_xy;
        code->to_n = code->to_n ? code->to_n : offer->to_n;
        code->short_range = code->run[GP_RANGE] ? code->short_range : offer->short_range;
        for (gp_workload workload = GP_RANGE; workload <= GP_PAIRS; workload++) {
            code->run[workload] = code->run[workload] ? code->run[workload] : offer->run[workload];
        }
    }
    return code->to_xy && code->to_n && code->run[GP_RANGE] && code->run[GP_ARRAY] &&
           code->run[GP_INVERSE];
}
