/* Matching two networks component by component.
 *
 * Idea: bisimilarity is a congruence, so networks are bisimilar when their components are, one to one, and the
 * events tie them together in the same way. One refinement of all components' own automata gives each a class.
 * Each network is then written out as a word: its events in order of their labels, each with its tree, in which
 * children are sorted by shape and components are numbered as they first appear.
 * Invariant: equal words give the one-to-one map, so a match is a proof. Unequal words prove nothing.
 * Cost: near-linear in the text of the models, whatever the size of the product. */
#include "pair.h"

typedef struct {
    uint32_t label, event;
    uint32_t shape;
} SortedEvent;

typedef struct {
    HcPair *pair;
    int side;
    const HcModel *model;
    HcMap first_states; /* component to the state of its location 0 */
    HcMap event_labels;
    HcMap writers; /* influence to the one component that writes it, or SHARED */
    HcMap numbers; /* component to its number in the word */
    const HcPartition *partition;
    HcIndices word;
} Network;

static const uint32_t SHARED = HC_NONE - 1;

typedef struct {
    HcTuples labels, colours;
    HcLts lts;
} Automata;

static uint32_t intern_clauses(HcPair *pair, HcTuples *table, uint32_t head, HcClauses *clauses) {
    pair->key.count = 0;
    HC_PUSH(pair->key, head);
    hc_clauses_to_key(pair, clauses);
    free(clauses->items);
    return hc_tuples_add(table, pair->key.items, pair->key.count);
}

static void survey_writers(Network *network, uint32_t component) {
    uint32_t only = HC_NONE;
    HC_EACH (location, network->model->components.items[component].locations)
        HC_EACH (edge, location->edges) {
            uint32_t influence = edge->update.influence, writer = hc_map_get(&network->writers, influence);
            if (influence == HC_NONE)
                continue;
            hc_map_put(&network->writers, influence, writer == HC_NONE || writer == component ? component : SHARED);
            if (only != HC_NONE && only != influence) {
                hc_map_put(&network->writers, only, SHARED);
                hc_map_put(&network->writers, influence, SHARED);
            }
            only = influence;
        }
}

static void survey(Network *network, const HcIndices *events, Automata *automata, size_t *state_count) {
    HcPair *pair = network->pair;
    HC_EACH (index, *events) {
        const HcEvent *event = &network->model->events.items[*index];
        HcClauses clauses = {0};
        if (event->rate)
            hc_add_clause(pair, network->side, &clauses, HC_ROLE_RATE, HC_NONE - event->name, 0, event->rate,
                          event->span);
        /* The weight counts for a non-urgent event too, which an edge can make urgent. */
        hc_add_clause(pair, network->side, &clauses, HC_ROLE_WEIGHT, event->name, 0, event->weight, event->span);
        hc_map_put(
            &network->event_labels, *index,
            intern_clauses(pair, &automata->labels, hc_action_label(pair, network->side, *index).label, &clauses));
        HC_EACH (component, event->components)
            if (hc_map_get(&network->first_states, *component) == HC_NONE) {
                hc_map_put(&network->first_states, *component, *state_count);
                *state_count += network->model->components.items[*component].locations.count;
                survey_writers(network, *component);
            }
    }
}

/* Under flow equivalence an update counts together with the value at the start. When a component has one influence
 * to itself, only the change in the flow matters, and not the influence's name. */
static void add_update(const Network *network, HcClauses *clauses, HcUpdate update) {
    HcPair *pair = network->pair;
    const HcInfluence *influence = &network->model->influences.items[update.influence];
    uint32_t first = network->model->starts.items[0].mode[hc_influence_slot(network->model, update.influence)];
    const HcInfluenceValue *before = &influence->values.items[first];
    HcSymbol variable = network->model->variables.items[influence->variable].name;
    if (!pair->system && hc_map_get(&network->writers, update.influence) != SHARED) {
        hc_add_clause(pair, network->side, clauses, HC_ROLE_FLOW, variable, variable,
                      hc_subtract(pair->context, influence->values.items[update.value].term, before->term), HC_NOWHERE);
        return;
    }
    hc_add_update_clauses(pair, network->side, clauses, update);
    if (!pair->system && first) {
        hc_add_clause(pair, network->side, clauses, HC_ROLE_LOW, influence->name, influence->name, before->strength,
                      HC_NOWHERE);
        hc_add_clause(pair, network->side, clauses, HC_ROLE_HIGH, influence->name, influence->name, before->type,
                      HC_NOWHERE);
    }
}

/* An edge's own `x := x` is kept, since it constrains a partner that assigns x. */
static uint32_t edge_label(const Network *network, Automata *automata, const HcEdge *edge) {
    HcPair *pair = network->pair;
    HcSymbol name = network->model->events.items[edge->event].name;
    HcClauses clauses = {0};
    hc_add_clause(pair, network->side, &clauses, HC_ROLE_KIND, 0, 0, hc_integer(pair->context, edge->urgent),
                  HC_NOWHERE);
    hc_add_clause(pair, network->side, &clauses, HC_ROLE_GUARD, name, 0, edge->jump.guard, HC_NOWHERE);
    hc_add_clause(pair, network->side, &clauses, HC_ROLE_RELATION, name, 0, edge->jump.relation, HC_NOWHERE);
    HcTerms freed = {0};
    hc_collect(edge->jump.relation, HC_OP_PRIMED, &freed);
    HC_EACH (leaf, freed)
        HC_PUSH(clauses, {HC_ROLE_TARGET, (*leaf)->symbol, (*leaf)->id, *leaf, HC_NOWHERE});
    free(freed.items);
    HC_EACH (reset, edge->jump.resets) {
        HcSymbol variable = network->model->variables.items[reset->variable].name;
        hc_add_clause(pair, network->side, &clauses, HC_ROLE_RESET, variable, variable, reset->term, HC_NOWHERE);
    }
    if (edge->update.influence != HC_NONE)
        add_update(network, &clauses, edge->update);
    return intern_clauses(pair, &automata->labels, hc_map_get(&network->event_labels, edge->event), &clauses);
}

static uint32_t location_colour(const Network *network, Automata *automata, const HcLocation *location) {
    HcPair *pair = network->pair;
    HcClauses clauses = {0};
    hc_add_clause(pair, network->side, &clauses, HC_ROLE_INVARIANT, 0, 0, location->invariant, HC_NOWHERE);
    hc_add_clause(pair, network->side, &clauses, HC_ROLE_RATES, 0, 0, location->rates, HC_NOWHERE);
    HC_EACH (flow, location->flows) {
        HcSymbol variable = network->model->variables.items[flow->variable].name;
        hc_add_clause(pair, network->side, &clauses, HC_ROLE_FLOW, variable, variable, flow->term, HC_NOWHERE);
    }
    return intern_clauses(pair, &automata->colours, 0, &clauses);
}

/* The weight of a stochastic edge is a count, because the rate belongs to the event. */
static uint32_t add_counts(void *user, uint32_t label, uint32_t a, uint32_t b) {
    (void)user, (void)label;
    return a + b;
}

static void add_automata(const Network *network, Automata *automata) {
    for (size_t i = 0; i < network->first_states.values.count; i++) {
        const HcComponent *component = &network->model->components.items[hc_map_key(&network->first_states, i)];
        HC_EACH (location, component->locations) {
            HC_EACH (edge, location->edges)
                if (hc_indices_contain(&component->events, edge->event))
                    hc_lts_add_arc(&automata->lts, edge_label(network, automata, edge),
                                   network->first_states.values.items[i] + edge->target,
                                   network->model->events.items[edge->event].rate ? 1 : HC_NONE);
            HC_PUSH(automata->lts.ends, automata->lts.arcs.count);
            HC_PUSH(automata->lts.colours, location_colour(network, automata, location));
        }
    }
}

static uint32_t class_of(const Network *network, uint32_t component) {
    return network->partition
        ->block_of[hc_map_get(&network->first_states, component) + network->model->starts.items[0].mode[component]];
}

/* A hash that does not depend on the order of children. It only guides the sorting. */
static uint32_t shape_of(const Network *network, const HcSync *sync) {
    if (sync->kind == HC_SYNC_COMPONENT)
        return hc_tuples_hash(
            HC_KEY(class_of(network, sync->component), hc_map_get(&network->numbers, sync->component)));
    uint32_t sum = 0;
    HC_EACH (child, sync->children)
        sum += shape_of(network, *child);
    return sync->children.count == 1 ? sum : hc_tuples_hash(HC_KEY(sync->kind, sum, 0));
}

static int event_order(const void *a, const void *b) {
    const SortedEvent *x = a, *y = b;
    const uint32_t keys[][2] = {{x->label, y->label}, {x->shape, y->shape}, {x->event, y->event}};
    return hc_order_by_keys(keys, HC_COUNT(keys));
}

static const HcSync *skip_single_children(const HcSync *sync) {
    while (sync->children.count == 1)
        sync = sync->children.items[0];
    return sync;
}

static void write_tree(Network *network, const HcSync *sync) {
    sync = skip_single_children(sync);
    HC_PUSH(network->word, sync->kind);
    if (sync->kind == HC_SYNC_COMPONENT) {
        if (hc_map_get(&network->numbers, sync->component) == HC_NONE)
            hc_map_put(&network->numbers, sync->component, network->numbers.values.count);
        HC_PUSH(network->word, hc_map_get(&network->numbers, sync->component));
        HC_PUSH(network->word, class_of(network, sync->component));
        return;
    }
    size_t count = sync->children.count;
    SortedEvent *children = HC_NEW(SortedEvent, count);
    for (size_t i = 0; i < count; i++)
        children[i] = (SortedEvent){0, i, shape_of(network, sync->children.items[i])};
    hc_sort(children, count, sizeof *children, event_order);
    HC_PUSH(network->word, count);
    for (size_t i = 0; i < count; i++)
        write_tree(network, sync->children.items[children[i].event]);
    free(children);
}

/* The automata cannot tell apart events that share a label. That is harmless only when each belongs to a single
 * component, which is then written once; otherwise this returns false. */
static bool write_word(Network *network, const HcIndices *events) {
    HC_VEC(SortedEvent) sorted = {0};
    HC_EACH (event, *events)
        HC_PUSH(sorted, {hc_map_get(&network->event_labels, *event), *event,
                         shape_of(network, network->model->events.items[*event].sync)});
    hc_sort(sorted.items, sorted.count, sizeof(SortedEvent), event_order);
    HcTuples written = {.width = 2};
    bool clear = true;
    for (size_t i = 0; i < sorted.count; i++) {
        const HcSync *sync = skip_single_children(network->model->events.items[sorted.items[i].event].sync);
        uint32_t label = sorted.items[i].label, known = written.count;
        bool repeated =
            (i && sorted.items[i - 1].label == label) || (i + 1 < sorted.count && sorted.items[i + 1].label == label);
        clear &= !repeated || sync->kind == HC_SYNC_COMPONENT;
        if ((sync->kind == HC_SYNC_ANY && sync->children.count == 0) ||
            (repeated && hc_tuples_add(&written, HC_KEY(label, sync->component)) < known))
            continue;
        HC_PUSH(network->word, label);
        write_tree(network, sync);
    }
    hc_tuples_clear(&written);
    free(sorted.items);
    return clear;
}

/* Invariants conjoin, so those of components that stay where they are can hide a difference, or make one. */
static void write_fixed_conditions(Network *network) {
    HcPair *pair = network->pair;
    const HcSide *side = &pair->sides[network->side];
    HcTerms invariants = {0}, rates = {0};
    bool moves = false;
    for (size_t i = 0; i < network->first_states.values.count; i++)
        moves |= hc_indices_contain(&side->condition_slots, hc_map_key(&network->first_states, i));
    for (size_t i = 0; moves && i < side->condition_slots.count; i++) {
        uint32_t slot = side->condition_slots.items[i];
        if (slot >= network->model->components.count || hc_map_get(&network->first_states, slot) != HC_NONE)
            continue;
        const HcLocation *location = hc_mode_location(network->model, network->model->starts.items[0].mode, slot);
        HC_PUSH(invariants, location->invariant);
        HC_PUSH(rates, location->rates);
    }
    HC_PUSH(network->word, hc_side_term(side, hc_apply_all(pair->context, HC_OP_AND, &invariants))->id);
    HC_PUSH(network->word, hc_side_term(side, hc_apply_all(pair->context, HC_OP_AND, &rates))->id);
}

/* Minimises the components: each location gives way to the first of its class, or to the initial one. */
static void choose_stand_ins(const Network *network) {
    HcArena *arena = &network->pair->context->arena;
    HcSpace *space = &network->pair->sides[network->side].space;
    if (!space->stand_ins)
        space->stand_ins = HC_ARENA_NEW(arena, const uint32_t *, network->model->components.count);
    for (size_t i = 0; i < network->first_states.values.count; i++) {
        uint32_t component = hc_map_key(&network->first_states, i),
                 count = network->model->components.items[component].locations.count;
        const uint32_t *blocks = network->partition->block_of + network->first_states.values.items[i];
        uint32_t *stand_ins = HC_ARENA_NEW(arena, uint32_t, count);
        HcMap chosen = {0};
        hc_map_put(&chosen, class_of(network, component), network->model->starts.items[0].mode[component]);
        for (uint32_t location = 0; location < count; location++) {
            if (hc_map_get(&chosen, blocks[location]) == HC_NONE)
                hc_map_put(&chosen, blocks[location], location);
            stand_ins[location] = hc_map_get(&chosen, blocks[location]);
        }
        space->stand_ins[component] = stand_ins;
        hc_map_clear(&chosen);
    }
}

static void find_suspects(const Network networks[2], HcIndices *suspects) {
    int *surplus = HC_NEW(int, networks[0].partition->blocks.count);
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < networks[side].first_states.values.count; i++)
            surplus[class_of(&networks[side], hc_map_key(&networks[side].first_states, i))] += side ? -1 : 1;
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < networks[side].first_states.values.count; i++) {
            uint32_t component = hc_map_key(&networks[side].first_states, i);
            const HcIndices *events = &networks[side].model->components.items[component].events;
            for (size_t j = 0; surplus[class_of(&networks[side], component)] && j < events->count; j++)
                HC_PUSH(*suspects, networks[side].model->events.items[events->items[j]].name);
        }
    suspects->count = hc_indices_unique(suspects->items, suspects->count);
    free(surplus);
}

static bool words_match(Network networks[2], const HcIndices events[2]) {
    bool clear = networks[0].pair->mixed_variables.count == 0;
    for (int side = 0; side < 2; side++) {
        write_fixed_conditions(&networks[side]);
        clear &= write_word(&networks[side], &events[side]);
    }
    return clear && networks[0].word.count == networks[1].word.count &&
           memcmp(networks[0].word.items, networks[1].word.items, networks[0].word.count * sizeof(uint32_t)) == 0;
}

bool hc_match_components(HcPair *pair, const HcIndices events[2], HcIndices *suspects) {
    Automata automata = {.lts = {.add = add_counts}};
    HcPartition partition = {0};
    Network networks[2];
    size_t state_count = 0;
    for (int side = 0; side < 2; side++) {
        networks[side] =
            (Network){.pair = pair, .side = side, .model = pair->sides[side].model, .partition = &partition};
        survey(&networks[side], &events[side], &automata, &state_count);
        add_automata(&networks[side], &automata);
    }
    bool refined = state_count == 0 || hc_refine(pair->context, &automata.lts, HC_REFINE_FULLY, &partition);
    bool matched = refined && words_match(networks, events);
    if (refined && !matched)
        find_suspects(networks, suspects);
    for (int side = 0; side < 2; side++) {
        if (refined && !matched)
            choose_stand_ins(&networks[side]);
        HcMap *maps[] = {&networks[side].first_states, &networks[side].event_labels, &networks[side].writers,
                         &networks[side].numbers};
        for (size_t i = 0; i < HC_COUNT(maps); i++)
            hc_map_clear(maps[i]);
        free(networks[side].word.items);
    }
    hc_partition_clear(&partition);
    hc_tuples_clear(&automata.labels);
    hc_tuples_clear(&automata.colours);
    hc_lts_clear(&automata.lts);
    return matched;
}
