#include "verify/contract/fixed_cases.h"

enum {
    SHORT = GP_SHORT_RANGE + 2,
    EVERY_LAYOUT = 320, /* past the widest group of vectors */
    LONG = 5003,        /* some tiles, for each of a few threads */
    THREADED_STREAM = (GP_BLOCKS_PER_CLAIM + 3) * GRAYPATH_STREAM_BLOCK,
    LONG_STREAM = 5 << 20,
    MOST_LIMITS = 10,
};

typedef enum { TOUCHING_END, TOUCHING_START, UNALIGNED, LAYOUTS, ODD, SKEWED } layout;

typedef struct {
    gp_checker *checker;
    const gp_subject *subject;
    const gp_plan *plan;
    gp_random random;
    gp_fault fault;
    gp_function function;
    uint64_t limits[MOST_LIMITS][2]; /* the function's: N, or X and Y; the most telling first */
    size_t limit_count;
} list;

static void run(list *self, gp_call_case call, layout where) {
    call.at_start = where == TOUCHING_START || where > LAYOUTS ||
                    (where == UNALIGNED && gp_one_in(&self->random, 2));
    for (int k = 0; k < GP_BUFFERS; k++) {
        call.gaps[k] = where == UNALIGNED ? (size_t)gp_up_to(&self->random, GP_MAX_GAP - 1)
                       : where == SKEWED  ? (size_t)k + 1
                                          : where == ODD;
    }
    if (!self->fault.kind && call.count <= self->checker->longest) {
        self->fault = gp_check_case(self->checker, self->subject, call);
    }
}

static void run_anywhere(list *self, gp_call_case call) {
    run(self, call, (layout)gp_up_to(&self->random, LAYOUTS - 1));
}

/* A range starts near a roll-over of all but its top digit: with no `skip`, shortly before it. */
static gp_call_case ordinary(list *self, size_t count) {
    const uint64_t high = gp_last_n(self->plan, self->function.wide) / 4 * 3;
    const uint64_t top = self->plan->powers[gp_digits_within(self->plan, high)];
    const size_t skip = (size_t)gp_up_to(&self->random, gp_min_size(4 * count, GP_MAX_SKIP - 1));
    return (gp_call_case){.function = self->function,
                          .count = count,
                          .first = high / top * top - EVERY_LAYOUT + skip,
                          .skip = skip,
                          .reused = true};
}

static gp_call_case with_edge(list *self, size_t count, size_t at, uint64_t first,
                              uint64_t second) {
    gp_call_case call = ordinary(self, count);
    call.edge = GP_GIVEN_EDGE;
    call.edge_at = at;
    call.edge_value[0] = first;
    call.edge_value[1] = second;
    return call;
}

/* `before` of its points are at most `last`. It may not fit, or run past 2^64-1. */
static gp_call_case around(const list *self, uint64_t last, size_t before, size_t count) {
    return (gp_call_case){.function = self->function,
                          .count = count,
                          .first = last - (before - 1),
                          .skip = before < SHORT && last >= SHORT ? SHORT - before : 0};
}

static void add_limit(list *self, uint64_t first, uint64_t second) {
    if (self->function.wide || self->function.workload == GP_ARRAY ||
        gp_max(first, second) <= UINT32_MAX) {
        self->limits[self->limit_count][0] = first;
        self->limits[self->limit_count++][1] = second;
    }
}

static void turn_to(list *self, gp_function function) {
    const gp_plan *plan = self->plan;
    self->function = function;
    self->limit_count = 0;
    if (function.workload == GP_ARRAY) {
        add_limit(self, gp_last_n(plan, function.wide), 0);
        add_limit(self, plan->n_max32 + 1, 0);
        add_limit(self, function.wide ? plan->n_max32 : UINT64_MAX, 0);
        return;
    }
    const uint64_t side = plan->powers[plan->side_digits];
    const uint64_t most = function.wide ? UINT64_MAX : UINT32_MAX;
    uint64_t x[2];
    uint64_t y[2];
    gp_point_and_next(plan, UINT64_MAX, x, y);
    add_limit(self, x[0], y[0]);
    add_limit(self, x[1], y[1]);
    add_limit(self, side, 0);
    add_limit(self, most, most);
    add_limit(self, 0, side);
    add_limit(self, side - 1, side - 1);
    add_limit(self, most, 0);
    add_limit(self, 0, most);
    /* A coordinate with one more digit, whose N fits: which corner has that depends on the path. */
    gp_point_and_next(plan, plan->n_max32, x, y);
    add_limit(self, x[1], y[1]);
    add_limit(self, side, side - 1);
}

/* The last input that fits and the first that does not, at this length. */
static void run_limits(list *self, size_t count) {
    if (gp_is_ranged(self->function.workload)) {
        const uint64_t last = gp_last_n(self->plan, self->function.wide);
        run_anywhere(self, around(self, last, count, count));
        run_anywhere(self, around(self, last, count, count + 1));
        run_anywhere(self, around(self, last, 1, count + 1));
        return;
    }
    const size_t places[] = {0, count / 2, count - 1};
    for (size_t i = 0; i < gp_min_size(self->limit_count, count < LONG ? MOST_LIMITS : 3); i++) {
        for (size_t k = 0; k < gp_min_size(count, GP_LENGTH(places)); k++) {
            run_anywhere(self,
                         with_edge(self, count, places[k], self->limits[i][0], self->limits[i][1]));
        }
    }
}

static void run_null_and_empty(list *self) {
    const gp_function function = self->function;
    const bool inverse = function.workload == GP_INVERSE;
    unsigned pointers =
        1U << GP_X | 1U << GP_Y | (gp_is_ranged(function.workload) ? 0 : 1U << GP_N);
    if (function.form == GP_SINGLE) {
        pointers &= inverse ? 1U << GP_N : ~(1U << GP_N);
    } else if (function.form == GP_STREAM || function.workload == GP_PAIRS) {
        pointers = 1U << GP_X;
    }
    const size_t counts[] = {1, 0, 2, SHORT};
    for (size_t i = 0; i < (function.form == GP_SINGLE ? 1 : GP_LENGTH(counts)); i++) {
        gp_call_case call = ordinary(self, counts[i]);
        for (call.nulls = 0; call.nulls <= 1U << GP_PATH; call.nulls++) {
            /* A stream of no points runs backwards, and one error at a time is enough. */
            if (!(call.nulls & ~pointers & ~(1U << GP_PATH)) &&
                !(call.nulls && !call.count && function.form == GP_STREAM)) {
                run_anywhere(self, call);
            }
        }
    }
    if (function.form == GP_BATCH) {
        run_anywhere(self, (gp_call_case){.function = function, .first = UINT64_MAX});
    }
}

/* Soon after its start, from the first N, and in its last block. */
static void run_stops(list *self, size_t count) {
    const gp_call_case calls[] = {
        ordinary(self, count), around(self, 0, 1, count),
        around(self, gp_last_n(self->plan, self->function.wide), count, count)};
    for (size_t i = 0; i < GP_LENGTH(calls); i++) {
        gp_call_case call = calls[i];
        call.stops = true;
        run_anywhere(self, call);
    }
}

static void run_edge_cases(list *self) {
    const gp_function function = self->function;
    run_null_and_empty(self);
    if (!gp_is_ranged(function.workload)) {
        static const size_t counts[] = {1, 2, 3, 4, 7, 9, 17, 33, 64, 70, SHORT, 300, 599};
        for (size_t i = 0; i < (function.form == GP_SINGLE ? 1 : GP_LENGTH(counts)); i++) {
            run_limits(self, counts[i]);
        }
        return;
    }
    for (size_t count = 1; count <= SHORT; count++) {
        run_limits(self, count);
    }
    /* The limit of the other width: a wide range goes on past it, and a narrow one is long over. */
    const uint64_t other = gp_last_n(self->plan, !function.wide);
    for (size_t count = 1; count <= SHORT; count += count < 8 ? 1 : 15) {
        run_anywhere(self, around(self, other, count, count));
        run_anywhere(self, around(self, other, count, count + 1));
    }
    for (size_t count = 1; function.form == GP_STREAM && count <= 2; count++) {
        run_stops(self, count);
    }
}

/* Code may have a faster way for values that all fit fewer bits, and leave it within a range. */
static void run_small_values(list *self, size_t count) {
    const uint64_t bounds[] = {UINT16_MAX, UINT32_MAX, self->plan->n_max32};
    if (gp_is_ranged(self->function.workload)) {
        run_anywhere(self, around(self, 0, 1, count));
        run_anywhere(self, around(self, bounds[self->function.wide ? 2 : 1], count / 2, count));
        return;
    }
    for (size_t i = 0; i < GP_LENGTH(bounds) && self->function.form == GP_BATCH; i++) {
        run_anywhere(self, (gp_call_case){.function = self->function,
                                          .count = gp_min_size(count, LONG),
                                          .greatest = bounds[i]});
    }
}

/* Where the number of digits or bits changes. */
static void run_rollover(list *self, uint64_t power) {
    const gp_function function = self->function;
    const size_t count = function.form == GP_SINGLE ? 1 : 2 * SHORT;
    const size_t at = (size_t)gp_up_to(&self->random, count - 1);
    if (gp_is_ranged(function.workload)) {
        const size_t before = (size_t)gp_min(1 + at % 40, power);
        gp_call_case call = around(self, power - 1, before, 41);
        call.skip = 0;
        run_anywhere(self, call);
    } else if (function.workload == GP_ARRAY || function.wide || power <= UINT32_MAX) {
        for (uint64_t value = power - 1; value <= power; value++) {
            run_anywhere(self, with_edge(self, count, at, value, value % 3));
            if (function.workload == GP_INVERSE) {
                run_anywhere(self, with_edge(self, count, at, value % 3, value));
            }
        }
    }
}

static void run_sides(list *self, size_t size) {
    for (size_t count = size - 1; count <= size + 1; count++) {
        run(self, ordinary(self, count), (layout)((count + size % 5) % LAYOUTS));
    }
}

static void run_short_cases(list *self, gp_list_extent extent) {
    const bool single = self->function.form == GP_SINGLE;
    run_edge_cases(self);
    for (unsigned i = 0; i < self->plan->digits; i++) {
        run_rollover(self, self->plan->powers[i]);
    }
    run_rollover(self, UINT64_C(1) << 32);
    run_rollover(self, UINT64_C(1) << 63);
    run_small_values(self, 70);
    run_small_values(self, 1500);
    for (size_t count = 1; count <= extent.every_length; count++) {
        gp_call_case call = ordinary(self, count);
        call.count = single ? 1 : count;
        run(self, call, TOUCHING_END);
        if (count <= EVERY_LAYOUT || count % 7 == 0) {
            run(self, call, TOUCHING_START);
            run(self, call, UNALIGNED);
        }
    }
    /* For code that keeps something from call to call, such as a 16-bit counter. */
    for (size_t i = 0; extent.last_power == 0 && i <= 1 << 16; i++) {
        run(self, ordinary(self, single ? 1 : 1 + i % 4), TOUCHING_END);
    }
}

static void run_long(list *self, size_t count) {
    run(self, ordinary(self, count), TOUCHING_END);
    run(self, ordinary(self, count), TOUCHING_START);
    run(self, ordinary(self, count), ODD);
    run_limits(self, count);
}

/* The sizes of this program's library. They are the best guess for another build's. */
static void find_sizes(gp_path_options options, gp_choice sizes[GP_CALLS]) {
    gp_choices built_in;
    gp_built_in_choices(gp_class_of_radix(options.radix), &built_in);
    gp_error error;
    gp_subject model;
    const bool opened = gp_open_kernel(&model, options, "openmp", 1, &error);
    for (size_t call = 0; call < GP_CALLS; call++) {
        const gp_choice *usual = &built_in.calls[call % GP_TUNED_CALLS];
        sizes[call] = opened ? gp_path_choice(model.path, call) : *usual;
        if (sizes[call].stream_from == SIZE_MAX) {
            sizes[call].stream_from = usual->stream_from;
        }
    }
    gp_close_subject(&model);
}

static size_t power_past(size_t size) {
    return (size_t)1 << gp_bit_length(size);
}

size_t gp_longest_fixed_case(gp_path_options path) {
    gp_choice sizes[GP_CALLS];
    find_sizes(path, sizes);
    size_t longest = LONG_STREAM;
    for (size_t call = 0; call < GP_CALLS; call++) {
        longest = (size_t)gp_max(longest, power_past(sizes[call].stream_from));
        longest = (size_t)gp_max(longest, sizes[call].threads_from);
    }
    return longest + LONG + 1;
}

static void run_streamed(list *self, gp_subject *subject, size_t from, size_t last_power) {
    if (from <= last_power) {
        run_sides(self, from);
        run_long(self, from + LONG);
        run_small_values(self, from + LONG);
    } else if (subject->calls == &gp_built_in_calls) {
        gp_force_bypass(subject->path);
        for (size_t count = 1; count < LONG; count += count / 3 + 1) {
            run_anywhere(self, ordinary(self, count));
        }
        /* About the end of the first tile, unless the list is cut short. */
        for (size_t count = 500; count < gp_min_size(last_power / 4, 1200); count += 5) {
            run(self, ordinary(self, count), ODD);
        }
        run_long(self, LONG);
        run_small_values(self, LONG);
        gp_set_subject_threads(subject, 1); /* which undoes that */
    }
}

static void run_threaded_batches(list *self, gp_subject *subject, gp_choice sizes) {
    const bool built_in = subject->calls == &gp_built_in_calls;
    size_t from = sizes.threads_from;
    if (built_in && from + LONG > self->checker->longest) {
        gp_force_threads(subject->path);
        from = GP_FORCED_THREADS_FROM;
    }
    run_sides(self, from);
    run_long(self, from + LONG);
    if (built_in && sizes.stream_from + LONG > self->checker->longest) {
        gp_force_bypass(subject->path);
        sizes.stream_from = 0;
    }
    run(self, ordinary(self, (size_t)gp_max(from, sizes.stream_from) + LONG), ODD);
}

static void run_concurrent(list *self, int threads) {
    for (int i = 0; i < 2; i++) {
        gp_call_case call = ordinary(self, 1 << 16);
        call.callers = threads;
        call.parts = i == 0 ? threads : 1000; /* long calls, and short ones */
        run_anywhere(self, call);
    }
}

static void run_threaded(list *self, gp_subject *subject, gp_choice sizes, int threads) {
    const bool is_stream = self->function.form == GP_STREAM;
    if (!is_stream) {
        run_concurrent(self, threads);
    }
    gp_set_subject_threads(subject, threads);
    if (subject->id.threads > 1 && is_stream) {
        gp_call_case call = ordinary(self, THREADED_STREAM);
        run_anywhere(self, call);
        call.stops = true;
        run_anywhere(self, call);
    } else if (subject->id.threads > 1) {
        run_threaded_batches(self, subject, sizes);
    }
    gp_set_subject_threads(subject, 1);
}

static void run_long_cases(list *self, gp_subject *subject, gp_list_extent extent,
                           gp_choice sizes) {
    /* A stream's blocks are all alike, and never bypass the cache. */
    const bool in_blocks = self->function.form == GP_STREAM;
    const size_t last_power = extent.last_power ? extent.last_power
                              : in_blocks       ? GP_MOST_EXPECTED
                                                : power_past(sizes.stream_from);
    for (size_t power = power_past(extent.every_length - 1); power <= last_power; power *= 2) {
        run_sides(self, power);
    }
    if (in_blocks) {
        run_stops(self, LONG);
        run_anywhere(self, ordinary(self, extent.last_power ? LONG : LONG_STREAM));
        run_limits(self, LONG);
    } else {
        run_streamed(self, subject, sizes.stream_from, last_power);
    }
    if (extent.threads > 1) {
        run_threaded(self, subject, sizes, extent.threads);
    }
}

/* Those of a width come together, since they share `scalar`'s answers. */
static const gp_function functions[] = {
    {GP_RANGE, GP_NARROW, GP_BATCH},   {GP_PAIRS, GP_NARROW, GP_BATCH},
    {GP_RANGE, GP_NARROW, GP_STREAM},  {GP_ARRAY, GP_NARROW, GP_BATCH},
    {GP_INVERSE, GP_NARROW, GP_BATCH}, {GP_RANGE, GP_WIDE, GP_BATCH},
    {GP_PAIRS, GP_WIDE, GP_BATCH},     {GP_RANGE, GP_WIDE, GP_STREAM},
    {GP_ARRAY, GP_WIDE, GP_BATCH},     {GP_INVERSE, GP_WIDE, GP_BATCH},
    {GP_ARRAY, GP_WIDE, GP_SINGLE},    {GP_INVERSE, GP_WIDE, GP_SINGLE},
};

static list start_list(gp_checker *checker, const gp_subject *subject) {
    list self = {.checker = checker, .subject = subject, .plan = gp_plan_for(checker, subject)};
    for (int null = 0; subject->calls->n_max32 && null < 2 && !self.fault.kind; null++) {
        gp_enter_other(&subject->id, "graypath_n_max32");
        self.fault.actual[0] = subject->calls->n_max32(null ? NULL : subject->path);
        gp_leave();
        self.fault.expected[0] = null ? 0 : self.plan->n_max32;
        self.fault.kind =
            self.fault.actual[0] == self.fault.expected[0] ? GP_NO_FAULT : GP_WRONG_LIMIT;
    }
    return self;
}

static bool is_among(unsigned workloads, gp_function function) {
    return workloads >> (function.workload == GP_PAIRS ? GP_RANGE : function.workload) & 1;
}

gp_fault gp_check_edge_cases(gp_checker *checker, const gp_subject *subject, unsigned workloads) {
    list self = start_list(checker, subject);
    for (size_t i = 0; i < GP_LENGTH(functions); i++) {
        if (is_among(workloads, functions[i])) {
            self.random.state = i;
            turn_to(&self, functions[i]);
            run_edge_cases(&self);
        }
    }
    return self.fault;
}

gp_fault gp_check_long_cases(gp_checker *checker, const gp_subject *subject, gp_function function,
                             size_t count) {
    list self = start_list(checker, subject);
    self.random.state = count;
    turn_to(&self, function);
    gp_call_case call = ordinary(&self, count);
    call.first -= call.skip;
    call.skip = 0;
    run(&self, call, TOUCHING_START);
    run(&self, ordinary(&self, count - (size_t)gp_up_to(&self.random, count / 64)), TOUCHING_END);
    run(&self, call, SKEWED);
    return self.fault;
}

gp_fault gp_check_concurrent_cases(gp_checker *checker, const gp_subject *subject,
                                   gp_function function, int threads) {
    list self = start_list(checker, subject);
    turn_to(&self, function);
    run_concurrent(&self, threads);
    return self.fault;
}

gp_fault gp_check_fixed_cases(gp_checker *checker, gp_subject *subject, gp_list_extent extent) {
    gp_choice sizes[GP_CALLS];
    find_sizes(subject->id.path, sizes);
    list self = start_list(checker, subject);
    for (size_t i = 0; i < 2 * GP_LENGTH(functions) && !self.fault.kind; i++) {
        const gp_function function = functions[i % GP_LENGTH(functions)];
        if (!is_among(extent.workloads, function)) {
            continue;
        }
        self.random.state = i; /* so that a narrower run has the same cases */
        turn_to(&self, function);
        if (i < GP_LENGTH(functions)) {
            run_short_cases(&self, extent);
        } else if (function.form != GP_SINGLE) {
            run_long_cases(&self, subject, extent,
                           sizes[gp_call_index(function.workload, function.wide)]);
        }
    }
    return self.fault;
}

bool gp_check_kernel(gp_checker *checker, gp_path_options path, const char *kernel,
                     gp_list_extent extent, gp_fault *fault, gp_error *error) {
    /* `openmp` takes the routes of `auto`, so a path as graypath_new leaves it goes with that. */
    const bool threaded = gp_kernel_named(kernel)->threaded;
    extent.threads = threaded ? extent.threads : 1;
    *fault = (gp_fault){.kind = GP_NO_FAULT};
    for (int fresh = 0; fresh <= threaded && !fault->kind; fresh++) {
        gp_subject subject;
        if (!gp_open_kernel(&subject, path, fresh ? "auto" : kernel, 1, error)) {
            return false;
        }
        *fault = fresh || gp_kernel_index(kernel) == 0
                     ? gp_check_edge_cases(checker, &subject, extent.workloads)
                     : gp_check_fixed_cases(checker, &subject, extent);
        gp_close_subject(&subject);
    }
    return true;
}
