/* The reader of HYPE files. */
#include "reader.h"

#include "internal/load.h"

/* Checks every definition on its own, used or not, so that one run finds all the misspelt names. */
static void check_terms(HypeReader *reader) {
    HcScope scope = reader->scope;
    if (reader->file.system)
        hc_hype_instantiate(reader, &scope, reader->file.system);
    else
        hc_report_no_system(&scope);
    HC_EACH (definition, reader->file.definitions) {
        scope.formals = definition->formals;
        hc_hype_instantiate(reader, &scope, definition->body);
    }
    hc_hype_check_recursion(reader);
}

static void build_network(HypeReader *reader) {
    HcScope bound = reader->scope;
    bound.arguments = &(HcArgument){0};
    reader->instance_counts = HC_ARENA_NEW(&reader->context->arena, uint32_t, reader->file.definitions.count);
    reader->owners = hc_alloc_none(reader->model->influences.count);
    uint32_t system = hc_hype_instantiate(reader, &bound, reader->file.system);
    reader->broken |= system == HC_NONE;
    hc_hype_compose(reader, system);
    if (reader->broken)
        return;
    hc_hype_add_starts(reader);
    hc_model_finish(reader->model);
}

static void reader_clear(HypeReader *reader) {
    for (size_t i = 0; i < HYPE_NAMESPACES; i++)
        hc_map_clear(&reader->names[i]);
    hc_tuples_clear(&reader->node_keys);
    hc_tuples_clear(&reader->value_keys);
    free(reader->nodes.items);
    free(reader->value_indices.items);
    free(reader->entries.items);
    free(reader->owners);
}

static HcModel *read_hype(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count;
    HcParser parser = hc_parser_open(context, source);
    HcModel *model = hc_model_new(context, source, HC_HYPE);
    HypeReader reader = {.context = context, .model = model, .scope = {.model = model, .tainted = &parser.tainted}};
    hc_hype_parse(&parser, &reader.file);
    hc_hype_declare(&reader);
    check_terms(&reader);
    if (context->error_count == errors)
        build_network(&reader);
    hc_declare_properties(&reader.scope, model, &reader.file.declarations);
    reader_clear(&reader);
    hc_parser_close(&parser);
    return model;
}

const HcReader hc_reader_hype = {.ending = ".hype", .read = read_hype};
