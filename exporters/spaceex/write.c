/* The XML, and the .cfg file beside it. Nothing is written until both are known to be complete. */
#include "writer.h"

#include <libxml/xmlwriter.h>

enum { COLUMNS = 4, COLUMN_WIDTH = 320, ROW_HEIGHT = 200 }; /* of the layout in SpaceEx's editor */

#define XML(text) ((const xmlChar *)(text))

/* `attributes` alternates names and values, and ends with NULL. */
static void open_element(xmlTextWriter *xml, const char *name, const char *const *attributes) {
    xmlTextWriterStartElement(xml, XML(name));
    for (; *attributes; attributes += 2)
        xmlTextWriterWriteAttribute(xml, XML(attributes[0]), XML(attributes[1]));
}
#define OPEN(xml, name, ...) open_element(xml, name, (const char *[]){__VA_ARGS__, NULL})

/* Writes the text unless it is empty, and frees it. */
static void write_clause(xmlTextWriter *xml, const char *name, HcText *text) {
    if (text->count)
        xmlTextWriterWriteElement(xml, XML(name), XML(text->items));
    free(text->items);
    *text = (HcText){0};
}

/* XML allows no two hyphens in a comment, so a space parts them. */
static void write_comment(xmlTextWriter *xml, const char *comment) {
    HcText text = {0};
    for (const char *at = comment; *at; at++)
        hc_text_format(&text, "%s%c", at == comment || (at[0] == '-' && at[-1] == '-') ? " " : "", *at);
    hc_text_add(&text, " ");
    xmlTextWriterWriteComment(xml, XML(text.items));
    free(text.items);
}

static void write_real(xmlTextWriter *xml, const char *name, const char *dynamics, bool controlled) {
    OPEN(xml, "param", "name", name, "type", "real", "local", "false", "d1", "1", "d2", "1", "dynamics", dynamics,
         "controlled", controlled ? "true" : "false");
    xmlTextWriterEndElement(xml);
}

static void write_params(SxWriter *writer, xmlTextWriter *xml, bool with_mapped) {
    const HcModel *model = writer->lazy.model;
    HC_EACH (variable, model->variables)
        write_real(xml, hc_foreign_value(&writer->foreign, variable->name), "any", !variable->input);
    HC_EACH (parameter, model->parameters) {
        SxBinding binding = hc_sx_binding(model, parameter);
        if (binding == SX_INITIALLY || (binding == SX_MAPPED && with_mapped))
            write_real(xml, hc_foreign_value(&writer->foreign, parameter->name), "const", true);
    }
    HC_EACH (label, writer->labels.values) {
        OPEN(xml, "param", "name", hc_symbol_name(model->context, *label), "type", "label", "local", "false");
        xmlTextWriterEndElement(xml);
    }
}

static void add_bindings(SxWriter *writer, HcText *text, const HcBindings *bindings) {
    HcContext *context = writer->foreign.context;
    HC_EACH (binding, *bindings) {
        const HcTerm *primed =
            hc_leaf(context, HC_OP_PRIMED, writer->lazy.model->variables.items[binding->variable].name);
        writer->foreign.span = binding->span;
        hc_sx_add_region(writer, text, hc_binary(context, HC_OP_EQ, primed, binding->term));
    }
}

static const char *numeral(SxWriter *writer, size_t number) {
    return hc_arena_format(&writer->foreign.context->arena, "%zu", number);
}

static void write_location(SxWriter *writer, xmlTextWriter *xml, const HcLocation *location, size_t index) {
    HcText text = {0};
    OPEN(xml, "location", "id", numeral(writer, index + 1), "name", writer->locations[index], "x",
         numeral(writer, COLUMN_WIDTH * (index % COLUMNS + 1)), "y",
         numeral(writer, ROW_HEIGHT * (index / COLUMNS + 1)));
    writer->foreign.span = location->span;
    hc_sx_add_region(writer, &text, location->invariant);
    write_clause(xml, "invariant", &text);
    add_bindings(writer, &text, &location->flows);
    writer->foreign.span = location->span;
    hc_sx_add_region(writer, &text, location->rates);
    write_clause(xml, "flow", &text);
    xmlTextWriterEndElement(xml);
}

static void write_transition(SxWriter *writer, xmlTextWriter *xml, size_t source, const HcEdge *edge) {
    HcText text = {0};
    HcSymbol label = hc_map_get(&writer->labels, writer->lazy.model->events.items[edge->event].name);
    OPEN(xml, "transition", "source", numeral(writer, source + 1), "target", numeral(writer, edge->target + 1));
    if (label != HC_NONE)
        xmlTextWriterWriteElement(xml, XML("label"), XML(hc_symbol_name(writer->foreign.context, label)));
    writer->foreign.span = edge->span;
    hc_sx_add_region(writer, &text, edge->jump.guard);
    write_clause(xml, "guard", &text);
    hc_sx_add_region(writer, &text, edge->jump.relation);
    add_bindings(writer, &text, &edge->jump.resets);
    write_clause(xml, "assignment", &text);
    xmlTextWriterEndElement(xml);
}

static void write_automaton(SxWriter *writer, xmlTextWriter *xml) {
    const HcComponent *automaton = &writer->lazy.model->components.items[0];
    OPEN(xml, "component", "id", "automaton");
    write_params(writer, xml, true);
    for (size_t i = 0; i < automaton->locations.count && !hc_foreign_failed(&writer->foreign); i++)
        write_location(writer, xml, &automaton->locations.items[i], i);
    for (size_t i = 0; i < automaton->locations.count && !hc_foreign_failed(&writer->foreign); i++)
        HC_EACH (edge, automaton->locations.items[i].edges)
            write_transition(writer, xml, i, edge);
    xmlTextWriterEndElement(xml);
}

static void write_map(xmlTextWriter *xml, const char *key, const char *value) {
    OPEN(xml, "map", "key", key);
    xmlTextWriterWriteString(xml, XML(value ? value : key));
    xmlTextWriterEndElement(xml);
}

static void write_system(SxWriter *writer, xmlTextWriter *xml) {
    const HcModel *model = writer->lazy.model;
    OPEN(xml, "component", "id", "system");
    write_params(writer, xml, false);
    OPEN(xml, "bind", "component", "automaton", "as", writer->instance);
    HC_EACH (variable, model->variables)
        write_map(xml, hc_foreign_value(&writer->foreign, variable->name), NULL);
    HC_EACH (parameter, model->parameters) {
        SxBinding binding = hc_sx_binding(model, parameter);
        if (binding != SX_INLINED)
            write_map(xml, hc_foreign_value(&writer->foreign, parameter->name),
                      binding == SX_MAPPED ? hc_sx_text(writer, parameter->ground) : NULL);
    }
    HC_EACH (label, writer->labels.values)
        write_map(xml, hc_symbol_name(model->context, *label), NULL);
    xmlTextWriterEndElement(xml);
    xmlTextWriterEndElement(xml);
}

static int append_bytes(void *text, const char *bytes, int length) {
    hc_text_add_bytes(text, bytes, length);
    return length;
}

/* `settings`, unless NULL, go into a comment. */
static HcText document(SxWriter *writer, const char *settings) {
    HcText text = {0};
    xmlTextWriter *xml = xmlNewTextWriter(xmlOutputBufferCreateIO(append_bytes, NULL, &text, NULL));
    if (!xml)
        hc_out_of_memory();
    xmlTextWriterSetIndent(xml, true);
    xmlTextWriterSetIndentString(xml, XML("  "));
    xmlTextWriterStartDocument(xml, "1.0", "UTF-8", NULL);
    HC_EACH (note, writer->foreign.notes)
        write_comment(xml, *note);
    OPEN(xml, "sspaceex", "xmlns", "http://www-verimag.imag.fr/xml-namespaces/sspaceex", "version", "0.2", "math",
         "SpaceEx");
    write_automaton(writer, xml);
    write_system(writer, xml);
    xmlTextWriterEndElement(xml);
    if (settings)
        write_comment(xml, hc_arena_format(&writer->foreign.context->arena, "The .cfg file:\n%s", settings));
    xmlTextWriterEndDocument(xml);
    xmlFreeTextWriter(xml);
    return text;
}

static void choose_names(SxWriter *writer) {
    HcContext *context = writer->foreign.context;
    const HcComponent *automaton = &writer->lazy.model->components.items[0];
    HC_EACH (event, writer->lazy.model->events)
        if (event->name && event->components.count && hc_map_get(&writer->labels, event->name) == HC_NONE)
            hc_map_put(
                &writer->labels, event->name,
                hc_symbol(context, hc_foreign_identifier(&writer->foreign, hc_symbol_name(context, event->name))));
    writer->instance = hc_foreign_identifier(&writer->foreign, "model");
    writer->locations = HC_ARENA_NEW(&context->arena, const char *, automaton->locations.count);
    for (size_t i = 0; i < automaton->locations.count; i++)
        writer->locations[i] =
            hc_foreign_identifier(&writer->foreign, hc_symbol_name(context, automaton->locations.items[i].name));
}

static void note_lost_choices(HcForeign *foreign) {
    const HcModel *model = foreign->model;
    const HcEvent *stochastic = NULL, *weighted = hc_foreign_ranked_event(model, false),
                  *ranked = hc_foreign_ranked_event(model, true);
    HC_EACH (event, model->events)
        stochastic = !stochastic && event->kind == HC_STOCHASTIC ? event : stochastic;
    if (stochastic)
        hc_foreign_approximate(
            foreign, stochastic->span,
            "SpaceEx has no rates, so stochastic events such as '%s' may fire whenever their guard holds",
            hc_symbol_name(model->context, stochastic->name));
    if (weighted || ranked)
        hc_foreign_approximate(foreign, (ranked ? ranked : weighted)->span,
                               "SpaceEx has no %s, so any of the events that are enabled together may fire first",
                               ranked ? "priorities" : "weights");
}

static void note_losses(SxWriter *writer) {
    HcForeign *foreign = &writer->foreign;
    HcContext *context = foreign->context;
    const HcLazy *lazy = &writer->lazy;
    hc_foreign_note(foreign,
                    "Written by hypecheck. Urgency is in the invariants and in the locations with flow false.");
    hc_foreign_note(foreign,
                    "Locations and initial states are for these parameter values: to change one, export again.");
    note_lost_choices(foreign);
    hc_foreign_note_gaps(foreign, foreign->model);
    if (lazy->closed)
        hc_foreign_approximate(foreign, lazy->closed->span,
                               "strict guards such as that of '%s' are closed, so they may fire on their boundary",
                               hc_symbol_name(context, lazy->closed->name));
    if (lazy->grazed)
        hc_foreign_approximate(foreign, lazy->grazed->span,
                               "a run that touches the guard of '%s' without crossing it may pass it by",
                               hc_symbol_name(context, lazy->grazed->name));
    if (lazy->widened)
        hc_foreign_approximate(foreign, lazy->widened->span, "an invariant that is not convex is split, and closed");
    if (writer->closed)
        hc_foreign_approximate(foreign, HC_NOWHERE, "every strict comparison is closed, which allows more runs");
    HC_EACH (property, foreign->model->properties)
        if (!property->always)
            hc_foreign_note(foreign, "The property '%s' is left out: only `always` has a counterpart.",
                            hc_symbol_name(context, property->name));
}

static const char *settings_path(const HcOutput *xml) {
    const char *dot = strrchr(xml->path, '.');
    int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - xml->path) : strlen(xml->path));
    return hc_arena_format(&xml->context->arena, "%.*s.cfg", stem, xml->path);
}

static bool write_settings(const HcOutput *xml, const char *settings) {
    HcOutput output;
    if (fflush(xml->file) != 0 || ferror(xml->file))
        return true; /* the commit of the XML reports it */
    if (!hc_output_open(&output, xml->context, settings_path(xml)))
        return false;
    fputs(settings, output.file);
    return hc_output_commit(&output);
}

static HcStatus write_files(SxWriter *writer, HcOutput *output) {
    choose_names(writer);
    note_losses(writer);
    const char *settings = hc_sx_settings(writer);
    HcText text = document(writer, output->target ? NULL : settings);
    bool good = !hc_foreign_failed(&writer->foreign);
    if (good)
        fputs(text.items, output->file);
    if (good && !output->target)
        hc_note(output->context, HC_NOWHERE, "the settings are in a comment at the end; -o m.xml writes them to m.cfg");
    free(text.items);
    return good && (!output->target || write_settings(output, settings)) ? HC_YES : HC_ERROR;
}

static HcStatus write_spaceex(const HcModel *model, HcOutput *output) {
    if (output->target && hc_path_has_ending(output->path, ".cfg")) {
        hc_error(model->context, HC_NOWHERE, "%s is where the settings go; name the .xml file with -o", output->path);
        return HC_ERROR;
    }
    if (output->target && !hc_output_spares(model, settings_path(output)))
        return HC_ERROR;
    SxWriter writer = {.foreign = hc_foreign_open(model, "SpaceEx", "true false loc sin cos tan exp log ln sqrt", NULL),
                       .closed = hc_option_given(model->context, "closed")};
    HcStatus status = hc_flat_remove_urgency(&writer.lazy, model);
    if (status == HC_YES)
        status = write_files(&writer, output);
    hc_foreign_close(&writer.foreign);
    hc_map_clear(&writer.labels);
    return status;
}

const HcExporter hc_exporter_spaceex = {.format = "spaceex", .ending = ".xml", .write_model = write_spaceex};
