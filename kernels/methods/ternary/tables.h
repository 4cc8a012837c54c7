/* Radix 3 by look-ups. Its rules have so few states that a table can stand for the arithmetic. */
#ifndef GP_TERNARY_TABLES_H
#define GP_TERNARY_TABLES_H

#include "kernels/methods/common/fractions.h"
#include "kernels/methods/digitwise/fraction.h"
#include "kernels/methods/methods.h"

#include <stdalign.h>

enum { GP_QUAD = 81, GP_QUADS_OF_N = 11 }; /* the values of four digits; such groups in 2^64-1 */

/* A digit a step, by tables of 16 that are indexed by 4 * state + digit and repeated to fill a
 * vector. A state is the two controls; under GP_SECOND, each coordinate has its own. */
typedef struct {
    alignas(GP_MAX_VECTOR) uint8_t result[4][GP_MAX_VECTOR]; /* [i] is times 3^i */
    uint8_t next[GP_MAX_VECTOR];                             /* times 4 */
} gp_digit_machine;

/* Four digits a step, for reflected rules. A reflection keeps a ternary digit's parity, so one by
 * higher digits can be made before the look-up, and the tables need no state. */
typedef struct {
    alignas(GP_MAX_VECTOR) uint8_t to_xy[2][128]; /* the two digits of X, and of Y */
    uint8_t to_n[128];                            /* by 9 * Y + X */
    /* What the digits add to the control of X, and of Y: 0 or 80, indexed as to_xy is; and for the
     * inverse 0 or 8, indexed as to_n is. */
    uint8_t reflects_quad[2][128], reflects_symbol[2][128];
} gp_quad_tables;

/* Four digits a step in any rule, for a single point. */
typedef struct {
    uint32_t out;  /* two digits of Y, plus two of X times 2^16; or four of N */
    uint32_t next; /* GP_QUAD times the next state, which is 3 * control[1] + control[0] */
} gp_quad_step;

typedef struct {
    gp_two_words scale;
    gp_quad_step steps[9 * GP_QUAD]; /* by state, and then by N or by 9 * Y + X */
} gp_quad_machine;

typedef struct {
    gp_digit_machine to_xy, to_n;
    gp_quad_tables quads;
    gp_fraction_tables fractions;
    gp_quad_machine point_to_xy, point_to_n;
} gp_ternary_tables;

#endif
