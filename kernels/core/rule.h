/* Every path, and its inverse, is one pass over the digits of N from the top, in which each digit
 * is changed by a control value left by higher ones. A rule says how; docs/kernels.md derives the
 * eleven rules. */
#ifndef GP_RULE_H
#define GP_RULE_H

#include "graypath.h"
#include "kernels/base.h"

typedef unsigned gp_rule;

enum {
    GP_NEXT = 0,     /* the next higher digit controls */
    GP_SECOND = 1,   /* the digit two higher controls instead: the same coordinate's */
    GP_FEEDBACK = 2, /* controls accumulate down the digits */
    GP_MODULAR = 4,  /* the control is added; otherwise its parity reflects the digit */
    GP_SUBTRACT = 8, /* with GP_MODULAR: the control is subtracted */
    GP_CROSS = 16,   /* Peano: each coordinate is reflected by the other's higher digits */
};

/* The statement function(rule, ...), with a constant rule: any of the eleven. */
#define GP_RULE_CASE(rule, function, ...)                                                          \
    case rule: function(rule, __VA_ARGS__); break;
// clang-format off
#define GP_WITH_RULE(rule, ...) \
    switch (rule) { \
    GP_RULE_CASE(GP_NEXT, __VA_ARGS__) \
    GP_RULE_CASE(GP_SECOND, __VA_ARGS__) \
    GP_RULE_CASE(GP_FEEDBACK, __VA_ARGS__) \
    GP_RULE_CASE(GP_SECOND | GP_FEEDBACK, __VA_ARGS__) \
    GP_RULE_CASE(GP_CROSS, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR | GP_SUBTRACT, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR | GP_FEEDBACK, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR | GP_FEEDBACK | GP_SUBTRACT, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR | GP_SECOND | GP_SUBTRACT, __VA_ARGS__) \
    GP_RULE_CASE(GP_MODULAR | GP_SECOND | GP_FEEDBACK, __VA_ARGS__) \
    default: __builtin_unreachable(); \
    }
// clang-format on

/* The same as an expression, with one of the four rules that differ on two digits. */
#define GP_WITH_TWO_DIGIT_RULE(rule, function, ...)                                                \
    ((rule)&GP_SECOND       ? function(GP_SECOND, __VA_ARGS__)                                     \
     : !((rule)&GP_MODULAR) ? function(GP_NEXT, __VA_ARGS__)                                       \
     : (rule)&GP_SUBTRACT   ? function(GP_MODULAR | GP_SUBTRACT, __VA_ARGS__)                      \
                            : function(GP_MODULAR, __VA_ARGS__))

gp_rule gp_rule_of_path(uint32_t radix, graypath_apply apply, graypath_gray gray);
gp_rule gp_rule_inverse(uint32_t radix, gp_rule rule);

GP_INLINE uint64_t gp_wrap(uint64_t value, uint64_t radix) {
    /* The hint asks for a conditional move. */
    return __builtin_expect_with_probability(value >> 63 != 0, 1, 0.5) ? value + radix : value;
}

#define STEP_TYPE uint64_t
#define STEP_NAME gp_step
#define STEP_WRAP gp_wrap
#include "kernels/core/rule_step.h"

#endif
