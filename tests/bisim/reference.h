/* Small random HYPE models, and their semantics by the paper's rules on terms. Nothing here uses the reader, the
 * network or the normal forms: a sketch is printed for the product, and interpreted directly for the reference. */
#ifndef HC_TEST_REFERENCE_H
#define HC_TEST_REFERENCE_H

#include "tests/lts/naive.h"

enum { EVENTS = 4, INIT = EVENTS, INFLUENCES = 3, PARTS = 4, STATES = 4, PREFIXES = 4, VALUES = 6 };

/* Value v > 0 has strength (v - 1) / 2, and type X when v is even, else 1. Influences 0 and 1 act on X, 2 on Y. */
typedef struct {
    int event, influence, value, target; /* value 0: no influence */
} Prefix;

typedef struct {
    int count;
    Prefix items[PREFIXES];
} Choice;

typedef struct {
    int state_count;
    Choice start, states[STATES];
} Part;

/* Operands below PARTS are parts, and the others are the operator at that index minus PARTS. */
typedef struct {
    int left, right;
    bool shared;
    unsigned events;
} Operator;

typedef struct {
    int guard; /* X >= guard */
    int rate;  /* 0 for urgent, -1 for non-urgent */
} Condition;

typedef struct {
    int part_count;
    Part parts[PARTS];
    Operator operators[PARTS - 1]; /* the last in use is the root */
    Condition conditions[EVENTS];
} Sketch;

Sketch sketch_random(uint64_t *seed);
/* Rewrites that often keep the behaviour, and sometimes a change that often does not. */
Sketch sketch_variant(const Sketch *sketch, uint64_t *seed);
/* The seed picks among spellings with one meaning. The caller frees the text. */
char *sketch_text(const Sketch *sketch, uint64_t *seed);

typedef struct {
    uint32_t root;     /* the state before `init` */
    size_t mode_count; /* its other states follow the root */
    bool contested;    /* partners wrote one influence in some step */
} Unfolding;

/* Appends the configurations, or under `of_terms` the terms, that the sketch reaches. Gives up past `limit`. */
Unfolding sketch_unfold(const Sketch *sketch, bool of_terms, size_t limit, NaiveSystem *system);

#endif
