/* The mode graph: the hybrid automaton of a model, written out. */
#ifndef HC_GRAPH_H
#define HC_GRAPH_H

#include "internal/space.h"

typedef struct {
    uint32_t from, to, action;
    const HcTerm *rate; /* of a stochastic edge: the sum over its derivations */
} HcGraphEdge;

/* Edges are sorted by source. */
typedef struct {
    HcSpace space;
    HcIndices modes; /* the state of `space` that each mode is, or in a quotient stands for */
    HcIndices initial;
    HC_VEC(HcGraphEdge) edges;
} HcGraph;

/* HC_UNKNOWN, with an error that names the limit, when the graph is too large. Clear it either way. */
HcStatus hc_graph_build(HcGraph *graph, const HcModel *model);
void hc_graph_clear(HcGraph *graph);
/* The slots of a mode, valid until the next call. */
const uint32_t *hc_graph_mode(HcGraph *graph, size_t mode);

/* Counts without building: independent groups of events are explored one by one, and their sizes multiplied. */
HcStatus hc_graph_count(const HcModel *model, mpz_t modes, mpz_t edges);

#endif
