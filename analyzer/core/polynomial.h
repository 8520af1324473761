/* Arithmetic on sparse polynomials and their quotients, for the normal form. */
#ifndef HC_POLYNOMIAL_H
#define HC_POLYNOMIAL_H

#include "internal/normal.h"

/* Higher powers stay atoms. */
#define HC_MAX_EXPANDED_POWER 256

typedef HC_VEC(HcFactor) HcFactors;

/* Appends a monomial as it is; hc_polynomial_combine() restores the invariant. */
void hc_polynomial_append(HcPolynomial *polynomial, const mpq_t coefficient, const HcTerm *product);
void hc_polynomial_combine(HcPolynomial *polynomial);
/* Appends a * b to `sum` and combines. False when the expansion is past the limits. */
bool hc_polynomial_add_product(HcContext *context, HcPolynomial *sum, const HcPolynomial *a, const HcPolynomial *b);
void hc_polynomial_divide(HcPolynomial *polynomial, const mpq_t divisor);
/* The monomial that prints first. The polynomial is not 0. */
const HcMonomial *hc_polynomial_leading(const HcContext *context, const HcPolynomial *polynomial);
bool hc_polynomial_is_constant(const HcPolynomial *polynomial);
/* Fills an empty polynomial from a normal form that has no denominator. */
void hc_polynomial_read(HcContext *context, HcPolynomial *polynomial, const HcTerm *normal);
/* The factors are in hc_term_order() of their atoms. */
const HcTerm *hc_product_term(HcContext *context, const HcFactors *factors);

/* Divides both by their greatest common divisor. False when they are too large for that. */
bool hc_polynomials_cancel(HcContext *context, HcPolynomial *a, HcPolynomial *b);

/* The predicate half of hc_normal(). */
const HcTerm *hc_normal_predicate(HcContext *context, const HcTerm *predicate);
/* Sorts by hc_term_order() and drops repeats. */
void hc_terms_unique(const HcContext *context, HcTerms *terms);

#endif
