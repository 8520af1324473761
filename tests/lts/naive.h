/* Bisimilarity as a greatest fixed point on a matrix of pairs: the reference for everything faster. */
#ifndef HC_TEST_NAIVE_H
#define HC_TEST_NAIVE_H

#include "internal/memory.h"

/* A rate of 0 marks an edge that is not stochastic. */
typedef struct {
    uint32_t label, to, rate;
} NaiveEdge;

typedef struct {
    uint32_t colour;
    HC_VEC(NaiveEdge) edges;
} NaiveState;

typedef HC_VEC(NaiveState) NaiveSystem;

/* At [s * count + t], the fewest steps after which s and t differ in colour or in what they offer, or HC_NONE when
 * they are bisimilar. The caller frees it. */
uint32_t *naive_parting_rounds(const NaiveSystem *system);
void naive_clear(NaiveSystem *system);

#endif
