/* The normal form of predicates, and their disjunctive normal form. */
#include "polynomial.h"

/* Moves the constant to the right and scales the left to a leading 1, which mirrors the comparison if negative.
 * A quotient keeps its denominator, whose sign is not known. */
static const HcTerm *normal_comparison(HcContext *context, HcOp op, const HcTerm *left, const HcTerm *right) {
    const HcTerm *difference = hc_normal(context, hc_subtract(context, left, right)), *zero = hc_integer(context, 0);
    if (difference->arity == 0)
        return hc_binary(context, op, difference, zero);
    HcPolynomial top = {0};
    hc_polynomial_read(context, &top, difference->op == HC_OP_DIV ? difference->args[0] : difference);
    const HcTerm *leading = hc_number(context, hc_polynomial_leading(context, &top)->coefficient);
    hc_polynomial_clear(&top);
    const HcTerm *scaled = hc_normal(context, hc_binary(context, HC_OP_DIV, difference, leading));
    const HcTerm *last = scaled->op == HC_OP_ADD ? scaled->args[scaled->arity - 1] : zero;
    const HcTerm *constant = hc_is_number(last) ? last : zero;
    return hc_binary(context, mpq_sgn(leading->value) < 0 ? hc_comparison_mirrored(op) : op,
                     hc_subtract(context, scaled, constant), hc_negate(context, constant));
}

static const HcTerm *sorted_junction(HcContext *context, HcOp op, HcTerms *args) {
    const HcTerm *flat = hc_apply_all(context, op, args);
    if (flat->op != op)
        return flat;
    for (size_t i = 0; i < flat->arity; i++)
        HC_PUSH(*args, flat->args[i]);
    hc_terms_unique(context, args);
    return hc_apply_all(context, op, args);
}

const HcTerm *hc_normal_predicate(HcContext *context, const HcTerm *predicate) {
    bool negated = predicate->op == HC_OP_NOT;
    const HcTerm *inner = negated ? predicate->args[0] : predicate;
    if (hc_op_is_comparison(inner->op))
        return normal_comparison(context, negated ? hc_comparison_negated(inner->op) : inner->op, inner->args[0],
                                 inner->args[1]);
    if (inner->op != HC_OP_AND && inner->op != HC_OP_OR)
        return predicate;
    HcTerms args = {0};
    for (size_t i = 0; i < inner->arity; i++)
        HC_PUSH(args, hc_normal(context, negated ? hc_unary(context, HC_OP_NOT, inner->args[i]) : inner->args[i]));
    return sorted_junction(context, (inner->op == HC_OP_AND) != negated ? HC_OP_AND : HC_OP_OR, &args);
}

/* Replaces `partial` by its pairwise conjunctions with the disjuncts of `conjunct`. */
static bool distribute(HcContext *context, HcTerms *partial, const HcTerm *conjunct, size_t limit) {
    HcTerms options = {0}, products = {0};
    bool good = hc_disjuncts(context, conjunct, limit, &options) && partial->count * options.count <= limit;
    for (size_t i = 0; good && i < partial->count; i++)
        HC_EACH (option, options)
            HC_PUSH(products, hc_binary(context, HC_OP_AND, partial->items[i], *option));
    free(options.items);
    free(partial->items);
    *partial = products;
    return good;
}

static bool conjunction_disjuncts(HcContext *context, const HcTerm *conjunction, size_t limit, HcTerms *conjunctions) {
    HcTerms convex = {0}, partial = {0};
    HC_PUSH(partial, hc_truth(context, true));
    bool good = true;
    for (size_t i = 0; good && i < conjunction->arity; i++) {
        const HcTerm *conjunct = conjunction->args[i];
        if (conjunct->op == HC_OP_OR || conjunct->op == HC_OP_NE)
            good = distribute(context, &partial, conjunct, limit);
        else
            HC_PUSH(convex, conjunct);
    }
    const HcTerm *common = hc_apply_all(context, HC_OP_AND, &convex);
    HC_EACH (term, partial)
        HC_PUSH(*conjunctions, hc_normal(context, hc_binary(context, HC_OP_AND, common, *term)));
    free(partial.items);
    return good;
}

bool hc_disjuncts(HcContext *context, const HcTerm *predicate, size_t limit, HcTerms *conjunctions) {
    const HcTerm *normal = hc_normal(context, predicate);
    bool good = true;
    if (normal->op == HC_OP_OR) {
        for (size_t i = 0; good && i < normal->arity; i++)
            good = hc_disjuncts(context, normal->args[i], limit, conjunctions);
    } else if (normal->op == HC_OP_AND) {
        good = conjunction_disjuncts(context, normal, limit, conjunctions);
    } else if (normal->op == HC_OP_NE) {
        HC_PUSH(*conjunctions, hc_apply(context, HC_OP_LT, normal->args, 2));
        HC_PUSH(*conjunctions, hc_apply(context, HC_OP_GT, normal->args, 2));
    } else if (normal->op != HC_OP_FALSE) {
        HC_PUSH(*conjunctions, normal);
    }
    return good && conjunctions->count <= limit;
}
