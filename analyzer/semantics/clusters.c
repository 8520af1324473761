/* A flow cannot change the mode, so the states of an agent that continuous actions connect become one location, a
 * *cluster*. Each state of a cluster with several gets a variable, its share. The shares of the current cluster add up
 * to 1, and all others are 0. */
#include "translation.h"

enum { MAX_NAMED_STATES = 4 };

static uint32_t *join_states(const HcTranslation *translation, size_t agent) {
    uint32_t *sets = hc_sets_new(translation->from->components.items[agent].locations.count);
    HC_EACH (index, translation->chain->by_agent[agent]) {
        const HcChainAction *action = &translation->chain->actions.items[*index];
        if (translation->kappa[*index])
            hc_sets_join(sets, action->source, action->target);
    }
    return sets;
}

/* The `rank`-th state, from 0, adds its name: "On | Off". */
static void rename_cluster(HcContext *context, HcLocation *cluster, HcSymbol state, size_t rank) {
    if (rank == 0 || rank > MAX_NAMED_STATES)
        return;
    cluster->name = cluster->process =
        hc_symbol(context, hc_arena_format(&context->arena, "%s | %s", hc_symbol_name(context, cluster->name),
                                           rank < MAX_NAMED_STATES ? hc_symbol_name(context, state) : "..."));
}

static uint32_t add_share(HcTranslation *translation, size_t agent, size_t state) {
    const HcLocation *location = &translation->from->components.items[agent].locations.items[state];
    bool initial = translation->from->starts.items[0].mode[agent] == state;
    uint32_t share = hc_translation_variable(translation->to, hc_symbol_name(translation->context, location->name),
                                             initial, location->span);
    translation->to->variables.items[share].domain =
        (HcRange){hc_integer(translation->context, 0), hc_integer(translation->context, 1)};
    return share;
}

static void add_component(HcTranslation *translation, size_t agent) {
    const HcComponent *old = &translation->from->components.items[agent];
    HcComponent *component = hc_add_component(translation->to, old->name, old->span);
    HcArena *arena = &translation->context->arena;
    size_t count = old->locations.count;
    HcAgentState *states = translation->states[agent] = HC_ARENA_NEW(arena, HcAgentState, count);
    uint32_t *sets = join_states(translation, agent), *sizes = HC_NEW(uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t root = hc_sets_find(sets, i);
        HcLocation location = old->locations.items[i];
        location.edges = (__typeof__(location.edges)){0};
        location.flows.capacity = location.flows.count; /* so that adding one copies them */
        if (root == i)
            HC_ARENA_PUSH(arena, component->locations, location);
        states[i].location = root == i ? component->locations.count - 1 : states[root].location;
        rename_cluster(translation->context, &component->locations.items[states[i].location], location.name,
                       sizes[root]++);
    }
    for (size_t i = 0; i < count; i++)
        states[i].share = sizes[hc_sets_find(sets, i)] > 1 ? add_share(translation, agent, i) : HC_NONE;
    free(sets);
    free(sizes);
}

/* In a property, an agent is at a state of a cluster while that state has a share. */
static const HcTerm *place_by_shares(void *user, const HcTerm *term) {
    const HcTranslation *translation = user;
    if (term->op != HC_OP_AT)
        return term->has & HC_HAS_AT ? NULL : term;
    HcTerms ways = {0};
    for (size_t agent = 0; agent < translation->from->components.count; agent++) {
        const HcAgentState *state = translation->states[agent];
        HC_EACH (location, translation->from->components.items[agent].locations) {
            if (location->name == term->symbol || location->process == term->symbol)
                HC_PUSH(ways, state->share == HC_NONE ? hc_leaf(translation->context, HC_OP_AT, location->name)
                                                      : hc_binary(translation->context, HC_OP_GT,
                                                                  hc_variable_term(translation->to, state->share),
                                                                  hc_integer(translation->context, 0)));
            state++;
        }
    }
    return hc_apply_all(translation->context, HC_OP_OR, &ways);
}

/* at() on the command line then refuses a state that is gone, where it would be false for ever. */
static void keep_processes(HcTranslation *translation) {
    HcMap merged = {0};
    for (size_t agent = 0; agent < translation->from->components.count; agent++)
        for (size_t i = 0; i < translation->from->components.items[agent].locations.count; i++)
            if (translation->states[agent][i].share != HC_NONE)
                hc_map_put(&merged, translation->from->components.items[agent].locations.items[i].process, 0);
    HC_EACH (process, translation->from->processes)
        if (hc_map_get(&merged, *process) == HC_NONE)
            HC_ARENA_PUSH(&translation->context->arena, translation->to->processes, *process);
    /* A bare name would find only some of its instances. */
    HC_EACH (component, translation->to->components)
        HC_EACH (location, component->locations)
            if (hc_map_get(&merged, location->process) != HC_NONE)
                location->process = location->name;
    hc_map_clear(&merged);
}

void hc_translation_add_clusters(HcTranslation *translation) {
    translation->states =
        HC_ARENA_NEW(&translation->context->arena, HcAgentState *, translation->from->components.count);
    for (size_t i = 0; i < translation->from->components.count; i++)
        add_component(translation, i);
    keep_processes(translation);
    if (translation->to->variables.count == translation->from->variables.count)
        return;
    HC_EACH (property, translation->to->properties)
        property->predicate = hc_rewrite(translation->context, property->predicate, place_by_shares, translation);
}
