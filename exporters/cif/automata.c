/* The automata for components, for the guards of events, and for the clocks of stochastic events. */
#include "writer.h"

#include "internal/flat.h"

const char *hc_cif_starts_with(CifWriter *writer, size_t slot, uint32_t value) {
    HcText text = {0};
    size_t count = 0;
    HC_EACH (start, writer->model->starts)
        if (start->mode[slot] == value)
            hc_text_format(&text, "%s%s.%s = %td", count++ ? " or " : "", writer->choice, writer->value,
                           start - writer->model->starts.items);
    const char *predicate = hc_text_finish(&text, &writer->context->arena);
    return count == 0 ? NULL : count == writer->model->starts.count ? "" : predicate;
}

static void write_edge(CifWriter *writer, const CifComponent *names, size_t source, const HcEdge *edge,
                       const HcRole *role) {
    HcArena *arena = &writer->context->arena;
    HcText events = {0};
    HC_EACH (way, role->ways)
        hc_text_format(&events, "%s%s", events.count ? ", " : "", writer->events[*way]);
    writer->foreign.span = edge->span;
    if (events.count)
        hc_cif_write_edges(writer, events.items, edge->jump.guard, hc_truth(writer->context, true),
                           edge->target == source ? ""
                                                  : hc_arena_format(arena, " goto %s", names->locations[edge->target]));
    free(events.items);
}

static void write_location(CifWriter *writer, size_t component, size_t index, size_t *edges_before) {
    const CifComponent *names = &writer->components[component];
    HcLocation location =
        hc_flat_stopping(writer->model, writer->model->components.items[component].locations.items[index]);
    const char *initial = hc_cif_starts_with(writer, component, index);
    CIF_WRITE(writer, "  location %s:\n", names->locations[index]);
    size_t empty = writer->text.count;
    writer->foreign.span = location.span;
    if (initial)
        CIF_WRITE(writer, "    initial%s%s;\n", *initial ? " " : "", initial);
    if (location.rates->op == HC_OP_FALSE)
        CIF_WRITE(writer, "    urgent;\n");
    if (location.invariant->op != HC_OP_TRUE)
        CIF_WRITE(writer, "    invariant %s;\n", hc_cif_text(writer, location.invariant));
    for (size_t i = 0; i < names->shares.count; i++) {
        writer->foreign.span = hc_slot_flow_span(writer->model, component, index, names->shares.items[i]);
        CIF_WRITE(writer, "    equation %s = %s;\n", names->share_names[i],
                  hc_cif_text(writer, hc_slot_flow(writer->model, component, index, names->shares.items[i])));
    }
    HC_EACH (edge, location.edges)
        write_edge(writer, names, index, edge,
                   &writer->ways.roles.items[writer->ways.edge_roles[component].items[(*edges_before)++]]);
    if (writer->text.count == empty)
        writer->text.items[empty - strlen(":\n")] = ';';
}

void hc_cif_write_component(CifWriter *writer, size_t component) {
    const CifComponent *names = &writer->components[component];
    if (!names->name)
        return;
    CIF_WRITE(writer, "\nautomaton %s:\n", names->name);
    for (size_t i = 0; i < names->shares.count; i++)
        CIF_WRITE(writer, "  alg real %s;\n", names->share_names[i]);
    for (size_t i = 0, edges = 0; i < writer->model->components.items[component].locations.count; i++)
        write_location(writer, component, i, &edges);
    CIF_WRITE(writer, "end\n");
}

/* In CIF's spelling: each partner is where it has an edge for this way, and if asked, one whose guard holds. */
static const HcTerm *partners_ready(CifWriter *writer, const HcWay *way, bool with_guards) {
    HcContext *context = writer->context;
    HcTerms partners = {0};
    HC_EACH (index, way->roles) {
        const HcRole *role = &writer->ways.roles.items[*index];
        const CifComponent *names = &writer->components[role->component];
        HcTerms places = {0};
        for (size_t i = 0; names->name && i < role->edges.count; i++) {
            const HcTerm *guard = role->edges.items[i].edge->jump.guard;
            const HcTerm *place = hc_foreign_text(&writer->foreign, "%s.%s", names->name,
                                                  names->locations[role->edges.items[i].location]);
            if (with_guards && guard->op != HC_OP_TRUE)
                place = hc_both(context, place, hc_foreign_text(&writer->foreign, "(%s)", hc_cif_text(writer, guard)));
            HC_PUSH(places, place);
        }
        if (names->name)
            HC_PUSH(partners, hc_apply_all(context, HC_OP_OR, &places));
    }
    return hc_apply_all(context, HC_OP_AND, &partners);
}

void hc_cif_write_conditions(CifWriter *writer) {
    if (writer->ways.ways.count == 0 && writer->model->variables.count)
        return;
    CIF_WRITE(writer, "\nautomaton %s:\n  location:\n    initial;\n",
              hc_foreign_identifier(&writer->foreign, "guards"));
    HC_EACH (way, writer->ways.ways) {
        writer->foreign.span = writer->model->events.items[way->event].span;
        hc_cif_write_edges(writer, writer->events[way - writer->ways.ways.items], way->jump.guard,
                           partners_ready(writer, way, false), "");
    }
    CIF_WRITE(writer, "end\n");
}

/* The rate is integrated while the event is enabled, up to an exponential threshold with mean 1. */
void hc_cif_write_clock(CifWriter *writer, size_t index) {
    HcForeign *foreign = &writer->foreign;
    const HcWay *way = &writer->ways.ways.items[index];
    const HcEvent *event = &writer->model->events.items[way->event];
    foreign->span = event->span;
    const char *next = writer->start, *hazard = writer->value;
    const HcTerm *enabled = partners_ready(writer, way, true);
    if (way->jump.guard->op != HC_OP_TRUE)
        enabled =
            hc_both(writer->context, enabled, hc_foreign_text(foreign, "(%s)", hc_cif_text(writer, way->jump.guard)));
    CIF_WRITE(
        writer, "\nautomaton %s:\n",
        hc_foreign_identifier(foreign, hc_arena_format(&writer->context->arena, "%s clock", writer->events[index])));
    CIF_WRITE(writer, "  disc tuple(real threshold; dist real draws) %s = sample exponential(1.0);\n", next);
    CIF_WRITE(writer, "  cont %s = 0.0 der if %s: %s else 0.0 end;\n", hazard, hc_term_text(writer->context, enabled),
              hc_cif_text(writer, event->rate));
    CIF_WRITE(writer,
              "  location:\n    initial;\n    edge %s when %s >= %s[0] do %s := 0.0, %s := sample %s[1];\nend\n",
              writer->events[index], hazard, next, hazard, next, next);
}
