#include "naive.h"

typedef struct {
    const NaiveSystem *system;
    const uint32_t *parted;
    uint32_t round;
} Relation;

/* As of the round before; before round 0, all states are related. */
static bool related(const Relation *relation, uint32_t s, uint32_t t) {
    return relation->parted[s * relation->system->count + t] >= relation->round;
}

/* The total rate of a state's edges like `edge` into the class of its target; for a plain edge, whether it has one. */
static uint32_t measure(const Relation *relation, uint32_t state, const NaiveEdge *edge) {
    uint32_t total = 0;
    HC_EACH (own, relation->system->items[state].edges)
        if (own->label == edge->label && related(relation, own->to, edge->to))
            total = own->rate ? total + own->rate : 1;
    return total;
}

static bool answers(const Relation *relation, uint32_t s, uint32_t t) {
    HC_EACH (edge, relation->system->items[s].edges)
        if (measure(relation, s, edge) != measure(relation, t, edge))
            return false;
    return relation->system->items[s].colour == relation->system->items[t].colour;
}

uint32_t *naive_parting_rounds(const NaiveSystem *system) {
    size_t count = system->count;
    uint32_t *parted = hc_alloc_none(count * count);
    Relation relation = {system, parted, 0};
    for (bool changed = true; changed; relation.round++) {
        changed = false;
        for (size_t s = 0; s < count; s++)
            for (size_t t = 0; t < s; t++)
                if (parted[s * count + t] == HC_NONE && !(answers(&relation, s, t) && answers(&relation, t, s))) {
                    parted[s * count + t] = parted[t * count + s] = relation.round;
                    changed = true;
                }
    }
    return parted;
}

void naive_clear(NaiveSystem *system) {
    HC_EACH (state, *system)
        free(state->edges.items);
    free(system->items);
    *system = (NaiveSystem){0};
}
