/* Cancelling common factors with FLINT, in a ring of just the atoms that occur. */
#include "polynomial.h"

#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>

/* FLINT stores an exponent for every atom in every monomial. */
enum { MAX_DENSE_EXPONENTS = 4000000 };

typedef struct {
    HcContext *context;
    HcTerms atoms; /* in term order */
    HcMap position;
    fmpq_mpoly_ctx_t flint;
    ulong *exponents;
    fmpq_t coefficient;
} Ring;

static void gather_atoms(HcTerms *atoms, const HcPolynomial *polynomial) {
    HC_EACH (monomial, *polynomial)
        for (size_t i = 0; i < hc_factor_count(monomial->product); i++)
            HC_PUSH(*atoms, hc_factor(monomial->product, i).atom);
}

static void to_flint(Ring *ring, fmpq_mpoly_t converted, const HcPolynomial *polynomial) {
    fmpq_mpoly_init(converted, ring->flint);
    HC_EACH (monomial, *polynomial) {
        memset(ring->exponents, 0, ring->atoms.count * sizeof *ring->exponents);
        for (size_t i = 0; i < hc_factor_count(monomial->product); i++) {
            HcFactor factor = hc_factor(monomial->product, i);
            ring->exponents[hc_map_get(&ring->position, factor.atom->id)] = factor.exponent;
        }
        fmpq_set_mpq(ring->coefficient, monomial->coefficient);
        fmpq_mpoly_push_term_fmpq_ui(converted, ring->coefficient, ring->exponents, ring->flint);
    }
    fmpq_mpoly_sort_terms(converted, ring->flint);
    fmpq_mpoly_combine_like_terms(converted, ring->flint);
}

static void from_flint(Ring *ring, HcPolynomial *polynomial, const fmpq_mpoly_t converted) {
    HcFactors factors = {0};
    mpq_t coefficient;
    mpq_init(coefficient);
    hc_polynomial_clear(polynomial);
    for (slong term = 0; term < fmpq_mpoly_length(converted, ring->flint); term++) {
        fmpq_mpoly_get_term_exp_ui(ring->exponents, converted, term, ring->flint);
        fmpq_mpoly_get_term_coeff_fmpq(ring->coefficient, converted, term, ring->flint);
        fmpq_get_mpq(coefficient, ring->coefficient);
        factors.count = 0;
        for (size_t i = 0; i < ring->atoms.count; i++)
            if (ring->exponents[i])
                HC_PUSH(factors, {ring->atoms.items[i], ring->exponents[i]});
        hc_polynomial_append(polynomial, coefficient, hc_product_term(ring->context, &factors));
    }
    mpq_clear(coefficient);
    free(factors.items);
}

static bool cancel_in(Ring *ring, HcPolynomial *a, HcPolynomial *b) {
    fmpq_mpoly_t x, y, divisor;
    to_flint(ring, x, a);
    to_flint(ring, y, b);
    fmpq_mpoly_init(divisor, ring->flint);
    bool done = fmpq_mpoly_gcd(divisor, x, y, ring->flint);
    if (done && !fmpq_mpoly_is_one(divisor, ring->flint)) {
        fmpq_mpoly_divides(x, x, divisor, ring->flint);
        fmpq_mpoly_divides(y, y, divisor, ring->flint);
        from_flint(ring, a, x);
        from_flint(ring, b, y);
    }
    fmpq_mpoly_clear(divisor, ring->flint);
    fmpq_mpoly_clear(x, ring->flint);
    fmpq_mpoly_clear(y, ring->flint);
    return done;
}

bool hc_polynomials_cancel(HcContext *context, HcPolynomial *a, HcPolynomial *b) {
    if (hc_polynomial_is_constant(a) || hc_polynomial_is_constant(b))
        return true;
    Ring ring = {.context = context};
    gather_atoms(&ring.atoms, a);
    gather_atoms(&ring.atoms, b);
    hc_terms_unique(context, &ring.atoms);
    bool done = ring.atoms.count * (a->count + b->count) <= MAX_DENSE_EXPONENTS;
    if (done) {
        for (size_t i = 0; i < ring.atoms.count; i++)
            hc_map_put(&ring.position, ring.atoms.items[i]->id, i);
        ring.exponents = HC_NEW(ulong, ring.atoms.count);
        fmpq_mpoly_ctx_init(ring.flint, (slong)ring.atoms.count, ORD_LEX);
        fmpq_init(ring.coefficient);
        done = cancel_in(&ring, a, b);
        fmpq_clear(ring.coefficient);
        fmpq_mpoly_ctx_clear(ring.flint);
    }
    free(ring.exponents);
    free(ring.atoms.items);
    hc_map_clear(&ring.position);
    return done;
}
