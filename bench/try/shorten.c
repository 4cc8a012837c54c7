#include "bench/try/shorten.h"
#include "support/clock.h"

enum { EVERY_LENGTH = 66, SMALL_N = 16 }; /* past the widest vector */
enum { LONGEST_EXACT_CRASH = 5000 };
static const double SECONDS = 3;

typedef struct {
    gp_plan plan;
    gp_call_case found;
    bool has_n; /* one element was wrong */
    uint64_t n;
    gp_fails_fn *fails;
    void *user;
    double end;
} search;

/* Puts that N, or its point, at element `at`. */
static gp_call_case with_n(const search *self, gp_call_case call, uint64_t n, size_t at) {
    if (gp_is_ranged(call.function.workload)) {
        call.first = n - gp_min(n, at);
        return call;
    }
    call.edge = GP_GIVEN_EDGE;
    call.edge_at = at;
    call.edge_value[0] = n;
    call.edge_value[1] = 0;
    if (call.function.workload == GP_INVERSE) {
        gp_scalar.to_xy(&self->plan, n, &call.edge_value[0], &call.edge_value[1]);
    }
    return call;
}

static bool fails(const search *self, gp_call_case call) {
    return gp_now() < self->end && self->fails(self->user, call);
}

/* The first N with few digits that fails in the same place, if any does. */
static void try_small_n(const search *self, gp_call_case call, size_t at) {
    const uint64_t bound = gp_min(self->n, self->plan.n_max32);
    for (unsigned i = 0; i < SMALL_N + self->plan.digits; i++) {
        const uint64_t n = i < SMALL_N ? i : self->plan.powers[i - SMALL_N];
        if (n < bound && fails(self, with_n(self, call, n, at))) {
            return;
        }
    }
}

static bool fails_at_length(const search *self, size_t count) {
    gp_call_case cut = self->found;
    cut.count = count;
    cut.edge_at = gp_min_size(cut.edge_at, count - 1);
    cut.callers = cut.parts = 0;
    const gp_call_case plain = {.function = cut.function, .count = count, .reused = count > 1};
    for (size_t i = 0; self->has_n && i < gp_min_size(count, 2); i++) {
        const size_t at = i == 0 ? count - 1 : 0;
        if (fails(self, with_n(self, plain, self->n, at))) {
            try_small_n(self, plain, at);
            return true;
        }
    }
    gp_call_case unaligned = plain;
    unaligned.at_start = true;
    for (int k = 0; k < GP_BUFFERS; k++) {
        unaligned.gaps[k] = (size_t)k;
    }
    return fails(self, plain) || fails(self, unaligned) || fails(self, cut) ||
           (self->has_n && fails(self, with_n(self, cut, self->n, count - 1)));
}

bool gp_shorten(gp_path_options path, gp_call_case found, const gp_fault *fault,
                gp_fails_fn *fails_alone, void *user) {
    search self = {.found = found,
                   .has_n = fault->kind == GP_WRONG_POINT || fault->kind == GP_WRONG_N,
                   .n = fault->n,
                   .fails = fails_alone,
                   .user = user,
                   .end = gp_now() + SECONDS};
    gp_plan_init(&self.plan, path.radix, path.apply, path.gray);
    size_t passed = 0;
    size_t failed = 0;
    while (!failed && passed < found.count) {
        const size_t count =
            gp_min_size(passed < EVERY_LENGTH ? passed + 1 : 2 * passed, found.count);
        *(fails_at_length(&self, count) ? &failed : &passed) = count;
    }
    /* The length at which a stack overflows differs from run to run. */
    while (failed > passed + 1 && (fault->kind || failed < LONGEST_EXACT_CRASH)) {
        const size_t count = passed + (failed - passed) / 2;
        *(fails_at_length(&self, count) ? &failed : &passed) = count;
    }
    return failed || fails_alone(user, found);
}
