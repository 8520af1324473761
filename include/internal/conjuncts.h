/* A predicate as the list of its conjuncts. `true` has none, and anything else that is no `and` is its own. */
#ifndef HC_CONJUNCTS_H
#define HC_CONJUNCTS_H

#include "internal/term.h"

static inline size_t hc_conjunct_count(const HcTerm *term) {
    return term->op == HC_OP_AND ? term->arity : term->op != HC_OP_TRUE;
}
static inline const HcTerm *hc_conjunct(const HcTerm *term, size_t index) {
    return term->op == HC_OP_AND ? term->args[index] : term;
}
static inline const HcTerm *hc_both(HcContext *context, const HcTerm *a, const HcTerm *b) {
    return hc_binary(context, HC_OP_AND, a, b);
}

#endif
