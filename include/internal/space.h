/* Explores the modes of a model on demand, and numbers them in the order they are met. */
#ifndef HC_SPACE_H
#define HC_SPACE_H

#include "internal/network.h"

/* All that a step says beyond where it leads. The action of a plain step has the index of its event. */
typedef struct {
    uint32_t event;
    HcEventKind kind;
    HcJump jump;
    HC_VEC(HcUpdate) updates; /* only in a space of terms; sorted */
    HcSpan span;
} HcAction;

typedef struct {
    uint32_t action, target;
} HcSuccessor;

/* Where a slot sits in a packed mode. */
typedef struct {
    uint32_t word, shift, mask;
} HcField;

/* A state costs the bits of the slots that can change, and 16 to 32 bytes of table. */
typedef struct {
    const HcModel *model;
    bool of_terms;    /* states are locations alone, and actions carry the influence updates */
    HcIndices events; /* those explored */
    HcIndices slots;  /* those that can change */
    HcTuples states;
    HC_VEC(HcAction) actions;
    HC_VEC(HcSuccessor) successors; /* of the state last expanded, one for each derivation */
    uint32_t *mode;                 /* the state last loaded */
    const uint32_t **stand_ins;     /* NULL, or by component: NULL, or the location to enter in place of each */
    HcField *fields;
    HcStepper *stepper;
    HcTuples action_keys;
    HcIndices key, packed, hashes;
} HcSpace;

/* The most steps out of one mode. */
#define HC_MAX_SUCCESSORS 2000000

/* A space over all events, with no states yet. */
void hc_space_init(HcSpace *space, const HcModel *model, bool of_terms);
void hc_space_clear(HcSpace *space);
/* Forgets the states, and explores only these events from now on. Every slot that they cannot change keeps its
 * value in the first start. The cost is that of the events, however large the model is. NULL lifts the
 * restriction. */
void hc_space_restrict(HcSpace *space, const HcIndices *events);

uint32_t hc_space_add(HcSpace *space, const uint32_t *mode);
/* Unpacks a state into `space->mode`. */
const uint32_t *hc_space_load(HcSpace *space, uint32_t state);
/* Loads the state and fills `successors`, adding the new states. False past HC_MAX_SUCCESSORS. */
bool hc_space_expand(HcSpace *space, uint32_t state);
/* The same, for some events only. */
bool hc_space_expand_events(HcSpace *space, uint32_t state, const HcIndices *events);
/* Why exploration must stop now, or NULL: --max-modes, memory, --timeout or a cancellation. */
const char *hc_space_limit(const HcSpace *space, uint64_t max_modes, uint64_t edges, bool poll_clock);

/* Joins, in union-find `sets`, the events that can change one slot. Event e is member `member_of[e]`. */
void hc_join_dependent_events(const HcModel *model, const uint32_t *member_of, uint32_t *sets);

#endif
