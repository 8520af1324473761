/* The normal form of expressions.
 *
 * Idea: evaluate the term in the field of fractions over its atoms, and write the result back as a term.
 * Invariant: numerator and denominator are coprime and the denominator's leading coefficient is 1, which makes the
 * quotient unique. An expansion past the limits is left as the atom `term^1`, which no constructor produces and
 * hc_is_canonical() rejects, so giving up costs completeness and never soundness.
 * Cost: that of the expansion; each term is normalised once. */
#include "polynomial.h"

typedef struct {
    HcPolynomial top, bottom;
} Ratio;

static void ratio_clear(Ratio *ratio) {
    hc_polynomial_clear(&ratio->top);
    hc_polynomial_clear(&ratio->bottom);
}

static Ratio ratio_of(HcContext *context, const HcTerm *normal) {
    Ratio ratio = {0};
    bool divided = normal->op == HC_OP_DIV;
    hc_polynomial_read(context, &ratio.top, divided ? normal->args[0] : normal);
    hc_polynomial_read(context, &ratio.bottom, divided ? normal->args[1] : hc_integer(context, 1));
    return ratio;
}

static void ratio_invert(Ratio *ratio) {
    *ratio = (Ratio){ratio->bottom, ratio->top};
}

static bool ratio_multiply(HcContext *context, Ratio *ratio, const Ratio *other) {
    Ratio result = {0};
    bool good = hc_polynomial_add_product(context, &result.top, &ratio->top, &other->top) &&
                hc_polynomial_add_product(context, &result.bottom, &ratio->bottom, &other->bottom);
    ratio_clear(ratio);
    *ratio = result;
    return good;
}

static bool ratio_add(HcContext *context, Ratio *ratio, const Ratio *other) {
    Ratio result = {0};
    bool good = hc_polynomial_add_product(context, &result.top, &ratio->top, &other->bottom) &&
                hc_polynomial_add_product(context, &result.top, &other->top, &ratio->bottom) &&
                hc_polynomial_add_product(context, &result.bottom, &ratio->bottom, &other->bottom) &&
                hc_polynomials_cancel(context, &result.top, &result.bottom);
    ratio_clear(ratio);
    *ratio = result;
    return good;
}

/* Polynomial summands are gathered first, so that a long sum costs one sort. */
static bool expand_sum(HcContext *context, Ratio *sum, const HcTerms *args) {
    *sum = ratio_of(context, hc_integer(context, 0));
    HC_EACH (arg, *args)
        if ((*arg)->op != HC_OP_DIV)
            hc_polynomial_read(context, &sum->top, *arg);
    hc_polynomial_combine(&sum->top);
    bool good = true;
    HC_EACH (arg, *args)
        if (good && (*arg)->op == HC_OP_DIV) {
            Ratio summand = ratio_of(context, *arg);
            good = ratio_add(context, sum, &summand);
            ratio_clear(&summand);
        }
    return good;
}

/* Multiplies by normal^exponent. */
static bool multiply_by_power(HcContext *context, Ratio *product, const HcTerm *normal, long exponent) {
    Ratio base = ratio_of(context, normal);
    if (exponent < 0)
        ratio_invert(&base);
    bool good = true;
    for (long i = 0; good && i < labs(exponent); i++)
        good = ratio_multiply(context, product, &base);
    ratio_clear(&base);
    return good;
}

static bool expand_product(HcContext *context, Ratio *product, HcOp op, const HcTerms *args) {
    *product = ratio_of(context, hc_integer(context, 1));
    if (op == HC_OP_POW)
        return multiply_by_power(context, product, args->items[0], mpz_get_si(mpq_numref(args->items[1]->value)));
    bool good = true;
    for (size_t i = 0; good && i < args->count; i++)
        good = multiply_by_power(context, product, args->items[i], op == HC_OP_DIV && i == 1 ? -1 : 1);
    return good;
}

static const HcTerm *ratio_term(HcContext *context, Ratio *ratio) {
    if (ratio->top.count == 0)
        return hc_integer(context, 0);
    const HcTerm *leading = hc_number(context, hc_polynomial_leading(context, &ratio->bottom)->coefficient);
    if (!hc_is_number(leading))
        return leading;
    hc_polynomial_divide(&ratio->top, leading->value);
    hc_polynomial_divide(&ratio->bottom, leading->value);
    return hc_binary(context, HC_OP_DIV, hc_polynomial_term(context, &ratio->top),
                     hc_polynomial_term(context, &ratio->bottom));
}

static const HcTerm *expand(HcContext *context, const HcTerm *term, const HcTerms *args) {
    Ratio ratio;
    bool good =
        term->op == HC_OP_ADD ? expand_sum(context, &ratio, args) : expand_product(context, &ratio, term->op, args);
    good = good && hc_polynomials_cancel(context, &ratio.top, &ratio.bottom);
    const HcTerm *result = good ? ratio_term(context, &ratio) : NULL;
    ratio_clear(&ratio);
    if (result && result->op != HC_OP_FAULT)
        return result;
    return hc_apply_verbatim(context, HC_OP_POW, (const HcTerm *[]){term, hc_integer(context, 1)}, 2);
}

static bool is_rational_operation(HcOp op, const HcTerms *args) {
    if (op != HC_OP_POW)
        return op == HC_OP_ADD || op == HC_OP_MUL || op == HC_OP_DIV;
    const HcTerm *exponent = args->items[1];
    return hc_is_number(exponent) && hc_number_is_integer(exponent->value) &&
           mpz_cmpabs_ui(mpq_numref(exponent->value), HC_MAX_EXPANDED_POWER) <= 0;
}

static const HcTerm *normal_expression(HcContext *context, const HcTerm *term) {
    HcTerms args = {0};
    for (size_t i = 0; i < term->arity; i++)
        HC_PUSH(args, hc_normal(context, term->args[i]));
    if ((term->op == HC_OP_MIN || term->op == HC_OP_MAX) && args.count == 2 && args.items[0] != args.items[1])
        hc_terms_unique(context, &args);
    /* Folding finds the faults, and the functions whose operands turned out to be constant. */
    const HcTerm *result = hc_apply(context, term->op, args.items, args.count);
    if (result->arity && is_rational_operation(term->op, &args))
        result = expand(context, term, &args);
    free(args.items);
    return result;
}

static bool is_unexpanded(const HcTerm *term) {
    return term->op == HC_OP_POW && hc_is_integer(term->args[1], 1);
}

const HcTerm *hc_normal(HcContext *context, const HcTerm *term) {
    if (term->arity == 0 || is_unexpanded(term))
        return term;
    if (!term->normal) {
        const HcTerm *normal =
            hc_op_is_predicate(term->op) ? hc_normal_predicate(context, term) : normal_expression(context, term);
        context->terms.items[term->id]->normal = context->terms.items[normal->id]->normal = normal;
    }
    return term->normal;
}

static bool is_name(const HcTerm *term) {
    return term->op == HC_OP_VARIABLE || term->op == HC_OP_PARAMETER || term->op == HC_OP_PRIMED;
}

/* Whether a normal form is built from names alone; if `linear`, with no product of two. */
static bool is_plain(const HcTerm *term, bool linear) {
    if (term->op == HC_OP_POW)
        return !linear && is_name(hc_factor(term, 0).atom) && !is_unexpanded(term);
    if (linear && term->op == HC_OP_MUL)
        return term->arity == 2 && hc_is_number(term->args[0]) && is_name(term->args[1]);
    if (term->op != HC_OP_ADD && term->op != HC_OP_MUL && (linear || term->op != HC_OP_DIV))
        return hc_is_number(term) || is_name(term);
    for (size_t i = 0; i < term->arity; i++)
        if (!is_plain(term->args[i], linear))
            return false;
    return true;
}

bool hc_is_canonical(const HcTerm *normal) {
    if (hc_op_is_comparison(normal->op))
        return is_plain(normal->args[0], true);
    return normal->op == HC_OP_TRUE || normal->op == HC_OP_FALSE || is_plain(normal, false);
}

bool hc_polynomial_of(HcContext *context, HcPolynomial *polynomial, const HcTerm *term) {
    const HcTerm *normal = hc_normal(context, term);
    if (normal->op == HC_OP_DIV || normal->op == HC_OP_FAULT)
        return false;
    hc_polynomial_read(context, polynomial, normal);
    return true;
}

bool hc_linear_of(HcContext *context, HcPolynomial *polynomial, const HcTerm *term) {
    return is_plain(hc_normal(context, term), true) && hc_polynomial_of(context, polynomial, term);
}
