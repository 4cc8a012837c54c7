/* Takes the place of the compiler's header: AVX2, AVX-512 and GFNI in plain C, from SIMDe. QEMU
 * cannot run the last two, and many machines lack them. */
#ifndef GP_EMULATED_IMMINTRIN_H
#define GP_EMULATED_IMMINTRIN_H

#define SIMDE_NO_NATIVE
#define SIMDE_NO_INLINE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/gfni.h>

#include <stdlib.h>
#include <string.h>

/* What some versions of SIMDe lack or misname, from Intel's descriptions. Others have them, as
 * macros, so each stand-in has a name of its own, and takes Intel's by #undef and #define. */
#undef __mmask16
#define __mmask16 uint16_t
#undef _mm512_madd_epi16
#define _mm512_madd_epi16 simde_mm512_madd_epi16

#define LANEWISE(name, in_type, out_type, argument_type)                                           \
    static inline __m512i name(argument_type from) {                                               \
        in_type in[sizeof from / sizeof(in_type)];                                                 \
        out_type out[64 / sizeof(out_type)];                                                       \
        memcpy(in, &from, sizeof in);                                                              \
        for (size_t i = 0; i < 64 / sizeof(out_type); i++) {                                       \
            out[i] = in[i];                                                                        \
        }                                                                                          \
        return _mm512_loadu_si512(out);                                                            \
    }

#undef _mm512_cvtepu8_epi32
#define _mm512_cvtepu8_epi32 emulated_cvtepu8_epi32
LANEWISE(emulated_cvtepu8_epi32, uint8_t, uint32_t, __m128i)

#undef _mm512_cvtepu8_epi64
#define _mm512_cvtepu8_epi64 emulated_cvtepu8_epi64
LANEWISE(emulated_cvtepu8_epi64, uint8_t, uint64_t, __m128i)

#undef _mm512_mulhi_epu16
#define _mm512_mulhi_epu16 emulated_mulhi_epu16
static inline __m512i emulated_mulhi_epu16(__m512i a, __m512i b) {
    uint16_t lanes[2][32];
    memcpy(lanes[0], &a, 64);
    memcpy(lanes[1], &b, 64);
    for (size_t i = 0; i < 32; i++) {
        lanes[0][i] = (uint16_t)((uint32_t)lanes[0][i] * lanes[1][i] >> 16);
    }
    return _mm512_loadu_si512(lanes[0]);
}

#undef _mm512_mask_sub_epi16
#define _mm512_mask_sub_epi16(others, mask, a, b)                                                  \
    _mm512_mask_mov_epi16(others, mask, _mm512_sub_epi16(a, b))

#undef _mm512_maskz_loadu_epi32
#define _mm512_maskz_loadu_epi32 emulated_maskz_loadu_epi32
static inline __m512i emulated_maskz_loadu_epi32(__mmask16 mask, const void *from) {
    char bytes[64] = {0};
    for (size_t i = 0; i < 16; i++) {
        if (mask >> i & 1) {
            memcpy(bytes + 4 * i, (const char *)from + 4 * i, 4);
        }
    }
    return _mm512_loadu_si512(bytes);
}

#undef _mm512_mask_storeu_epi32
#define _mm512_mask_storeu_epi32 emulated_mask_storeu_epi32
static inline void emulated_mask_storeu_epi32(void *to, __mmask16 mask, __m512i value) {
    for (size_t i = 0; i < 16; i++) {
        if (mask >> i & 1) {
            memcpy((char *)to + 4 * i, (const char *)&value + 4 * i, 4);
        }
    }
}

#undef _mm512_stream_si512
#define _mm512_stream_si512 emulated_stream_si512
static inline void emulated_stream_si512(void *to, __m512i value) {
    if ((uintptr_t)to % 64 != 0) {
        abort(); /* the instruction faults */
    }
    memcpy(to, &value, 64);
}

#endif
