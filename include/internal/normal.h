/* Canonical forms. An *atom* is a name, or a function that is no rational operation applied to canonical operands.
 * The normal form of an expression is a reduced quotient of polynomials in atoms; that of a predicate has no
 * negations except of at(), sorted operands, and comparisons `p op number` with p's leading coefficient 1. */
#ifndef HC_NORMAL_H
#define HC_NORMAL_H

#include "internal/term.h"

/* Equal normal forms mean equal functions. The converse holds for the terms that hc_is_canonical() accepts. */
const HcTerm *hc_normal(HcContext *context, const HcTerm *term);
/* Whether a normal form is a rational function of names, a truth value or one linear comparison. */
bool hc_is_canonical(const HcTerm *normal);

/* `product` is 1, an atom, a power of one, or a product of such; it is itself a normal form. */
typedef struct {
    mpq_t coefficient;
    const HcTerm *product;
} HcMonomial;

/* Distinct products with non-zero coefficients. Zeroed is the polynomial 0. */
typedef HC_VEC(HcMonomial) HcPolynomial;

typedef struct {
    const HcTerm *atom;
    unsigned long exponent;
} HcFactor;

/* Fills an empty polynomial. False, leaving it empty, when the normal form has a denominator or is a fault. */
bool hc_polynomial_of(HcContext *context, HcPolynomial *polynomial, const HcTerm *term);
/* The same, and false unless every product is 1 or a single name. */
bool hc_linear_of(HcContext *context, HcPolynomial *polynomial, const HcTerm *term);
const HcTerm *hc_polynomial_term(HcContext *context, const HcPolynomial *polynomial);
void hc_polynomial_clear(HcPolynomial *polynomial);

size_t hc_factor_count(const HcTerm *product);
HcFactor hc_factor(const HcTerm *product, size_t index);

/* Appends the conjunctions of a predicate's disjunctive normal form, each a normal form without `or` and `!=`.
 * False when there would be more than `limit`. */
bool hc_disjuncts(HcContext *context, const HcTerm *predicate, size_t limit, HcTerms *conjunctions);

#endif
