/* The rule for timings, on seeded noise whose truth is known. */
#include "bench/timing/rounds.h"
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

/* A machine whose contenders truly take `costs`, give or take about 2%. */
typedef struct {
    noise kind;
    double costs[GP_MAX_CONTENDERS];
    size_t contenders;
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

static double simulate_turn(void *user, size_t contender) {
    machine *self = user;
    gp_random *random = &self->random;
    const size_t turn = self->turns++;
    const double seconds = self->costs[contender] * exp(0.02 * normal(random));
    switch (self->kind) {
    case HEAVY_TAIL: return seconds * (1 + 0.01 / uniform(random));
    case DRIFT: return seconds * (1 + 0.005 * (double)turn);
    case BURSTS: return seconds * (gp_one_in(random, 8) ? 2 + 30 * uniform(random) : 1);
    case TWO_SPEEDS: self->slow ^= gp_one_in(random, 12); return seconds * (self->slow ? 1.6 : 1);
    case FIRST_PAYS: return seconds * (turn % self->contenders == 0 ? 1.04 : 1);
    default: return seconds;
    }
}

static gp_rounds play(machine *on, size_t rounds, size_t comparisons) {
    gp_rounds played = gp_rounds_start(on->contenders, comparisons);
    on->turns = 0;
    while (played.count < rounds) {
        assert_true(gp_rounds_play(&played, simulate_turn, on));
    }
    return played;
}

static gp_ratio duel(machine *on, size_t rounds, size_t comparisons) {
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

/* The ranks are from the binomial distribution, summed in whole numbers, or are a quartile. */
static void intervals_end_at_the_ranks_of_the_sign_test(void **state) {
    (void)state;
    static const struct {
        size_t rounds, comparisons, rank;
    } known[] = {{1, 1, 0},    {5, 1, 0},    {6, 1, 1},    {9, 1, 2},    {20, 1, 6},
                 {100, 1, 26}, {10, 100, 0}, {12, 100, 1}, {41, 600, 8}, {5000, 1, 1251}};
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
        machine on = {.kind = kind, .costs = {1.25, 1}, .contenders = 2, .random = {kind}};
        int held = 0;
        for (int trial = 0; trial < 2000; trial++) {
            const gp_ratio ratio = duel(&on, 21, 1);
            held += ratio.low <= 1.25 && 1.25 <= ratio.high;
        }
        assert_in_range(held, 1900, 1980);
    }
}

static int runs_with_an_alarm(noise kind, size_t allowed_for) {
    machine on = {.kind = kind, .costs = {1, 1}, .contenders = 2, .random = {kind}};
    int runs = 0;
    for (int run = 0; run < 200; run++) {
        bool alarm = false;
        for (int comparison = 0; comparison < 36; comparison++) {
            alarm |= gp_judge(duel(&on, 21, allowed_for), 0) != GP_TIE;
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
        machine slower = {.kind = kind, .costs = {1, 1.1}, .contenders = 2, .random = {kind}};
        machine close = {.kind = kind, .costs = {1, 1.01}, .contenders = 2, .random = {kind}};
        int caught = 0;
        for (int trial = 0; trial < 200; trial++) {
            caught += gp_judge(duel(&slower, 168, 144), 0.05) == GP_SLOWER;
            assert_int_equal(gp_judge(duel(&close, 168, 144), 0.05), GP_TIE);
        }
        assert_int_equal(caught, 200);
    }
}

static void equal_leaders_tie_and_the_preferred_one_is_chosen(void **state) {
    (void)state;
    for (noise kind = STEADY; kind < NOISES; kind++) {
        machine on = {.kind = kind, .costs = {2, 1, 1, 1.3}, .contenders = 4, .random = {kind}};
        for (int trial = 0; trial < 100; trial++) {
            gp_rounds rounds = play(&on, 101, 6);
            assert_int_equal(gp_rounds_winners(&rounds, rounds.playing), gp_only(1) | gp_only(2));
            assert_int_equal(gp_rounds_choice(&rounds, rounds.playing), 2);
            assert_int_equal(gp_rounds_winners(&rounds, ~gp_only(2) & rounds.playing), gp_only(1));
            gp_rounds_release(&rounds);
        }
    }
}

/* Its speed is drawn from two, in shares that differ from run to run. */
static void a_fickle_contender_is_no_sole_winner_or_loser(void **state) {
    (void)state;
    gp_random random = {1};
    for (int percent = 35; percent <= 65; percent += 5) {
        double ratios[501];
        for (size_t i = 0; i < GP_LENGTH(ratios); i++) {
            ratios[i] = uniform(&random) * 100 < percent ? 1.2 : 0.85;
        }
        const gp_ratio ratio = gp_ratio_of(ratios, GP_LENGTH(ratios), 1);
        assert_int_equal(gp_judge(ratio, GP_LEAST_DIFFERENCE), GP_TIE);
    }
}

static void too_few_rounds_name_no_sole_winner(void **state) {
    (void)state;
    machine on = {.costs = {1, 2}, .contenders = 2};
    gp_rounds rounds = play(&on, 5, 1);
    assert_int_equal(gp_rounds_winners(&rounds, rounds.playing), rounds.playing);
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
        cmocka_unit_test(a_fickle_contender_is_no_sole_winner_or_loser),
        cmocka_unit_test(too_few_rounds_name_no_sole_winner),
        cmocka_unit_test(verdicts_are_those_of_the_shared_table),
        cmocka_unit_test(generations_of_one_brand_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
