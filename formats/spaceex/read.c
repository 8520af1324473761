/* Reads a SpaceEx model with its settings. Each stage runs only when those before it found no error. */
#include "formats/spaceex/reader.h"

const HcOptionSpec hc_options_spaceex[] = {
    {"config", HC_OPTION_TEXT, "FILE", "the settings of a SpaceEx model m.xml; by default m.cfg"},
    {0},
};

static void read_forbidden(SxReader *reader, SxText text) {
    HcContext *context = reader->context;
    if (!text.text || !*hc_sx_trimmed(context, text.text))
        return;
    const HcTerm *forbidden = hc_sx_predicate(reader, NULL, text, SX_SETTING);
    if (forbidden)
        HC_ARENA_PUSH(&context->arena, reader->model->properties,
                      {hc_symbol(context, "not_forbidden"), true, hc_unary(context, HC_OP_NOT, forbidden), text.span});
}

/* SpaceEx takes a negative horizon for none. */
static void read_horizon(SxReader *reader, SxText text) {
    const HcTerm *horizon = text.text ? hc_sx_number(reader, text) : NULL;
    reader->model->horizon = horizon && mpq_sgn(horizon->value) > 0 ? horizon : NULL;
}

/* A param that no expression mentions plays no part, and is left out. */
static void declare_variables(SxReader *reader) {
    HC_EACH (global, reader->globals)
        if (global->mentioned && !global->constant) {
            global->index = reader->model->variables.count;
            hc_add_variable(reader->model, global->name, (HcRange){0}, global->span);
        }
}

static void build_model(SxReader *reader, const SxElement *root, const SxConfig *config) {
    size_t errors = reader->context->error_count;
    hc_sx_instantiate(reader, root, config);
    if (reader->context->error_count == errors)
        hc_sx_read_automata(reader);
    if (reader->context->error_count != errors)
        return;
    const HcTerm *initially = hc_sx_predicate(reader, NULL, config->initially, SX_SETTING);
    read_forbidden(reader, config->forbidden);
    read_horizon(reader, config->horizon);
    if (reader->context->error_count != errors)
        return;
    declare_variables(reader);
    hc_sx_sort_flows(reader);
    hc_sx_sort_assignments(reader);
    hc_sx_declare_starts(reader, initially, config->initially.span);
    hc_model_finish(reader->model);
}

static void reader_clear(SxReader *reader) {
    HC_EACH (instance, reader->instances) {
        hc_map_clear(&instance->globals);
        hc_map_clear(&instance->locations);
        hc_map_clear(&instance->ids);
    }
    free(reader->instances.items);
    free(reader->globals.items);
    hc_sx_paths_clear(&reader->values);
    hc_sx_paths_clear(&reader->labels);
    hc_sx_paths_clear(&reader->automata);
}

static HcModel *read_spaceex(HcContext *context, const HcSource *source) {
    SxReader reader = {.context = context, .model = hc_model_new(context, source, HC_SPACEEX)};
    SxConfig config;
    const SxElement *root = hc_sx_parse_xml(context, source);
    if (root && hc_sx_read_config(context, source, &config))
        build_model(&reader, root, &config);
    reader_clear(&reader);
    return reader.model;
}

const HcReader hc_reader_spaceex = {
    .ending = ".xml", .xml_root = "sspaceex", .options = hc_options_spaceex, .read = read_spaceex};
