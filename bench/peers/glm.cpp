// The peer: GLM's bit de-interleaving plus the Gray steps, left to the compiler to vectorise. The
// steps act on the 32-bit halves, which is their cheapest form.
#include "bench/peers/peers.h"

#include <glm/glm.hpp>
#include <glm/gtc/bitfield.hpp>

// GLM's functions must be inlined: the linker would keep one tier's copy for all.
#define FLATTEN __attribute__((flatten))

namespace {

uint32_t from_gray(uint32_t code) {
    code ^= code >> 1;
    code ^= code >> 2;
    code ^= code >> 4;
    code ^= code >> 8;
    return code ^ (code >> 16);
}

template <graypath_apply Apply> glm::u32vec2 gray_steps(uint32_t even, uint32_t odd) {
    switch (Apply) {
    case GRAYPATH_APPLY_TSF: return {from_gray(even ^ odd), from_gray(even ^ odd) ^ even};
    case GRAYPATH_APPLY_TS: return {even ^ odd, odd ^ (even >> 1)};
    case GRAYPATH_APPLY_ST: return {even ^ (even >> 1), odd ^ (odd >> 1)};
    default: return {from_gray(even), from_gray(odd)};
    }
}

template <graypath_apply Apply> FLATTEN void point(uint64_t n, uint32_t *x, uint32_t *y) {
    const glm::u32vec2 bits = glm::bitfieldDeinterleave(static_cast<glm::uint64>(n));
    const glm::u32vec2 xy = gray_steps<Apply>(bits[0], bits[1]);
    *x = xy[0];
    *y = xy[1];
}

template <graypath_apply Apply>
FLATTEN void single(const void *, uint64_t n, uint64_t *x, uint64_t *y) {
    uint32_t xy[2];
    point<Apply>(n, &xy[0], &xy[1]);
    *x = xy[0];
    *y = xy[1];
}

template <graypath_apply Apply>
FLATTEN void range(const void *, uint64_t first, size_t count, uint32_t *__restrict x,
                   uint32_t *__restrict y) {
    for (size_t i = 0; i < count; i++) {
        point<Apply>(first + i, x + i, y + i);
    }
}

template <graypath_apply Apply>
FLATTEN void array(const void *, const uint64_t *__restrict n, size_t count, uint32_t *__restrict x,
                   uint32_t *__restrict y) {
    for (size_t i = 0; i < count; i++) {
        point<Apply>(n[i], x + i, y + i);
    }
}

template <graypath_apply Undo>
FLATTEN void inverse(const void *, const uint32_t *__restrict x, const uint32_t *__restrict y,
                     size_t count, uint64_t *__restrict n) {
    for (size_t i = 0; i < count; i++) {
        const glm::u32vec2 bits = gray_steps<Undo>(x[i], y[i]);
        n[i] = glm::bitfieldInterleave(bits[0], bits[1]);
    }
}

template <graypath_apply Apply, graypath_apply Undo>
constexpr gp_plugin_table peer = [] {
    gp_plugin_table calls{};
    calls.point = single<Apply>;
    calls.range32 = range<Apply>;
    calls.array32 = array<Apply>;
    calls.inverse32 = inverse<Undo>;
    return calls;
}();

} // namespace

const gp_plugin_table *GP_GLM_NAME(int apply) {
    switch (apply) {
    case GRAYPATH_APPLY_TSF:
    case GRAYPATH_APPLY_FS: return &peer<GRAYPATH_APPLY_TSF, GRAYPATH_APPLY_TS>;
    case GRAYPATH_APPLY_TS:
    case GRAYPATH_APPLY_FST: return &peer<GRAYPATH_APPLY_TS, GRAYPATH_APPLY_TSF>;
    case GRAYPATH_APPLY_ST: return &peer<GRAYPATH_APPLY_ST, GRAYPATH_APPLY_SF>;
    default: return &peer<GRAYPATH_APPLY_SF, GRAYPATH_APPLY_ST>;
    }
}
