/* Refinement rounds that cost only the arcs into the states that moved, after Paige and Tarjan (1987).
 *
 * Idea: the states of a block had one signature in the round before, so they now differ exactly where their
 * *changes* do. A state gains (label, B') for each arc into a new block B', and loses (label, B) when its last such
 * arc leaves the parent B. A counter for each (state, label, block) tells when that is. A weighted total into B
 * follows from those into its new blocks, so weighted arcs need no counter.
 * Invariant: each arc points to the counter of its source, its label and its target's block as of the last round.
 * Cost: a state moves at most log n times, so O(m log n) in all. */
#include "refiner.h"

enum { POLL_EVERY = 1024 };

typedef struct {
    uint32_t source, label, counter; /* for a weighted arc, `counter` is the weight with WEIGHTED set */
} InArc;

static const uint32_t WEIGHTED = 1U << 31;

typedef struct {
    uint32_t count;
    uint32_t block, successor; /* its arcs into this new block go to this counter; `successor` also links free ones */
} Counter;

typedef struct {
    uint32_t previous, next;
} Links;

typedef struct {
    HcRefiner *refiner;
    uint32_t *in_starts;
    InArc *in_arcs;
    HC_VEC(Counter) counters;
    uint32_t free_counter;
    Links *links;      /* by state: the members of a block form a list */
    HcIndices heads;   /* by block */
    uint32_t *newest;  /* by state: its last change in this round, or HC_NONE */
    HcEntries changes; /* `state` links those of one state */
    HcIndices touched;
    uint32_t *unsigned_counts; /* by block, while a round is decided: members without a change */
} Counting;

static uint32_t new_counter(Counting *counting) {
    uint32_t counter = counting->free_counter;
    if (counter == HC_NONE) {
        HC_PUSH(counting->counters, {0, HC_NONE, HC_NONE});
        return counting->counters.count - 1;
    }
    counting->free_counter = counting->counters.items[counter].successor;
    counting->counters.items[counter] = (Counter){0, HC_NONE, HC_NONE};
    return counter;
}

static void link_state(Counting *counting, uint32_t state, uint32_t block) {
    while (counting->heads.count <= block)
        HC_PUSH(counting->heads, HC_NONE);
    uint32_t head = counting->heads.items[block];
    counting->links[state] = (Links){HC_NONE, head};
    if (head != HC_NONE)
        counting->links[head].previous = state;
    counting->heads.items[block] = state;
    counting->refiner->partition->block_of[state] = block;
}

static void move_state(Counting *counting, uint32_t state, uint32_t block) {
    Links links = counting->links[state];
    if (links.previous == HC_NONE)
        counting->heads.items[counting->refiner->partition->block_of[state]] = links.next;
    else
        counting->links[links.previous].next = links.next;
    if (links.next != HC_NONE)
        counting->links[links.next].previous = links.previous;
    link_state(counting, state, block);
}

/* Files the state's arcs under their targets, with counters for the blocks as they were before the last round. */
static void index_arcs(Counting *counting, uint32_t state, uint32_t first_new) {
    const HcLts *lts = counting->refiner->lts;
    const HcPartition *partition = counting->refiner->partition;
    HcEntries *entries = &counting->refiner->entries;
    entries->count = 0;
    for (size_t i = hc_lts_start(lts, state); i < lts->ends.items[state]; i++) {
        HcArc arc = lts->arcs.items[i];
        uint32_t block = partition->block_of[arc.target];
        HC_PUSH(*entries, {hc_entry_key(arc.label, block < first_new ? block : partition->blocks.items[block].parent),
                           hc_lts_weight(lts, i), arc.target});
    }
    hc_entries_sort(entries->items, entries->count);
    uint32_t counter = HC_NONE;
    for (size_t i = 0; i < entries->count; i++) {
        HcEntry entry = entries->items[i];
        if (entry.weight == HC_NONE) {
            counter = i && entries->items[i - 1].key == entry.key ? counter : new_counter(counting);
            counting->counters.items[counter].count++;
        }
        counting->in_arcs[--counting->in_starts[entry.state]] =
            (InArc){state, entry.key >> 32, entry.weight == HC_NONE ? counter : entry.weight | WEIGHTED};
    }
}

static Counting counting_new(HcRefiner *refiner, uint32_t first_new) {
    const HcLts *lts = refiner->lts;
    size_t states = lts->ends.count;
    Counting counting = {refiner,
                         HC_NEW(uint32_t, states + 1),
                         HC_NEW(InArc, lts->arcs.count),
                         .free_counter = HC_NONE,
                         .links = HC_NEW(Links, states),
                         .newest = hc_alloc_none(states)};
    /* Room that stays unused is never touched, and so costs nothing; growing step by step would copy. */
    HC_RESERVE(refiner->partition->blocks, states);
    HC_RESERVE(refiner->keepers, states);
    HC_RESERVE(counting.counters, lts->arcs.count + 1);
    HC_RESERVE(counting.heads, states);
    counting.unsigned_counts = HC_NEW(uint32_t, states);
    hc_tuples_clear(&refiner->signatures);
    memset(refiner->part_of, 0xff, states * sizeof *refiner->part_of);
    HC_EACH (arc, lts->arcs)
        counting.in_starts[arc->target]++;
    for (size_t state = 1; state <= states; state++)
        counting.in_starts[state] += counting.in_starts[state - 1];
    for (size_t state = 0; state < states; state++) {
        index_arcs(&counting, state, first_new);
        link_state(&counting, state, refiner->partition->block_of[state]);
    }
    return counting;
}

static void note_change(Counting *counting, const InArc *arc, uint32_t block, uint32_t weight) {
    if (counting->newest[arc->source] == HC_NONE)
        HC_PUSH(counting->touched, arc->source);
    HC_PUSH(counting->changes, {hc_entry_key(arc->label, block), weight, counting->newest[arc->source]});
    counting->newest[arc->source] = counting->changes.count - 1;
}

static void follow_arc(Counting *counting, InArc *arc, uint32_t block) {
    uint32_t old = arc->counter;
    if (old & WEIGHTED) {
        note_change(counting, arc, block, old & ~WEIGHTED);
        return;
    }
    if (counting->counters.items[old].block != block) {
        uint32_t successor = new_counter(counting);
        counting->counters.items[old].block = block;
        counting->counters.items[old].successor = successor;
        note_change(counting, arc, block, HC_NONE);
    }
    Counter *counters = counting->counters.items;
    arc->counter = counters[old].successor;
    counters[arc->counter].count++;
    if (--counters[old].count == 0) {
        note_change(counting, arc, counting->refiner->partition->blocks.items[block].parent, HC_NONE);
        counters[old].successor = counting->free_counter;
        counting->free_counter = old;
    }
}

static void sign_changes(Counting *counting, uint32_t state) {
    HcRefiner *refiner = counting->refiner;
    refiner->entries.count = refiner->words.count = 0;
    for (uint32_t change = counting->newest[state]; change != HC_NONE; change = counting->changes.items[change].state)
        HC_PUSH(refiner->entries, counting->changes.items[change]);
    counting->newest[state] = HC_NONE;
    hc_entries_merge(refiner->lts, &refiner->entries);
    if (refiner->entries.count == 0) /* its weights cancelled out */
        return;
    hc_refiner_write_signature(refiner, state);
    hc_refiner_join_part(refiner, state,
                         hc_tuples_add(&refiner->signatures, refiner->words.items, refiner->words.count));
}

/* The members without a change are a part too. They keep the block unless the keeper is larger, in which case
 * walking the block to find them costs no more than signing did. */
static void settle_unsigned(Counting *counting, uint32_t block) {
    HcRefiner *refiner = counting->refiner;
    uint32_t count = counting->unsigned_counts[block];
    if (count >= refiner->parts.items[refiner->keepers.items[block]].size) {
        refiner->keepers.items[block] = HC_NONE;
    } else if (count) {
        uint32_t fresh = hc_refiner_split_off(refiner, block, count);
        for (uint32_t state = counting->heads.items[block], next; state != HC_NONE; state = next) {
            next = counting->links[state].next;
            if (refiner->part_of[state] == HC_NONE)
                move_state(counting, state, fresh);
        }
    }
}

static void split_blocks(Counting *counting) {
    HcRefiner *refiner = counting->refiner;

    HC_EACH (part, refiner->parts)
        counting->unsigned_counts[part->block] = refiner->partition->blocks.items[part->block].size;
    HC_EACH (part, refiner->parts)
        counting->unsigned_counts[part->block] -= part->size;
    hc_refiner_pick_keepers(refiner);
    HC_EACH (part, refiner->parts)
        if (refiner->keepers.items[part->block] == part - refiner->parts.items)
            settle_unsigned(counting, part->block);
    HC_EACH (part, refiner->parts) {
        if (refiner->keepers.items[part->block] == part - refiner->parts.items)
            refiner->keepers.items[part->block] = HC_NONE;
        else
            part->block = hc_refiner_split_off(refiner, part->block, part->size);
    }
    HC_EACH (state, counting->touched) {
        uint32_t part = refiner->part_of[*state];
        if (part != HC_NONE && refiner->parts.items[part].block != refiner->partition->block_of[*state])
            move_state(counting, *state, refiner->parts.items[part].block);
        refiner->part_of[*state] = HC_NONE;
    }
}

static void run_round(Counting *counting, uint32_t first_new) {
    HcRefiner *refiner = counting->refiner;
    counting->changes.count = counting->touched.count = refiner->parts.count = 0;
    hc_tuples_reset(&refiner->signatures);
    for (uint32_t block = first_new; block < refiner->partition->blocks.count; block++)
        for (uint32_t state = counting->heads.items[block]; state != HC_NONE; state = counting->links[state].next)
            for (size_t arc = counting->in_starts[state]; arc < counting->in_starts[state + 1]; arc++)
                follow_arc(counting, &counting->in_arcs[arc], block);
    HC_EACH (state, counting->touched)
        sign_changes(counting, *state);
    split_blocks(counting);
}

bool hc_refine_by_counting(const HcContext *context, HcRefiner *refiner, HcRefineGoal goal, uint32_t first_new) {
    Counting counting = counting_new(refiner, first_new);
    bool stopped = false;
    while (!stopped && first_new < refiner->partition->blocks.count && !hc_refiner_goal_met(refiner, goal)) {
        uint32_t next_new = refiner->partition->blocks.count;
        refiner->round++;
        run_round(&counting, first_new);
        first_new = next_new;
        if (refiner->round % POLL_EVERY == 0 || counting.changes.count > POLL_EVERY) {
            hc_progress(context, "refining, classes so far", next_new, 0);
            stopped = hc_should_stop(context);
        }
    }
    void *arrays[] = {counting.in_starts,     counting.in_arcs,       counting.counters.items,
                      counting.links,         counting.heads.items,   counting.newest,
                      counting.changes.items, counting.touched.items, counting.unsigned_counts};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
    return !stopped;
}
