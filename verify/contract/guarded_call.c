#include "verify/contract/guarded_call.h"
#include "verify/contract/output.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CANARY = 0xC5, MARGIN = GP_MAX_GAP * 8 + 256, LARGE_ARENA = 32 << 20 };

typedef gp_guarded_buffer buffer;

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

bool gp_arenas_init(gp_arenas *arenas, size_t longest) {
    const size_t page = page_size();
    *arenas = (gp_arenas){0};
    for (int k = 0; k < GP_BUFFERS; k++) {
        const size_t elements = k == GP_X ? 2 * longest : longest; /* pairs lie there */
        arenas->sizes[k] = ((elements * sizeof(uint64_t) + (size_t)2 * MARGIN) / page + 1) * page;
        unsigned char *map =
            mmap(NULL, arenas->sizes[k] + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        arenas->of[k] = map == MAP_FAILED ? NULL : map + page;
        if (!arenas->of[k] ||
            mprotect(arenas->of[k], arenas->sizes[k], PROT_READ | PROT_WRITE) != 0) {
            return false;
        }
        if (arenas->sizes[k] > LARGE_ARENA) { /* or a fifth of the time goes to page faults */
            madvise(arenas->of[k], arenas->sizes[k], MADV_HUGEPAGE);
        }
    }
    return true;
}

void gp_arenas_release(gp_arenas *arenas) {
    for (int k = 0; k < GP_BUFFERS && arenas->of[k]; k++) {
        munmap(arenas->of[k] - page_size(), arenas->sizes[k] + 2 * page_size());
    }
}

static buffer place(const gp_arenas *arenas, const gp_call_case *call, int k) {
    const gp_workload workload = call->function.workload;
    buffer at = {.wide = call->function.wide || k == GP_N,
                 .input = (k == GP_N) != (workload == GP_INVERSE),
                 .stride = workload == GP_PAIRS ? 2 : 1};
    const size_t size = gp_coordinate_size(at.wide);
    const size_t bytes = call->count * at.stride * size;
    const size_t gap = call->gaps[k] * size;
    unsigned char *arena = arenas->of[k];
    at.start = call->at_start ? arena + gap : arena + arenas->sizes[k] - gap - bytes;
    at.end = at.start + bytes;
    at.low = call->at_start ? arena : at.start - MARGIN;
    at.high = call->at_start ? at.end + MARGIN : arena + arenas->sizes[k];
    memset(at.low, CANARY, (size_t)(at.start - at.low));
    memset(at.end, CANARY, (size_t)(at.high - at.end));
    return at;
}

void gp_lay_out_call(gp_guarded_call *s, const gp_arenas *arenas) {
    const gp_workload workload = s->call.function.workload;
    void *given[GP_BUFFERS] = {0};
    for (int k = gp_is_ranged(workload) ? GP_X : GP_N; k < GP_BUFFERS; k++) {
        if (workload == GP_PAIRS && k == GP_Y) {
            s->at[k] = (buffer){.start = gp_at(s->at[GP_X].start, s->at[GP_X].wide, 1),
                                .wide = s->at[GP_X].wide,
                                .stride = 2};
        } else {
            s->at[k] = place(arenas, &s->call, k);
            given[k] = s->at[k].start;
        }
    }
    s->batch = workload == GP_INVERSE
                   ? (gp_batch){.in = {given[GP_X], given[GP_Y]}, .out = {given[GP_N]}}
                   : (gp_batch){.in = {given[GP_N]}, .out = {given[GP_X], given[GP_Y]}};
    s->batch.first = s->call.first;
    s->batch.count = s->call.count;
    s->batch.wide = s->call.function.wide;
}

static bool are_canaries(const unsigned char *from, const unsigned char *to) {
    return !from || from == to ||
           (*from == CANARY && memcmp(from, from + 1, (size_t)(to - from - 1)) == 0);
}

/* Writes the values xor `flip`, or else gives the bits in which any differs. With constants for the
 * rest, it becomes vector code. */
GP_INLINE uint64_t sweep_as(bool writes, bool wide, size_t stride, void *data,
                            const uint64_t *values, size_t count, uint64_t flip) {
    uint64_t differences = 0;
    for (size_t i = 0; i < count; i++) {
        if (writes) {
            gp_put(data, wide, i * stride, values[i] ^ flip);
        } else {
            differences |= gp_get(data, wide, i * stride) ^ values[i];
        }
    }
    return differences;
}

GP_INLINE uint64_t sweep(bool writes, const buffer *at, size_t offset, const uint64_t *values,
                         size_t count, uint64_t flip) {
    void *data = gp_at(at->start, at->wide, offset * at->stride);
    return at->stride > 1 ? sweep_as(writes, at->wide, 2, data, values, count, flip)
           : at->wide     ? sweep_as(writes, GP_WIDE, 1, data, values, count, flip)
                          : sweep_as(writes, GP_NARROW, 1, data, values, count, flip);
}

static uint64_t edge_of(const gp_call_case *call, int k) {
    return call->edge_value[k == GP_Y];
}

void gp_fill_call(gp_guarded_call *s) {
    size_t done = 0;
    for (gp_answers_at want; (want = gp_expect(s->expected, &s->call, done)).count;
         done += want.count) {
        for (int k = 0; k < GP_BUFFERS; k++) {
            if (s->at[k].start) {
                sweep(true, &s->at[k], done, want.of[k], want.count,
                      s->at[k].input ? 0 : UINT64_MAX);
            }
        }
    }
    gp_spoil_output(s->call.function.workload, &s->batch, done, s->call.count - done);
    for (int k = 0; s->call.edge && k < GP_BUFFERS && s->at[k].start; k++) {
        const buffer *at = &s->at[k];
        gp_put(at->start, at->wide, s->call.edge_at,
               at->input ? edge_of(&s->call, k) : GP_UNWRITTEN);
    }
}

size_t gp_first_difference(gp_guarded_call *s, bool inputs, size_t *compared) {
    *compared = 0;
    for (gp_answers_at want; (want = gp_expect(s->expected, &s->call, *compared)).count;
         *compared += want.count) {
        size_t same = want.count;
        for (int k = 0; k < GP_BUFFERS; k++) {
            const buffer *at = &s->at[k];
            if (at->start && at->input == inputs &&
                sweep(false, at, *compared, want.of[k], same, 0)) {
                for (same = 0; !sweep(false, at, *compared + same, want.of[k] + same, 1, 0);) {
                    same++;
                }
            }
        }
        if (same < want.count) {
            return *compared + same;
        }
    }
    return s->call.count;
}

bool gp_canaries_are_whole(const gp_guarded_call *s) {
    for (const buffer *at = s->at; at < s->at + GP_BUFFERS; at++) {
        if (!are_canaries(at->low, at->start) || !are_canaries(at->end, at->high)) {
            return false;
        }
    }
    return true;
}

void gp_remove_edge(gp_guarded_call *s) {
    if (!s->call.edge) {
        return;
    }
    const size_t i = s->call.edge_at;
    const gp_answers_at want = gp_expect(s->expected, &s->call, i);
    for (int k = 0; k < GP_BUFFERS; k++) {
        const buffer *at = &s->at[k];
        const bool changed = at->input && gp_get(at->start, at->wide, i) != edge_of(&s->call, k);
        gp_put(at->start, at->wide, i, changed ? ~want.of[k][0] : want.of[k][0]);
    }
}
