/* How a profile is read. */
#include "kernels/internal.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <string.h>

static size_t write_example(gp_profile *profile, char *text) {
    for (gp_radix_class c = GP_BINARY; c < GP_RADIX_CLASSES; c++) {
        gp_built_in_choices(c, &profile->classes[c]);
    }
    profile->classes[GP_SMALL].calls[gp_call_index(GP_ARRAY, GP_WIDE)].kernel[2] =
        gp_kernel_named("scalar");
    profile->classes[GP_LARGE].calls[gp_call_index(GP_RANGE, GP_NARROW)].threads_from = SIZE_MAX;
    profile->classes[GP_POWER].calls[0].kernel[GP_SIZE_CLASSES - 1] = gp_kernel_named("scalar");
    profile->classes[GP_POWER].calls[0].stream_from = SIZE_MAX;
    profile->classes[GP_POWER].calls[1].stream_from = 786432;
    return gp_profile_format(profile, text);
}

static void every_cut_and_every_edit_is_refused(void **state) {
    (void)state;
    gp_profile written;
    gp_profile read;
    char text[GP_MAX_PROFILE_BYTES];
    const size_t length = write_example(&written, text);
    assert_int_equal(gp_profile_parse(text, length, &read), GP_PROFILE_OK);
    assert_memory_equal(&written, &read, sizeof read);
    for (size_t i = 0; i < length; i++) {
        assert_int_equal(gp_profile_parse(text, i, &read),
                         i ? GP_PROFILE_CUT_OFF : GP_PROFILE_EMPTY);
        text[i] ^= 1;
        assert_int_not_equal(gp_profile_parse(text, length, &read), GP_PROFILE_OK);
        text[i] ^= 1;
    }
}

static void a_well_sealed_profile_cannot_choose_what_cannot_run(void **state) {
    (void)state;
    static const char *const unfit[] = {"bmi2", "openmp"};
    gp_profile profile;
    char text[GP_MAX_PROFILE_BYTES];
    for (size_t i = 0; i < GP_LENGTH(unfit); i++) {
        write_example(&profile, text);
        profile.classes[GP_SMALL].calls[gp_call_index(GP_RANGE, GP_NARROW)].kernel[0] =
            gp_kernel_named(unfit[i]);
        assert_int_equal(gp_profile_parse(text, gp_profile_format(&profile, text), &profile),
                         GP_PROFILE_BAD_CHOICE);
    }
}

static void the_longest_profile_is_read_back(void **state) {
    (void)state;
    gp_profile written;
    gp_profile read;
    char text[GP_MAX_PROFILE_BYTES];
    write_example(&written, text);
    for (int i = 0; i < GP_RADIX_CLASSES * GP_TUNED_CALLS; i++) {
        for (size_t size = 0; size < GP_SIZE_CLASSES; size++) {
            written.classes[i / GP_TUNED_CALLS].calls[i % GP_TUNED_CALLS].kernel[size] =
                gp_kernel_at(size % 2);
        }
    }
    assert_int_equal(gp_profile_parse(text, gp_profile_format(&written, text), &read),
                     GP_PROFILE_OK);
    assert_memory_equal(&written, &read, sizeof read);
}

/* Otherwise a choice made in one radix could leave another without code. */
static void a_kernel_for_a_class_covers_all_its_radices(void **state) {
    (void)state;
    for (size_t row = 0; gp_kernel_at(row); row++) {
        const gp_kernel *kernel = gp_kernel_at(row);
        for (uint64_t power = 2; power <= UINT64_C(1) << 32; power *= 2) {
            for (uint64_t radix = gp_max(power - 1, 2); radix <= gp_min(power + 1, UINT32_MAX);
                 radix++) {
                const gp_radix_class c = gp_class_of_radix((uint32_t)radix);
                assert_int_equal(c == GP_POWER, radix > 2 && !(radix & (radix - 1)));
                assert_true(!gp_kernel_lack(kernel, (uint32_t)radix) ||
                            gp_kernel_lack(kernel, gp_class_examples[c].radix));
            }
        }
        /* As version 1 of the profile needs. */
        assert_true(!gp_kernel_lack(kernel, gp_class_examples[GP_POWER].radix) ||
                    gp_kernel_lack(kernel, gp_class_examples[GP_SMALL].radix));
    }
}

static void small_radices_have_their_own_methods(void **state) {
    (void)state;
    assert_true(gp_method_serves(GP_METHOD_binary, 2, GRAYPATH_GRAY_MODULAR));
    assert_true(gp_method_serves(GP_METHOD_ternary, 3, GRAYPATH_GRAY_MODULAR));
    assert_true(gp_method_serves(GP_METHOD_bytes, 5, GRAYPATH_GRAY_MODULAR));
}

static void an_estimated_quotient_is_within_its_bound(void **state) {
    (void)state;
    for (unsigned bits = 12; bits <= 64; bits++) {
        const uint64_t greatest = UINT64_MAX >> (64 - bits);
        for (uint64_t divisor = 3; divisor < gp_min(greatest, UINT32_MAX);
             divisor += divisor / 3 + 2) {
            const gp_reciprocal by = gp_estimating_reciprocal(divisor, greatest);
            const uint64_t quotient = greatest / divisor;
            const uint64_t estimate =
                by.shift < 64 ? (greatest >> by.drop) * by.multiplier >> by.shift : 0;
            assert_in_range(quotient - estimate, 0, 1 + (quotient >> 30) + (quotient >> 30 > 0));
            assert_int_equal(gp_bit_length(greatest >> by.drop), gp_min(bits, 32));
        }
    }
}

static void scalar_is_never_ranked_first(void **state) {
    (void)state;
    for (gp_radix_class c = GP_BINARY; c < GP_RADIX_CLASSES; c++) {
        assert_ptr_not_equal(gp_kernel_ranked_first(gp_class_examples[c].radix, 1),
                             gp_kernel_at(0));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_radices_have_their_own_methods),
        cmocka_unit_test(an_estimated_quotient_is_within_its_bound),
        cmocka_unit_test(scalar_is_never_ranked_first),
        cmocka_unit_test(the_longest_profile_is_read_back),
        cmocka_unit_test(a_kernel_for_a_class_covers_all_its_radices),
        cmocka_unit_test(every_cut_and_every_edit_is_refused),
        cmocka_unit_test(a_well_sealed_profile_cannot_choose_what_cannot_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
