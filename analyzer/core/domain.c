/* Where terms have a value. */
#include "internal/decide.h"
#include "internal/normal.h"

/* The condition on its operands under which an operation has a value. */
static const HcTerm *domain_of(HcContext *context, const HcTerm *term) {
    const HcTerm *zero = hc_integer(context, 0);
    switch (term->op) {
    case HC_OP_DIV: return hc_binary(context, HC_OP_NE, term->args[1], zero);
    case HC_OP_SQRT: return hc_binary(context, HC_OP_GE, term->args[0], zero);
    case HC_OP_LOG: return hc_binary(context, HC_OP_GT, term->args[0], zero);
    case HC_OP_ASIN:
    case HC_OP_ACOS:
        return hc_binary(context, HC_OP_LE, hc_unary(context, HC_OP_ABS, term->args[0]), hc_integer(context, 1));
    default: break;
    }
    if (term->op != HC_OP_POW || !hc_is_number(term->args[1]))
        return hc_truth(context, true);
    bool negative = mpq_sgn(term->args[1]->value) < 0;
    if (hc_number_is_integer(term->args[1]->value))
        return negative ? hc_binary(context, HC_OP_NE, term->args[0], zero) : hc_truth(context, true);
    return hc_binary(context, negative ? HC_OP_GT : HC_OP_GE, term->args[0], zero);
}

const HcTerm *hc_definedness(HcContext *context, const HcTerm *term) {
    HcTerms parts = {0};
    for (size_t i = term->op == HC_OP_IF; i < term->arity; i++)
        HC_PUSH(parts, hc_definedness(context, term->args[i]));
    if (term->op == HC_OP_IF && parts.count == 2) {
        parts.items[0] = hc_binary(context, HC_OP_OR, hc_unary(context, HC_OP_NOT, term->args[0]), parts.items[0]);
        parts.items[1] = hc_binary(context, HC_OP_OR, term->args[0], parts.items[1]);
    }
    HC_PUSH(parts, domain_of(context, term));
    return hc_apply_all(context, HC_OP_AND, &parts);
}

static const HcTerm *keep_domain(HcContext *context, const HcTerm *comparison, bool negated) {
    const HcTerm *domain = hc_definedness(context, comparison);
    if (!(domain->has & HC_HAS_VARIABLE) || (comparison->has & HC_HAS_PRIMED))
        return comparison;
    const HcTerm *normal = hc_normal(context, comparison);
    if (normal->op == HC_OP_FAULT || hc_normal(context, hc_definedness(context, normal)) == hc_normal(context, domain))
        return comparison;
    return negated ? hc_binary(context, HC_OP_OR, hc_unary(context, HC_OP_NOT, domain), normal)
                   : hc_binary(context, HC_OP_AND, domain, normal);
}

static const HcTerm *keep_domains(HcContext *context, const HcTerm *predicate, bool negated) {
    if (hc_op_is_comparison(predicate->op))
        return keep_domain(context, predicate, negated);
    HcTerms operands = {0};
    bool changed = false;
    for (size_t i = 0; i < predicate->arity; i++) {
        HC_PUSH(operands, keep_domains(context, predicate->args[i], negated != (predicate->op == HC_OP_NOT)));
        changed |= operands.items[i] != predicate->args[i];
    }
    predicate = changed ? hc_apply(context, predicate->op, operands.items, operands.count) : predicate;
    free(operands.items);
    return predicate;
}

const HcTerm *hc_keep_domains(HcContext *context, const HcTerm *predicate) {
    return predicate ? keep_domains(context, predicate, false) : NULL;
}
