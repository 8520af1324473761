/* The mode graph as JSON, one mode and one edge at a time, so that memory does not grow with the text. */
#include "internal/json.h"

#include "internal/export.h"

static json_t *mode_object(HcGraph *graph, size_t index) {
    const HcModel *model = graph->space.model;
    const uint32_t *mode = hc_graph_mode(graph, index);
    json_t *flow = json_object(), *locations = json_array();
    for (size_t i = 0; i < model->variables.count; i++)
        if (!model->variables.items[i].constrained && !model->variables.items[i].input)
            json_object_set_new(flow, hc_variable_name(model, i), hc_json_term(model, hc_mode_flow(model, mode, i)));
    for (size_t i = 0; i < model->components.count; i++)
        json_array_append_new(locations, hc_json_symbol(model->context, hc_mode_location(model, mode, i)->name));
    return json_pack("{sI so so so so}", "id", (json_int_t)index, "flow", flow, "locations", locations, "invariant",
                     hc_json_term(model, hc_mode_invariant(model, mode)), "rates",
                     hc_json_term(model, hc_mode_rates(model, mode)));
}

static json_t *edge_object(const HcGraph *graph, const HcGraphEdge *edge) {
    const HcModel *model = graph->space.model;
    const HcAction *action = &graph->space.actions.items[edge->action];
    json_t *resets = json_object();
    HC_EACH (reset, action->jump.resets)
        json_object_set_new(resets, hc_variable_name(model, reset->variable), hc_json_term(model, reset->term));
    json_t *object =
        json_pack("{sI sI so ss so so}", "from", (json_int_t)edge->from, "to", (json_int_t)edge->to, "event",
                  hc_json_text(hc_event_name(model, action->event)), "kind", hc_event_kind_name(action->kind), "guard",
                  hc_json_term(model, action->jump.guard), "reset", resets);
    if (action->jump.relation->op != HC_OP_TRUE)
        json_object_set_new(object, "relation", hc_json_term(model, action->jump.relation));
    if (action->kind == HC_URGENT)
        json_object_set_new(object, "weight", hc_json_term(model, model->events.items[action->event].weight));
    if (edge->rate)
        json_object_set_new(object, "rate", hc_json_term(model, edge->rate));
    return object;
}

static json_t *initial_values(const HcModel *model) {
    json_t *values = json_object();
    HC_EACH (variable, model->variables)
        json_object_set_new(
            values, hc_symbol_name(model->context, variable->name),
            json_pack("[oo]", hc_json_term(model, variable->initial.low), hc_json_term(model, variable->initial.high)));
    return values;
}

void hc_write_graph_json(HcGraph *graph, FILE *file) {
    fprintf(file, "{\"mode_count\": %zu, \"edge_count\": %zu, \"initial\": %u, \"initial_modes\": [",
            graph->modes.count, graph->edges.count, graph->initial.items[0]);
    for (size_t i = 0; i < graph->initial.count; i++)
        fprintf(file, "%s%u", i ? ", " : "", graph->initial.items[i]);
    fputs("],\n\"initial_values\": ", file);
    hc_json_write(initial_values(graph->space.model), file);
    fputs(",\n\"modes\": [", file);
    for (size_t i = 0; i < graph->modes.count && !ferror(file); i++) {
        fputs(i ? ",\n" : "\n", file);
        hc_json_write(mode_object(graph, i), file);
    }
    fputs("],\n\"edges\": [", file);
    for (size_t i = 0; i < graph->edges.count && !ferror(file); i++) {
        fputs(i ? ",\n" : "\n", file);
        hc_json_write(edge_object(graph, &graph->edges.items[i]), file);
    }
    fputs("]}\n", file);
}

static HcStatus write_json(HcGraph *graph, HcOutput *output) {
    hc_write_graph_json(graph, output->file);
    return HC_YES;
}

const HcExporter hc_exporter_json = {.format = "json", .ending = ".json", .write_graph = write_json};
