/* Convex regions: conjunctions of comparisons other than `!=`. They keep parameter names, and questions about them
 * are answered for the parameters' values. */
#ifndef HC_FLAT_REGIONS_H
#define HC_FLAT_REGIONS_H

#include "internal/conjuncts.h"
#include "internal/flat.h"

typedef struct {
    const HcModel *model;
    HcMap normals; /* by the id of a comparison, that of its ground normal form */
    HcMap answers; /* by the id of what the solver was asked */
} HcRegions;

/* The variables and parameters of a model, and one component without locations. */
HcModel *hc_flat_empty(const HcModel *model);

void hc_flat_regions_clear(HcRegions *regions);

/* False only where no point lies in both. Either may be any predicate. */
bool hc_flat_may_meet(HcRegions *regions, const HcTerm *a, const HcTerm *b);
/* The comparisons of a region that do not follow from `given` and the others. */
const HcTerm *hc_flat_essential(HcRegions *regions, const HcTerm *region, const HcTerm *given);
/* Cuts the points of `given` into disjoint regions where the predicate holds, and ones where it fails. Each begins
 * with `prefix`. False past HC_MAX_PIECES, or when asked to stop. */
bool hc_flat_partition(HcRegions *regions, const HcTerm *given, const HcTerm *prefix, const HcTerm *predicate,
                       HcTerms *holds, HcTerms *fails);

/* Whether the term mentions one of these variables, which are sorted. */
bool hc_flat_mentions(const HcModel *model, const HcTerm *term, const HcIndices *variables);
/* Whether it is a `<` or `>` that does. */
bool hc_flat_is_open(const HcModel *model, const HcTerm *comparison, const HcIndices *variables);
/* The region with each such comparison closed. */
const HcTerm *hc_flat_closure(const HcModel *model, const HcTerm *region, const HcIndices *variables);
/* The region without the comparisons that mention them. */
const HcTerm *hc_flat_without(const HcModel *model, const HcTerm *region, const HcIndices *variables);
const HcTerm *hc_flat_negation(HcContext *context, const HcTerm *comparison);

#endif
