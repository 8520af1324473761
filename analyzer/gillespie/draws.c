/* Exponential numbers by Marsaglia and Tsang's ziggurat: layers of equal area cover the density, and 98% of the points
 * in a layer lie under the next one too, so they need no logarithm. The bits come from the run's Philox key, at
 * counters that random.h never uses. */
#include "draws.h"

#include <Random123/philox.h>
#include <math.h>

enum { FIRST_BATCH = 8 };

/* Where the tail begins, for 256 layers that end exactly at the top. */
#define TAIL 7.69711747013104972

void hc_gillespie_ziggurat_init(HcZiggurat *ziggurat) {
    double area = (TAIL + 1) * exp(-TAIL);
    ziggurat->edges[0] = TAIL + 1;
    ziggurat->edges[1] = TAIL;
    for (size_t i = 1; i < HC_ZIGGURAT_LAYERS; i++) {
        ziggurat->heights[i] = exp(-ziggurat->edges[i]);
        ziggurat->edges[i + 1] = -log(ziggurat->heights[i] + area / ziggurat->edges[i]);
    }
    ziggurat->edges[HC_ZIGGURAT_LAYERS] = 0;
    ziggurat->heights[HC_ZIGGURAT_LAYERS] = 1;
}

static double as_uniform(uint64_t bits) {
    return (double)(int64_t)(bits >> 11 | 1) * 0x1p-53;
}

/* A rejected point is replaced by a sample from the logarithm, which has the same law as another try. */
__attribute__((noinline)) static double at_the_edge(HcDraws *draws, size_t layer, double x) {
    if (layer == 0)
        return TAIL + hc_random_exponential(&draws->random);
    const double *heights = draws->ziggurat->heights + layer;
    double y = heights[0] + (heights[1] - heights[0]) * hc_random_uniform(&draws->random);
    return y < exp(-x) ? x : hc_random_exponential(&draws->random);
}

static void fill_bits(HcDraws *draws, philox4x64_ctr_t *bits) {
    philox4x64_key_t key = {{draws->random.seed, draws->random.run}};
    uint64_t first = draws->blocks, count = draws->count / 2;
    for (uint64_t i = 0; i < count; i++)
        bits[i] = philox4x64(((philox4x64_ctr_t){{first + i, 1, 0, 0}}), key);
    draws->blocks += count;
}

void hc_gillespie_draws_renew(HcDraws *draws) {
    philox4x64_ctr_t bits[HC_MAX_DRAWS / 2];
    const double *edges = draws->ziggurat->edges;
    size_t count = draws->count = !draws->count                 ? FIRST_BATCH
                                  : draws->count < HC_MAX_DRAWS ? 2 * draws->count
                                                                : HC_MAX_DRAWS;
    fill_bits(draws, bits);
    for (size_t i = 0; i < count; i++) {
        uint64_t word = bits[i / 2].v[i % 2];
        size_t layer = word % HC_ZIGGURAT_LAYERS;
        double x = as_uniform(word) * edges[layer];
        draws->waits[i] = x < edges[layer + 1] ? x : at_the_edge(draws, layer, x);
        draws->uniforms[i] = as_uniform(bits[i / 2].v[2 + i % 2]);
    }
}
