#include "kernels/methods/power/tables.h"

#include <stdlib.h>

/* Runs of `length` ones, every `period` bits, up to bit `end`. */
static uint64_t stripes(unsigned length, unsigned period, unsigned end) {
    uint64_t mask = 0;
    for (unsigned bit = 0; bit < end; bit++) {
        mask |= (uint64_t)(bit % period < length) << bit;
    }
    return mask;
}

static gp_lanes lanes_of(bool wide, uint64_t value) {
    gp_lanes lanes;
    for (size_t i = 0; i < sizeof lanes / gp_coordinate_size(wide); i++) {
        gp_put(&lanes, wide, i, value);
    }
    return lanes;
}

static gp_digit_fields make_fields(bool wide, unsigned bits, unsigned digits) {
    const uint64_t low = stripes(1, bits, bits * digits);
    const uint64_t high = low << (bits - 1);
    gp_digit_fields fields = {.low = lanes_of(wide, low),
                              .high = lanes_of(wide, high),
                              .rest = lanes_of(wide, ~high),
                              .even = lanes_of(wide, stripes(bits, 2 * bits, bits * digits)),
                              .digit = lanes_of(wide, (UINT64_C(1) << bits) - 1),
                              .doublings = gp_bit_length(digits - 1)};
    for (unsigned i = 0; i < GP_MAX_DOUBLINGS; i++) {
        fields.shifts[i] = lanes_of(wide, bits << i);
    }
    return fields;
}

/* In every such radix, what the long run leaves of a coordinate is a power of two as well. */
static gp_narrow_split make_split(unsigned bits, unsigned digits) {
    const bool by_bytes = 8 % bits == 0;
    const unsigned half = bits * digits;
    const unsigned run = bits << (gp_bit_length(digits) - 1);
    gp_narrow_split split = {.half = lanes_of(GP_NARROW, stripes(half, 32, 32)),
                             .run = lanes_of(GP_NARROW, stripes(run, 32, 32)),
                             .rest = lanes_of(GP_NARROW, stripes(half - run, 32, 32) << run),
                             .run_bits = lanes_of(GP_NARROW, run),
                             .past_run = lanes_of(GP_NARROW, 32 - run),
                             .past_half = lanes_of(GP_NARROW, 32 - half),
                             .by_bytes = by_bytes,
                             .has_rest = run < half};
    for (unsigned length = bits; length < (by_bytes ? 8 : run); length *= 2) {
        split.swapped[split.swaps++] =
            lanes_of(GP_NARROW, stripes(length, 2 * length, length < half - run ? half : run));
    }
    return split;
}

bool gp_power_tables_new(const gp_plan *plan, void **made) {
    gp_power_tables *tables = aligned_alloc(alignof(gp_power_tables), sizeof *tables);
    *made = tables;
    if (!tables) {
        return false;
    }
    const unsigned bits = (unsigned)__builtin_ctz(plan->radix);
    const unsigned x_bits = (unsigned)__builtin_popcountll(stripes(bits, 2 * bits, 64));
    *tables = (gp_power_tables){
        .narrow = make_fields(GP_NARROW, bits, plan->side_digits),
        .wide = make_fields(GP_WIDE, bits, gp_coordinate_digits(plan, 0)),
        .split = make_split(bits, plan->side_digits),
        .always_narrow = plan->n_max32 == UINT64_MAX,
        .beyond = {UINT64_MAX << x_bits, UINT64_MAX << (64 - x_bits)},
    };
    for (unsigned i = 0; i <= tables->wide.doublings; i++) {
        tables->runs[i] = lanes_of(GP_WIDE, stripes(bits << i, 2 * bits << i, 64));
    }
    return true;
}
