/* What modes show under flow equivalence: a flow for each variable, an invariant, and rate constraints.
 * A facet depends on few slots, so its class is remembered by their values, and a mode costs one lookup a facet. */
#include "pair.h"

/* A variable that either model constrains is seen through the rate constraints alone. */
static bool has_flow_facet(const HcPair *pair, HcSymbol name) {
    for (int side = 0; side < pair->side_count; side++) {
        const HcModel *model = pair->sides[side].model;
        uint32_t variable = hc_find_variable(model, name);
        if (variable == HC_NONE || model->variables.items[variable].constrained ||
            model->variables.items[variable].input)
            return false;
    }
    return true;
}

static const HcTerm *rate_constraints(const HcPair *pair, const HcModel *model, const uint32_t *mode) {
    HcContext *context = pair->context;
    HcTerms parts = {0};
    HC_PUSH(parts, hc_mode_rates(model, mode));
    HC_EACH (name, pair->mixed_variables) {
        uint32_t variable = hc_find_variable(model, *name);
        if (!model->variables.items[variable].constrained)
            HC_PUSH(parts, hc_binary(context, HC_OP_EQ, hc_leaf(context, HC_OP_PRIMED, *name),
                                     hc_mode_flow(model, mode, variable)));
    }
    return hc_apply_all(context, HC_OP_AND, &parts);
}

const HcTerm *hc_facet_term(const HcPair *pair, int side, const uint32_t *mode, HcRole role, HcSymbol variable) {
    const HcModel *model = pair->sides[side].model;
    if (role == HC_ROLE_FLOW)
        return hc_side_term(&pair->sides[side], hc_mode_flow(model, mode, hc_find_variable(model, variable)));
    return hc_side_term(&pair->sides[side],
                        role == HC_ROLE_RATES ? rate_constraints(pair, model, mode) : hc_mode_invariant(model, mode));
}

static HcFacet *facet_of(HcObserver *observer, HcMap *index, HcRole role, HcSymbol variable) {
    uint32_t key = role == HC_ROLE_FLOW ? variable : HC_NONE - role;
    if (hc_map_get(index, key) == HC_NONE) {
        hc_map_put(index, key, observer->facets.count);
        HC_PUSH(observer->facets, {role, variable, {{0}}});
    }
    return &observer->facets.items[hc_map_get(index, key)];
}

static void add_slot(HcObserver *observer, HcMap *index, int side, uint32_t slot) {
    const HcSide *own = &observer->pair->sides[side];
    HcIndices variables = {0};
    hc_slot_variables(own->model, slot, &variables);
    HC_EACH (variable, variables) {
        HcSymbol name = own->model->variables.items[*variable].name;
        HcFacet *facet = has_flow_facet(observer->pair, name) ? facet_of(observer, index, HC_ROLE_FLOW, name) : NULL;
        if (facet)
            HC_PUSH(facet->slots[side], slot);
    }
    free(variables.items);
    for (HcRole role = HC_ROLE_INVARIANT; role <= HC_ROLE_RATES && hc_indices_contain(&own->condition_slots, slot);
         role++) {
        HcFacet *facet = facet_of(observer, index, role, 0);
        HC_PUSH(facet->slots[side], slot);
    }
}

void hc_observer_init(HcObserver *observer, HcPair *pair, bool relative) {
    *observer = (HcObserver){.pair = pair, .relative = relative};
    HcMap index = {0};
    for (int side = 0; !pair->system && side < pair->side_count; side++)
        HC_EACH (slot, pair->sides[side].space.slots)
            add_slot(observer, &index, side, *slot);
    if (!pair->system && !relative && pair->mixed_variables.count)
        facet_of(observer, &index, HC_ROLE_RATES, 0);
    observer->colours.width = observer->facets.count;
    hc_map_clear(&index);
}

void hc_observer_clear(HcObserver *observer) {
    HC_EACH (facet, observer->facets) {
        free(facet->slots[0].items);
        free(facet->slots[1].items);
    }
    free(observer->facets.items);
    hc_tuples_clear(&observer->value_keys);
    hc_tuples_clear(&observer->colours);
    free(observer->value_classes.items);
    free(observer->key.items);
    free(observer->classes.items);
}

/* Costs the slots that can change, however many others add to the variable. */
static const HcTerm *flow_since_start(const HcSide *side, const uint32_t *mode, const HcIndices *slots, HcSymbol name) {
    const HcModel *model = side->model;
    uint32_t variable = hc_find_variable(model, name);
    HcTerms changes = {0};
    HC_EACH (slot, *slots)
        HC_PUSH(changes, hc_subtract(model->context, hc_slot_flow(model, *slot, mode[*slot], variable),
                                     hc_slot_flow(model, *slot, model->starts.items[0].mode[*slot], variable)));
    return hc_side_term(side, hc_apply_all(model->context, HC_OP_ADD, &changes));
}

uint32_t hc_observer_class(HcObserver *observer, int side, const uint32_t *mode, uint32_t index) {
    HcPair *pair = observer->pair;
    const HcFacet *facet = &observer->facets.items[index];
    const HcIndices *slots = &facet->slots[side];
    HC_RESERVE(observer->key, slots->count + 1);
    observer->key.items[0] = 2 * index + side;
    for (size_t i = 0; i < slots->count; i++)
        observer->key.items[i + 1] = mode[slots->items[i]];
    uint32_t value = hc_tuples_add(&observer->value_keys, observer->key.items, slots->count + 1);
    if (value == observer->value_classes.count) {
        const HcTerm *term = observer->relative && facet->role == HC_ROLE_FLOW
                                 ? flow_since_start(&pair->sides[side], mode, slots, facet->variable)
                                 : hc_facet_term(pair, side, mode, facet->role, facet->variable);
        HC_PUSH(observer->value_classes, hc_class_of(&pair->classes, facet->role, facet->variable, term));
    }
    return observer->value_classes.items[value];
}

uint32_t hc_observer_colour(HcObserver *observer, int side, const uint32_t *mode) {
    size_t count = observer->facets.count;
    HC_RESERVE(observer->classes, count);
    for (size_t i = 0; i < count; i++)
        observer->classes.items[i] = hc_observer_class(observer, side, mode, i);
    return count ? hc_tuples_add(&observer->colours, observer->classes.items, count) : 0;
}
