/* Symbolic differentiation by the chain rule. */
#include "internal/term.h"

static const HcTerm *times(HcContext *context, const HcTerm *a, const HcTerm *b) {
    return hc_binary(context, HC_OP_MUL, a, b);
}

static const HcTerm *square(HcContext *context, const HcTerm *a) {
    return hc_binary(context, HC_OP_POW, a, hc_integer(context, 2));
}

static const HcTerm *choose(HcContext *context, const HcTerm *condition, const HcTerm *then, const HcTerm *otherwise) {
    return then == otherwise ? then : hc_apply(context, HC_OP_IF, (const HcTerm *[]){condition, then, otherwise}, 3);
}

/* f'(x) for the term f(x). */
static const HcTerm *outer_derivative(HcContext *context, const HcTerm *term) {
    const HcTerm *x = term->args[0], *one = hc_integer(context, 1), *zero = hc_integer(context, 0);
    switch (term->op) {
    case HC_OP_EXP: return term;
    case HC_OP_LOG: return hc_binary(context, HC_OP_DIV, one, x);
    case HC_OP_SQRT: return hc_binary(context, HC_OP_DIV, one, times(context, hc_integer(context, 2), term));
    case HC_OP_SIN: return hc_unary(context, HC_OP_COS, x);
    case HC_OP_COS: return hc_negate(context, hc_unary(context, HC_OP_SIN, x));
    case HC_OP_TAN: return hc_binary(context, HC_OP_ADD, one, square(context, term));
    case HC_OP_ABS: return choose(context, hc_binary(context, HC_OP_LT, x, zero), hc_integer(context, -1), one);
    case HC_OP_ASIN:
    case HC_OP_ACOS:
        return hc_binary(context, HC_OP_DIV, hc_integer(context, term->op == HC_OP_ASIN ? 1 : -1),
                         hc_unary(context, HC_OP_SQRT, hc_subtract(context, one, square(context, x))));
    case HC_OP_ATAN: return hc_binary(context, HC_OP_DIV, one, hc_binary(context, HC_OP_ADD, one, square(context, x)));
    case HC_OP_SINH: return hc_unary(context, HC_OP_COSH, x);
    case HC_OP_COSH: return hc_unary(context, HC_OP_SINH, x);
    case HC_OP_TANH: return hc_subtract(context, one, square(context, term));
    case HC_OP_FACTORIAL: return hc_fault(context, "the factorial has no derivative here");
    default: return zero;
    }
}

static const HcTerm *sum_or_product_rule(HcContext *context, const HcTerm *term, const HcTerm *leaf) {
    HcTerms summands = {0};
    const HcTerm **factors = hc_duplicate(term->args, term->arity, sizeof *factors);
    for (size_t i = 0; i < term->arity; i++) {
        factors[i] = hc_derivative(context, term->args[i], leaf);
        if (!hc_is_integer(factors[i], 0))
            HC_PUSH(summands, term->op == HC_OP_ADD ? factors[i] : hc_apply(context, HC_OP_MUL, factors, term->arity));
        factors[i] = term->args[i];
    }
    free(factors);
    return hc_apply_all(context, HC_OP_ADD, &summands);
}

static const HcTerm *binary_rule(HcContext *context, const HcTerm *term, const HcTerm *leaf) {
    const HcTerm *a = term->args[0], *b = term->args[1];
    const HcTerm *da = hc_derivative(context, a, leaf), *db = hc_derivative(context, b, leaf);
    if (hc_is_integer(da, 0) && hc_is_integer(db, 0))
        return da;
    if (term->op == HC_OP_MIN || term->op == HC_OP_MAX)
        return choose(context, hc_binary(context, term->op == HC_OP_MIN ? HC_OP_LE : HC_OP_GE, a, b), da, db);
    if (term->op == HC_OP_DIV)
        return hc_binary(context, HC_OP_DIV, hc_subtract(context, da, times(context, term, db)), b);
    const HcTerm *lowered = hc_binary(context, HC_OP_POW, a, hc_subtract(context, b, hc_integer(context, 1)));
    const HcTerm *by_base = hc_is_integer(da, 0) ? da : times(context, times(context, b, lowered), da);
    if (hc_is_integer(db, 0))
        return by_base;
    return hc_binary(context, HC_OP_ADD, by_base,
                     times(context, times(context, term, hc_unary(context, HC_OP_LOG, a)), db));
}

const HcTerm *hc_derivative(HcContext *context, const HcTerm *term, const HcTerm *leaf) {
    if (term->op == HC_OP_FAULT)
        return term;
    if (term->arity == 0 || !(term->has & leaf->has) || term->op == HC_OP_ABOVE)
        return hc_integer(context, term == leaf);
    if (term->op == HC_OP_ADD || term->op == HC_OP_MUL)
        return sum_or_product_rule(context, term, leaf);
    if (term->op == HC_OP_IF)
        return choose(context, term->args[0], hc_derivative(context, term->args[1], leaf),
                      hc_derivative(context, term->args[2], leaf));
    if (term->arity == 2)
        return binary_rule(context, term, leaf);
    const HcTerm *inner = hc_derivative(context, term->args[0], leaf);
    return hc_is_integer(inner, 0) ? inner : times(context, outer_derivative(context, term), inner);
}

const HcTerm *hc_time_derivative(HcContext *context, const HcTerm *term, HcVariableRate *rate_of, void *user) {
    HcTerms variables = {0}, summands = {0};
    hc_collect(term, HC_OP_VARIABLE, &variables);
    HC_EACH (variable, variables) {
        const HcTerm *rate = rate_of(user, *variable);
        if (!hc_is_integer(rate, 0))
            HC_PUSH(summands, times(context, hc_derivative(context, term, *variable), rate));
    }
    free(variables.items);
    return hc_apply_all(context, HC_OP_ADD, &summands);
}
