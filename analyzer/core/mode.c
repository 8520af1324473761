/* What holds in one mode, and which parts of a network depend on which. */
#include "internal/network.h"

static const HcInfluence *influence_in(const HcModel *model, size_t slot) {
    return slot < model->components.count ? NULL : &model->influences.items[slot - model->components.count];
}

size_t hc_slot_size(const HcModel *model, size_t slot) {
    const HcInfluence *influence = influence_in(model, slot);
    return influence ? influence->values.count : model->components.items[slot].locations.count;
}

const HcTerm *hc_slot_flow(const HcModel *model, size_t slot, uint32_t value, size_t variable) {
    const HcInfluence *influence = influence_in(model, slot);
    if (influence)
        return influence->values.items[influence->variable == variable ? value : 0].term;
    HcTerms summands = {0};
    HC_EACH (flow, model->components.items[slot].locations.items[value].flows)
        if (flow->variable == variable)
            HC_PUSH(summands, flow->term);
    return hc_apply_all(model->context, HC_OP_ADD, &summands);
}

HcSpan hc_slot_flow_span(const HcModel *model, size_t slot, uint32_t value, size_t variable) {
    const HcInfluence *influence = influence_in(model, slot);
    if (influence)
        return influence->values.items[influence->variable == variable ? value : 0].span;
    HC_EACH (flow, model->components.items[slot].locations.items[value].flows)
        if (flow->variable == variable)
            return flow->span;
    return HC_NOWHERE;
}

const HcTerm *hc_mode_flow(const HcModel *model, const uint32_t *mode, size_t variable) {
    HcTerms summands = {0};
    HC_EACH (slot, model->flow_slots[variable])
        HC_PUSH(summands, hc_slot_flow(model, *slot, mode[*slot], variable));
    return hc_apply_all(model->context, HC_OP_ADD, &summands);
}

static const HcTerm *conjoin_locations(const HcModel *model, const uint32_t *mode, bool rates) {
    HcTerms conjuncts = {0};
    for (size_t i = 0; i < model->components.count; i++) {
        const HcLocation *location = hc_mode_location(model, mode, i);
        HC_PUSH(conjuncts, rates ? location->rates : location->invariant);
    }
    return hc_apply_all(model->context, HC_OP_AND, &conjuncts);
}

const HcTerm *hc_mode_invariant(const HcModel *model, const uint32_t *mode) {
    return conjoin_locations(model, mode, false);
}

const HcTerm *hc_mode_rates(const HcModel *model, const uint32_t *mode) {
    return conjoin_locations(model, mode, true);
}

typedef struct {
    const HcModel *model;
    const uint32_t *mode;
} Place;

static const HcTerm *truth_of_at(void *user, const HcTerm *term) {
    const Place *place = user;
    if (term->op != HC_OP_AT)
        return term->has & HC_HAS_AT ? NULL : term;
    bool holds = false;
    for (size_t i = 0; !holds && i < place->model->components.count; i++) {
        const HcLocation *location = hc_mode_location(place->model, place->mode, i);
        holds = location->name == term->symbol || location->process == term->symbol;
    }
    return hc_truth(place->model->context, holds);
}

const HcTerm *hc_mode_predicate(const HcModel *model, const uint32_t *mode, const HcTerm *predicate) {
    return hc_rewrite(model->context, predicate, truth_of_at, &(Place){model, mode});
}

const char *hc_mode_name(const HcModel *model, const uint32_t *mode) {
    HcText text = {0};
    for (size_t i = 0; i < model->components.count; i++)
        if (model->components.items[i].locations.count > 1)
            hc_text_format(&text, "%s%s", text.count ? ", " : "",
                           hc_symbol_name(model->context, hc_mode_location(model, mode, i)->name));
    return hc_text_finish(&text, &model->context->arena);
}

static void tidy(HcIndices *indices) {
    indices->count = hc_indices_unique(indices->items, indices->count);
}

void hc_slot_variables(const HcModel *model, size_t slot, HcIndices *variables) {
    const HcInfluence *influence = influence_in(model, slot);
    if (influence)
        HC_PUSH(*variables, influence->variable);
    else
        HC_EACH (location, model->components.items[slot].locations)
            HC_EACH (flow, location->flows)
                HC_PUSH(*variables, flow->variable);
    tidy(variables);
}

typedef HC_VEC(const HcEdge *) Edges;

static Edges edges_of_event(const HcModel *model, size_t event) {
    Edges found = {0};
    HC_EACH (component, model->events.items[event].components)
        HC_EACH (location, model->components.items[*component].locations) {
            size_t count;
            const HcEdge *edges = hc_location_edges(location, event, &count);
            for (size_t i = 0; i < count; i++)
                HC_PUSH(found, &edges[i]);
        }
    return found;
}

void hc_event_slots(const HcModel *model, size_t event, HcIndices *slots) {
    Edges edges = edges_of_event(model, event);
    HC_EACH (component, model->events.items[event].components)
        HC_PUSH(*slots, *component);
    HC_EACH (edge, edges)
        if ((*edge)->update.influence != HC_NONE)
            HC_PUSH(*slots, hc_influence_slot(model, (*edge)->update.influence));
    free(edges.items);
    tidy(slots);
}

static void add_names(const HcModel *model, const HcTerm *term, HcOp op, HcIndices *variables) {
    HcTerms leaves = {0};
    if (term)
        hc_collect(term, op, &leaves);
    HC_EACH (leaf, leaves)
        HC_PUSH(*variables, hc_find_variable(model, (*leaf)->symbol));
    free(leaves.items);
}

void hc_term_variables(const HcModel *model, const HcTerm *term, HcIndices *variables) {
    add_names(model, term, HC_OP_VARIABLE, variables);
    tidy(variables);
}

static void add_jump_variables(const HcModel *model, const HcJump *jump, HcIndices *reads, HcIndices *writes) {
    add_names(model, jump->guard, HC_OP_VARIABLE, reads);
    add_names(model, jump->relation, HC_OP_VARIABLE, reads);
    add_names(model, jump->relation, HC_OP_PRIMED, writes);
    HC_EACH (reset, jump->resets) {
        add_names(model, reset->term, HC_OP_VARIABLE, reads);
        HC_PUSH(*writes, reset->variable);
    }
}

void hc_event_variables(const HcModel *model, size_t event, HcIndices *reads, HcIndices *writes) {
    const HcEvent *declared = &model->events.items[event];
    Edges edges = edges_of_event(model, event);
    add_jump_variables(model, &declared->jump, reads, writes);
    add_names(model, declared->weight, HC_OP_VARIABLE, reads);
    add_names(model, declared->priority, HC_OP_VARIABLE, reads);
    add_names(model, declared->rate, HC_OP_VARIABLE, reads);
    HC_EACH (edge, edges)
        add_jump_variables(model, &(*edge)->jump, reads, writes);
    free(edges.items);
    tidy(reads);
    tidy(writes);
}
