/* The mode graph as a listing, and in Aldebaran format. */
#include "internal/export.h"

static void write_condition(const HcModel *model, const char *keyword, const HcTerm *predicate, HcText *text) {
    if (predicate->op == HC_OP_TRUE)
        return;
    hc_text_format(text, "  %s ", keyword);
    hc_term_print(model->context, text, predicate);
    hc_text_add(text, "\n");
}

static void write_mode(HcGraph *graph, uint32_t index, HcText *text) {
    const HcModel *model = graph->space.model;
    const uint32_t *mode = hc_graph_mode(graph, index);
    const char *name = hc_mode_name(model, mode);
    hc_text_format(text, "\nmode %u", index);
    HC_EACH (initial, graph->initial)
        hc_text_add(text, *initial == index ? " (initial)" : "");
    hc_text_format(text, "%s%s\n", *name ? ": " : "", name);
    for (size_t i = 0; i < model->variables.count; i++) {
        if (model->variables.items[i].constrained || model->variables.items[i].input)
            continue;
        hc_text_format(text, "  %s' = ", hc_variable_name(model, i));
        hc_term_print(model->context, text, hc_mode_flow(model, mode, i));
        hc_text_add(text, "\n");
    }
    write_condition(model, "rates", hc_mode_rates(model, mode), text);
    write_condition(model, "invariant", hc_mode_invariant(model, mode), text);
}

static void write_edge(const HcGraph *graph, const HcGraphEdge *edge, HcText *text) {
    const HcAction *action = &graph->space.actions.items[edge->action];
    hc_text_format(text, "  -> %u  %s", edge->to, hc_event_name(graph->space.model, action->event));
    hc_describe_action(graph->space.model, text, action, edge->rate, " ");
    hc_text_add(text, "\n");
}

void hc_write_counts(const mpz_t modes, const mpz_t edges, bool json, FILE *file) {
    /* A count that 64 bits cannot hold is an exact number like any other, and so a string. */
    const char *mode_quote = mpz_fits_slong_p(modes) ? "" : "\"", *edge_quote = mpz_fits_slong_p(edges) ? "" : "\"";
    if (json)
        gmp_fprintf(file, "{\"mode_count\": %s%Zd%s, \"edge_count\": %s%Zd%s}\n", mode_quote, modes, mode_quote,
                    edge_quote, edges, edge_quote);
    else
        gmp_fprintf(file, "%Zd mode%s, %Zd edge%s\n", modes, mpz_cmp_ui(modes, 1) ? "s" : "", edges,
                    mpz_cmp_ui(edges, 1) ? "s" : "");
}

static void write_heading(const HcGraph *graph, FILE *file) {
    const HcModel *model = graph->space.model;
    fprintf(file, "%zu mode%s, %zu edge%s\n", graph->modes.count, graph->modes.count == 1 ? "" : "s",
            graph->edges.count, graph->edges.count == 1 ? "" : "s");
    HC_EACH (parameter, model->parameters)
        fprintf(file, "%s %s = %s", parameter == model->parameters.items ? "with" : ",",
                hc_symbol_name(model->context, parameter->name), hc_range_text(model, parameter->value));
    fputs(model->parameters.count ? "\n" : "", file);
}

void hc_write_graph_text(HcGraph *graph, FILE *file) {
    HcText text = {0};
    write_heading(graph, file);
    for (size_t mode = 0, edge = 0; mode < graph->modes.count && !ferror(file); mode++) {
        text.count = 0;
        write_mode(graph, mode, &text);
        for (; edge < graph->edges.count && graph->edges.items[edge].from == mode; edge++)
            write_edge(graph, &graph->edges.items[edge], &text);
        fputs(text.items, file);
    }
    free(text.items);
}

/* The format has one initial state, so several get an extra state with an `init` edge to each. */
static HcStatus write_aldebaran(HcGraph *graph, HcOutput *output) {
    size_t extra = graph->initial.count > 1 ? graph->initial.count : 0, modes = graph->modes.count;
    fprintf(output->file, "des (%zu,%zu,%zu)\n", extra ? modes : graph->initial.items[0], graph->edges.count + extra,
            modes + (extra > 0));
    for (size_t i = 0; i < extra; i++)
        fprintf(output->file, "(%zu,\"init\",%u)\n", modes, graph->initial.items[i]);
    HC_EACH (edge, graph->edges)
        fprintf(output->file, "(%u,\"%s\",%u)\n", edge->from,
                hc_event_name(graph->space.model, graph->space.actions.items[edge->action].event), edge->to);
    return HC_YES;
}

const HcExporter hc_exporter_aut = {.format = "aut", .ending = ".aut", .write_graph = write_aldebaran};
