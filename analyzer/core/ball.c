/* Terms in ball arithmetic: every result contains the true value. */
#include "internal/arb.h"
#include "internal/decide.h"

#include <math.h>

enum { CONSTANT_PRECISION = 256 };

typedef void UnaryFunction(arb_t result, const arb_t x, slong precision);
typedef void BinaryFunction(arb_t result, const arb_t x, const arb_t y, slong precision);

static void ball_abs(arb_t result, const arb_t x, slong precision) {
    (void)precision;
    arb_abs(result, x);
}

static void ball_factorial(arb_t result, const arb_t x, slong precision) {
    arb_add_ui(result, x, 1, precision);
    arb_gamma(result, result, precision);
}

static void ball_above(arb_t result, const arb_t x, const arb_t threshold, slong precision) {
    (void)precision;
    if (arb_gt(x, threshold) || arb_lt(x, threshold))
        arb_set_ui(result, arb_gt(x, threshold));
    else
        arb_unit_interval(result);
}

static UnaryFunction *const unary_functions[HC_OP_FAULT + 1] = {
    [HC_OP_EXP] = arb_exp,   [HC_OP_LOG] = arb_log,     [HC_OP_SQRT] = arb_sqrt, [HC_OP_SIN] = arb_sin,
    [HC_OP_COS] = arb_cos,   [HC_OP_TAN] = arb_tan,     [HC_OP_ABS] = ball_abs,  [HC_OP_ASIN] = arb_asin,
    [HC_OP_ACOS] = arb_acos, [HC_OP_ATAN] = arb_atan,   [HC_OP_SINH] = arb_sinh, [HC_OP_COSH] = arb_cosh,
    [HC_OP_TANH] = arb_tanh, [HC_OP_FLOOR] = arb_floor, [HC_OP_CEIL] = arb_ceil, [HC_OP_FACTORIAL] = ball_factorial,
};

static BinaryFunction *const binary_functions[HC_OP_FAULT + 1] = {
    [HC_OP_ADD] = arb_add, [HC_OP_MUL] = arb_mul, [HC_OP_DIV] = arb_div,      [HC_OP_POW] = arb_pow,
    [HC_OP_MIN] = arb_min, [HC_OP_MAX] = arb_max, [HC_OP_ABOVE] = ball_above,
};

static void leaf_value(arb_t value, const HcTerm *term, const HcBalls *balls) {
    if (hc_is_number(term)) {
        fmpq_t number;
        fmpq_init(number);
        fmpq_set_mpq(number, term->value);
        arb_set_fmpq(value, number, balls->precision);
        fmpq_clear(number);
    } else if (term->op == HC_OP_PI) {
        arb_const_pi(value, balls->precision);
    } else if ((term->has & HC_HAS_UNKNOWNS) && balls->ball_of) {
        balls->ball_of(balls->user, value, term);
    } else {
        arb_indeterminate(value);
    }
}

/* Folds the operands from `first` on with a binary function. */
static void fold_operands(arb_t value, const HcTerm *term, size_t first, BinaryFunction *combine,
                          const HcBalls *balls) {
    arb_t operand;
    arb_init(operand);
    hc_ball_value(value, term->args[first], balls);
    for (size_t i = first + 1; i < term->arity; i++) {
        hc_ball_value(operand, term->args[i], balls);
        if (arb_is_finite(value) && arb_is_finite(operand))
            combine(value, value, operand, balls->precision);
        else
            arb_indeterminate(value);
    }
    arb_clear(operand);
}

void hc_ball_value(arb_t value, const HcTerm *term, const HcBalls *balls) {
    if (term->arity == 0) {
        leaf_value(value, term, balls);
    } else if (term->op == HC_OP_IF) {
        HcStatus condition = hc_ball_holds(term->args[0], balls);
        if (condition == HC_UNKNOWN)
            fold_operands(value, term, 1, arb_union, balls);
        else
            hc_ball_value(value, term->args[condition == HC_YES ? 1 : 2], balls);
    } else if (term->arity == 1) {
        hc_ball_value(value, term->args[0], balls);
        if (arb_is_finite(value))
            unary_functions[term->op](value, value, balls->precision);
    } else {
        fold_operands(value, term, 0, binary_functions[term->op], balls);
    }
}

static HcStatus comparison_holds(const HcTerm *comparison, const HcBalls *balls) {
    arb_t difference;
    arb_init(difference);
    fold_operands(difference, comparison, 0, arb_sub, balls);
    bool possible[] = {arb_contains_negative(difference), arb_contains_zero(difference),
                       arb_contains_positive(difference)};
    bool can_hold = !arb_is_finite(difference), can_fail = can_hold;
    arb_clear(difference);
    for (int sign = -1; sign <= 1; sign++) {
        can_hold |= possible[sign + 1] && hc_comparison_holds(comparison->op, sign);
        can_fail |= possible[sign + 1] && !hc_comparison_holds(comparison->op, sign);
    }
    return can_hold && can_fail ? HC_UNKNOWN : can_hold ? HC_YES : HC_NO;
}

static HcStatus junction_holds(const HcTerm *junction, const HcBalls *balls) {
    HcStatus decisive = junction->op == HC_OP_AND ? HC_NO : HC_YES, result = junction->op == HC_OP_AND ? HC_YES : HC_NO;
    for (size_t i = 0; i < junction->arity && result != decisive; i++) {
        HcStatus operand = hc_ball_holds(junction->args[i], balls);
        if (operand == decisive || operand == HC_UNKNOWN)
            result = operand;
    }
    return result;
}

HcStatus hc_ball_holds(const HcTerm *predicate, const HcBalls *balls) {
    switch (predicate->op) {
    case HC_OP_TRUE: return HC_YES;
    case HC_OP_FALSE: return HC_NO;
    case HC_OP_AND:
    case HC_OP_OR: return junction_holds(predicate, balls);
    case HC_OP_NOT: {
        HcStatus inner = hc_ball_holds(predicate->args[0], balls);
        return inner == HC_UNKNOWN ? inner : inner == HC_YES ? HC_NO : HC_YES;
    }
    default: return hc_op_is_comparison(predicate->op) ? comparison_holds(predicate, balls) : HC_UNKNOWN;
    }
}

HcStatus hc_constant_holds(const HcTerm *predicate) {
    return hc_ball_holds(predicate, &(HcBalls){.precision = CONSTANT_PRECISION});
}

bool hc_ball_bounds(const HcTerm *term, const HcBalls *balls, double *low, double *high) {
    arb_t value;
    arf_t end;
    arb_init(value);
    arf_init(end);
    hc_ball_value(value, term, balls);
    arb_get_lbound_arf(end, value, balls->precision);
    *low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, value, balls->precision);
    *high = arf_get_d(end, ARF_RND_CEIL);
    arf_clear(end);
    arb_clear(value);
    return isfinite(*low) && isfinite(*high);
}

bool hc_constant_bounds(const HcTerm *term, double *low, double *high) {
    return hc_ball_bounds(term, &(HcBalls){.precision = CONSTANT_PRECISION}, low, high);
}
