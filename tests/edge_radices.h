/* The radices in which the estimates are tested. */
#ifndef GP_TEST_EDGE_RADICES_H
#define GP_TEST_EDGE_RADICES_H

#include "support/random.h"

typedef struct {
    uint32_t all_to; /* every radix up to this */
    uint32_t reach;  /* how far to go on each side of an edge */
    uint32_t seeded; /* how many more, spread evenly over their lengths in bits */
} radix_choice;

typedef void radix_fn(uint32_t radix);

/* The greatest radix whose power is at most `limit`. */
static uint64_t root_of(uint64_t limit, unsigned exponent) {
    uint64_t root = 0;
    for (uint64_t bit = UINT64_C(1) << 32; bit; bit >>= 1) {
        uint64_t power = 1;
        bool fits = true;
        for (unsigned i = 0; fits && i < exponent; i++) {
            fits = gp_append_within(power, root | bit, 0, &power);
        }
        root |= fits && power <= limit ? bit : 0;
    }
    return root;
}

static size_t visit_around(uint64_t edge, uint64_t reach, uint64_t above, radix_fn *visit) {
    size_t count = 0;
    for (uint64_t radix = gp_max(edge - gp_min(edge, reach), above + 1);
         radix <= gp_min(edge + reach, UINT32_MAX); radix++, count++) {
        visit((uint32_t)radix);
    }
    return count;
}

/* An edge is where the radix or its square gains a bit, or where a limb, a chunk, a coordinate or N
 * loses a digit. Returns the number of visits. */
static size_t visit_radices(radix_choice choice, radix_fn *visit) {
    static const uint64_t limits[] = {1 << 15, 1 << 30, UINT64_C(1) << 32, UINT64_MAX};
    size_t count = visit_around(0, choice.all_to, 1, visit);
    for (unsigned bits = 2; bits <= 32; bits++) {
        /* Past these two, a digit no longer fits the lanes of a method. */
        const uint64_t reach = gp_max(choice.reach, bits == 30 || bits == 32 ? 65 : 0);
        count += visit_around(UINT64_C(1) << bits, reach, choice.all_to, visit);
        count += visit_around(root_of(UINT64_C(1) << (2 * bits - 1), 2), choice.reach,
                              choice.all_to, visit);
    }
    for (size_t i = 0; i < GP_LENGTH(limits); i++) {
        for (unsigned exponent = 2; exponent < 64; exponent++) {
            const uint64_t root = root_of(limits[i], exponent);
            count += visit_around(root, choice.reach, choice.all_to, visit);
        }
    }
    gp_random random = {1};
    const unsigned shortest = gp_bit_length(choice.all_to);
    for (unsigned i = 0; i < choice.seeded; i++, count++) {
        const uint32_t top_bit = UINT32_C(1) << (shortest - 1 + i % (33 - shortest));
        visit(top_bit + (uint32_t)gp_up_to(&random, top_bit - 1));
    }
    return count;
}

#endif
