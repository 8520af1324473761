/* Counter-based random numbers (Philox): each (seed, run) has a stream of its own, whichever thread draws from it. */
#ifndef HC_RANDOM_H
#define HC_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t seed, run, counter;
    uint64_t words[4];
    unsigned left;
} HcRandom;

static inline HcRandom hc_random_stream(uint64_t seed, uint64_t run) {
    return (HcRandom){.seed = seed, .run = run};
}

void hc_random_refill(HcRandom *random);

static inline uint64_t hc_random_bits(HcRandom *random) {
    if (!random->left)
        hc_random_refill(random);
    return random->words[--random->left];
}

/* Strictly between 0 and 1. */
static inline double hc_random_uniform(HcRandom *random) {
    return ((double)(int64_t)(hc_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* With mean 1. */
double hc_random_exponential(HcRandom *random);

#endif
