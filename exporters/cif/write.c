/* What CIF cannot express, the names, and the order of the file. */
#include "writer.h"

#include "internal/flat.h"

#define NAME(writer, symbol) hc_symbol_name((writer)->context, symbol)

static void refuse_nondeterminism(const HcModel *model) {
    HcContext *context = model->context;
    HC_EACH (variable, model->variables)
        if (variable->constrained || variable->input) {
            hc_error(context, variable->span, "CIF needs one equation for each derivative, and '%s' %s",
                     hc_symbol_name(context, variable->name),
                     variable->input ? "is an input that may take any value in a range" : "has a range of them");
            return;
        }
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            if (location->rates->op != HC_OP_TRUE && location->rates->op != HC_OP_FALSE)
                hc_error(context, location->span, "CIF has no constraints on rates");
    const HcEvent *ranked = hc_foreign_ranked_event(model, true);
    if (ranked)
        hc_error(context, ranked->span, "CIF has no priorities, and '%s' has one that differs from another event's",
                 hc_symbol_name(context, ranked->name));
}

static void name_component(CifWriter *writer, size_t index) {
    HcArena *arena = &writer->context->arena;
    const HcComponent *component = &writer->model->components.items[index];
    const HcLocation *first = component->locations.items;
    CifComponent *names = &writer->components[index];
    bool idle = component->locations.count == 1 && first->invariant->op == HC_OP_TRUE && first->rates->op == HC_OP_TRUE;
    HC_EACH (edge, first->edges)
        idle &= edge->jump.guard->op == HC_OP_TRUE;
    if (idle)
        return;
    names->name = hc_foreign_identifier(&writer->foreign, NAME(writer, component->name));
    HC_EACH (location, component->locations)
        HC_EACH (flow, location->flows)
            if (component->locations.count > 1 && writer->moves[flow->variable])
                HC_ARENA_PUSH(arena, names->shares, flow->variable);
    names->shares.count = hc_indices_unique(names->shares.items, names->shares.count);
    names->share_names = HC_ARENA_NEW(arena, const char *, names->shares.count);
    for (size_t i = 0; i < names->shares.count; i++)
        names->share_names[i] = hc_foreign_identifier(
            &writer->foreign,
            hc_arena_format(arena, "%s flow", hc_variable_name(writer->model, names->shares.items[i])));
    names->locations = HC_ARENA_NEW(arena, const char *, component->locations.count);
    for (size_t i = 0; i < component->locations.count; i++)
        names->locations[i] = hc_foreign_identifier(&writer->foreign, NAME(writer, component->locations.items[i].name));
}

static void add_writer(CifWriter *writer, uint32_t variable, uint32_t way) {
    HcIndices *ways = &writer->writers[variable];
    if (ways->count == 0 || ways->items[ways->count - 1] != way)
        HC_ARENA_PUSH(&writer->context->arena, *ways, way);
}

static void name_influence(CifWriter *writer, size_t index) {
    if (!writer->influences[index])
        writer->influences[index] =
            hc_foreign_identifier(&writer->foreign, NAME(writer, writer->model->influences.items[index].name));
}

/* It also lists the ways that each owner must take part in. */
static void name_influences(CifWriter *writer) {
    const HcModel *model = writer->model;
    HC_EACH (way, writer->ways.ways) {
        HC_EACH (reset, way->jump.resets)
            add_writer(writer, reset->variable, way - writer->ways.ways.items);
        HC_EACH (update, way->updates) {
            add_writer(writer, model->influences.items[update->influence].variable, way - writer->ways.ways.items);
            name_influence(writer, update->influence);
        }
    }
    HC_EACH (start, model->starts)
        for (size_t i = 0; i < model->influences.count; i++)
            if (start->mode[hc_influence_slot(model, i)] != model->starts.items[0].mode[hc_influence_slot(model, i)])
                name_influence(writer, i);
}

static void find_moving_variables(CifWriter *writer) {
    HC_EACH (component, writer->model->components)
        HC_EACH (location, component->locations)
            HC_EACH (flow, location->flows)
                writer->moves[flow->variable] |= !hc_is_integer(flow->term, 0);
    HC_EACH (influence, writer->model->influences)
        HC_EACH (value, influence->values)
            writer->moves[influence->variable] |= !hc_is_integer(value->term, 0);
}

static void choose_names(CifWriter *writer) {
    const HcModel *model = writer->model;
    HcArena *arena = &writer->context->arena;
    writer->events = HC_ARENA_NEW(arena, const char *, writer->ways.ways.count);
    writer->influences = HC_ARENA_NEW(arena, const char *, model->influences.count);
    writer->components = HC_ARENA_NEW(arena, CifComponent, model->components.count);
    writer->writers = HC_ARENA_NEW(arena, HcIndices, model->variables.count);
    writer->moves = HC_ARENA_NEW(arena, bool, model->variables.count);
    for (size_t i = 0; i < writer->ways.ways.count; i++)
        writer->events[i] =
            hc_foreign_identifier(&writer->foreign, hc_event_name(model, writer->ways.ways.items[i].event));
    writer->value = hc_foreign_identifier(&writer->foreign, "val");
    writer->start = hc_foreign_identifier(&writer->foreign, "drawn");
    writer->choice = hc_foreign_identifier(&writer->foreign, "start");
    find_moving_variables(writer);
    name_influences(writer);
    for (size_t i = 0; i < model->components.count; i++)
        name_component(writer, i);
}

static void write_starts(CifWriter *writer) {
    const HcModel *model = writer->model;
    writer->foreign.span = HC_NOWHERE;
    if (model->starts.count > 1) {
        CIF_WRITE(writer, "\nautomaton %s:\n  disc int[0..%zu] %s in any;\n  location:\n    initial;\nend\n",
                  writer->choice, model->starts.count - 1, writer->value);
        hc_text_format(&writer->inits, " --init=%s.%s:0", writer->choice, writer->value);
    }
    for (size_t i = 0; i < model->starts.count; i++) {
        if (model->starts.items[i].constraint->op == HC_OP_TRUE)
            continue;
        CIF_WRITE(writer, "\ninitial ");
        if (model->starts.count > 1)
            CIF_WRITE(writer, "%s.%s = %zu => ", writer->choice, writer->value, i);
        CIF_WRITE(writer, "%s;\n", hc_cif_text(writer, model->starts.items[i].constraint));
    }
}

static void write_declarations(CifWriter *writer) {
    const HcModel *model = writer->model;
    HC_EACH (parameter, model->parameters)
        hc_cif_write_parameter(writer, parameter);
    CIF_WRITE(writer, "%s", model->parameters.count && writer->ways.ways.count ? "\n" : "");
    for (size_t i = 0; i < writer->ways.ways.count; i++) {
        const HcWay *way = &writer->ways.ways.items[i];
        const char *original = hc_event_name(model, way->event);
        CIF_WRITE(writer, "event %s;\n", writer->events[i]);
        if (strcmp(original, hc_cif_unescaped(writer->events[i])) != 0)
            hc_foreign_note(&writer->foreign, "The event %s stands for '%s'.", writer->events[i], original);
        if (way->jump.relation->op != HC_OP_TRUE)
            hc_error(writer->context, model->events.items[way->event].span,
                     "CIF has no non-deterministic assignments, and '%s' makes one", original);
    }
    for (size_t i = 0; i < model->variables.count; i++)
        hc_cif_write_owner(writer, i);
    for (size_t i = 0; i < model->components.count; i++)
        hc_cif_write_component(writer, i);
    hc_cif_write_conditions(writer);
    for (size_t i = 0; i < writer->ways.ways.count; i++)
        if (writer->ways.ways.items[i].kind == HC_STOCHASTIC)
            hc_cif_write_clock(writer, i);
    write_starts(writer);
}

static void note_lost_laziness(CifWriter *writer) {
    HcText lazy = {0};
    const HcEvent *first = NULL;
    HC_EACH (way, writer->ways.ways)
        if (way->kind == HC_ANYTIME) {
            hc_text_format(&lazy, "%s%s", first ? "," : "",
                           hc_cif_unescaped(writer->events[way - writer->ways.ways.items]));
            first = first ? first : &writer->model->events.items[way->event];
        }
    if (first) {
        hc_foreign_approximate(&writer->foreign, first->span,
                               "every CIF event is urgent, so non-urgent ones such as '%s' fire as soon as they can",
                               NAME(writer, first->name));
        hc_foreign_note(&writer->foreign, "The simulator lets time pass before them under --env-events=%s", lazy.items);
    }
    free(lazy.items);
}

static void note_losses(CifWriter *writer, const HcModel *original) {
    const HcEvent *weighted = hc_foreign_ranked_event(writer->model, false);
    const HcLocation *bounded = NULL;
    note_lost_laziness(writer);
    hc_foreign_note_gaps(&writer->foreign, original);
    if (weighted)
        hc_foreign_approximate(&writer->foreign, weighted->span,
                               "CIF has no weights, so its simulator chooses evenly among events enabled together");
    HC_EACH (component, writer->model->components)
        HC_EACH (location, component->locations)
            bounded = !bounded && (location->invariant->has & HC_HAS_VARIABLE) ? location : bounded;
    if (bounded) {
        hc_warning(writer->context, bounded->span, "the CIF simulator refuses invariants over continuous variables");
        hc_foreign_note(&writer->foreign,
                        "The simulator refuses invariants over continuous variables, which this has.");
    }
    if (writer->inits.count)
        hc_foreign_note(&writer->foreign, "The simulator needs initial values, such as%s", writer->inits.items);
    HC_EACH (property, original->properties)
        hc_foreign_note(&writer->foreign, "The property '%s' is left out.", NAME(writer, property->name));
}

static HcStatus write_network(const HcModel *model, const HcModel *original, FILE *file) {
    CifWriter writer = {hc_foreign_open(model, "CIF", hc_cif_keywords, "$"), model->context, model};
    if (hc_flat_ways(&writer.ways, model)) {
        choose_names(&writer);
        write_declarations(&writer);
        note_losses(&writer, original);
    }
    bool failed = hc_foreign_failed(&writer.foreign);
    if (!failed) {
        fprintf(file, "// Written by hypecheck. The variable x is x.%s here.\n", writer.value);
        HC_EACH (note, writer.foreign.notes)
            fprintf(file, "// %s\n", *note);
        fprintf(file, "%s%s", *writer.text.items == '\n' ? "" : "\n", writer.text.items);
    }
    free(writer.text.items);
    free(writer.inits.items);
    hc_foreign_close(&writer.foreign);
    return failed ? HC_ERROR : HC_YES;
}

static HcStatus write_cif(const HcModel *model, HcOutput *output) {
    size_t errors = model->context->error_count;
    refuse_nondeterminism(model);
    if (model->context->error_count != errors)
        return HC_ERROR;
    if (!hc_option_given(model->context, "flat"))
        return write_network(model, model, output->file);
    HcGraph graph;
    HcStatus status = hc_graph_build(&graph, model);
    if (status == HC_YES)
        status = write_network(hc_flat_product(&graph), model, output->file);
    hc_graph_clear(&graph);
    return status;
}

const HcExporter hc_exporter_cif = {.format = "cif", .ending = ".cif", .write_model = write_cif};
