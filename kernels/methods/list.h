/* Which method serves which path. Each call goes to the first row that serves the path and that the
 * kernel has that call of. The includer defines
 *
 *   GP_METHOD(folder, serves, make_tables)
 *
 * where `serves` is a condition on `radix`, `power_of_two` and `modular`, and make_tables is
 * gp_no_tables if the method needs none. In radix 2 no path counts as modular.
 *
 * A GP_TUNED_METHOD also makes a class of radix, for `tune` and `auto`. It serves the radices from
 * `least` to `most` that are of the same kind as `example`: powers of two, or the others. Its class
 * is those that no such row before it serves, and `example` is timed for them. The rows of each
 * kind rise, and end at UINT32_MAX. Profiles store `most`, so these rows may change freely. */
#ifndef GP_TUNED_METHOD
#define GP_TUNED_METHOD(folder, least, most, example, make_tables)                                 \
    GP_METHOD(folder, gp_is_among(radix, least, most, example), make_tables)
#endif

/* Arrays and inverses; `binary`, `power` and `ternary` also take single points. */
GP_TUNED_METHOD(binary, 2, 2, 2, gp_no_tables)
GP_METHOD(aligned, !modular && (radix == 4 || radix == 16 || radix == 256 || radix == 65536),
          gp_no_tables)
GP_TUNED_METHOD(power, 4, UINT32_MAX, 16, gp_power_tables_new)
GP_TUNED_METHOD(ternary, 3, 3, 3, gp_ternary_tables_new)
GP_TUNED_METHOD(bytes, 5, 11, 10, gp_byte_tables_new)
GP_METHOD(triples, radix >= 182 && radix < 1024 && !power_of_two, gp_triple_tables_new)
GP_TUNED_METHOD(limbs, 3, 32767, 100, gp_limb_tables_new)
GP_TUNED_METHOD(large, 32769, 1 << 30, 100003, gp_large_tables_new)
GP_TUNED_METHOD(huge, (1 << 30) + 1, UINT32_MAX, 4000000000, gp_huge_tables_new)

/* Ranges. */
GP_METHOD(linear, power_of_two && !modular, gp_linear_tables_new)
GP_METHOD(patterns, radix <= 160 && (modular || !power_of_two), gp_pattern_tables_new)
GP_METHOD(ramps, radix > 160 && (modular || !power_of_two), gp_no_tables)

/* Single points; and all of `scalar`. */
GP_METHOD(digitwise, true, gp_digitwise_tables_new)

#undef GP_TUNED_METHOD
