#include "bench/timing/stopping.h"

enum { FEWEST_ROUNDS = 3, TIMES_AS_LONG = 10 };

static bool is_look(size_t count, size_t first) {
    return count >= first && count % first == 0 && !(count / first & (count / first - 1));
}

static gp_subject_set after_look(const gp_rounds *rounds, const gp_stopping_rule *rule) {
    const gp_subject_set judged = rounds->playing & rule->judged;
    const size_t fastest = judged ? gp_rounds_fastest(rounds, judged) : 0;
    gp_subject_set open = 0;
    for (size_t i = 0; i < rounds->subjects; i++) {
        if (judged & gp_only(i) && i != fastest &&
            !gp_is_settled(gp_rounds_ratio(rounds, i, fastest), rule->threshold)) {
            open |= gp_only(i);
        }
    }
    return open ? open | gp_only(fastest) : 0;
}

/* Those that were clearly behind the set's fastest in `margin` more rounds than they were not. */
static gp_subject_set trailing(const gp_rounds *rounds, gp_subject_set among, int margin) {
    const size_t fastest = among ? gp_rounds_fastest(rounds, among) : 0;
    gp_subject_set behind = 0;
    for (size_t i = 0; i < rounds->subjects; i++) {
        int lost = 0;
        for (size_t round = 0; among & gp_only(i) && round < rounds->count; round++) {
            const double *seconds = rounds->seconds + round * rounds->subjects;
            lost += seconds[i] > seconds[fastest] * (1 + GP_LEAST_DIFFERENCE) ? 1 : -1;
        }
        behind |= lost >= margin ? gp_only(i) : 0;
    }
    return behind;
}

/* No noise does this to a long turn in every round, so it needs no bounds. Waiting for them would
 * take minutes where `pdep` and `pext` are microcode. */
static gp_subject_set far_behind(const gp_rounds *rounds, const gp_stopping_rule *rule) {
    const gp_subject_set judged = rounds->playing & rule->judged;
    const size_t fastest = judged ? gp_rounds_fastest(rounds, judged) : 0;
    gp_subject_set behind = rule->long_turn > 0 && !rule->rounds ? judged : 0;
    for (size_t round = 0; round < rounds->count; round++) {
        const double *seconds = rounds->seconds + round * rounds->subjects;
        for (size_t i = 0; i < rounds->subjects; i++) {
            if (seconds[i] <= rule->long_turn || seconds[i] <= TIMES_AS_LONG * seconds[fastest]) {
                behind &= ~gp_only(i);
            }
        }
    }
    return behind;
}

bool gp_plan_round(gp_rounds *rounds, const gp_stopping_rule *rule) {
    const size_t count = rounds->count;
    const size_t first =
        rule->rounds ? rule->rounds : gp_rounds_needed(rounds->comparisons, rule->outliers);
    const size_t last = rule->rounds ? first : first << (GP_LOOKS - 1);
    if (count >= last ||
        (rule->patience > 0 && count >= FEWEST_ROUNDS && rounds->spent > rule->patience)) {
        rounds->playing = 0;
    } else if (is_look(count, first)) {
        rounds->playing = rounds->spent < rule->seconds ? after_look(rounds, rule) : 0;
    }
    gp_subject_set may_stop = is_look(count + 1, first) ? UINT64_MAX : 0;
    if (count == FEWEST_ROUNDS - 1) {
        may_stop |= far_behind(rounds, rule);
    } else if (count == FEWEST_ROUNDS) {
        rounds->far_behind = rounds->checked & far_behind(rounds, rule);
        rounds->playing &= ~rounds->far_behind;
    }
    for (size_t k = 0; !rule->rounds && k < GP_LENGTH(rule->alternatives); k++) {
        const gp_subject_set among = rounds->playing & rule->alternatives[k];
        rounds->playing &= ~(rounds->checked & trailing(rounds, among, FEWEST_ROUNDS));
        may_stop |= trailing(rounds, among, FEWEST_ROUNDS - 1);
    }
    rounds->checked = rounds->playing & may_stop;
    return rounds->playing != 0;
}
