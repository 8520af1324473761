/* The automata of a stochastic program, ordered by which actions are continuous. */
#ifndef HC_LATTICE_H
#define HC_LATTICE_H

#include "internal/ensemble.h"
#include "internal/output.h"
#include "internal/semantics.h"

extern const HcOptionSpec hc_options_lattice[];

/* Actions that are continuous together or not at all: those with one label, or one of them where they differ. */
typedef struct {
    const char *name; /* as --continuous takes it */
    HcIndices actions;
    const char *obstacle; /* NULL when they are approximable */
    bool chosen;
} HcLatticeUnit;

typedef struct {
    HcIndices units;   /* those that are continuous */
    bool chosen;       /* by --continuous */
    const char *modes; /* in decimal; NULL when they were not counted */
    const HcModel *automaton;
    size_t variable_count, discrete_count;
    double distance;     /* NaN when it was not measured */
    const char *stopped; /* why not, if it was asked for */
} HcLatticeNode;

typedef struct {
    uint32_t below, above;
    bool covers; /* no automaton lies between them */
} HcLatticeEdge;

/* All of it lives in the context. */
typedef struct {
    HcSemantics semantics;
    HC_VEC(HcLatticeUnit) units, fixed; /* the approximable ones, and the rest */
    HC_VEC(HcLatticeNode) nodes;        /* from the bottom up */
    HC_VEC(HcLatticeEdge) edges;
    bool complete; /* else only the bottom, the top, the chosen node and its neighbours are there */
    bool measured; /* the nodes were compared with the mean of `runs` runs of the chain */
    uint64_t runs;
    double until, noise; /* the distance that sampling error alone would give */
    const char *stopped;
} HcLattice;

/* For a translated model, that of its origin.
 * Takes all from the options. HC_YES, HC_UNKNOWN when `stopped` is set, or HC_ERROR. `ranks` may be NULL. */
HcStatus hc_lattice_build(HcLattice *lattice, const HcModel *model, const HcRanks *ranks);

json_t *hc_lattice_json(const HcLattice *lattice);
void hc_lattice_write(const HcLattice *lattice, FILE *file);
/* The Hasse diagram as "dot", "svg", "png" or "pdf". */
HcStatus hc_lattice_draw(const HcLattice *lattice, const char *format, HcOutput *output);

#endif
