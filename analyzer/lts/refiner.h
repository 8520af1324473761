/* What the two kinds of refinement round share. */
#ifndef HC_REFINER_H
#define HC_REFINER_H

#include "internal/lts.h"

/* One element of a signature: arcs with a label lead into a block. `state` is one of their targets, or a link. */
typedef struct {
    uint64_t key; /* label in the high half, block in the low half */
    uint32_t weight, state;
} HcEntry;

typedef HC_VEC(HcEntry) HcEntries;

static inline uint64_t hc_entry_key(uint32_t label, uint32_t block) {
    return (uint64_t)label << 32 | block;
}

void hc_entries_sort(HcEntry *entries, size_t count);
/* Sorts, and makes one entry of those with one key; a total weight of zero leaves none. */
void hc_entries_merge(const HcLts *lts, HcEntries *entries);

/* The states of one block that have one signature in this round. */
typedef struct {
    uint32_t block, size;
} HcPart;

typedef struct {
    const HcLts *lts;
    HcPartition *partition;
    uint32_t round;
    HcTuples signatures;
    HC_VEC(HcPart) parts; /* by signature */
    uint32_t *part_of;    /* by state, for those signed in this round; else HC_NONE */
    HcIndices keepers;    /* by block: its largest part while a round is decided; else HC_NONE */
    HcEntries entries;
    HcIndices words;
} HcRefiner;

/* Appends to `words` the state's block and the merged `entries`. */
void hc_refiner_write_signature(HcRefiner *refiner, uint32_t state);
void hc_refiner_join_part(HcRefiner *refiner, uint32_t state, uint32_t part);
/* Fills `keepers` for the blocks that have parts. */
void hc_refiner_pick_keepers(HcRefiner *refiner);
uint32_t hc_refiner_split_off(HcRefiner *refiner, uint32_t parent, uint32_t size);
bool hc_refiner_goal_met(const HcRefiner *refiner, HcRefineGoal goal);

/* Goes on from a round whose new blocks begin at `first_new`. False when the context says stop. */
bool hc_refine_by_counting(const HcContext *context, HcRefiner *refiner, HcRefineGoal goal, uint32_t first_new);

#endif
