/* Moving digits of a few bits within their bytes, for `binary` and `aligned`. */
#ifndef GP_WITHIN_BYTES_H
#define GP_WITHIN_BYTES_H

/* Gives the first vector the even digits of both, and the second the odd. The two sources then
 * alternate: in radix 2, a byte is in the order 0 4 1 5 2 6 3 7. It undoes itself. */
GP_INLINE halves swap_across(unsigned bits, halves in) {
    const uint32_t even_digits = UINT32_MAX / ((1U << bits) + 1);
    const vu32 differ = ((in.even >> bits) ^ in.odd) & even_digits;
    return (halves){.even = in.even ^ (bits == 1 ? differ + differ : differ << bits),
                    .odd = in.odd ^ differ};
}

#if VEC_NATIVE
/* The 16-entry table of the linear map that takes nibble bits 0 to 3 to a, b, c and d. */
GP_INLINE vu8 linear_table(unsigned a, unsigned b, unsigned c, unsigned d) {
    const uint64_t low = a * UINT64_C(0x0100010001000100) ^ b * UINT64_C(0x0101000001010000) ^
                         c * UINT64_C(0x0101010100000000);
    const uint64_t high = low ^ d * UINT64_C(0x0101010101010101);
    return splat128(low, high);
}

GP_INLINE vu32 look_up(vu8 table, vu32 nibbles) {
    return (vu32)vec_look_up(table, (vu8)(nibbles & 0x0F0F0F0F));
}

/* Each nibble of even digits, with its nibble of odd ones, makes a byte of N. */
GP_INLINE halves mix_by_nibbles(vu8 to_even, vu8 to_odd, halves digits) {
    return (halves){.even = look_up(to_even, digits.even) | look_up(to_odd, digits.odd),
                    .odd = look_up(to_even, digits.even >> 4) | look_up(to_odd, digits.odd >> 4)};
}
#endif

#ifdef VEC_MAPS_BITS
/* The matrix that takes the even digits of a byte to its low nibble, and the reverse. Shifted left,
 * a matrix reads higher bits; shifted right by bytes, it writes higher bits. */
GP_INLINE uint64_t gathering_matrix(unsigned bits) {
    return bits == 1   ? UINT64_C(0x0104104000000000)
           : bits == 2 ? UINT64_C(0x0102102000000000)
                       : UINT64_C(0x0102040800000000);
}

GP_INLINE uint64_t scattering_matrix(unsigned bits) {
    return bits == 1   ? UINT64_C(0x0100020004000800)
           : bits == 2 ? UINT64_C(0x0102000004080000)
                       : UINT64_C(0x0102040800000000);
}

/* Even and odd bytes each give a nibble, by a matrix for the low one. */
GP_INLINE vu32 gather_nibbles(halves bytes, uint64_t matrix) {
    return vec_map_bits(bytes.even, matrix) ^ vec_map_bits(bytes.odd, matrix >> 32);
}

/* From even and odd bytes to even and odd digits, and back. */
GP_INLINE halves part_digits(unsigned bits, halves bytes) {
    return (halves){.even = gather_nibbles(bytes, gathering_matrix(bits)),
                    .odd = gather_nibbles(bytes, gathering_matrix(bits) << bits)};
}

GP_INLINE halves mix_digits(unsigned bits, halves digits) {
    const uint64_t even = scattering_matrix(bits);
    const uint64_t odd = even >> 8 * bits;
    return (halves){.even = vec_map_bits(digits.even, even) ^ vec_map_bits(digits.odd, odd),
                    .odd =
                        vec_map_bits(digits.even, even << 4) ^ vec_map_bits(digits.odd, odd << 4)};
}

/* Copies the lowest bit of each digit to all of its bits. */
GP_INLINE uint64_t spreading_matrix(unsigned bits) {
    uint64_t matrix = 0;
    GP_UNROLL
    for (unsigned bit = 0; bit < 8; bit++) {
        matrix = matrix << 8 | 1U << (bit - bit % bits);
    }
    return matrix;
}

/* The matrix, and then each digit XORed with all higher ones: a row takes in the rows of those. */
GP_INLINE uint64_t running_xor_matrix(uint64_t matrix, unsigned bits) {
    GP_UNROLL
    for (unsigned rows = bits; rows < 8; rows *= 2) {
        matrix ^= matrix << 8 * rows;
    }
    return matrix;
}

/* Bit 0 of each byte is that byte's parity; flips the bytes below an odd total. */
GP_INLINE vu32 carry_parity(vu32 bytes) {
    const vu32 odd = vec_map_bits(bytes, spreading_matrix(8));
    return bytes ^ (odd >> 8) ^ (odd >> 16) ^ (odd >> 24);
}
#endif

#endif
