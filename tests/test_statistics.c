/* The rule for timings, on seeded noise whose truth is known. */
#include "bench/timing/stopping.h"
#include "bench/timing/stopwatch.h"
#include "kernels/internal.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { STEADY, HEAVY_TAIL, DRIFT, BURSTS, TWO_SPEEDS, FIRST_PAYS, NOISES } noise;

/* A machine whose subjects truly take `costs`, give or take about 2%. */
typedef struct {
    noise kind;
    double costs[GP_MAX_SUBJECTS];
    size_t subjects;
    gp_random random;
    size_t turns;
    bool slow;
} machine;

static double uniform(gp_random *random) {
    return ((double)(gp_next(random) >> 11) + 0.5) * 0x1p-53;
}

static double normal(gp_random *random) {
    const double radius = sqrt(-2 * log(uniform(random)));
    return radius * cos(2 * M_PI * uniform(random));
}

/* The linker puts this in place of the clock. */
static double simulated_now;
double __wrap_gp_now(void);  // NOLINT(*reserved-identifier)
double __wrap_gp_now(void) { // NOLINT(*reserved-identifier)
    return simulated_now;
}

static double simulate_turn(void *user, size_t subject) {
    machine *self = user;
    gp_random *random = &self->random;
    const size_t turn = self->turns++;
    const double seconds = self->costs[subject] * exp(0.02 * normal(random));
    switch (self->kind) {
    case HEAVY_TAIL: return seconds * (1 + 0.01 / uniform(random));
    case DRIFT: return seconds * (1 + 0.005 * (double)turn);
    case BURSTS: return seconds * (gp_one_in(random, 8) ? 2 + 30 * uniform(random) : 1);
    case TWO_SPEEDS: self->slow ^= gp_one_in(random, 12); return seconds * (self->slow ? 1.6 : 1);
    case FIRST_PAYS: return seconds * (turn % self->subjects == 0 ? 1.04 : 1);
    default: return seconds;
    }
}

static gp_rounds play(machine *on, size_t rounds, size_t comparisons) {
    gp_rounds played = gp_rounds_start(on->subjects, comparisons);
    on->turns = 0;
    while (played.count < rounds) {
        assert_true(gp_rounds_play(&played, simulate_turn, on));
    }
    return played;
}

static gp_ratio ratio_of(machine *on, size_t rounds, size_t comparisons) {
    gp_rounds played = play(on, rounds, comparisons);
    const gp_ratio ratio = gp_rounds_ratio(&played, 1, 0);
    gp_rounds_release(&played);
    return ratio;
}

static void quartiles_ignore_an_outlier(void **state) {
    (void)state;
    double samples[] = {3, 1000, 1, 4, 2};
    const gp_quartiles quartiles = gp_quartiles_of(samples, 5);
    assert_true(quartiles.low == 2 && quartiles.median == 3 && quartiles.high == 4);
}

/* The ranks are from the binomial distribution, summed in whole numbers. */
static void intervals_end_at_the_ranks_of_the_sign_test(void **state) {
    (void)state;
    static const struct {
        size_t rounds, comparisons, rank;
    } known[] = {{1, 1, 0},    {5, 1, 0},    {6, 1, 1},    {9, 1, 2},    {20, 1, 6},
                 {100, 1, 40}, {10, 100, 0}, {12, 100, 1}, {41, 600, 8}, {5000, 1, 2431}};
    static double ratios[5000];
    for (size_t k = 0; k < GP_LENGTH(known); k++) {
        const size_t rounds = known[k].rounds;
        for (size_t i = 0; i < rounds; i++) {
            ratios[i] = (double)(rounds - i);
        }
        const gp_ratio ratio = gp_ratio_of(ratios, rounds, known[k].comparisons);
        assert_true(ratio.median == (double)(rounds + 1) / 2 && ratio.low == (double)known[k].rank);
        assert_true(ratio.high ==
                    (known[k].rank ? (double)(rounds + 1 - known[k].rank) : INFINITY));
    }
    assert_int_equal(gp_rounds_needed(1, 0), 6);
    assert_int_equal(gp_rounds_needed(1, 1), 9);
    assert_int_equal(gp_rounds_needed(100, 0), 12);
}

/* With 21 rounds the interval's exact level is 97.3%. */
static void intervals_hold_the_truth_as_often_as_they_say(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        machine on = {.kind = kind, .costs = {1.25, 1}, .subjects = 2, .random = {kind}};
        int held = 0;
        for (int trial = 0; trial < 2000; trial++) {
            const gp_ratio ratio = ratio_of(&on, 21, 1);
            held += ratio.low <= 1.25 && 1.25 <= ratio.high;
        }
        assert_in_range(held, 1900, 1980);
    }
}

static int runs_with_an_alarm(noise kind, size_t allowed_for) {
    machine on = {.kind = kind, .costs = {1, 1}, .subjects = 2, .random = {kind}};
    int runs = 0;
    for (int run = 0; run < 200; run++) {
        bool alarm = false;
        for (int comparison = 0; comparison < 36; comparison++) {
            alarm |= gp_judge(ratio_of(&on, 21, allowed_for), 0) != GP_TIE;
        }
        runs += alarm;
    }
    return runs;
}

static void many_comparisons_do_not_bring_false_alarms(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        assert_in_range(runs_with_an_alarm(kind, 36), 0, 14);
    }
    assert_in_range(runs_with_an_alarm(STEADY, 1), 100, 200);
}

static void a_tenth_is_caught_and_a_hundredth_is_a_tie(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        machine slower = {.kind = kind, .costs = {1, 1.1}, .subjects = 2, .random = {kind}};
        machine close = {.kind = kind, .costs = {1, 1.01}, .subjects = 2, .random = {kind}};
        int caught = 0;
        for (int trial = 0; trial < 200; trial++) {
            caught += gp_judge(ratio_of(&slower, 168, 144), 0.05) == GP_SLOWER;
            assert_int_equal(gp_judge(ratio_of(&close, 168, 144), 0.05), GP_TIE);
        }
        assert_int_equal(caught, 200);
    }
}

static void equal_leaders_tie_and_the_preferred_one_is_chosen(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        machine on = {.kind = kind, .costs = {2, 1, 1, 1.3}, .subjects = 4, .random = {kind}};
        for (int trial = 0; trial < 100; trial++) {
            gp_rounds rounds = play(&on, 101, 6);
            assert_int_equal(gp_rounds_winners(&rounds, rounds.playing), gp_only(1) | gp_only(2));
            assert_int_equal(gp_rounds_choice(&rounds, rounds.playing), 2);
            assert_int_equal(gp_rounds_winners(&rounds, ~gp_only(2) & rounds.playing), gp_only(1));
            gp_rounds_release(&rounds);
        }
    }
}

static void only_what_is_known_to_be_close_is_a_tie(void **state) {
    (void)state;
    assert_true(gp_is_tie((gp_ratio){1, 0.98, 1.02}, 0.03));
    static const gp_ratio others[] = {
        {1, 0.9, 1.02}, {1, 0.98, 1.1}, {1, 0, INFINITY}, {0.9, 0.89, 0.91}};
    for (size_t i = 0; i < GP_LENGTH(others); i++) {
        assert_false(gp_is_tie(others[i], 0.03));
    }
}

static int runs_in_two_groups(noise kind, size_t rounds) {
    machine on = {.kind = kind, .costs = {1}, .subjects = 1, .random = {kind}};
    int runs = 0;
    for (int run = 0; run < 500; run++) {
        gp_rounds played = play(&on, rounds, 1);
        runs += gp_rounds_two_groups(&played, 0) > 0;
        gp_rounds_release(&played);
    }
    return runs;
}

static void two_speeds_are_two_groups_and_other_noise_is_not(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        const int few = runs_in_two_groups(kind, 21);
        const int many = runs_in_two_groups(kind, 84);
        assert_in_range(few, 0, kind == TWO_SPEEDS ? 500 : 10);
        assert_in_range(many, kind == TWO_SPEEDS ? 450 : 0, kind == TWO_SPEEDS ? 500 : 5);
    }
    gp_random random = {1};
    for (int run = 0; run < 500; run++) { /* a third of a short run is slow */
        double seconds[21];
        for (size_t i = 0; i < GP_LENGTH(seconds); i++) {
            seconds[i] = (i % 3 ? 1 : 1.5) * exp(0.02 * normal(&random));
        }
        assert_true(fabs(gp_two_groups(seconds, GP_LENGTH(seconds)) - 1.5) < 0.1);
    }
}

/* Two equal subjects, of which the second does its work twice for 1 ms after the first has run. */
static void run_after_the_other(void *user, size_t subject, uint64_t calls) {
    double *slow_until = user;
    for (; calls > 0; calls--) {
        simulated_now += subject == 1 && simulated_now < *slow_until ? 2e-6 : 1e-6;
    }
    *slow_until = subject == 0 ? simulated_now + 1e-3 : *slow_until;
}

static gp_ratio ratio_after_the_other(gp_turn_fn *turn) {
    gp_stopwatch watch = {.run = run_after_the_other, .user = &(double){0}, .turn_seconds = 200e-6};
    gp_rounds rounds = gp_rounds_start(2, 1);
    while (rounds.count < 21) {
        assert_true(gp_rounds_play(&rounds, turn, &watch));
    }
    const gp_ratio ratio = gp_rounds_ratio(&rounds, 1, 0);
    gp_rounds_release(&rounds);
    return ratio;
}

static void the_subject_before_does_not_change_the_result(void **state) {
    (void)state;
    assert_true(fabs(ratio_after_the_other(gp_stopwatch_next_turn).median - 0.5) < 0.01);
    assert_true(gp_is_tie(ratio_after_the_other(gp_stopwatch_turn), 0.001));
    const double start = simulated_now;
    gp_warm_up(run_after_the_other, &(double){0}, 0, 1);
    assert_in_range((simulated_now - start) * 1e6, 2000, 2200);
}

/* Each round takes a second. Gives each subject's turns, the last of which must have been checked.
 */
static gp_rounds play_out(machine *on, size_t comparisons, gp_stopping_rule rule, size_t *turns) {
    gp_rounds rounds = gp_rounds_start(on->subjects, comparisons * GP_LOOKS);
    gp_subject_set unchecked = 0;
    on->turns = 0;
    while (gp_plan_round(&rounds, &rule)) {
        unchecked = (unchecked | rounds.playing) & ~rounds.checked;
        assert_true(gp_rounds_play(&rounds, simulate_turn, on));
        rounds.spent++;
        for (size_t i = 0; i < on->subjects; i++) {
            turns[i] = rounds.playing & gp_only(i) ? rounds.count : turns[i];
        }
    }
    assert_true(!unchecked || rule.patience > 0);
    return rounds;
}

static void each_subject_stops_when_it_is_settled_after_a_checked_round(void **state) {
    (void)state;
    /* Three that are judged, one of them on the threshold; a baseline; and two alternatives. */
    machine on = {.costs = {1, 1.03, 2, 5, 3, 6}, .subjects = 6};
    size_t turns[6] = {0};
    const gp_stopping_rule rule = {.judged = 7,
                                   .threshold = 0.03,
                                   .outliers = 1,
                                   .seconds = 1000,
                                   .alternatives = {gp_only(4) | gp_only(5)}};
    gp_rounds rounds = play_out(&on, 100, rule, turns);
    const size_t first = gp_rounds_needed(rounds.comparisons, 1);
    const size_t expected[] = {4 * first, 4 * first, first, first, first, 3};
    assert_memory_equal(turns, expected, sizeof turns);
    gp_rounds_release(&rounds);
}

static void only_long_turns_that_are_far_behind_stop_without_bounds(void **state) {
    (void)state;
    static const struct {
        double cost, long_turn;
        size_t turns;
    } known[] = {{20, 5, 3}, {8, 5, 7}, {20, 30, 7}, {20, 0, 7}};
    for (size_t i = 0; i < GP_LENGTH(known); i++) {
        machine on = {.costs = {known[i].cost, 1}, .subjects = 2};
        size_t turns[2] = {0};
        const gp_stopping_rule rule = {.judged = 3, .long_turn = known[i].long_turn};
        gp_rounds rounds = play_out(&on, 1, rule, turns);
        assert_int_equal(turns[0], known[i].turns);
        assert_int_equal(gp_rounds_winners(&rounds, 3), gp_only(1));
        gp_rounds_release(&rounds);
    }
}

static void a_contest_in_doubt_ends_with_its_rounds_or_its_time(void **state) {
    (void)state;
    static const struct {
        gp_stopping_rule rule;
        size_t rounds;
    } known[] = {{{.judged = 3, .seconds = 100}, 28},
                 {{.judged = 3, .seconds = 10}, 14},
                 {{.judged = 3, .seconds = 1}, 7},
                 {{.judged = 3, .patience = 0.5}, 3},
                 {{.judged = 3, .seconds = 100, .threshold = 0.5}, 7},
                 {{.rounds = 5, .alternatives = {3}}, 5}};
    for (size_t i = 0; i < GP_LENGTH(known); i++) {
        machine on = {.costs = {1, 1}, .subjects = 2};
        gp_rounds rounds = play_out(&on, 1, known[i].rule, (size_t[2]){0});
        assert_int_equal(rounds.count, known[i].rounds);
        gp_rounds_release(&rounds);
    }
}

static void looking_again_brings_no_false_alarms(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        machine on = {.kind = kind, .costs = {1, 1}, .subjects = 2, .random = {kind}};
        int alarms = 0;
        for (int run = 0; run < 1000; run++) {
            gp_rounds rounds =
                play_out(&on, 1, (gp_stopping_rule){.judged = 3, .seconds = 100}, (size_t[2]){0});
            alarms += gp_judge(gp_rounds_ratio(&rounds, 1, 0), 0) != GP_TIE;
            gp_rounds_release(&rounds);
        }
        assert_in_range(alarms, 1, 50);
    }
}

static void too_few_rounds_name_no_sole_winner(void **state) {
    (void)state;
    machine on = {.costs = {1, 2}, .subjects = 2};
    gp_rounds rounds = play(&on, 5, 1);
    assert_int_equal(gp_rounds_winners(&rounds, rounds.playing), rounds.playing);
    assert_int_equal(gp_rounds_tied(&rounds, rounds.playing, 0), gp_only(0));
    assert_int_equal(gp_rounds_choice(&rounds, rounds.playing), 0);
    gp_rounds_release(&rounds);
}

/* tests/test_report.py holds scripts/report to the same table. */
static void verdicts_are_those_of_the_shared_table(void **state) {
    (void)state;
    FILE *table = fopen(GP_TEST_DATA "/verdicts.tsv", "r");
    assert_non_null(table);
    char line[128];
    int rows = 0;
    assert_non_null(fgets(line, sizeof line, table));
    for (; fgets(line, sizeof line, table); rows++) {
        char *rest = line;
        gp_ratio ratio;
        ratio.median = strtod(rest, &rest);
        ratio.low = strtod(rest, &rest);
        ratio.high = strtod(rest, &rest);
        const double threshold = strtod(rest, &rest);
        assert_string_equal(gp_verdict_names[gp_judge(ratio, threshold)], strtok(rest, "\t\n"));
    }
    fclose(table);
    assert_true(rows > 10);
}

static void generations_of_one_brand_are_told_apart(void **state) {
    (void)state;
    assert_string_equal(gp_microarchitecture("AuthenticAMD-25-1-1-107"), "Zen 3");
    assert_string_equal(gp_microarchitecture("AuthenticAMD-25-17-1-17f"), "Zen 4");
    assert_string_equal(gp_microarchitecture("GenuineIntel-6-143-8-17f"), "Sapphire Rapids");
    assert_string_equal(gp_microarchitecture("aarch64-0x00000000413fd0c1-80"), "Neoverse N1");
    assert_null(gp_microarchitecture("AuthenticAMD-99-1-1-107"));
    assert_null(gp_microarchitecture("aarch64-generic-80"));
    assert_null(gp_microarchitecture(""));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quartiles_ignore_an_outlier),
        cmocka_unit_test(intervals_end_at_the_ranks_of_the_sign_test),
        cmocka_unit_test(intervals_hold_the_truth_as_often_as_they_say),
        cmocka_unit_test(many_comparisons_do_not_bring_false_alarms),
        cmocka_unit_test(a_tenth_is_caught_and_a_hundredth_is_a_tie),
        cmocka_unit_test(equal_leaders_tie_and_the_preferred_one_is_chosen),
        cmocka_unit_test(only_what_is_known_to_be_close_is_a_tie),
        cmocka_unit_test(two_speeds_are_two_groups_and_other_noise_is_not),
        cmocka_unit_test(the_subject_before_does_not_change_the_result),
        cmocka_unit_test(each_subject_stops_when_it_is_settled_after_a_checked_round),
        cmocka_unit_test(only_long_turns_that_are_far_behind_stop_without_bounds),
        cmocka_unit_test(a_contest_in_doubt_ends_with_its_rounds_or_its_time),
        cmocka_unit_test(looking_again_brings_no_false_alarms),
        cmocka_unit_test(too_few_rounds_name_no_sole_winner),
        cmocka_unit_test(verdicts_are_those_of_the_shared_table),
        cmocka_unit_test(generations_of_one_brand_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
