/* The best cover in K runs leaves out the K - 1 widest gaps. A pass walks the cells in the order of
 * N and keeps the widest gaps above a bar. If it ends with room to spare, the next has a lower bar;
 * with the bar at 0 it finds every gap, so the cover is exact whenever K allows.
 *
 * The gaps may number billions, but they repeat: cells of one size, edges and kind hold gaps of the
 * same widths. Within a pass the bar only rises, so once a cell has given nothing, no other of its
 * kind is opened. Each gap passed over is thus no wider than the bar, and the cover is the best.
 * Each place has only a few widths, and none is kept more than K times, so the work follows K and
 * the digits. */
#include "kernels/rect/cover.h"
#include "kernels/rect/binary.h"
#include "kernels/rect/gaps.h"

#include <string.h>

/* A pass looks for gaps this many times narrower than the last one refused. */
enum { BAR_STEP = 8 };

typedef struct {
    const gp_rect *rect;
    bool rotates; /* the rule is modular, and the next higher digit controls */

    gp_gaps gaps;
    uint64_t bar;     /* only wider gaps are kept */
    uint64_t refused; /* no gap that was left is wider */
    uint64_t gains;   /* how many were kept, even for a while */
    uint64_t reached; /* the last N of the rectangle that the walk has passed */
    uint8_t barren[GP_MAX_DIGITS][GP_EDGE_SETS]; /* a bit for each kind */
} search;

/* A rule that rotates has as many controls as the radix, but few kinds. Only one cell of a size has
 * given edges of both axes, so take a cell with edges of X alone; Y is the same.
 *
 * If its digit is Y's, its shape is fixed: without feedback its parts take no notice of its
 * control, and with feedback that control is the edge's own digit.
 *
 * If its digit is X's, it is a ring: one such fixed part at each end of the arc, whole parts
 * between them, and empty ones beyond. The control only rotates the ring, so the gaps differ only
 * in where the ring is cut open: outside the arc, after its first part, before its last, or
 * between. */
static unsigned kind_of(const search *s, const gp_cell *cell) {
    const gp_plan *plan = s->rect->plan;
    if (s->rotates) {
        const gp_arc arc = gp_arc_of(s->rect, cell);
        return (arc.start > arc.end ? 1U : 0U) | (arc.start == plan->radix - 1 ? 2U : 0U) |
               (arc.end == 0 ? 4U : 0U);
    }
    /* With GP_SECOND a coordinate controls itself, so an edge fixes the control that matters. */
    return plan->rule & GP_SECOND ? 0 : (cell->control[0] & 1) | (cell->control[1] & 2);
}

/* No gap in the cell is wider. Above the first place where an edge cuts, every part holds a point
 * of the rectangle, so a gap lies within two neighbours. */
static uint64_t gap_limit(const gp_rect *rect, const gp_cell *cell) {
    unsigned places = cell->places;
    while (!(rect->cut_at[places - 1] & cell->edges)) {
        places--;
    }
    const uint64_t within_one = gp_greatest_of(rect->plan, places);
    return places == cell->places ? within_one - 1 : 2 * gp_min(within_one, UINT64_MAX / 2);
}

/* Moves on to a stretch that begins and ends in the rectangle, and weighs the gap before it. */
static void reach(search *s, uint64_t first, uint64_t last) {
    const graypath_run gap = {.first = s->reached + 1, .last = first - 1};
    s->reached = last;
    if (gp_width_of(gap) <= s->bar) {
        s->refused = gp_max(s->refused, gp_width_of(gap));
        return;
    }
    gp_keep_gap(&s->gaps, gap);
    s->gains++;
    if (s->gaps.count == s->gaps.room) {
        s->bar = gp_width_of(s->gaps.kept[0]);
    }
}

/* The parts from this digit to the one returned have the same edges, and repeat at every second
 * one, with the gaps between them. */
static uint64_t last_repeating(const search *s, const gp_cell *cell, gp_arc arc, uint64_t digit) {
    const uint64_t last = gp_last_alike(s->rect, arc, digit);
    if (!s->rotates || last == digit) {
        return last; /* parities alternate */
    }
    const gp_cell part = gp_part_of(s->rect, cell, digit);
    if (!part.edges) {
        return last;
    }
    /* Each part is the ring before it, rotated by one digit. Until the kind changes, what one loses
     * at its end the next gains at its start, so the gaps between them are equal too. */
    const gp_plan *plan = s->rect->plan;
    const gp_arc ring = gp_arc_of(s->rect, &part);
    const uint64_t top = plan->radix - 1;
    if (ring.start == top || ring.end == 0) {
        return digit;
    }
    const uint64_t more = plan->rule & GP_SUBTRACT ? top - gp_max(ring.start + 1, ring.end)
                                                   : gp_min(ring.start, ring.end - 1);
    return gp_min(digit + more, last);
}

static void open_cell(search *s, const gp_cell *cell);

static void visit(search *s, const gp_cell *cell) {
    uint8_t *barren = &s->barren[cell->places][cell->edges];
    const uint8_t kind = (uint8_t)(1U << kind_of(s, cell));
    if (!(*barren & kind)) {
        const uint64_t limit = gap_limit(s->rect, cell);
        if (limit > s->bar) {
            const uint64_t gains = s->gains;
            open_cell(s, cell);
            if (s->gains == gains && s->bar > 0) {
                *barren |= kind;
            }
            return;
        }
        s->refused = gp_max(s->refused, limit);
    }
    reach(s, gp_least_in(s->rect, cell), gp_greatest_in(s->rect, cell));
}

/* The parts digit..last of a cell, which repeat. */
static void visit_alike(search *s, const gp_cell *cell, uint64_t digit, uint64_t last) {
    /* The gap before the first part is unlike the others, so that part is no evidence. */
    enum { FRUITLESS_BEFORE_LEAP = 3 };
    unsigned fruitless = 0;
    for (; digit <= last; digit++) {
        gp_cell part = gp_part_of(s->rect, cell, digit);
        if (!part.edges) {
            reach(s, part.first, gp_end_of_part(s->rect, cell, last));
            return;
        }
        const uint64_t gains = s->gains;
        visit(s, &part);
        fruitless = s->gains == gains && s->bar > 0 ? fruitless + 1 : 0;
        if (fruitless == FRUITLESS_BEFORE_LEAP) {
            part = gp_part_of(s->rect, cell, last);
            s->reached = gp_greatest_in(s->rect, &part);
            return;
        }
    }
}

static void open_cell(search *s, const gp_cell *cell) {
    const gp_arc arc = gp_arc_of(s->rect, cell);
    for (uint64_t digit = 0; (digit = gp_digit_from(s->rect, arc, digit)) != GP_NO_DIGIT;) {
        const uint64_t last = last_repeating(s, cell, arc, digit);
        visit_alike(s, cell, digit, last);
        digit = last + 1;
    }
}

/* Out of line, so that its stack is not added to gp_binary_cover's. */
static GP_NOINLINE size_t cover_by_passes(const gp_rect *rect, graypath_run *runs, size_t room) {
    const gp_plan *plan = rect->plan;
    const graypath_run whole = {.first = gp_least_in(rect, &rect->root),
                                .last = gp_greatest_in(rect, &rect->root)};
    search s = {.rect = rect,
                .rotates = plan->rule & GP_MODULAR && !(plan->rule & GP_SECOND),
                .gaps = {.kept = runs, .room = room - 1},
                .refused = rect->root.edges ? whole.last - whole.first : 0};
    for (uint64_t bar = s.refused; bar > 0 && s.gaps.count < s.gaps.room;) {
        bar = s.refused / BAR_STEP;
        s.bar = bar;
        s.refused = 0;
        s.gains = 0;
        s.gaps.count = 0;
        s.reached = whole.first - 1; /* may wrap, and still leaves a gap of width 0 */
        memset(s.barren, 0, rect->root.places * sizeof s.barren[0]);
        open_cell(&s, &rect->root);
    }
    return gp_gaps_to_runs(&s.gaps, whole);
}

bool gp_cover(const gp_plan *plan, const gp_bounds *bounds, graypath_run *runs, size_t room,
              size_t *count) {
    if (gp_is_binary_rect(plan, bounds) && gp_binary_cover(plan->rule, bounds, runs, room, count)) {
        return true;
    }
    gp_rect rect;
    if (!gp_rect_init(&rect, plan, bounds)) {
        return false;
    }
    *count = cover_by_passes(&rect, runs, room);
    return true;
}
