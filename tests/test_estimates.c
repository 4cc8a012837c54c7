/* The error bound of each estimate, in exact arithmetic, on the tables that the library makes. A
 * bound that holds here holds for every input in that radix. */
#include "kernels/methods/digitwise/tables.h"
#include "kernels/methods/huge/tables.h"
#include "kernels/methods/large/tables.h"
#include "kernels/methods/limbs/tables.h"
#include "kernels/methods/ternary/tables.h"
#include "kernels/methods/triples/tables.h"
#include "tests/edge_radices.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

__extension__ typedef unsigned __int128 u128;
__extension__ typedef __int128 i128;

static gp_plan plan;

#define TWO_TO(bits) ((u128)1 << (bits))
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("radix %u: %s", plan.radix, #condition);                                      \
        }                                                                                          \
    } while (0)

/* (v * multiplier) >> shift is v / divisor for every v up to `greatest`. */
static void check_exact(uint64_t divisor, uint64_t multiplier, unsigned shift, uint64_t greatest) {
    const u128 product = (u128)multiplier * divisor;
    require(product >= TWO_TO(shift) && product - TWO_TO(shift) < divisor);
    require((product - TWO_TO(shift)) * greatest < TWO_TO(shift));
}

/* The most that an estimate leaves of any value up to `greatest`. The last shift leaves under one
 * divisor; the multiplier's rounding and the dropped bits leave the rest. */
static uint64_t most_left(uint64_t divisor, gp_reciprocal by, uint64_t greatest) {
    require(by.drop <= 32 && by.shift < 64);
    require(by.multiplier <= UINT32_MAX && greatest >> by.drop <= UINT32_MAX);
    const unsigned scale = by.drop + by.shift;
    const u128 product = (u128)by.multiplier * divisor;
    require(product <= TWO_TO(scale)); /* never too high */
    require(TWO_TO(scale) - product <= divisor);
    const u128 by_rounding = (TWO_TO(scale) - product) * greatest;
    const u128 by_dropping = (TWO_TO(by.drop) - 1) * product;
    const u128 mask = TWO_TO(scale) - 1; /* their sum may pass 128 bits */
    const u128 left = divisor - 1 + (by_rounding >> scale) +
                      (((by_rounding & mask) + by_dropping + mask) >> scale);
    return left < greatest ? (uint64_t)left : greatest;
}

/* The promise of reciprocal.h, which the next estimate is made for. */
static uint64_t promised_left(uint64_t divisor, gp_reciprocal by, uint64_t greatest) {
    require(greatest >= divisor);
    const uint64_t promised = gp_greatest_remainder(divisor, greatest);
    require(most_left(divisor, by, greatest) <= promised);
    return promised;
}

static void check_short_by_one(gp_divisor divisor, uint64_t greatest) {
    require(most_left(divisor.value, divisor.by, greatest) / 2 < divisor.value);
}

/* What vec_carry needs of a value. */
static void check_carry(uint64_t base, uint64_t greatest) {
    require(greatest < 2 * base && greatest < TWO_TO(31));
}

/* Follows cut_rows. Once every chunk but the top is below `size`, all are exact. */
static void check_cut(const gp_cut *cut, uint64_t size) {
    const unsigned top = cut->chunks - 1;
    require(top < GP_MAX_CHUNKS && cut->divisors[1].value == size);
    require(size <= TWO_TO(30)); /* as divide.h asks */
    require(cut->divisors[1].by.shift >= 32 && cut->divisors[1].by.shift < 64);
    if (top == 0) {
        require(cut->divisors[1].by.multiplier == 0 && cut->greatest < size);
        check_carry(size, cut->greatest);
        return;
    }
    require(cut->greatest / cut->divisors[top].value < size);
    uint64_t greatest = cut->greatest;
    for (unsigned i = top; i > 0; i--) {
        const gp_divisor divisor = cut->divisors[i];
        check_short_by_one(divisor, greatest);
        if (i < top) { /* with the carry from below, which chunk 1 has had already */
            require(cut->divisors[i + 1].value == (u128)divisor.value * size);
            check_carry(size, greatest / divisor.value + (i > 1));
        }
        if (i == 1) {
            check_carry(size, most_left(size, divisor.by, greatest));
        }
        greatest = promised_left(divisor.value, divisor.by, greatest);
    }
}

/* Follows write_chunk of `limbs` and `triples`. */
static void check_parts(gp_divisor limb, unsigned parts, uint64_t greatest) {
    require(limb.by.multiplier <= UINT32_MAX && limb.by.shift >= 32 && limb.by.shift < 64);
    require(limb.value < TWO_TO(15) && parts >= 1 && parts <= 3);
    if (parts > 1) {
        check_exact(limb.value, limb.by.multiplier, limb.by.shift, greatest);
        greatest /= limb.value;
    }
    if (parts > 2) {
        const u128 product = (u128)gp_radix_in_pair(limb.by) * limb.value;
        require(product >= TWO_TO(32) && product - TWO_TO(32) <= 2 * (u128)limb.value);
        require((product - TWO_TO(32)) * greatest < TWO_TO(32));
        greatest /= limb.value;
    }
    require(greatest < limb.value);
}

static void check_cuts(const gp_cuts *cuts, uint64_t size, unsigned parts) {
    const gp_cut *all[] = {&cuts->n[GP_NARROW], &cuts->n[GP_WIDE], &cuts->coordinate[0],
                           &cuts->coordinate[1], &cuts->side};
    require(all[0]->greatest == plan.n_max32 && all[1]->greatest == UINT64_MAX);
    for (size_t i = 0; i < GP_LENGTH(all); i++) {
        check_cut(all[i], size);
        if (parts > 1) {
            const unsigned top = all[i]->chunks - 1;
            check_parts(all[i]->limb, parts, size - 1);
            check_parts(all[i]->top_limb, all[i]->top_parts,
                        all[i]->greatest / (top ? all[i]->divisors[top].value : 1));
        }
    }
    const gp_reciprocal by_side_chunk = {.multiplier = cuts->by_side_chunk, .shift = 32};
    check_carry(size, most_left(size, by_side_chunk, cuts->side.greatest));
}

/* Both the multiplier and 2^(32 - shift) must fit a 16-bit lane. */
static void check_divide16(uint64_t divisor, gp_reciprocal by, uint64_t greatest) {
    require(by.multiplier <= UINT16_MAX && by.shift > 16 && by.shift <= 32);
    check_exact(divisor, by.multiplier, by.shift, greatest);
}

static void check_limbs(const gp_limb_tables *tables) {
    const uint64_t limb = plan.powers[tables->limb_digits];
    const gp_limb_divisors *by = &tables->divisors;
    check_cuts(&tables->cuts, limb * limb, 2);
    if (tables->limb_digits > 1) {
        check_divide16(plan.radix, by->by_radix, limb - 1);
    }
    if (tables->limb_digits > 2) {
        check_divide16(plan.powers[2], by->by_square, limb - 1);
        require(by->radix_in_pair <= UINT16_MAX);
        check_exact(plan.radix, by->radix_in_pair, 16, plan.powers[2] - 1);
    }
}

/* Follows four_digits.h, where the coordinates have two digits. */
static void check_large(const gp_large_tables *tables) {
    check_cuts(&tables->cuts, plan.radix, 1);
    if (plan.side_digits == 1) {
        return;
    }
    const gp_divisor square = tables->quartering.square;
    const gp_divisor radix = tables->quartering.radix;
    require(plan.side_digits == 2 && radix.value == plan.radix && square.value == plan.powers[2]);
    require(radix.by.drop == GP_LEFT_DROP && radix.by.shift == GP_LEFT_SHIFT);
    const uint64_t left = most_left(square.value, square.by, plan.n_max32);
    check_carry(2 * radix.value, left / radix.value);
    check_carry(radix.value, most_left(radix.value, radix.by, left));
}

static void check_huge(const gp_huge_tables *tables) {
    const uint64_t radix = plan.radix;
    require(plan.digits == 3 && plan.n_max32 == radix * radix - 1);
    require(tables->top_of_n.value == radix * radix && tables->top_of_x.value == radix &&
            tables->halving.fine.value == radix);
    const uint64_t left = promised_left(radix, tables->halving.by, plan.n_max32);
    require(left / radix < 5);
    check_short_by_one(tables->halving.fine, left);
    require(UINT64_MAX / tables->top_of_n.value <= 15 && tables->greatest_x / radix <= 15);
    check_short_by_one(tables->top_of_n, UINT64_MAX);
    check_short_by_one(tables->top_of_x, tables->greatest_x);
}

/* The inequality of gp_fraction_of, where `whole` is base^d. */
static void check_scale(gp_two_words scale, uint64_t whole, uint64_t greatest) {
    const u128 value = (u128)scale.high << 64 | scale.low;
    u128 product; /* the scale is rounded up: only with its last unit does it reach 2^128 */
    require(!__builtin_mul_overflow(value - 1, whole, &product));
    require(__builtin_mul_overflow(value, whole, &product));
    require((u128)greatest * whole <= (TWO_TO(64) - whole) << 64);
}

static void check_digitwise(const gp_digitwise_tables *tables) {
    const uint64_t below_pair = plan.powers[plan.digits - 2];
    check_scale(tables->n_scale, below_pair, UINT64_MAX);
    check_exact(plan.radix, tables->by_radix, 64, UINT64_MAX / below_pair);
    const uint64_t side = plan.powers[gp_coordinate_digits(&plan, 0)];
    for (size_t axis = 0; axis < 2; axis++) {
        require(tables->greatest[axis] < side);
        check_scale(tables->coordinate_scale, side, tables->greatest[axis]);
    }
}

typedef struct {
    i128 least, most;
} span;

/* Adds a term that lies between 0 and `extreme`. */
static void widen(span *sum, i128 extreme) {
    *(extreme < 0 ? &sum->least : &sum->most) += extreme;
}

/* Follows to_fractions, for the limb below `power`: where its fraction may lie, from the start of
 * its value's span. The terms are those of fractions.c, and `unit` stands for 2^-16. */
static void check_limb_fraction(const gp_fraction_tables *tables, gp_fraction_scale scale,
                                bool wide, i128 power) {
    const i128 unit = power << 16;
    const i128 turn = unit << 16;
    const i128 width = turn / tables->limb;
    const uint32_t fine[2] = {(uint32_t)(int16_t)scale.fine, (uint32_t)(int16_t)(scale.fine >> 16)};
    const uint32_t multipliers[2][4] = {
        [GP_NARROW] = {scale.low + fine[0], (scale.low << 16) + fine[1]},
        [GP_WIDE] = {scale.low, (scale.low << 16) + fine[0], scale.high,
                     (scale.high << 16) + fine[1]}};
    require(scale.offsets >> 16 == (scale.offsets & UINT16_MAX));
    const i128 offset = (int32_t)((scale.offsets << 16) - ((fine[0] + fine[1]) << 15)) * power;
    span place = {offset, offset};
    for (unsigned word = 0; word < (wide ? 4 : 2); word++) {
        const i128 exact = ((i128)1 << (32 + 16 * word)) % turn;
        const i128 error = (multipliers[wide][word] * power - exact + turn + turn / 2) % turn;
        widen(&place, (error - turn / 2) * UINT16_MAX);
    }
    widen(&place, -unit); /* rounding down f */
    if (power > tables->limb) {
        widen(&place, unit); /* rounding down g * W */
        widen(&place, width - tables->limb_span * unit);
        widen(&place, tables->limb_span * unit / tables->limb); /* g is within 1 / limb */
        widen(&place, -(tables->limb_span * unit / tables->limb));
    }
    require(place.least >= 0 && place.most < width);
}

static void check_fractions(const gp_fraction_tables *tables) {
    const unsigned symbols[2] = {
        [GP_NARROW] = tables->coordinate_symbols[GP_WIDE], [GP_WIDE] = tables->n_symbols[GP_WIDE]};
    require(tables->limb == plan.powers[(size_t)GP_LIMB_SYMBOLS * tables->symbol_digits]);
    for (size_t wide = 0; wide < 2; wide++) {
        require(symbols[wide] > 0 && symbols[wide] <= GP_LIMB_SYMBOLS * GP_MAX_BYTE_LIMBS);
        i128 power = 1;
        for (size_t limb = 0; limb * GP_LIMB_SYMBOLS < symbols[wide]; limb++) {
            power *= tables->limb;
            check_limb_fraction(tables, tables->scales[wide][limb], wide, power);
        }
    }
}

static void check_ternary(const gp_ternary_tables *tables) {
    check_fractions(&tables->fractions);
    check_scale(tables->point_to_xy.scale, plan.powers[(size_t)4 * (GP_QUADS_OF_N - 2)],
                UINT64_MAX);
    check_scale(tables->point_to_n.scale, plan.powers[(size_t)2 * GP_QUADS_OF_N],
                plan.powers[gp_coordinate_digits(&plan, 0)] - 1);
}

static void check_plan(void) {
    const uint64_t greatest = (1 << GP_EXACT_BITS) - 1;
    require(plan.digits_at_once == 1 || plan.powers[plan.digits_at_once] - 1 <= greatest);
    require(plan.by_radix.multiplier <= UINT32_MAX && plan.by_radix.shift < 64);
    check_exact(plan.radix, plan.by_radix.multiplier, plan.by_radix.shift, greatest);
}

static size_t checked[GP_METHODS];

/* False if the method's tables hold no estimate. There is no default, so that the compiler asks
 * about a new method. */
static bool check_method(gp_method method, const void *tables) {
    switch (method) {
    case GP_METHOD_ternary: check_ternary(tables); return true;
    case GP_METHOD_bytes: check_fractions(tables); return true;
    case GP_METHOD_limbs: check_limbs(tables); return true;
    case GP_METHOD_triples: check_cuts(tables, plan.powers[3], 3); return true;
    case GP_METHOD_large: check_large(tables); return true;
    case GP_METHOD_huge: check_huge(tables); return true;
    case GP_METHOD_digitwise: check_digitwise(tables); return true;
    case GP_METHOD_binary:
    case GP_METHOD_aligned:
    case GP_METHOD_power:
    case GP_METHOD_linear:
    case GP_METHOD_patterns:
    case GP_METHOD_ramps:
    case GP_METHODS: break;
    }
    return false;
}

/* No estimate depends on the rule, so one path stands for all. */
static void check_radix(uint32_t radix) {
    gp_plan_init(&plan, radix, GRAYPATH_APPLY_TSF, GRAYPATH_GRAY_REFLECTED);
    require(gp_make_tables(&plan));
    check_plan();
    for (gp_method method = 0; method < GP_METHODS; method++) {
        if (plan.tables[method]) {
            checked[method] += check_method(method, plan.tables[method]);
        }
    }
    gp_release_tables(&plan);
}

static void every_bound_holds(void **state) {
    (void)state;
#ifdef GP_SANITIZED
    const radix_choice choice = {.all_to = 1 << 12, .reach = 8, .seeded = 4000};
#else
    const radix_choice choice = {.all_to = 1 << 17, .reach = 256, .seeded = 100000};
#endif
    const size_t radices = visit_radices(choice, check_radix);
    assert_int_equal(checked[GP_METHOD_digitwise], radices);
    for (gp_method method = 0; method < GP_METHODS; method++) {
        if (checked[method]) {
            print_message("%s: %zu radices\n", gp_method_names[method], checked[method]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_bound_holds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
