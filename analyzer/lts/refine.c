/* Partition refinement in synchronous rounds.
 *
 * Idea: a state's *signature* is the set of (label, block) that it reaches, with total weights. A round splits each
 * block by signature, and the largest part keeps the block's id, so a state moves at most log n times.
 * While many states move, a round recomputes every signature in one sweep over the arrays, which suits the cache.
 * When few do, refine_counting.c takes over and looks only at the arcs into the states that moved.
 * Invariant: after round k the blocks are the classes of k-step bisimilarity. Signatures are compared word by word,
 * so no result rests on a hash.
 * Cost: a sweep is O(m), and all but a constant number move n/64 states or more, so there are O(log n) of them. */
#include "refiner.h"

enum { BUSY_FRACTION = 64, SPARE_SWEEPS = 2, BATCH = 32, SHORT_LIST = 24 };

static int entry_order(const void *a, const void *b) {
    uint64_t x = ((const HcEntry *)a)->key, y = ((const HcEntry *)b)->key;
    return (x > y) - (x < y);
}

void hc_entries_sort(HcEntry *entries, size_t count) {
    size_t sorted = 1;
    while (sorted < count && entries[sorted - 1].key <= entries[sorted].key)
        sorted++;
    if (sorted < count && count > SHORT_LIST) {
        hc_sort(entries, count, sizeof *entries, entry_order);
        return;
    }
    for (; sorted < count; sorted++) {
        HcEntry entry = entries[sorted];
        size_t at = sorted;
        for (; at > 0 && entries[at - 1].key > entry.key; at--)
            entries[at] = entries[at - 1];
        entries[at] = entry;
    }
}

void hc_entries_merge(const HcLts *lts, HcEntries *entries) {
    HcEntry *items = entries->items;
    if (entries->count < 2)
        return;
    hc_entries_sort(items, entries->count);
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        if (kept == 0 || items[kept - 1].key != items[i].key) {
            items[kept++] = items[i];
        } else if (items[i].weight != HC_NONE) {
            items[kept - 1].weight = lts->add(lts->user, items[i].key >> 32, items[kept - 1].weight, items[i].weight);
            kept -= items[kept - 1].weight == HC_NONE;
        }
    }
    entries->count = kept;
}

void hc_refiner_write_signature(HcRefiner *refiner, uint32_t state) {
    HC_RESERVE(refiner->words, refiner->words.count + 3 * refiner->entries.count + 2);
    uint32_t *word = refiner->words.items + refiner->words.count;
    *word++ = refiner->round ? refiner->partition->block_of[state] : hc_lts_colour(refiner->lts, state);
    HC_EACH (entry, refiner->entries) {
        *word++ = entry->key >> 32;
        if (refiner->round)
            *word++ = (uint32_t)entry->key;
        if (entry->weight != HC_NONE)
            *word++ = entry->weight;
    }
    refiner->words.count = word - refiner->words.items;
}

void hc_refiner_join_part(HcRefiner *refiner, uint32_t state, uint32_t part) {
    if (part == refiner->parts.count)
        HC_PUSH(refiner->parts, {refiner->partition->block_of[state], 0});
    refiner->parts.items[part].size++;
    refiner->part_of[state] = part;
}

void hc_refiner_pick_keepers(HcRefiner *refiner) {
    const HcPart *parts = refiner->parts.items;
    for (size_t part = 0; part < refiner->parts.count; part++) {
        uint32_t *keeper = &refiner->keepers.items[parts[part].block];
        if (*keeper == HC_NONE || parts[part].size > parts[*keeper].size)
            *keeper = part;
    }
}

uint32_t hc_refiner_split_off(HcRefiner *refiner, uint32_t parent, uint32_t size) {
    refiner->partition->blocks.items[parent].size -= size;
    HC_PUSH(refiner->partition->blocks, {parent, refiner->round, size});
    HC_PUSH(refiner->keepers, HC_NONE);
    return refiner->partition->blocks.count - 1;
}

bool hc_refiner_goal_met(const HcRefiner *refiner, HcRefineGoal goal) {
    return refiner->round >= goal.last_round ||
           refiner->partition->block_of[goal.left] != refiner->partition->block_of[goal.right];
}

static void gather_entries(HcRefiner *refiner, uint32_t state) {
    const HcLts *lts = refiner->lts;
    const uint32_t *block_of = refiner->partition->block_of;
    size_t first = hc_lts_start(lts, state), count = lts->ends.items[state] - first;
    HC_RESERVE(refiner->entries, count);
    HcEntry *entries = refiner->entries.items;
    for (size_t i = 0; i < count; i++) {
        HcArc arc = lts->arcs.items[first + i];
        entries[i] = (HcEntry){hc_entry_key(arc.label, refiner->round ? block_of[arc.target] : 0),
                               hc_lts_weight(lts, first + i), 0};
    }
    refiner->entries.count = count;
    hc_entries_merge(lts, &refiner->entries);
}

/* Signs a few states, and only then looks them up, so that the table's cache misses overlap. */
static void sign_batch(HcRefiner *refiner, uint32_t first, uint32_t count) {
    const HcLts *lts = refiner->lts;
    size_t starts[BATCH + 1] = {0};
    uint32_t hashes[BATCH];
    for (size_t arc = hc_lts_start(lts, first); refiner->round && arc < lts->ends.items[first + count - 1]; arc++)
        __builtin_prefetch(&refiner->partition->block_of[lts->arcs.items[arc].target]);
    refiner->words.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        gather_entries(refiner, first + i);
        hc_refiner_write_signature(refiner, first + i);
        starts[i + 1] = refiner->words.count;
        hashes[i] = hc_tuples_hash(refiner->words.items + starts[i], starts[i + 1] - starts[i]);
        hc_tuples_prefetch(&refiner->signatures, hashes[i]);
    }
    for (uint32_t i = 0; i < count; i++)
        hc_refiner_join_part(refiner, first + i,
                             hc_tuples_add_hashed(&refiner->signatures, refiner->words.items + starts[i],
                                                  starts[i + 1] - starts[i], hashes[i]));
}

/* Returns the number of states that moved. */
static size_t sweep(HcRefiner *refiner) {
    size_t states = refiner->lts->ends.count, moved = 0;
    hc_tuples_reset(&refiner->signatures);
    refiner->parts.count = 0;
    for (size_t first = 0; first < states; first += BATCH)
        sign_batch(refiner, first, HC_MIN(BATCH, states - first));
    hc_refiner_pick_keepers(refiner);
    size_t old_blocks = refiner->keepers.count;
    HC_EACH (part, refiner->parts)
        if (refiner->keepers.items[part->block] != part - refiner->parts.items) {
            part->block = hc_refiner_split_off(refiner, part->block, part->size);
            moved += part->size;
        }
    memset(refiner->keepers.items, 0xff, old_blocks * sizeof(uint32_t));
    for (size_t state = 0; moved && state < states; state++)
        refiner->partition->block_of[state] = refiner->parts.items[refiner->part_of[state]].block;
    return moved;
}

static bool run_rounds(const HcContext *context, HcRefiner *refiner, HcRefineGoal goal) {
    size_t states = refiner->lts->ends.count;
    for (int spare = SPARE_SWEEPS; !hc_should_stop(context); refiner->round++) {
        uint32_t first_new = refiner->partition->blocks.count;
        hc_progress(context, "refining, classes so far", first_new, 0);
        size_t moved = sweep(refiner);
        if (moved == 0 || hc_refiner_goal_met(refiner, goal))
            return true;
        if (moved < states / BUSY_FRACTION + 2 && --spare == 0)
            return hc_refine_by_counting(context, refiner, goal, first_new);
    }
    return false;
}

bool hc_refine(const HcContext *context, const HcLts *lts, HcRefineGoal goal, HcPartition *partition) {
    size_t states = lts->ends.count;
    *partition = (HcPartition){.block_of = HC_NEW(uint32_t, states)};
    HC_PUSH(partition->blocks, {0, 0, states});
    HcRefiner refiner = {.lts = lts, .partition = partition, .part_of = HC_NEW(uint32_t, states)};
    HC_PUSH(refiner.keepers, HC_NONE);
    bool finished = run_rounds(context, &refiner, goal);
    hc_tuples_clear(&refiner.signatures);
    free(refiner.parts.items);
    free(refiner.part_of);
    free(refiner.keepers.items);
    free(refiner.entries.items);
    free(refiner.words.items);
    return finished;
}
