/* Urgency as invariants.
 *
 * Idea: in each mode, the states where no urgent guard holds are cut into disjoint convex *cells*. A cell becomes a
 * location whose invariant is its closure, so time stops at a guard; silent edges cross between cells. The other states
 * share a *hub*, where no time passes. Each edge is split by the cell or hub that it lands in.
 * A strict guard fires an infinitesimal time after its boundary, and here on it. The variables that were moving are
 * then *blurred*: comparisons over them are closed until they move again or are reset. The strict comparison is kept
 * as a *fact*, so that `x > 1` is never followed by `x <= 1`. Facts and blur are part of a location.
 * Invariant: a location is entered only at states of its cell, or at limits of such where variables are blurred.
 * Cost: for each location, its edges times the regions of their targets. k guards of two comparisons make 2^k cells. */
#ifndef HC_FLAT_URGENCY_H
#define HC_FLAT_URGENCY_H

#include "regions.h"

typedef struct {
    const HcTerm *invariant; /* its convex part; NULL until the mode is cut */
    HcTerms regions;         /* the cells, then the parts of the hub */
    size_t cell_count;
    HcIndices moving;
} HcCutMode;

/* A location of the result. */
typedef struct {
    uint32_t mode;
    const HcTerm *cell; /* NULL for a hub */
    const HcTerm *fact;
    HcIndices blurred;
    HcIndices loose;     /* derived: blurred or moving */
    const HcTerm *truth; /* derived: what the true state meets for as long as it stays */
} HcPlace;

typedef struct {
    HcContext *context;
    const HcModel *flat;
    HcLazy *lazy;
    HcRegions regions;
    HcCutMode *modes;
    HC_VEC(HcPlace) places;
    HcTuples place_keys;
    bool failed;
} HcSplitter;

/* cells.c */
const HcCutMode *hc_flat_cut_mode(HcSplitter *splitter, uint32_t mode);
/* The location, which is added if it is new. */
uint32_t hc_flat_place(HcSplitter *splitter, HcPlace place);
/* A heap array, which is empty after an error. */
HcTerms hc_flat_split(HcSplitter *splitter, const HcTerm *predicate, HcSpan span);
/* False only where the flow cannot carry a point of the region through the face of a strict comparison, into it. */
bool hc_flat_may_cross(HcSplitter *splitter, uint32_t mode, const HcTerm *region, const HcTerm *comparison);
/* Adds the silent edges out of a cell, and notes where its closure admits too much. */
void hc_flat_add_crossings(HcSplitter *splitter, uint32_t from);

/* landings.c. Adds the edges that an edge of the product gives out of a location. */
void hc_flat_add_landings(HcSplitter *splitter, uint32_t from, const HcEdge *edge);

static inline HcLocation *hc_flat_location(const HcModel *model, size_t index) {
    return &model->components.items[0].locations.items[index];
}

#endif
