/* Recognises mass action in a wide sense: k*X*Y, k*X*(X - 1)/2, r*X*(1 - X/K). The factors are scaled to whole
 * coefficients, so that on whole populations doubles hold them exactly. */
#include "program.h"

#include "internal/normal.h"

#include <float.h>

enum { MAX_COEFFICIENT_BITS = 30 };

static bool is_small(const mpz_t number) {
    return mpz_sizeinbase(number, 2) <= MAX_COEFFICIENT_BITS;
}

/* Divides the polynomial by the number that leaves its coefficients whole and coprime, and returns that number. */
static double make_primitive(HcPolynomial *polynomial) {
    mpq_t content;
    mpq_init(content);
    HC_EACH (monomial, *polynomial) {
        mpz_gcd(mpq_numref(content), mpq_numref(content), mpq_numref(monomial->coefficient));
        mpz_lcm(mpq_denref(content), mpq_denref(content), mpq_denref(monomial->coefficient));
    }
    HC_EACH (monomial, *polynomial)
        mpq_div(monomial->coefficient, monomial->coefficient, content);
    double value = hc_number_to_double(content, HC_ROUND_NEAREST);
    mpq_clear(content);
    return value;
}

static bool multiply_affine(HcGillespieProgram *program, HcProduct *product, const HcTerm *term) {
    HcPolynomial linear = {0};
    if (product->count == HC_MAX_FACTORS || !hc_linear_of(program->model->context, &linear, term))
        return false;
    HcAffine *factor = &product->factors[product->count++];
    bool good = true;
    product->coefficient *= make_primitive(&linear);
    HC_EACH (monomial, linear) {
        double amount = mpq_get_d(monomial->coefficient);
        good &= is_small(mpq_numref(monomial->coefficient));
        if (hc_is_number(monomial->product))
            factor->offset = amount;
        else
            HC_ARENA_PUSH(&program->arena, factor->terms, {hc_code_leaf(&program->code, monomial->product), amount});
    }
    hc_polynomial_clear(&linear);
    return good;
}

static bool multiply(HcGillespieProgram *program, HcProduct *product, const HcTerm *term) {
    if (!(term->has & HC_HAS_VARIABLE)) {
        product->coefficient *= hc_code_constant(program->model, term);
        return true;
    }
    if (term->op == HC_OP_DIV && !(term->args[1]->has & HC_HAS_VARIABLE)) {
        product->coefficient /= hc_code_constant(program->model, term->args[1]);
        return multiply(program, product, term->args[0]);
    }
    size_t power = term->op != HC_OP_POW             ? 0
                   : hc_is_integer(term->args[1], 2) ? 2
                                                     : 3 * hc_is_integer(term->args[1], 3);
    if (term->op != HC_OP_MUL && !power)
        return multiply_affine(program, product, term);
    for (size_t i = 0; i < (power ? power : term->arity); i++)
        if (!multiply(program, product, term->args[power ? 0 : i]))
            return false;
    return true;
}

const HcProduct *hc_gillespie_product(HcGillespieProgram *program, const HcTerm *rate, uint32_t state) {
    HcProduct product = {.coefficient = 1, .count = state != program->one};
    if (product.count)
        HC_ARENA_PUSH(&program->arena, product.factors[0].terms, {state, 1});
    if ((rate->has & HC_HAS_PARAMETER) || !multiply(program, &product, rate) || !isfinite(product.coefficient))
        return NULL;
    return hc_arena_copy(&program->arena, &product, 1, sizeof product);
}

static const HcTerm *whole_comparison(void *user, const HcTerm *term) {
    HcContext *context = user;
    HcPolynomial linear = {0};
    if (!hc_op_is_comparison(term->op) ||
        !hc_linear_of(context, &linear, hc_subtract(context, term->args[0], term->args[1])))
        return NULL;
    bool small = true;
    make_primitive(&linear);
    HC_EACH (monomial, linear)
        small &= mpz_sizeinbase(mpq_numref(monomial->coefficient), 2) <= DBL_MANT_DIG;
    const HcTerm *whole = hc_binary(context, term->op, hc_polynomial_term(context, &linear), hc_integer(context, 0));
    hc_polynomial_clear(&linear);
    return small ? whole : term;
}

const HcTerm *hc_gillespie_whole_comparisons(HcContext *context, const HcTerm *term) {
    return hc_rewrite(context, term, whole_comparison, context);
}
