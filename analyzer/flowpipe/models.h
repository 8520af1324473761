/* Taylor-model arithmetic. A model is an array: the coefficients of a basis, a bound on its error, and then the sum
 * of the coefficients' magnitudes in each degree, from which a product bounds what it truncates. */
#ifndef HC_FLOWPIPE_MODELS_H
#define HC_FLOWPIPE_MODELS_H

#include "system.h"

/* The Taylor coefficients in time of a field's nodes, each a model over the symbols. Zeroed is empty. */
typedef struct {
    const HcBasis *basis;
    size_t stride, nodes;
    HC_VEC(double) memory;
    uint64_t products; /* multiplications so far */
} HcModels;

/* Puts the coefficients 1 to `order` of the solution from the polynomial part of series[0] into the polynomial
 * columns of the later sets, and adds their errors to the radii. `values` are those of the nodes around all these
 * solutions, and `box` gives the loose slots, which stay at their middles. */
void hc_fp_models_expand(HcModels *models, const HcSystem *system, const HcVectorField *field, const HcInterval *values,
                         const HcInterval *box, HcSet *series, size_t order);

#endif
