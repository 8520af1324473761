/* Finds the actions and the agents of a network. */
#include "internal/semantics.h"

#include "internal/normal.h"

static bool is_true(const HcTerm *predicate) {
    return predicate->op == HC_OP_TRUE;
}

/* Whether the event happens with no component, or with exactly one. */
static bool is_solitary(const HcSync *sync) {
    if (sync->kind == HC_SYNC_COMPONENT || sync->children.count == 0)
        return sync->kind != HC_SYNC_ANY;
    return sync->children.count == 1 && is_solitary(sync->children.items[0]);
}

static bool may_be_action(const HcEvent *event) {
    return event->kind == HC_STOCHASTIC && is_true(event->jump.relation) && is_solitary(event->sync);
}

static bool is_action_edge(const HcModel *model, const HcEdge *edge, const uint32_t *edge_counts) {
    const HcEvent *event = &model->events.items[edge->event];
    return may_be_action(event) && event->components.count == 1 && edge_counts[edge->event] == 1 && !edge->urgent &&
           edge->update.influence == HC_NONE && is_true(edge->jump.guard) && is_true(edge->jump.relation) &&
           edge->jump.resets.count == 0;
}

static bool is_agent(const HcModel *model, size_t component, const uint32_t *edge_counts) {
    HC_EACH (start, model->starts)
        if (start->mode[component] != model->starts.items[0].mode[component])
            return false;
    HC_EACH (location, model->components.items[component].locations) {
        if (location->flows.count || !is_true(location->invariant) || !is_true(location->rates))
            return false;
        HC_EACH (edge, location->edges)
            if (!is_action_edge(model, edge, edge_counts))
                return false;
    }
    return true;
}

static uint32_t *count_edges(const HcModel *model) {
    uint32_t *counts = HC_NEW(uint32_t, model->events.count);
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges)
                counts[edge->event]++;
    return counts;
}

/* By event; `event` is HC_NONE where it is no action. */
static HcChainAction *find_actions(const HcModel *model) {
    uint32_t *edge_counts = count_edges(model);
    HcChainAction *found = HC_NEW(HcChainAction, model->events.count);
    for (size_t i = 0; i < model->events.count; i++) {
        const HcEvent *event = &model->events.items[i];
        bool reaction = may_be_action(event) && !event->components.count && !edge_counts[i];
        found[i] = (HcChainAction){reaction ? i : HC_NONE, HC_NONE, 0, 0};
    }
    for (size_t agent = 0; agent < model->components.count; agent++) {
        const HcComponent *component = &model->components.items[agent];
        size_t states = is_agent(model, agent, edge_counts) ? component->locations.count : 0;
        for (size_t source = 0; source < states; source++)
            HC_EACH (edge, component->locations.items[source].edges)
                found[edge->event] = (HcChainAction){edge->event, agent, source, edge->target};
    }
    free(edge_counts);
    return found;
}

HcChain hc_chain_of(const HcModel *model) {
    HcArena *arena = &model->context->arena;
    HcChain chain = {.model = model, .by_agent = HC_ARENA_NEW(arena, HcIndices, model->components.count)};
    HcChainAction *found = find_actions(model);
    for (size_t i = 0; i < model->events.count; i++) {
        if (found[i].event == HC_NONE)
            continue;
        if (found[i].agent != HC_NONE)
            HC_ARENA_PUSH(arena, chain.by_agent[found[i].agent], chain.actions.count);
        HC_ARENA_PUSH(arena, chain.actions, found[i]);
    }
    free(found);
    return chain;
}

const HcTerm *hc_chain_increment(const HcModel *model, const HcBinding *update) {
    const HcTerm *change = hc_subtract(model->context, update->term, hc_variable_term(model, update->variable));
    const HcTerm *named = hc_normal(model->context, change), *ground = hc_ground_normal(model, change);
    return (named->has & ~ground->has & HC_HAS_VARIABLE) ? ground : named;
}
