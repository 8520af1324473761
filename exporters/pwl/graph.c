/* The qualitative graph as a listing and as JSON, one domain at a time. */
#include "internal/pwl_analysis.h"

typedef struct {
    const HcPwlGraph *graph;
    const HcPwl *pwl;
    uint32_t *domain, *target;
    const HcTerm **values;
    HcText text;
} Writer;

static Writer writer_new(const HcPwlGraph *graph) {
    const HcPwl *pwl = graph->pwl;
    return (Writer){graph, pwl, HC_NEW(uint32_t, pwl->axes.count), HC_NEW(uint32_t, pwl->axes.count),
                    HC_NEW(const HcTerm *, pwl->steps.count)};
}

static void writer_free(Writer *writer) {
    free(writer->domain);
    free(writer->target);
    free(writer->values);
    free(writer->text.items);
}

/* These three return text that lasts until the next of them is called. */
static const char *enter(Writer *writer, size_t mode) {
    hc_pwl_graph_domain(writer->graph, mode, writer->domain);
    writer->text.count = 0;
    hc_pwl_add_domain(writer->pwl, &writer->text, writer->domain);
    return writer->text.items;
}

/* Free steps stay in it. */
static const char *flow_text(Writer *writer, size_t mode, uint32_t gene) {
    const HcPwl *pwl = writer->pwl;
    hc_pwl_values_in(pwl, gene, writer->domain, writer->values);
    bool slides = writer->graph->modes[mode].sliding && writer->domain[gene] % 2;
    writer->text.count = 0;
    hc_term_print(pwl->context, &writer->text,
                  slides ? hc_integer(pwl->context, 0) : hc_pwl_flow(pwl, gene, writer->values, 0));
    return writer->text.items;
}

static const char *event_text(Writer *writer, size_t target) {
    hc_pwl_graph_domain(writer->graph, target, writer->target);
    writer->text.count = 0;
    for (uint32_t axis = 0; axis < writer->pwl->axes.count; axis++) {
        uint32_t from = writer->domain[axis], to = writer->target[axis];
        if (from == to)
            continue;
        hc_text_add(&writer->text, writer->text.count ? ", " : "");
        hc_pwl_add_event_name(writer->pwl, &writer->text, axis, from, to);
    }
    return writer->text.items;
}

/* The modes of each component that is an attractor, or else a cycle, in the order of their first modes. */
static json_t *groups(const HcPwlGraph *graph, bool attractors) {
    json_t *list = json_array();
    uint32_t *place = hc_alloc_none(graph->component_count);
    for (size_t i = 0; i < graph->mode_count; i++) {
        const HcPwlMode *mode = &graph->modes[i];
        if (!(attractors ? mode->attractor : mode->on_cycle))
            continue;
        if (place[mode->component] == HC_NONE) {
            place[mode->component] = json_array_size(list);
            json_array_append_new(list, json_array());
        }
        json_array_append_new(json_array_get(list, place[mode->component]), json_integer((json_int_t)i));
    }
    free(place);
    return list;
}

static json_t *mode_json(Writer *writer, size_t index) {
    const HcPwlMode *mode = &writer->graph->modes[index];
    json_t *domain = hc_json_text(enter(writer, index)), *flow = json_object();
    for (uint32_t gene = 0; gene < writer->pwl->gene_count; gene++)
        json_object_set_new(flow, hc_pwl_axis_name(writer->pwl, gene), hc_json_text(flow_text(writer, index, gene)));
    return json_pack("{sI so so ss sb sb sb sb sb}", "id", (json_int_t)index, "flow", flow, "domain", domain, "kind",
                     mode->regular ? "regular" : "threshold", "initial", mode->initial, "sliding", mode->sliding,
                     "attractor", mode->attractor, "cycle", mode->on_cycle, "spiral", mode->spiral);
}

void hc_pwl_write_graph_json(const HcPwlGraph *graph, FILE *file) {
    Writer writer = writer_new(graph);
    fprintf(file, "{\"mode_count\": %zu, \"edge_count\": %zu, \"initial\": %zu,\n\"attractors\": ", graph->mode_count,
            graph->targets.count, graph->initial);
    hc_json_write(groups(graph, true), file);
    fputs(",\n\"cycles\": ", file);
    hc_json_write(groups(graph, false), file);
    fputs(",\n\"modes\": [", file);
    for (size_t i = 0; i < graph->mode_count && !ferror(file); i++) {
        fputs(i ? ",\n" : "\n", file);
        hc_json_write(mode_json(&writer, i), file);
    }
    fputs("],\n\"edges\": [", file);
    for (size_t from = 0; from < graph->mode_count && !ferror(file); from++) {
        hc_pwl_graph_domain(graph, from, writer.domain);
        for (uint32_t edge = graph->first_edge[from]; edge < graph->first_edge[from + 1]; edge++) {
            uint32_t to = graph->targets.items[edge];
            fputs(edge ? ",\n" : "\n", file);
            hc_json_write(json_pack("{sI sI so}", "from", (json_int_t)from, "to", (json_int_t)to, "event",
                                    hc_json_text(event_text(&writer, to))),
                          file);
        }
    }
    fputs("]}\n", file);
    writer_free(&writer);
}

static void write_groups(const HcPwlGraph *graph, bool attractors, FILE *file) {
    json_t *list = groups(graph, attractors);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *group = json_array_get(list, i);
        fprintf(file, "%s: mode%s", attractors ? "attractor" : "cycle", json_array_size(group) > 1 ? "s" : "");
        for (size_t j = 0; j < json_array_size(group); j++)
            fprintf(file, " %lld", (long long)json_integer_value(json_array_get(group, j)));
        fputc('\n', file);
    }
    json_decref(list);
}

static void write_mode(Writer *writer, size_t index, FILE *file) {
    const HcPwlGraph *graph = writer->graph;
    const HcPwlMode *mode = &graph->modes[index];
    fprintf(file, "\nmode %zu (%s%s%s%s%s): %s\n", index,
            mode->regular   ? "regular"
            : mode->sliding ? "sliding"
                            : "crossed at once",
            mode->initial ? ", initial" : "", mode->on_cycle ? ", on a cycle" : "",
            mode->attractor ? ", attractor" : "", mode->spiral ? ", left by spirals" : "", enter(writer, index));
    for (uint32_t gene = 0; gene < writer->pwl->gene_count && (mode->regular || mode->sliding); gene++)
        fprintf(file, "  %s' = %s\n", hc_pwl_axis_name(writer->pwl, gene), flow_text(writer, index, gene));
    for (uint32_t edge = graph->first_edge[index]; edge < graph->first_edge[index + 1]; edge++)
        fprintf(file, "  -> %u  %s\n", graph->targets.items[edge], event_text(writer, graph->targets.items[edge]));
}

void hc_pwl_write_graph(const HcPwlGraph *graph, FILE *file) {
    Writer writer = writer_new(graph);
    fprintf(file, "%zu mode%s, %zu edge%s\n", graph->mode_count, graph->mode_count == 1 ? "" : "s",
            graph->targets.count, graph->targets.count == 1 ? "" : "s");
    write_groups(graph, true, file);
    write_groups(graph, false, file);
    for (size_t i = 0; i < graph->mode_count && !ferror(file); i++)
        write_mode(&writer, i, file);
    writer_free(&writer);
}
