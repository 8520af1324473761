/* The two random numbers of each firing, made in batches so that the kernels call nothing. */
#ifndef HC_GILLESPIE_DRAWS_H
#define HC_GILLESPIE_DRAWS_H

#include "internal/random.h"

#include <stddef.h>

enum { HC_MAX_DRAWS = 256, HC_ZIGGURAT_LAYERS = 256 };

/* Layer i is `edges[i]` wide, and reaches from the height exp(-edges[i]) up to the next. */
typedef struct {
    double edges[HC_ZIGGURAT_LAYERS + 1], heights[HC_ZIGGURAT_LAYERS + 1];
} HcZiggurat;

/* Fill in `ziggurat` and `random`, and zero the two counts. */
typedef struct {
    const HcZiggurat *ziggurat;
    HcRandom random;
    uint64_t blocks;
    size_t count;
    double waits[HC_MAX_DRAWS];    /* exponential, with mean 1 */
    double uniforms[HC_MAX_DRAWS]; /* strictly between 0 and 1 */
} HcDraws;

void hc_gillespie_ziggurat_init(HcZiggurat *ziggurat);
/* Replaces the batch. Batches start small and grow, so that a short run wastes little. */
void hc_gillespie_draws_renew(HcDraws *draws);

#endif
