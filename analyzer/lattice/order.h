/* The order of a lattice, before anything is known of its automata. */
#ifndef HC_LATTICE_ORDER_H
#define HC_LATTICE_ORDER_H

#include "internal/lattice.h"

/* Fills in the units, the nodes' sets of them, and the edges. `chosen` is a consistent κ. */
void hc_lattice_order(HcLattice *lattice, const HcChain *chain, const bool *chosen);

#endif
