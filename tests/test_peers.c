/* The peers are subjects too, and pass the fixed list in the calls that they have. */
#include "bench/peers/peers.h"
#include "kernels/dispatch/cpu.h"
#include "verify/contract/fixed_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static const struct {
    gp_plain_fn *plain;
    unsigned needs;
} tiers[] = {
    {gp_plain_base, 0},
#ifdef GP_X86_64
    {gp_plain_avx2, GP_CPU_AVX2 | GP_CPU_BMI2 | GP_CPU_OS_YMM},
    {gp_plain_avx512, GP_CPU_AVX512 | GP_CPU_BMI2 | GP_CPU_OS_ZMM},
#endif
};

static struct {
    const gp_plugin_table *peer;
    graypath *path;
} inverted;

/* A peer's inverse takes only the points of N up to graypath_n_max32. The library has the rest. */
static void whole_inverse(const void *unused, const uint32_t *x, const uint32_t *y, size_t count,
                          uint64_t *n) {
    inverted.peer->inverse32(unused, x, y, count, n);
    for (size_t i = 0; i < count; i++) {
        uint64_t right;
        assert_int_equal(graypath_xy_to_n(inverted.path, x[i], y[i], &right), GRAYPATH_OK);
        n[i] = right > graypath_n_max32(inverted.path) ? right : n[i];
    }
}

/* The fixed list, or else random cases. */
static gp_fault_kind check(const gp_plugin_table *peer, gp_path_options path, bool fixed) {
    enum { CASES = 64, POINTS = 3000 };
    gp_checker checker;
    gp_error error;
    gp_random random = {path.radix};
    assert_non_null(peer);
    assert_true(gp_checker_init(&checker, GP_QUICK_LIST_POINTS, &error));
    assert_int_equal(graypath_new(&inverted.path, path.radix, path.apply, path.gray), GRAYPATH_OK);
    inverted.peer = peer;
    gp_plugin_table calls = *peer;
    calls.inverse32 = whole_inverse;
    gp_subject subject = gp_table_subject(&calls, (gp_subject_id){.path = path, .threads = 1});
    const gp_fault fault = fixed
                               ? gp_check_fixed_cases(&checker, &subject, gp_quick_extent(2))
                               : gp_check_random_cases(&checker, &subject, &random, CASES, POINTS);
    assert_true(fault.kind || checker.cases > (fixed ? 3 * GP_EVERY_LENGTH : CASES / 8));
    gp_checker_release(&checker);
    graypath_free(inverted.path);
    return fault.kind;
}

static void a_peer_passes_on_its_own_path_alone(void **state) {
    (void)state;
    const gp_plugin_table *glm = gp_glm_base(GRAYPATH_APPLY_ST);
    assert_false(check(glm, (gp_path_options){.radix = 2, .apply = GRAYPATH_APPLY_ST}, true));
    assert_true(check(glm, (gp_path_options){.radix = 2, .apply = GRAYPATH_APPLY_SF}, true));
    const gp_path_options modular = {.radix = 10, .gray = GRAYPATH_GRAY_MODULAR};
    assert_false(check(gp_plain_base(10, GRAYPATH_GRAY_MODULAR), modular, true));
    assert_true(check(gp_plain_base(10, GRAYPATH_GRAY_REFLECTED), modular, false));
}

static void every_plain_peer_is_right(void **state) {
    (void)state;
    static const uint32_t radices[] = {3,   4,    8,    10,    16,    32,     36,      100,
                                       256, 1000, 1024, 65535, 65536, 100003, 1000000, 1 << 20};
    for (size_t tier = 0; tier < GP_LENGTH(tiers); tier++) {
        if (tiers[tier].needs & ~gp_this_cpu()->features) {
            continue;
        }
        for (size_t i = 0; i < GP_LENGTH(radices) * GP_GRAY_TYPES; i++) {
            const gp_path_options path = {.radix = radices[i / GP_GRAY_TYPES],
                                          .gray = (graypath_gray)(i % GP_GRAY_TYPES)};
            assert_false(check(tiers[tier].plain(path.radix, (int)path.gray), path, false));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_peer_passes_on_its_own_path_alone),
                                       cmocka_unit_test(every_plain_peer_is_right)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
