#include "verify/contract/checker.h"
#include "support/memory.h"
#include "verify/contract/output.h"
#include "verify/contract/stream.h"

#include <sched.h>
#ifdef _OPENMP
#include <omp.h>
#endif

bool gp_checker_init(gp_checker *checker, size_t longest, gp_error *error) {
    *checker = (gp_checker){.longest = longest};
    return (gp_expected_init(&checker->expected, longest) &&
            gp_arenas_init(&checker->arenas, longest)) ||
           gp_memory_refused("the check", gp_checker_bytes(longest), error);
}

void gp_checker_release(gp_checker *checker) {
    gp_arenas_release(&checker->arenas);
    gp_expected_release(&checker->expected);
}

const gp_plan *gp_plan_for(gp_checker *checker, const gp_subject *subject) {
    gp_expect_path(&checker->expected, subject->id.path);
    return &checker->expected.plan;
}

static graypath_status expected_status(const gp_plan *plan, const gp_call_case *call) {
    const gp_function function = call->function;
    const bool empty = call->count == 0 && function.form == GP_BATCH;
    const uint64_t last = call->first + ((uint64_t)call->count - 1);
    uint64_t n;
    if (call->nulls >> GP_PATH & 1 || (call->nulls && !empty)) {
        return GRAYPATH_ERROR_NULL;
    }
    if (gp_is_ranged(function.workload) && !empty) {
        return last < call->first                      ? GRAYPATH_ERROR_RANGE
               : last > gp_last_n(plan, function.wide) ? GRAYPATH_ERROR_TOO_WIDE
               : call->stops                           ? GRAYPATH_STOPPED
                                                       : GRAYPATH_OK;
    }
    if (call->edge && function.workload == GP_ARRAY) {
        return call->edge_value[0] > gp_last_n(plan, function.wide) ? GRAYPATH_ERROR_TOO_WIDE
                                                                    : GRAYPATH_OK;
    }
    return call->edge && !gp_scalar.to_n(plan, call->edge_value[0], call->edge_value[1], &n)
               ? GRAYPATH_ERROR_OVERFLOW
               : GRAYPATH_OK;
}

/* Threads wake far further apart than a call lasts, so they wait for each other without sleeping.
 */
static void start_together(atomic_int *arrived) {
#ifdef _OPENMP
    for (++*arrived; *arrived < omp_get_num_threads();) {
        sched_yield();
    }
#else
    (void)arrived;
#endif
}

static graypath_status call_in_parts(const gp_subject *subject, const gp_guarded_call *s,
                                     uint64_t *all_overlaps) {
    const size_t parts = (size_t)s->call.parts;
    int worst = GRAYPATH_OK;
    atomic_int arrived = 0;
    atomic_int inside = 0;
    atomic_uint overlaps = 0;
#ifdef _OPENMP
#pragma omp parallel for schedule(static, 1) num_threads(s->call.callers) reduction(max : worst)
#endif
    for (size_t i = 0; i < parts; i++) {
        if (i == (size_t)gp_thread_number()) {
            start_together(&arrived);
        }
        const size_t from = s->call.count * i / parts;
        const gp_batch part = gp_batch_slice(&s->batch, s->call.function.workload, from,
                                             s->call.count * (i + 1) / parts - from);
        int cpu;
        overlaps += inside++ > 0;
        const int status = (int)gp_call(subject, s->call.function, &part, &cpu);
        inside--;
        worst = status > worst ? status : worst;
    }
    *all_overlaps += overlaps;
    return (graypath_status)worst;
}

/* Makes the call, and sets the fault's CPU. A stream may also get its kind. */
static graypath_status make_call(gp_subject subject, const gp_guarded_call *s, gp_fault *fault,
                                 uint64_t *overlaps) {
    const gp_call_case *call = &s->call;
    const bool inverse = call->function.workload == GP_INVERSE;
    gp_batch batch = s->batch;
    subject.path = call->nulls >> GP_PATH & 1 ? NULL : subject.path;
    for (int k = 0; k < GP_BUFFERS; k++) {
        if (call->nulls >> k & 1 && (k == GP_N) != inverse) {
            batch.in[k == GP_Y] = NULL;
        } else if (call->nulls >> k & 1) {
            batch.out[k == GP_Y] = NULL;
        }
    }
    fault->cpu = GP_NO_CPU;
    if (call->function.form == GP_STREAM) {
        return gp_collect_stream(&subject, &s->expected->plan, call, &batch, &fault->kind);
    }
    return call->callers > 1 ? call_in_parts(&subject, s, overlaps)
                             : gp_call(&subject, call->function, &batch, &fault->cpu);
}

/* A refused edge is the fault to name, unless the refusal is only of the wrong kind. */
static gp_fault judge_status(gp_guarded_call *s, uint64_t n, graypath_status expected,
                             graypath_status status) {
    const gp_call_case *call = &s->call;
    const gp_plan *plan = &s->expected->plan;
    gp_fault fault = gp_status_fault(call->function, n, expected, status);
    /* The header allows either for a range that runs past both limits. */
    if (expected == GRAYPATH_ERROR_RANGE && status == GRAYPATH_ERROR_TOO_WIDE && call->count > 0 &&
        gp_last_n(plan, call->function.wide) < UINT64_MAX) {
        fault.kind = GP_NO_FAULT;
    } else if (call->edge && !call->nulls && (int)status < GP_REGISTER_LOST &&
               (!status || !expected)) {
        fault = gp_check_element(plan, call->function, &s->batch, call->edge_at);
        fault.kind = status ? GP_WRONGLY_REFUSED : fault.kind;
    }
    return fault;
}

static gp_fault judge(gp_guarded_call *s, const gp_subject *subject, graypath_status expected,
                      graypath_status status, gp_fault_kind of_stream) {
    const gp_call_case *call = &s->call;
    const gp_plan *plan = &s->expected->plan;
    const bool ranged = gp_is_ranged(call->function.workload);
    const uint64_t n =
        ranged || !call->count ? call->first : gp_expect(s->expected, call, 0).of[GP_N][0];
    gp_fault fault = judge_status(s, n, expected, status);
    gp_fault misdeed = {.kind = of_stream, .function = call->function, .n = n};
    if (call->function.form == GP_SINGLE && status == GRAYPATH_ERROR_OVERFLOW &&
        gp_get(s->batch.out[0], GP_WIDE, 0) != GP_UNWRITTEN) {
        misdeed.kind = GP_CHANGED_OUTPUT;
    }
    gp_remove_edge(s);
    size_t compared;
    if (!ranged && gp_first_difference(s, true, &compared) < call->count) {
        misdeed.kind = GP_CHANGED_INPUT;
    }
    misdeed.kind = gp_canaries_are_whole(s) ? misdeed.kind : GP_STRAY_WRITE;
    /* What threads had delivered when their stream stopped is not fixed. */
    const bool has_output = !status || (status == GRAYPATH_STOPPED && subject->id.threads == 1);
    if (fault.kind || misdeed.kind || !has_output) {
        return misdeed.kind ? misdeed : fault;
    }
    const size_t wrong = gp_first_difference(s, false, &compared);
    if (wrong < call->count) {
        fault = gp_check_element(plan, call->function, &s->batch, wrong);
        fault.kind = fault.kind ? fault.kind : GP_UNREPEATABLE;
    } else if (compared < call->count) {
        const gp_batch rest =
            gp_batch_slice(&s->batch, call->function.workload, compared, call->count - compared);
        fault = gp_check_output(plan, call->function, &rest, subject);
        fault.element += compared;
    }
    return fault;
}

static gp_fault run_case(gp_checker *checker, const gp_subject *subject, gp_call_case call) {
    const gp_plan *plan = gp_plan_for(checker, subject);
    if (!gp_subject_has(subject, call.function)) {
        return (gp_fault){.kind = GP_NO_FAULT};
    }
    gp_settle_edge(&checker->expected, &call);
    const graypath_status expected = expected_status(plan, &call);
    if (subject->table && (expected || call.count == 0)) {
        return (gp_fault){.kind = GP_NO_FAULT};
    }
    gp_guarded_call s = {.expected = &checker->expected, .call = call};
    gp_lay_out_call(&s, &checker->arenas);
    if (!gp_is_ranged(call.function.workload) || !expected || expected == GRAYPATH_STOPPED) {
        gp_fill_call(&s);
    }
    if (checker->trace) {
        *checker->trace = (gp_case_trace){true, call, {s.at[GP_N], s.at[GP_X], s.at[GP_Y]}};
    }
    gp_fault seen = {.kind = GP_NO_FAULT};
    const graypath_status status = make_call(*subject, &s, &seen, &checker->overlaps);
    gp_fault fault = judge(&s, subject, expected, status, seen.kind);
    fault.cpu = seen.cpu;
    fault.count = call.count;
    if (checker->trace) {
        checker->trace->running = fault.kind != GP_NO_FAULT;
    }
    checker->cases++;
    checker->points += call.count;
    return fault;
}

/* Pairs and streams may come from the library's own buffers, where a point that the kernel left
 * unwritten holds whatever was there before. So the fault is shown in the same range if it is there
 * too, and otherwise without its value. */
gp_fault gp_check_case(gp_checker *checker, const gp_subject *subject, gp_call_case call) {
    gp_fault fault = run_case(checker, subject, call);
    /* A plug-in that trusts its last answer to be still there would win any benchmark. */
    if (!fault.kind && subject->id.plugin && call.count <= GP_MOST_EXPECTED) {
        const gp_checker counted = *checker;
        fault = run_case(checker, subject, call);
        fault.repeated = true;
        checker->cases = counted.cases;
        checker->points = counted.points;
    }
    if (fault.kind != GP_WRONG_POINT ||
        (call.function.workload != GP_PAIRS && call.function.form != GP_STREAM)) {
        return fault;
    }
    call.function = (gp_function){GP_RANGE, call.function.wide, GP_BATCH};
    call.stops = false;
    const gp_fault in_range = run_case(checker, subject, call);
    fault.kind = GP_OTHER_POINT;
    return in_range.kind ? in_range : fault;
}

gp_fault gp_check_drawn_case(gp_checker *checker, const gp_subject *subject, gp_call_case call) {
    const gp_fault fault = gp_check_case(checker, subject, call);
    if (fault.kind || call.count == 0 || subject->id.plugin) {
        return fault;
    }
    const bool inverse = call.function.workload == GP_INVERSE;
    const gp_answers_at first = gp_expect(&checker->expected, &call, 0);
    const gp_call_case single = {
        .function = {inverse ? GP_INVERSE : GP_ARRAY, GP_WIDE, GP_SINGLE},
        .count = 1,
        .reused = true,
        .edge = GP_GIVEN_EDGE,
        .edge_value = {first.of[inverse ? GP_X : GP_N][0], first.of[GP_Y][0]}};
    return gp_check_case(checker, subject, single);
}

gp_fault gp_check_random_cases(gp_checker *checker, const gp_subject *subject, gp_random *random,
                               size_t cases, size_t longest) {
    gp_fault fault = {.kind = GP_NO_FAULT};
    for (size_t i = 0; i < cases && !fault.kind; i++) {
        const gp_call_kind kind = gp_calls[i % GP_CALLS];
        const size_t most = longest >> 3 * gp_up_to(random, 2); /* short calls have more code */
        const size_t count = 1 + (size_t)gp_up_to(random, most ? most - 1 : 0);
        gp_call_case call = gp_draw_case(random, gp_plan_for(checker, subject),
                                         (gp_function){kind.workload, kind.wide, GP_BATCH}, count);
        call.edge = gp_one_in(random, 4) ? GP_NO_EDGE : GP_DRAWN_EDGE;
        fault = gp_check_drawn_case(checker, subject, call);
    }
    return fault;
}
