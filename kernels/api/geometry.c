/* Levels, steps, turns and the Gray codes alone. */
#include "kernels/core/digits.h"
#include "kernels/dispatch/route.h"

uint64_t graypath_n_start(const graypath *path) {
    (void)path;
    return 0;
}

graypath_status graypath_level_to_n_range(const graypath *path, uint32_t level, uint64_t *first,
                                          uint64_t *last) {
    if (!path || !first || !last) {
        return GRAYPATH_ERROR_NULL;
    }
    /* A level fits exactly when its side is at most 2^32. */
    if (level > path->plan.side_digits) {
        return GRAYPATH_ERROR_OVERFLOW;
    }
    const uint64_t side = path->plan.powers[level];
    *first = 0;
    *last = (side - 1) * (side + 1);
    return GRAYPATH_OK;
}

graypath_status graypath_n_to_level(const graypath *path, uint64_t n, uint32_t *level) {
    if (!path || !level) {
        return GRAYPATH_ERROR_NULL;
    }
    uint32_t digits = 0;
    while (digits < path->plan.digits && n >= path->plan.powers[digits]) {
        digits++;
    }
    *level = (digits + 1) / 2;
    return GRAYPATH_OK;
}

graypath_status graypath_n_to_dxdy(const graypath *path, uint64_t n, int64_t *dx, int64_t *dy) {
    if (!path || !dx || !dy) {
        return GRAYPATH_ERROR_NULL;
    }
    uint64_t x[2]; /* coordinates stay below 2^44 */
    uint64_t y[2];
    gp_point_and_next(&path->plan, n, x, y);
    *dx = (int64_t)x[1] - (int64_t)x[0];
    *dy = (int64_t)y[1] - (int64_t)y[0];
    return GRAYPATH_OK;
}

/* The sign of a * b - c * d, for factors below 2^44. Doubles get it right unless the products
 * nearly cancel, and then the difference is small enough to be exact modulo 2^64. */
static int sign_of_difference(int64_t a, int64_t b, int64_t c, int64_t d) {
    const double rough = (double)a * (double)b - (double)c * (double)d;
    if (rough > 0x1p60 || rough < -0x1p60) {
        return rough > 0 ? 1 : -1;
    }
    const uint64_t exact = (uint64_t)a * (uint64_t)b - (uint64_t)c * (uint64_t)d;
    return exact >> 63 ? -1 : exact != 0;
}

graypath_status graypath_n_to_turn(const graypath *path, uint64_t n, graypath_turn *turn) {
    if (!path || !turn) {
        return GRAYPATH_ERROR_NULL;
    }
    if (n == 0) {
        return GRAYPATH_ERROR_NO_TURN;
    }
    int64_t dx[2];
    int64_t dy[2];
    graypath_n_to_dxdy(path, n - 1, &dx[0], &dy[0]);
    graypath_n_to_dxdy(path, n, &dx[1], &dy[1]);
    const int cross = sign_of_difference(dx[0], dy[1], dy[0], dx[1]);
    if (cross != 0) {
        *turn = cross > 0 ? GRAYPATH_TURN_LEFT : GRAYPATH_TURN_RIGHT;
    } else {
        const int dot = sign_of_difference(dx[0], dx[1], -dy[0], dy[1]);
        *turn = dot > 0 ? GRAYPATH_TURN_STRAIGHT : GRAYPATH_TURN_REVERSE;
    }
    return GRAYPATH_OK;
}

/* Ts and Fs are T and F with the split still to come, so their rules are the codes. */
static graypath_status recode(const graypath *path, graypath_apply apply, uint64_t in,
                              uint64_t *out) {
    if (!path || !out) {
        return GRAYPATH_ERROR_NULL;
    }
    const gp_plan *plan = &path->plan;
    uint32_t digits[GP_MAX_DIGITS];
    gp_to_digits(plan, in, plan->digits, digits);
    gp_apply_rule(gp_rule_of_path(plan->radix, apply, plan->gray), plan->radix, digits,
                  plan->digits);
    return gp_from_digits(plan, digits, plan->digits, out) ? GRAYPATH_OK : GRAYPATH_ERROR_OVERFLOW;
}

graypath_status graypath_to_gray(const graypath *path, uint64_t value, uint64_t *code) {
    return recode(path, GRAYPATH_APPLY_TS, value, code);
}

graypath_status graypath_from_gray(const graypath *path, uint64_t code, uint64_t *value) {
    return recode(path, GRAYPATH_APPLY_FS, code, value);
}
