/* Unfolds the binds from the system down to base components, and follows each param to the global that it means. */
#include "formats/common/pasted.h"
#include "formats/spaceex/reader.h"

#include <ctype.h>

enum { MAX_BIND_DEPTH = 64, MAX_UNFOLDED_ELEMENTS = 2000000 };

/* A component that is being unfolded. */
typedef struct Frame {
    const struct Frame *parent;
    const SxElement *component;
    const char *path; /* "" for the system */
    HcMap globals;    /* by the symbol of a param */
} Frame;

typedef struct {
    SxReader *reader;
    HcContext *context;
    const SxElement *root;
    HcMap components; /* by the symbol of an id, a child of the root */
    size_t elements, errors;
} Unfolder;

static const char *path_in(HcContext *context, const Frame *frame, const char *name) {
    return *frame->path ? hc_arena_format(&context->arena, "%s.%s", frame->path, name) : name;
}

static bool has_value(const SxElement *element, const char *attribute, const char *value) {
    const char *given = hc_sx_attribute(element, attribute);
    return given && strcmp(given, value) == 0;
}

static void check_param(HcContext *context, const SxElement *param) {
    static const char *const allowed[][4] = {
        {"type", "real", "label", "any"}, {"dynamics", "any", "const", "explicit"}, {"d1", "1"}, {"d2", "1"}};
    hc_sx_required(context, param, "type");
    for (size_t i = 0; i < HC_COUNT(allowed); i++) {
        const char *given = hc_sx_attribute(param, allowed[i][0]);
        bool known = !given;
        for (size_t j = 1; j < HC_COUNT(allowed[i]) && allowed[i][j]; j++)
            known |= has_value(param, allowed[i][0], allowed[i][j]);
        if (!known)
            hc_error(context, param->span, "%s=\"%s\" is not supported: a param is a label or one real number",
                     allowed[i][0], given);
    }
}

static uint32_t new_global(SxReader *reader, const char *path, const SxElement *param, const HcTerm *value) {
    bool label = has_value(param, "type", "label");
    uint32_t index = reader->globals.count;
    HC_PUSH(reader->globals,
            {.path = path, .span = param->span, .label = label, .constant = value, .value = value, .index = HC_NONE});
    hc_sx_offer_path(reader->context, label ? &reader->labels : &reader->values, path, index,
                     value ? SX_CONSTANT_SUFFIX : SX_SUFFIX);
    return index;
}

/* HC_NONE after an error. */
static uint32_t mapped_global(SxReader *reader, const Frame *frame, const SxElement *param, const SxElement *map) {
    HcContext *context = reader->context;
    const char *target = hc_sx_trimmed(context, map->content.text), *name = hc_sx_attribute(param, "name");
    bool label = has_value(param, "type", "label");
    char first = *hc_plain_formula(&context->arena, target);
    if (!label && (isdigit((unsigned char)first) || first == '-' || first == '+' || first == '.')) {
        const HcTerm *value = hc_sx_number(reader, map->content);
        return value ? new_global(reader, path_in(context, frame, name), param, value) : HC_NONE;
    }
    uint32_t global = hc_map_get(&frame->parent->globals, hc_symbol(context, target));
    if (global == HC_NONE)
        hc_error(context, map->span, "the network declares no param '%s'%s", target,
                 hc_sx_suggest(context, &frame->parent->globals, target));
    else if (reader->globals.items[global].label != label)
        hc_error(context, map->span, "'%s' cannot be mapped to '%s': only one of them is a label", name, target);
    else if (!label)
        hc_sx_offer_path(context, &reader->values, path_in(context, frame, name), global, SX_ALIAS);
    return global;
}

/* By the symbol of a key, a child of the bind. */
static HcMap index_maps(HcContext *context, const SxElement *bind) {
    HcMap maps = {0};
    hc_sx_check_children(context, bind, (const char *[]){"map", NULL});
    HC_EACH (map, bind->children) {
        if (!hc_sx_is(map, "map"))
            continue;
        HcSymbol key = hc_symbol(context, hc_sx_required(context, map, "key"));
        if (hc_map_get(&maps, key) != HC_NONE)
            hc_error(context, map->span, "'%s' is mapped twice", hc_symbol_name(context, key));
        hc_map_put(&maps, key, map - bind->children.items);
    }
    return maps;
}

static void declare_param(SxReader *reader, Frame *frame, const SxElement *param, const SxElement *bind,
                          const HcMap *maps) {
    HcContext *context = reader->context;
    const char *name = hc_sx_required(context, param, "name");
    HcSymbol symbol = hc_symbol(context, name);
    uint32_t map = hc_map_get(maps, symbol), global = HC_NONE;
    bool own = hc_sx_flag(context, param, "local", false) || !frame->parent;
    check_param(context, param);
    if (!has_value(param, "type", "label") && strcmp(hc_plain_formula(&context->arena, name), name) != 0)
        hc_error(context, param->span, "the name '%s' has a symbol that a formula reads as an operator or a blank",
                 name);
    if (hc_map_get(&frame->globals, symbol) != HC_NONE)
        hc_error(context, param->span, "the param '%s' is declared twice", name);
    else if (own && map != HC_NONE)
        hc_error(context, bind->children.items[map].span, "'%s' is local, and cannot be mapped", name);
    else if (own)
        global = new_global(reader, path_in(context, frame, name), param, NULL);
    else if (map == HC_NONE)
        hc_error(context, bind->span, "this bind does not map '%s'", name);
    else if (*name)
        global = mapped_global(reader, frame, param, &bind->children.items[map]);
    if (global == HC_NONE)
        return;
    hc_map_put(&frame->globals, symbol, global);
    reader->globals.items[global].constant |= has_value(param, "dynamics", "const");
}

static void declare_params(Unfolder *unfolder, Frame *frame, const SxElement *bind) {
    HcContext *context = unfolder->context;
    HcMap maps = index_maps(context, bind);
    HC_EACH (param, frame->component->children)
        if (hc_sx_is(param, "param"))
            declare_param(unfolder->reader, frame, param, bind, &maps);
    for (size_t i = 0; i < maps.values.count && context->error_count == unfolder->errors; i++)
        if (hc_map_get(&frame->globals, hc_map_key(&maps, i)) == HC_NONE)
            hc_error(context, bind->children.items[maps.values.items[i]].span, "the component has no param '%s'",
                     hc_symbol_name(context, hc_map_key(&maps, i)));
    hc_map_clear(&maps);
}

static void add_once(HcContext *context, HcIndices *list, uint32_t instance) {
    if (list->count == 0 || list->items[list->count - 1] != instance)
        HC_ARENA_PUSH(&context->arena, *list, instance);
}

/* Takes over the frame's map. */
static void add_instance(SxReader *reader, Frame *frame) {
    HcContext *context = reader->context;
    uint32_t index = reader->instances.count;
    const char *path = *frame->path ? frame->path : hc_sx_attribute(frame->component, "id");
    HC_EACH (param, frame->component->children) {
        if (!hc_sx_is(param, "param"))
            continue;
        SxGlobal *global =
            &reader->globals.items[hc_map_get(&frame->globals, hc_symbol(context, hc_sx_attribute(param, "name")))];
        add_once(context, &global->users, index);
        if (hc_sx_flag(context, param, "controlled", true))
            add_once(context, &global->controllers, index);
    }
    hc_sx_offer_path(context, &reader->automata, path, index, SX_SUFFIX);
    HC_PUSH(reader->instances, {.path = path, .element = frame->component, .globals = frame->globals});
    frame->globals = (HcMap){0};
}

static const SxElement *find_component(const Unfolder *unfolder, const char *id, HcSpan span) {
    uint32_t index = hc_map_get(&unfolder->components, hc_symbol(unfolder->context, id));
    if (index != HC_NONE)
        return &unfolder->root->children.items[index];
    HcText known = {0};
    for (size_t i = 0; i < HC_MIN(unfolder->components.values.count, 20); i++)
        hc_text_format(&known, " %s", hc_symbol_name(unfolder->context, hc_map_key(&unfolder->components, i)));
    hc_error(unfolder->context, span, "there is no component '%s'; %s has:%s", id, unfolder->root->span.source->path,
             known.count ? known.items : " none");
    free(known.items);
    return NULL;
}

static void unfold(Unfolder *unfolder, Frame frame, const SxElement *bind);

static void unfold_bind(Unfolder *unfolder, const Frame *frame, const SxElement *bind, HcMap *siblings) {
    HcContext *context = unfolder->context;
    const char *name = hc_sx_required(context, bind, "as");
    const SxElement *component = find_component(unfolder, hc_sx_required(context, bind, "component"), bind->span);
    unsigned depth = 0;
    for (const Frame *above = frame; above; above = above->parent, depth++)
        if (above->component == component)
            hc_error(context, bind->span, "the component '%s' contains itself", hc_sx_attribute(bind, "component"));
    if (hc_map_get(siblings, hc_symbol(context, name)) != HC_NONE)
        hc_error(context, bind->span, "two binds are called '%s'", name);
    hc_map_put(siblings, hc_symbol(context, name), 0);
    unfolder->elements += component ? (1 + component->children.count) * depth : 0;
    if (depth > MAX_BIND_DEPTH || unfolder->elements > MAX_UNFOLDED_ELEMENTS)
        hc_error(context, bind->span, "the system is too large or too deep to unfold");
    if (context->error_count == unfolder->errors)
        unfold(unfolder, (Frame){frame, component, path_in(context, frame, name), {{0}}}, bind);
}

static void unfold(Unfolder *unfolder, Frame frame, const SxElement *bind) {
    HcContext *context = unfolder->context;
    bool base = false;
    HC_EACH (child, frame.component->children)
        base |= hc_sx_is(child, "location");
    hc_sx_check_children(context, frame.component,
                         base ? (const char *[]){"param", "location", "transition", NULL}
                              : (const char *[]){"param", "bind", NULL});
    declare_params(unfolder, &frame, bind);
    if (base && context->error_count == unfolder->errors)
        add_instance(unfolder->reader, &frame);
    HcMap siblings = {0};
    HC_EACH (child, frame.component->children)
        if (hc_sx_is(child, "bind") && context->error_count == unfolder->errors)
            unfold_bind(unfolder, &frame, child, &siblings);
    hc_map_clear(&siblings);
    hc_map_clear(&frame.globals);
}

static void index_components(Unfolder *unfolder) {
    HcContext *context = unfolder->context;
    hc_sx_check_children(context, unfolder->root, (const char *[]){"component", NULL});
    HC_EACH (component, unfolder->root->children) {
        if (!hc_sx_is(component, "component"))
            continue;
        HcSymbol id = hc_symbol(context, hc_sx_required(context, component, "id"));
        if (hc_map_get(&unfolder->components, id) != HC_NONE)
            hc_error(context, component->span, "two components are called '%s'", hc_symbol_name(context, id));
        hc_map_put(&unfolder->components, id, component - unfolder->root->children.items);
    }
}

/* The system's own params come first, so they keep their names. */
static void name_globals(SxReader *reader, const char *system) {
    HcContext *context = reader->context;
    HC_EACH (global, reader->globals) {
        uint32_t index = global - reader->globals.items;
        SxPaths *paths = global->label ? &reader->labels : &reader->values;
        global->name = hc_sx_short_name(context, paths, global->path, index);
        hc_sx_offer_path(context, paths, hc_arena_format(&context->arena, "%s.%s", system, global->path), index,
                         SX_ALIAS);
    }
    HC_EACH (instance, reader->instances)
        hc_sx_offer_path(context, &reader->automata, hc_arena_format(&context->arena, "%s.%s", system, instance->path),
                         instance - reader->instances.items, SX_ALIAS);
}

void hc_sx_instantiate(SxReader *reader, const SxElement *root, const SxConfig *config) {
    HcContext *context = reader->context;
    Unfolder unfolder = {.reader = reader, .context = context, .root = root, .errors = context->error_count};
    index_components(&unfolder);
    const char *name = config->system.text ? hc_sx_trimmed(context, config->system.text) : "system";
    const SxElement *system = find_component(&unfolder, name, config->system.text ? config->system.span : root->span);
    if (system && context->error_count == unfolder.errors)
        unfold(&unfolder, (Frame){.component = system, .path = ""}, &(SxElement){0});
    if (system && context->error_count == unfolder.errors && reader->instances.count == 0)
        hc_error(context, system->span, "the system '%s' has no location", name);
    name_globals(reader, name);
    hc_map_clear(&unfolder.components);
}
