/* The mode graph as DOT and as pictures. */
#include "exporters/graph/drawing.h"
#include "internal/export.h"
#include "internal/plot.h"

/* Layout time grows steeply, and nobody can read more. */
enum { MAX_DRAWN_EDGES = 400, MAX_LEGEND_VALUES = 12 };

static const struct {
    const char *colour, *style, *legend;
} edge_looks[] = {
    [HC_URGENT] = {"#33415c", "solid", "solid: urgent"},
    [HC_ANYTIME] = {"#0072b2", "dashed", "dashed: non-urgent"},
    [HC_STOCHASTIC] = {"#b34700", "dotted", "dotted: stochastic"},
};

static void add_line(const HcModel *model, HcText *markup, const char *variable, const HcTerm *term) {
    HcText line = {0};
    if (variable)
        hc_text_format(&line, "%s' = ", variable);
    if (term->op == HC_OP_FALSE)
        hc_text_add(&line, "no time passes");
    else
        hc_term_print(model->context, &line, term);
    hc_drawing_add_formula(markup, line.items);
    hc_text_add(markup, "<br align=\"left\"/>");
    free(line.items);
}

static void mark(void *object, const bool *marked, size_t index) {
    if (marked && marked[index]) {
        hc_drawing_set(object, "color", "#c1121f");
        hc_drawing_set(object, "penwidth", "2.5");
    }
}

static void draw_mode(HcGraph *graph, const HcGraphMarks *marks, Agraph_t *drawing, size_t index, HcText *markup) {
    const HcModel *model = graph->space.model;
    const uint32_t *mode = hc_graph_mode(graph, index);
    hc_text_format(markup, "<b>mode %zu</b><br/>", index);
    for (size_t i = 0; !marks->bare && i < model->variables.count; i++)
        if (!model->variables.items[i].constrained && !model->variables.items[i].input)
            add_line(model, markup, hc_variable_name(model, i), hc_mode_flow(model, mode, i));
    const HcTerm *conditions[] = {hc_mode_rates(model, mode), hc_mode_invariant(model, mode)};
    for (size_t i = 0; !marks->bare && i < HC_COUNT(conditions); i++)
        if (conditions[i]->op != HC_OP_TRUE)
            add_line(model, markup, NULL, conditions[i]);
    Agnode_t *node = hc_drawing_node(drawing, "m", index);
    hc_drawing_set_markup(node, "label", markup);
    if (marks->prefix)
        hc_drawing_set(node, "class", hc_arena_format(&model->context->arena, "%s%zu", marks->prefix, index));
    mark(node, marks->modes, index);
}

/* An edge to an earlier mode must not shape the layout, so that modes stand in rows by their distance from the
 * start. A picture has it turned round with the arrow at its tail, which lays out best; DOT keeps its direction. */
static Agedge_t *add_arrow(Agraph_t *drawing, const HcGraphEdge *edge, bool is_picture) {
    bool backwards = edge->to < edge->from, turned = backwards && is_picture;
    Agnode_t *from = hc_drawing_node(drawing, "m", edge->from), *to = hc_drawing_node(drawing, "m", edge->to);
    Agedge_t *arrow = agedge(drawing, turned ? to : from, turned ? from : to, NULL, true);
    if (backwards)
        hc_drawing_set(arrow, turned ? "dir" : "constraint", turned ? "back" : "false");
    return arrow;
}

static void draw_edge(const HcGraph *graph, const HcGraphMarks *marks, Agedge_t *arrow, const HcGraphEdge *edge,
                      HcText *markup) {
    const HcAction *action = &graph->space.actions.items[edge->action];
    HcText clauses = {0};
    if (!marks->bare)
        hc_describe_action(graph->space.model, &clauses, action, edge->rate, "\n");
    hc_text_add(markup, " <b>");
    hc_text_add_markup(markup, hc_event_name(graph->space.model, action->event));
    hc_text_add(markup, "</b> ");
    char *rest = clauses.items;
    for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
        hc_text_add(markup, *line ? "<br/> " : "");
        hc_drawing_add_formula(markup, strncmp(line, "when ", 5) == 0 ? line + 5
                                       : strncmp(line, "do ", 3) == 0 ? line + 3
                                                                      : line);
        hc_text_add(markup, *line ? " " : "");
    }
    free(clauses.items);
    hc_drawing_set_markup(arrow, "label", markup);
    hc_drawing_set(arrow, "color", edge_looks[action->kind].colour);
    hc_drawing_set(arrow, "fontcolor", edge_looks[action->kind].colour);
    hc_drawing_set(arrow, "style", edge_looks[action->kind].style);
    mark(arrow, marks->edges, edge - graph->edges.items);
}

static void add_value(const HcModel *model, HcText *markup, const char *separator, HcSymbol name, HcRange range) {
    const char *value = hc_range_text(model, range);
    hc_text_add(markup, separator);
    hc_text_add_markup(markup, hc_symbol_name(model->context, name));
    hc_text_add(markup, *value == '[' ? " ∈ " : " = ");
    hc_drawing_add_formula(markup, value);
}

static void draw_starts(const HcGraph *graph, Agraph_t *drawing, HcText *markup) {
    const HcModel *model = graph->space.model;
    HC_EACH (initial, graph->initial) {
        Agnode_t *start = hc_drawing_node(drawing, "start", *initial);
        hc_drawing_set(start, "shape", "point");
        hc_drawing_set(start, "fillcolor", edge_looks[HC_URGENT].colour);
        hc_text_add(markup, " <b>init</b> ");
        for (size_t i = 0; i < HC_MIN(model->variables.count, MAX_LEGEND_VALUES); i++)
            add_value(model, markup, i % 4 ? ", " : "<br/> ", model->variables.items[i].name,
                      model->variables.items[i].initial);
        hc_text_add(markup, model->variables.count > MAX_LEGEND_VALUES ? ", …" : "");
        hc_drawing_set_markup(agedge(drawing, start, hc_drawing_node(drawing, "m", *initial), NULL, true), "label",
                              markup);
    }
}

static void draw_legend(const HcGraph *graph, Agraph_t *drawing, HcText *markup) {
    const HcModel *model = graph->space.model;
    bool used[HC_COUNT(edge_looks)] = {false};
    HC_EACH (edge, graph->edges)
        used[graph->space.actions.items[edge->action].kind] = true;
    hc_text_add(markup, " <br/> ");
    for (size_t i = 0; i < HC_MIN(model->parameters.count, MAX_LEGEND_VALUES); i++)
        add_value(model, markup, i ? ", " : "", model->parameters.items[i].name, model->parameters.items[i].value);
    hc_text_add(markup, model->parameters.count > MAX_LEGEND_VALUES ? ", …<br/>" : "<br/>");
    for (size_t kind = 0; kind < HC_COUNT(edge_looks); kind++)
        if (used[kind] && (used[HC_ANYTIME] || used[HC_STOCHASTIC]))
            hc_text_format(markup, "<font color=\"%s\">  %s  </font>", edge_looks[kind].colour,
                           edge_looks[kind].legend);
    hc_drawing_set_markup(drawing, "label", markup);
}

/* An edge whose guard is plainly `false` would only be clutter. */
static bool is_drawn(const HcGraph *graph, const HcGraphEdge *edge) {
    return graph->space.actions.items[edge->action].jump.guard->op != HC_OP_FALSE;
}

size_t hc_drawn_edge_count(const HcGraph *graph) {
    size_t count = 0;
    HC_EACH (edge, graph->edges)
        count += is_drawn(graph, edge);
    return count;
}

HcStatus hc_draw_graph(HcGraph *graph, const HcGraphMarks *marks, const char *format, HcOutput *output) {
    bool is_picture = strcmp(format, "dot") != 0;
    if (is_picture && hc_drawn_edge_count(graph) > MAX_DRAWN_EDGES) {
        hc_error(output->context, HC_NOWHERE,
                 "the graph has %zu edges, and a picture takes at most %d; export it as dot or json",
                 hc_drawn_edge_count(graph), MAX_DRAWN_EDGES);
        return HC_UNKNOWN;
    }
    HcText markup = {0};
    Agraph_t *drawing = hc_drawing_new("modes");
    if (marks->prefix) /* keeps the ids of two pictures on one page apart */
        hc_drawing_set(drawing, "id", marks->prefix);
    draw_starts(graph, drawing, &markup);
    for (size_t i = 0; i < graph->modes.count; i++)
        draw_mode(graph, marks, drawing, i, &markup);
    HC_EACH (edge, graph->edges)
        if (is_drawn(graph, edge))
            draw_edge(graph, marks, add_arrow(drawing, edge, is_picture), edge, &markup);
    draw_legend(graph, drawing, &markup);
    free(markup.items);
    return hc_drawing_finish(drawing, format, output);
}

static HcStatus write_dot(HcGraph *graph, HcOutput *output) {
    return hc_draw_graph(graph, &(HcGraphMarks){0}, "dot", output);
}

static HcStatus write_svg(HcGraph *graph, HcOutput *output) {
    return hc_draw_graph(graph, &(HcGraphMarks){0}, "svg", output);
}

static HcStatus write_png(HcGraph *graph, HcOutput *output) {
    return hc_draw_graph(graph, &(HcGraphMarks){0}, "png", output);
}

static HcStatus write_pdf(HcGraph *graph, HcOutput *output) {
    return hc_draw_graph(graph, &(HcGraphMarks){0}, "pdf", output);
}

const HcExporter hc_exporter_dot = {.format = "dot", .ending = ".dot", .write_graph = write_dot};
const HcExporter hc_exporter_svg = {.format = "svg", .ending = ".svg", .write_graph = write_svg};
const HcExporter hc_exporter_png = {.format = "png", .ending = ".png", .write_graph = write_png};
const HcExporter hc_exporter_pdf = {.format = "pdf", .ending = ".pdf", .write_graph = write_pdf};
