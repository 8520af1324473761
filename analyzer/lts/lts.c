/* Transition systems, and questions to a finished partition. */
#include "internal/lts.h"

void hc_lts_add_arc(HcLts *lts, uint32_t label, uint32_t target, uint32_t weight) {
    if (weight != HC_NONE) {
        while (lts->weights.count < lts->arcs.count)
            HC_PUSH(lts->weights, HC_NONE);
        HC_PUSH(lts->weights, weight);
    }
    HC_PUSH(lts->arcs, {label, target});
}

void hc_lts_clear(HcLts *lts) {
    free(lts->ends.items);
    free(lts->arcs.items);
    free(lts->colours.items);
    free(lts->weights.items);
    *lts = (HcLts){.add = lts->add, .user = lts->user};
}

void hc_partition_clear(HcPartition *partition) {
    free(partition->block_of);
    free(partition->blocks.items);
    *partition = (HcPartition){0};
}

/* A block is at most half its parent and has a larger id, so these walks take O(log n) steps. */
uint32_t hc_parting_round(const HcPartition *partition, uint32_t a, uint32_t b) {
    uint32_t x = partition->block_of[a], y = partition->block_of[b], round = HC_NONE;
    while (x != y) {
        uint32_t *younger = x > y ? &x : &y;
        round = partition->blocks.items[*younger].born;
        *younger = partition->blocks.items[*younger].parent;
    }
    return round;
}

uint32_t hc_block_in_round(const HcPartition *partition, uint32_t state, uint32_t round) {
    uint32_t block = partition->block_of[state];
    while (partition->blocks.items[block].born > round)
        block = partition->blocks.items[block].parent;
    return block;
}
