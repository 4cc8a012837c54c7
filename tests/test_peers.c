/* The peers are subjects too, and pass the fixed list in the calls that they have. */
#include "bench/peers/peers.h"
#include "verify/contract/fixed_cases.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static gp_fault check(const gp_call_table *calls, gp_path_options path) {
    gp_checker checker;
    gp_error error;
    assert_true(gp_checker_init(&checker, GP_QUICK_LIST_POINTS, &error));
    gp_subject peer = gp_peer_subject(calls, path, "peer");
    const gp_fault fault = gp_check_fixed_cases(&checker, &peer, gp_quick_extent(2));
    assert_true(fault.kind || checker.cases > (uint64_t)3 * GP_EVERY_LENGTH);
    gp_checker_release(&checker);
    return fault;
}

static void a_peer_passes_on_its_own_path_alone(void **state) {
    (void)state;
    const gp_call_table *glm = gp_peer_base(GRAYPATH_APPLY_ST);
    assert_false(check(glm, (gp_path_options){.radix = 2, .apply = GRAYPATH_APPLY_ST}).kind);
    assert_true(check(glm, (gp_path_options){.radix = 2, .apply = GRAYPATH_APPLY_SF}).kind);
    const gp_call_table *plain = gp_plain_base(16, GRAYPATH_GRAY_MODULAR);
    assert_false(check(plain, (gp_path_options){.radix = 16, .gray = GRAYPATH_GRAY_MODULAR}).kind);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_peer_passes_on_its_own_path_alone)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
