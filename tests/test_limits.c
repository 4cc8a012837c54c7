/* A limit that left bytes unwritten would be too high. */
#include "bench/peers/store_loop.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <string.h>

enum { ROOM = 2048, LONG = 7001, UNWRITTEN = 0xA5, INPUT = 0x11 };

static void check_batch(gp_store_fn *loop, gp_workload workload, gp_batch batch, size_t skew) {
    static _Alignas(GP_CACHE_LINE) unsigned char in[ROOM + 8 * LONG], out[2][ROOM + 8 * LONG];
    const size_t room = batch.count == LONG ? sizeof in : ROOM;
    const size_t size = gp_coordinate_size(batch.wide || workload == GP_INVERSE);
    memset(in, INPUT, room);
    const size_t starts[2] = {GP_CACHE_LINE + skew * size, GP_CACHE_LINE + 3 * skew * size};
    for (size_t k = 0; k < 2; k++) {
        memset(out[k], UNWRITTEN, room);
        batch.in[k] = in;
        batch.out[k] = out[k] + starts[k];
    }
    loop(workload, &batch, 1);
    for (size_t k = 0; k < 2; k++) {
        const size_t bytes = k && workload == GP_INVERSE ? 0 : batch.count * size;
        size_t wrong = 0;
        for (size_t i = 0; i < room; i++) {
            wrong += (out[k][i] != UNWRITTEN) != (i - starts[k] < bytes);
        }
        assert_int_equal(wrong, 0);
    }
}

static void check_loop(gp_store_fn *loop) {
    for (size_t call = 0; call < GP_TUNED_CALLS; call++) {
        for (size_t count = 0; count < 100; count++) {
            for (size_t way = 0; way < 6; way++) {
                const gp_batch batch = {.count = count ? count : LONG,
                                        .wide = gp_calls[call].wide,
                                        .bypass_cache = way % 2};
                check_batch(loop, gp_calls[call].workload, batch, way / 2);
            }
        }
    }
}

static void each_loop_writes_the_whole_output_and_no_more(void **state) {
    (void)state;
    check_loop(gp_store_base);
#ifdef GP_X86_64
    if (!gp_kernel_lack(gp_kernel_named("avx2"), 2)) {
        check_loop(gp_store_avx2);
    }
    if (!gp_kernel_lack(gp_kernel_named("avx512bw"), 2)) {
        check_loop(gp_store_avx512);
    }
#endif
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_loop_writes_the_whole_output_and_no_more)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
