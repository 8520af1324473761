/* Questions about terms over the reals. Cheap exact tests come first, then Z3; HC_UNKNOWN is a possible answer. */
#ifndef HC_DECIDE_H
#define HC_DECIDE_H

#include "internal/term.h"

/* Whether some values of the names satisfy the predicate; a comparison is false where a side is undefined.
 * On HC_YES, a non-NULL `point` maps the id of each name's leaf to the id of a number, for hc_substitute(), and
 * irrational solutions then give HC_UNKNOWN. */
HcStatus hc_satisfiable(HcContext *context, const HcTerm *predicate, HcMap *point);

/* Whether two expressions, or two predicates, are the same. Normal forms cancel, so HC_YES may pass over
 * points where a part is undefined, as in x/x. Otherwise, expressions with different domains are never HC_YES. */
HcStatus hc_equivalent(HcContext *context, const HcTerm *a, const HcTerm *b);

/* The same, where an assumption about the names holds. It must hold on some open set. */
HcStatus hc_equivalent_given(HcContext *context, const HcTerm *assumption, const HcTerm *a, const HcTerm *b);
/* Doubles around an expression's value at one fixed point; terms whose bounds do not meet are not equivalent. */
void hc_sample_bounds(const HcTerm *term, double *low, double *high);

/* The condition under which a term has a value, but for the poles of tan and powers with unknown exponents. */
const HcTerm *hc_definedness(HcContext *context, const HcTerm *term);
/* Spells out what a normal form would cancel, so that `x/x >= 1` stays false at 0 in every analysis. Passes NULL on. */
const HcTerm *hc_keep_domains(HcContext *context, const HcTerm *predicate);

/* The truth of a predicate without names, by ball arithmetic where it is not rational. */
HcStatus hc_constant_holds(const HcTerm *predicate);
/* Doubles around the value of an expression without names. False when it is undefined or not finite. */
bool hc_constant_bounds(const HcTerm *term, double *low, double *high);

#endif
