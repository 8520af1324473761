/* Translations for tools that know less than the model does: the product as one component, and that product with
 * convex conditions and no urgency. */
#ifndef HC_FLAT_H
#define HC_FLAT_H

#include "internal/graph.h"

/* The location as another tool needs it. SBML marks a full queue with the invariant `false`, where our runs stop. Other
 * tools would not take the edge and let time pass, so they get a location in which it cannot. */
HcLocation hc_flat_stopping(const HcModel *model, HcLocation location);

/* Location i of the one component is mode i of the graph. Edges carry no jumps: each has an event that does. The
 * properties stay with the original, since their at() means nothing here. */
HcModel *hc_flat_product(HcGraph *graph);

/* A convex part of the states that an `always` property excludes. */
typedef struct {
    uint32_t location; /* HC_NONE for all of them */
    const HcTerm *region;
} HcForbidden;

typedef struct {
    /* One component. Every condition is a conjunction of comparisons, no event is urgent, and edges carry the jumps. */
    HcModel *model;
    HC_VEC(HcForbidden) forbidden;
    /* Where it allows more than the original, a first example of each kind; otherwise NULL. */
    const HcEvent *closed;     /* a strict guard also fires on its boundary */
    const HcEvent *grazed;     /* a run that touches the guard without crossing may pass it by */
    const HcLocation *widened; /* a non-convex invariant holds on its boundary too */
} HcLazy;

/* It has all runs of the original. Reports why it fails. All of the result lives in the context. */
HcStatus hc_flat_remove_urgency(HcLazy *lazy, const HcModel *model);

#define HC_MAX_PIECES 100000

/* hc_disjuncts() that keeps comparisons as they are written. With `split_unequal`, `!=` gives two pieces. */
bool hc_flat_pieces(HcContext *context, const HcTerm *predicate, bool split_unequal, HcTerms *pieces);
/* A conjunction with each pair `a >= b` and `a <= b`, for the parameters' values, as one equality. */
const HcTerm *hc_flat_join_bounds(const HcModel *model, const HcTerm *piece);

#endif
