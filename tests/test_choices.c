/* How a profile is read. */
#include "kernels/internal.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char text[GP_MAX_PROFILE_BYTES];

/* No two classes have the same choices. */
static void make_example(gp_profile *profile) {
    for (gp_radix_class c = 0; c < GP_RADIX_CLASSES; c++) {
        gp_choice *calls = profile->classes[c].calls;
        gp_built_in_choices(c, &profile->classes[c]);
        calls[0].kernel[GP_SIZE_CLASSES - 1 - c] = gp_kernel_named("scalar");
        calls[0].stream_from = SIZE_MAX;
        calls[1].stream_from = 786432;
        calls[2].threads_from = SIZE_MAX;
    }
}

static gp_profile_status status_of(size_t length, const gp_cpu *cpu) {
    gp_choices choices;
    return gp_profile_parse(text, length, cpu, 2, &choices);
}

static void assert_read_back(const gp_profile *written) {
    const size_t length = gp_profile_format(written, gp_this_cpu(), text);
    for (gp_radix_class c = 0; c < GP_RADIX_CLASSES; c++) {
        const uint32_t radices[] = {gp_class_start(c), gp_class_examples[c].radix,
                                    gp_class_examples[c].most};
        for (size_t i = 0; i < GP_LENGTH(radices); i++) {
            gp_choices read;
            assert_int_equal(gp_profile_parse(text, length, gp_this_cpu(), radices[i], &read),
                             GP_PROFILE_OK);
            assert_memory_equal(&written->classes[gp_class_of_radix(radices[i])], &read,
                                sizeof read);
        }
    }
}

static void every_cut_and_every_edit_is_refused(void **state) {
    (void)state;
    gp_profile profile;
    make_example(&profile);
    assert_read_back(&profile);
    const size_t length = strlen(text);
    for (size_t i = 0; i < length; i++) {
        assert_int_equal(status_of(i, gp_this_cpu()), i ? GP_PROFILE_CUT_OFF : GP_PROFILE_EMPTY);
        text[i] ^= 1;
        assert_int_not_equal(status_of(length, gp_this_cpu()), GP_PROFILE_OK);
        text[i] ^= 1;
    }
}

static void a_well_sealed_profile_cannot_choose_what_cannot_run(void **state) {
    (void)state;
    static const char *const unfit[] = {"bmi2", "openmp"};
    gp_profile profile;
    for (size_t i = 0; i < GP_LENGTH(unfit); i++) {
        make_example(&profile);
        profile.classes[gp_class_of_radix(10)].calls[0].kernel[0] = gp_kernel_named(unfit[i]);
        assert_int_equal(status_of(gp_profile_format(&profile, gp_this_cpu(), text), gp_this_cpu()),
                         GP_PROFILE_BAD_CHOICE);
    }
}

static void the_longest_profile_is_read_back(void **state) {
    (void)state;
    gp_profile profile;
    make_example(&profile);
    for (int i = 0; i < GP_RADIX_CLASSES * GP_TUNED_CALLS; i++) {
        for (size_t size = 0; size < GP_SIZE_CLASSES; size++) {
            profile.classes[i / GP_TUNED_CALLS].calls[i % GP_TUNED_CALLS].kernel[size] =
                gp_kernel_at(size % 2);
        }
    }
    assert_read_back(&profile);
}

/* As a release that looks for `bits` features would see it. */
static gp_cpu example_cpu(unsigned features, unsigned bits) {
    gp_cpu cpu = {.features = features, .feature_bits = bits};
    snprintf(cpu.id, sizeof cpu.id, "ExampleVendor-1-2-3-%x", features);
    return cpu;
}

/* Saves a profile as `maker` would, and says whether `user` finds and accepts it. */
static bool is_inherited(gp_cpu maker, gp_cpu user, int version) {
    char folder[] = "profiles-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char *place = realpath(folder, NULL);
    setenv("XDG_CONFIG_HOME", place, 1);
    free(place);
    unsetenv("GRAYPATH_PROFILE");
    char saved[GP_MAX_FILE_NAME];
    char found[GP_MAX_FILE_NAME];
    gp_choices choices;
    assert_int_equal(gp_profile_load(&maker, 2, &choices, saved), GP_PROFILE_MISSING);

    snprintf(found, sizeof found, "%s/version-%d/profile", GP_TEST_DATA, version);
    FILE *file = fopen(found, "r");
    assert_non_null(file);
    assert_int_equal(fscanf(file, "%*[^\n]\n%*[^\n]\n"), 0);
    size_t length = (size_t)sprintf(text, "graypath-profile %d\ncpu %s", version, maker.id);
    length +=
        (size_t)sprintf(text + length, version < 3 ? "\n" : " features %u\n", maker.feature_bits);
    length += fread(text + length, 1, sizeof text / 2, file);
    fclose(file);
    length = gp_profile_seal(text, length - strlen("checksum 0123456789abcdef\n"));

    char inner[sizeof folder + sizeof "/graypath"];
    snprintf(inner, sizeof inner, "%s/graypath", folder);
    assert_int_equal(mkdir(inner, 0700), 0);
    assert_non_null(file = fopen(saved, "w"));
    assert_int_equal(fwrite(text, 1, length, file), length);
    fclose(file);
    const gp_profile_status status = gp_profile_load(&user, 2, &choices, found);
    assert_int_equal(unlink(saved) | rmdir(inner) | rmdir(folder), 0);

    const bool inherited = status == GP_PROFILE_OK;
    assert_int_equal(status_of(length, &user), inherited ? GP_PROFILE_OK : GP_PROFILE_OTHER_CPU);
    assert_int_equal(strcmp(found, saved) == 0, inherited);
    assert_true(inherited || status == GP_PROFILE_MISSING);
    return inherited;
}

static void a_new_feature_orphans_no_profile(void **state) {
    (void)state;
    for (int version = 1; version <= 3; version++) {
        assert_true(is_inherited(example_cpu(0x107, 9), example_cpu(0x107, 11), version));
        assert_true(is_inherited(example_cpu(0x107, 9), example_cpu(0x707, 11), version));
        assert_false(is_inherited(example_cpu(0x107, 9), example_cpu(0x703, 11), version));
        assert_false(is_inherited(example_cpu(0x103, 9), example_cpu(0x707, 11), version));
    }
    assert_true(is_inherited(example_cpu(0x307, 10), example_cpu(0x707, 11), 3));
    /* Here the maker looked for the feature, and one of the two lacks it. */
    assert_false(is_inherited(example_cpu(0x107, 10), example_cpu(0x307, 10), 3));
    assert_false(is_inherited(example_cpu(0x307, 10), example_cpu(0x107, 10), 3));
}

static void check_class_of(uint32_t radix) {
    const gp_radix_class c = gp_class_of_radix(radix);
    const gp_class_example *example = &gp_class_examples[c];
    assert_true(gp_is_among(radix, gp_class_start(c), example->most, example->radix));
    assert_int_equal(gp_class_of_radix(example->radix), c);
    assert_int_equal(gp_class_of_radix(gp_class_start(c)), c);
    gp_method method = 0;
    while (strcmp(gp_method_names[method], example->name) != 0) {
        method++;
    }
    assert_true(gp_method_serves(method, radix, GRAYPATH_GRAY_MODULAR));
    /* Otherwise a choice made in one radix could leave another without code. */
    for (size_t row = 0; gp_kernel_at(row); row++) {
        const gp_kernel *kernel = gp_kernel_at(row);
        assert_int_equal(!gp_kernel_lack(kernel, radix),
                         !gp_kernel_lack(kernel, gp_is_power_of_two(radix) ? 2 : 3));
        assert_true(gp_kernel_lack(kernel, 3) || !gp_kernel_lack(kernel, radix)); /* version 1 */
    }
}

static void each_radix_has_the_class_of_its_method(void **state) {
    (void)state;
    for (uint32_t radix = 2; radix < 300; radix++) {
        check_class_of(radix);
    }
    for (uint64_t power = 512; power <= UINT64_C(1) << 32; power *= 2) {
        for (uint64_t radix = power - 1; radix <= gp_min(power + 1, UINT32_MAX); radix++) {
            check_class_of((uint32_t)radix);
        }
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
    for (gp_radix_class c = 0; c < GP_RADIX_CLASSES; c++) {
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
        cmocka_unit_test(each_radix_has_the_class_of_its_method),
        cmocka_unit_test(a_new_feature_orphans_no_profile),
        cmocka_unit_test(every_cut_and_every_edit_is_refused),
        cmocka_unit_test(a_well_sealed_profile_cannot_choose_what_cannot_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
