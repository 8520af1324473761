/* Sparse polynomials whose products are shared terms, so that like monomials are found by pointer. */
#include "polynomial.h"

enum { MAX_PRODUCT_PAIRS = 50000 };

static bool is_expanded_power(const HcTerm *term) {
    return term->op == HC_OP_POW && hc_is_number(term->args[1]) && hc_number_is_integer(term->args[1]->value) &&
           mpq_cmp_ui(term->args[1]->value, 2, 1) >= 0 &&
           mpq_cmp_ui(term->args[1]->value, HC_MAX_EXPANDED_POWER, 1) <= 0;
}

size_t hc_factor_count(const HcTerm *product) {
    return product->op == HC_OP_MUL ? product->arity : !hc_is_number(product);
}

HcFactor hc_factor(const HcTerm *product, size_t index) {
    const HcTerm *factor = product->op == HC_OP_MUL ? product->args[index] : product;
    if (is_expanded_power(factor))
        return (HcFactor){factor->args[0], mpz_get_ui(mpq_numref(factor->args[1]->value))};
    return (HcFactor){factor, 1};
}

const HcTerm *hc_product_term(HcContext *context, const HcFactors *factors) {
    HcTerms powers = {0};
    HC_EACH (factor, *factors) {
        const HcTerm *power = hc_binary(context, HC_OP_POW, factor->atom, hc_integer(context, (long)factor->exponent));
        HC_PUSH(powers, factor->exponent > HC_MAX_EXPANDED_POWER ? hc_fault(context, "too high to expand") : power);
    }
    return hc_apply_all(context, HC_OP_MUL, &powers);
}

/* Merges the two sorted lists of factors. */
static const HcTerm *multiply_products(HcContext *context, const HcTerm *a, const HcTerm *b) {
    size_t a_count = hc_factor_count(a), b_count = hc_factor_count(b);
    if (!a_count || !b_count)
        return a_count ? a : b;
    HcFactors merged = {0};
    for (size_t i = 0, j = 0; i < a_count || j < b_count;) {
        int order = i == a_count   ? 1
                    : j == b_count ? -1
                                   : hc_term_order(context, hc_factor(a, i).atom, hc_factor(b, j).atom);
        HcFactor factor = order <= 0 ? hc_factor(a, i++) : hc_factor(b, j++);
        if (order == 0)
            factor.exponent += hc_factor(b, j++).exponent;
        HC_PUSH(merged, factor);
    }
    const HcTerm *product = hc_product_term(context, &merged);
    free(merged.items);
    return product;
}

void hc_polynomial_append(HcPolynomial *polynomial, const mpq_t coefficient, const HcTerm *product) {
    HC_PUSH(*polynomial, {.product = product});
    mpq_init(polynomial->items[polynomial->count - 1].coefficient);
    mpq_set(polynomial->items[polynomial->count - 1].coefficient, coefficient);
}

static int by_product_id(const void *a, const void *b) {
    uint32_t x = ((const HcMonomial *)a)->product->id, y = ((const HcMonomial *)b)->product->id;
    return (x > y) - (x < y);
}

void hc_polynomial_combine(HcPolynomial *polynomial) {
    HcMonomial *items = polynomial->items;
    hc_sort(items, polynomial->count, sizeof *items, by_product_id);
    size_t kept = 0;
    for (size_t i = 0; i < polynomial->count; i++) {
        bool continues = i + 1 < polynomial->count && items[i + 1].product == items[i].product;
        if (continues)
            mpq_add(items[i + 1].coefficient, items[i + 1].coefficient, items[i].coefficient);
        if (continues || mpq_sgn(items[i].coefficient) == 0)
            mpq_clear(items[i].coefficient);
        else
            items[kept++] = items[i];
    }
    polynomial->count = kept;
}

bool hc_polynomial_add_product(HcContext *context, HcPolynomial *sum, const HcPolynomial *a, const HcPolynomial *b) {
    bool good = a->count == 1 || b->count == 1 || a->count * b->count <= MAX_PRODUCT_PAIRS;
    mpq_t coefficient;
    mpq_init(coefficient);
    for (size_t i = 0; good && i < a->count; i++)
        for (size_t j = 0; good && j < b->count; j++) {
            const HcTerm *product = multiply_products(context, a->items[i].product, b->items[j].product);
            mpq_mul(coefficient, a->items[i].coefficient, b->items[j].coefficient);
            hc_polynomial_append(sum, coefficient, product);
            good = product->op != HC_OP_FAULT && hc_number_fits(coefficient);
        }
    mpq_clear(coefficient);
    hc_polynomial_combine(sum);
    return good;
}

void hc_polynomial_divide(HcPolynomial *polynomial, const mpq_t divisor) {
    HC_EACH (monomial, *polynomial)
        mpq_div(monomial->coefficient, monomial->coefficient, divisor);
}

bool hc_polynomial_is_constant(const HcPolynomial *polynomial) {
    return polynomial->count == 0 || (polynomial->count == 1 && hc_is_number(polynomial->items[0].product));
}

static unsigned long degree(const HcTerm *product) {
    unsigned long sum = 0;
    for (size_t i = 0; i < hc_factor_count(product); i++)
        sum += hc_factor(product, i).exponent;
    return sum;
}

/* Higher degrees print first. */
static int print_order(const void *a, const void *b, void *context) {
    const HcTerm *x = ((const HcMonomial *)a)->product, *y = ((const HcMonomial *)b)->product;
    unsigned long x_degree = degree(x), y_degree = degree(y);
    return x_degree != y_degree ? (x_degree < y_degree) - (x_degree > y_degree) : hc_term_order(context, x, y);
}

const HcMonomial *hc_polynomial_leading(const HcContext *context, const HcPolynomial *polynomial) {
    const HcMonomial *leading = polynomial->items;
    HC_EACH (monomial, *polynomial)
        if (print_order(monomial, leading, (void *)context) < 0)
            leading = monomial;
    return leading;
}

const HcTerm *hc_polynomial_term(HcContext *context, const HcPolynomial *polynomial) {
    HcMonomial *sorted = hc_duplicate(polynomial->items, polynomial->count, sizeof *sorted);
    qsort_r(sorted, polynomial->count, sizeof *sorted, print_order, context);
    HcTerms summands = {0};
    for (size_t i = 0; i < polynomial->count; i++)
        HC_PUSH(summands, hc_binary(context, HC_OP_MUL, hc_number(context, sorted[i].coefficient), sorted[i].product));
    free(sorted);
    return hc_apply_all(context, HC_OP_ADD, &summands);
}

static void read_monomial(HcContext *context, HcPolynomial *polynomial, const HcTerm *term) {
    const HcTerm *one = hc_integer(context, 1);
    if (hc_is_number(term))
        hc_polynomial_append(polynomial, term->value, one);
    else if (term->op == HC_OP_MUL && hc_is_number(term->args[0]))
        hc_polynomial_append(polynomial, term->args[0]->value,
                             hc_apply(context, HC_OP_MUL, term->args + 1, term->arity - 1));
    else
        hc_polynomial_append(polynomial, one->value, term);
}

void hc_polynomial_read(HcContext *context, HcPolynomial *polynomial, const HcTerm *normal) {
    if (normal->op == HC_OP_ADD)
        for (size_t i = 0; i < normal->arity; i++)
            read_monomial(context, polynomial, normal->args[i]);
    else if (!hc_is_integer(normal, 0))
        read_monomial(context, polynomial, normal);
}

void hc_polynomial_clear(HcPolynomial *polynomial) {
    HC_EACH (monomial, *polynomial)
        mpq_clear(monomial->coefficient);
    free(polynomial->items);
    *polynomial = (HcPolynomial){0};
}

static int term_order(const void *a, const void *b, void *context) {
    return hc_term_order(context, *(const HcTerm *const *)a, *(const HcTerm *const *)b);
}

void hc_terms_unique(const HcContext *context, HcTerms *terms) {
    if (terms->count > 1)
        qsort_r(terms->items, terms->count, sizeof *terms->items, term_order, (void *)context);
    size_t kept = 0;
    for (size_t i = 0; i < terms->count; i++)
        if (kept == 0 || terms->items[kept - 1] != terms->items[i])
            terms->items[kept++] = terms->items[i];
    terms->count = kept;
}
