/* The mode graph as a model of its own. */
#include "regions.h"

HcLocation hc_flat_stopping(const HcModel *model, HcLocation location) {
    if (model->language == HC_SBML && location.invariant->op == HC_OP_FALSE) {
        location.invariant = hc_truth(model->context, true);
        location.rates = hc_truth(model->context, false);
    }
    return location;
}

static void add_mode(HcModel *flat, const HcModel *model, const uint32_t *mode) {
    HcContext *context = model->context;
    HcComponent *product = &flat->components.items[0];
    const char *name = hc_mode_name(model, mode);
    HcSpan span = model->components.count ? hc_mode_location(model, mode, 0)->span : HC_NOWHERE;
    HcLocation *location = hc_add_location(flat, product, hc_symbol(context, *name ? name : "always"), span);
    location->invariant = hc_mode_invariant(model, mode);
    location->rates = hc_mode_rates(model, mode);
    *location = hc_flat_stopping(model, *location);
    for (size_t i = 0; i < model->variables.count; i++) {
        if (model->variables.items[i].constrained || model->variables.items[i].input)
            continue;
        HcSpan source = HC_NOWHERE;
        HC_EACH (slot, model->flow_slots[i])
            source = source.source ? source : hc_slot_flow_span(model, *slot, mode[*slot], i);
        hc_add_binding(flat, &location->flows, i, hc_mode_flow(model, mode, i), source);
    }
}

/* Edges with one action and one rate share an event. */
static uint32_t event_of(HcModel *flat, const HcGraph *graph, const HcGraphEdge *edge, HcTuples *known) {
    uint32_t index = hc_tuples_add(known, HC_KEY(edge->action, edge->rate ? edge->rate->id : HC_NONE));
    if (index == flat->events.count) {
        const HcAction *action = &graph->space.actions.items[edge->action];
        const HcEvent *original = &graph->space.model->events.items[action->event];
        HcEvent *event = hc_add_event(flat, original->name, action->kind, action->span);
        event->jump = action->jump;
        event->weight = original->weight;
        event->priority = original->priority;
        event->rate = edge->rate;
    }
    return index;
}

HcModel *hc_flat_empty(const HcModel *model) {
    HcModel *empty = hc_model_new(model->context, model->source, model->language);
    empty->parameters = model->parameters;
    empty->variables = model->variables;
    empty->meanings = model->meanings;
    empty->horizon = model->horizon;
    empty->origin = model;
    hc_add_component(empty, hc_symbol(model->context, "product"), HC_NOWHERE);
    return empty;
}

HcModel *hc_flat_product(HcGraph *graph) {
    const HcModel *model = graph->space.model;
    HcModel *flat = hc_flat_empty(model);
    HcTuples known = {0};
    for (size_t i = 0; i < graph->modes.count; i++)
        add_mode(flat, model, hc_graph_mode(graph, i));
    HC_EACH (edge, graph->edges) {
        uint32_t event = event_of(flat, graph, edge, &known);
        hc_add_edge(flat, &flat->components.items[0].locations.items[edge->from], event, edge->to,
                    flat->events.items[event].span);
    }
    HC_EACH (original, model->starts) {
        HcStart *start = hc_add_start(flat);
        start->mode[0] = hc_space_add(&graph->space, original->mode);
        start->constraint = original->constraint;
    }
    hc_tuples_clear(&known);
    hc_model_finish(flat);
    return flat;
}
