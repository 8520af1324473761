/* Equality of functions: normal forms first, then a search for a point where they provably differ, then Z3. */
#include "internal/arb.h"
#include "internal/decide.h"
#include "internal/normal.h"

#include <math.h>

enum { SAMPLE_COUNT = 24, SAMPLE_PRECISION = 192 };

/* A dyadic value that depends on the name and the round alone. The first rounds are small and positive, where most
 * functions are defined; later ones take both signs and grow. */
static void sample_value(void *user, arb_t value, const HcTerm *leaf) {
    uint32_t round = *(const uint32_t *)user, bits = hc_tuples_hash(HC_KEY(leaf->symbol, leaf->op, round));
    arb_set_si(value, (slong)(bits >> 12 | 1) * (round >= SAMPLE_COUNT / 3 && (bits & 1) ? -1 : 1));
    arb_mul_2exp_si(value, value, -20 + (slong)(round % (SAMPLE_COUNT / 3)) * (slong)(bits >> 1 & 3) / 2);
}

static const HcTerm *disagreement(HcContext *context, const HcTerm *a, const HcTerm *b) {
    if (!hc_op_is_predicate(a->op))
        return hc_binary(context, HC_OP_NE, a, b);
    return hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_AND, a, hc_unary(context, HC_OP_NOT, b)),
                     hc_binary(context, HC_OP_AND, b, hc_unary(context, HC_OP_NOT, a)));
}

void hc_sample_bounds(const HcTerm *term, double *low, double *high) {
    if (!hc_ball_bounds(term, &(HcBalls){sample_value, &(uint32_t){0}, SAMPLE_PRECISION}, low, high)) {
        *low = -INFINITY;
        *high = INFINITY;
    }
}

HcStatus hc_equivalent_given(HcContext *context, const HcTerm *assumption, const HcTerm *a, const HcTerm *b) {
    a = hc_normal(context, a);
    b = hc_normal(context, b);
    if (a->op == HC_OP_FAULT || b->op == HC_OP_FAULT)
        return HC_UNKNOWN;
    if (!((a->has | b->has) & assumption->has & HC_HAS_UNKNOWNS))
        assumption = hc_truth(context, true);
    /* Distinct rational functions differ on every open set; distinct half-spaces need not. */
    bool settled =
        hc_is_canonical(a) && hc_is_canonical(b) && (assumption->op == HC_OP_TRUE || !hc_op_is_predicate(a->op));
    if (a == b || settled)
        return a == b ? HC_YES : HC_NO;
    const HcTerm *differ = hc_binary(context, HC_OP_AND, assumption, disagreement(context, a, b));
    for (uint32_t round = 0; round < SAMPLE_COUNT; round++)
        if (hc_ball_holds(differ, &(HcBalls){sample_value, &round, SAMPLE_PRECISION}) == HC_YES)
            return HC_NO;
    HcStatus found = hc_satisfiable(context, differ, NULL);
    if (found != HC_NO)
        return found == HC_YES ? HC_NO : HC_UNKNOWN;
    if (hc_op_is_predicate(a->op))
        return HC_YES;
    /* They agree where both have a value, which says little if that is not the same place. */
    const HcTerm *one_defined =
        disagreement(context, hc_binary(context, HC_OP_EQ, a, a), hc_binary(context, HC_OP_EQ, b, b));
    return hc_satisfiable(context, hc_binary(context, HC_OP_AND, assumption, one_defined), NULL) == HC_NO ? HC_YES
                                                                                                          : HC_UNKNOWN;
}

HcStatus hc_equivalent(HcContext *context, const HcTerm *a, const HcTerm *b) {
    return hc_equivalent_given(context, hc_truth(context, true), a, b);
}
