/* Building a model, and looking up its names. */
#include "internal/network.h"
#include "internal/normal.h"

#define APPEND(model, vec, ...) HC_ARENA_PUSH(&(model)->context->arena, vec, __VA_ARGS__)
#define LAST(vec) (&(vec).items[(vec).count - 1])

HcModel *hc_model_new(HcContext *context, const HcSource *source, HcLanguage language) {
    HcModel *model = HC_ARENA_NEW(&context->arena, HcModel, 1);
    *model = (HcModel){.context = context, .source = source, .language = language};
    return model;
}

static HcMeaning *meaning_of(HcModel *model, HcSymbol name) {
    while (model->meanings.count <= name)
        APPEND(model, model->meanings, {HC_NONE, HC_NONE});
    return &model->meanings.items[name];
}

static HcJump no_jump(HcModel *model) {
    return (HcJump){.guard = hc_truth(model->context, true), .relation = hc_truth(model->context, true)};
}

HcParameter *hc_add_parameter(HcModel *model, HcSymbol name, HcRange value, HcSpan span) {
    const HcTerm *low = hc_ground(model, value.low);
    bool known = low && low == hc_ground(model, value.high);
    meaning_of(model, name)->parameter = model->parameters.count;
    APPEND(model, model->parameters, {name, value, known ? low : hc_leaf(model->context, HC_OP_PARAMETER, name), span});
    return LAST(model->parameters);
}

HcVariable *hc_add_variable(HcModel *model, HcSymbol name, HcRange initial, HcSpan span) {
    meaning_of(model, name)->variable = model->variables.count;
    APPEND(model, model->variables, {.name = name, .initial = initial, .span = span});
    return LAST(model->variables);
}

HcInfluence *hc_add_influence(HcModel *model, HcSymbol name, uint32_t variable, HcSpan span) {
    const HcTerm *zero = hc_integer(model->context, 0);
    APPEND(model, model->influences, {.name = name, .variable = variable, .span = span});
    APPEND(model, LAST(model->influences)->values, {zero, zero, zero, HC_NOWHERE});
    return LAST(model->influences);
}

HcComponent *hc_add_component(HcModel *model, HcSymbol name, HcSpan span) {
    APPEND(model, model->components, {.name = name, .span = span});
    return LAST(model->components);
}

HcLocation *hc_add_location(HcModel *model, HcComponent *component, HcSymbol name, HcSpan span) {
    const HcTerm *yes = hc_truth(model->context, true);
    APPEND(model, component->locations, {.name = name, .process = name, .invariant = yes, .rates = yes, .span = span});
    return LAST(component->locations);
}

HcEdge *hc_add_edge(HcModel *model, HcLocation *location, uint32_t event, uint32_t target, HcSpan span) {
    APPEND(model, location->edges, {event, target, {HC_NONE, 0}, no_jump(model), false, span});
    return LAST(location->edges);
}

HcEvent *hc_add_event(HcModel *model, HcSymbol name, HcEventKind kind, HcSpan span) {
    APPEND(model, model->events,
           {.name = name, .kind = kind, .jump = no_jump(model), .weight = hc_integer(model->context, 1), .span = span});
    return LAST(model->events);
}

HcStart *hc_add_start(HcModel *model) {
    uint32_t *mode = HC_ARENA_NEW(&model->context->arena, uint32_t, hc_slot_count(model));
    APPEND(model, model->starts, {mode, hc_truth(model->context, true)});
    return LAST(model->starts);
}

void hc_add_binding(HcModel *model, HcBindings *bindings, uint32_t variable, const HcTerm *term, HcSpan span) {
    APPEND(model, *bindings, {variable, term, span});
}

HcSync *hc_sync_new(HcModel *model, HcSyncKind kind, uint32_t component) {
    return hc_arena_copy(&model->context->arena, &(HcSync){.kind = kind, .component = component}, 1, sizeof(HcSync));
}

static int edge_order(const void *a, const void *b) {
    const HcEdge *x = a, *y = b;
    const uint32_t keys[][2] = {{x->event, y->event}, {x->span.offset, y->span.offset}, {x->target, y->target}};
    return hc_order_by_keys(keys, HC_COUNT(keys));
}

/* Lists are filled in rising order, so a repeat is always the last entry. */
static void append_once(HcModel *model, HcIndices *list, uint32_t index) {
    if (list->count == 0 || *LAST(*list) != index)
        APPEND(model, *list, index);
}

static void index_component(HcModel *model, uint32_t component) {
    HC_EACH (location, model->components.items[component].locations) {
        hc_sort(location->edges.items, location->edges.count, sizeof(HcEdge), edge_order);
        HC_EACH (flow, location->flows)
            append_once(model, &model->flow_slots[flow->variable], component);
        HC_EACH (edge, location->edges)
            append_once(model, &model->events.items[edge->event].components, component);
    }
}

static void index_tree(HcModel *model, uint32_t event, const HcSync *sync) {
    if (sync->kind == HC_SYNC_COMPONENT) {
        APPEND(model, model->events.items[event].components, sync->component);
        append_once(model, &model->components.items[sync->component].events, event);
    }
    HC_EACH (child, sync->children)
        index_tree(model, event, *child);
}

/* On entry `components` lists those with an edge for the event. */
static void index_event(HcModel *model, uint32_t index) {
    HcEvent *event = &model->events.items[index];
    if (!event->sync) {
        event->sync = hc_sync_new(model, HC_SYNC_ALL, 0);
        HC_EACH (component, event->components)
            APPEND(model, event->sync->children, hc_sync_new(model, HC_SYNC_COMPONENT, *component));
    }
    event->components.count = 0;
    index_tree(model, index, event->sync);
}

void hc_model_finish(HcModel *model) {
    model->flow_slots = HC_ARENA_NEW(&model->context->arena, HcIndices, model->variables.count);
    HC_EACH (event, model->events)
        event->components = (HcIndices){0};
    for (size_t i = 0; i < model->components.count; i++) {
        model->components.items[i].events = (HcIndices){0};
        index_component(model, i);
    }
    for (size_t i = 0; i < model->influences.count; i++)
        append_once(model, &model->flow_slots[model->influences.items[i].variable], hc_influence_slot(model, i));
    for (size_t i = 0; i < model->events.count; i++)
        index_event(model, i);
    if (model->starts.count == 0)
        hc_add_start(model);
}

bool hc_model_admits(const HcModel *model, HcProofKind proof) {
    static const char *const commands[] = {"bisim", "wellbehaved", "reach"};
    const HcCaveat *caveat = &model->caveats[proof];
    if (caveat->construct)
        hc_error(model->context, caveat->span, "`%s` cannot be sound for %s", commands[proof], caveat->construct);
    return !caveat->construct;
}

uint32_t hc_find_variable(const HcModel *model, HcSymbol name) {
    return name < model->meanings.count ? model->meanings.items[name].variable : HC_NONE;
}

uint32_t hc_find_parameter(const HcModel *model, HcSymbol name) {
    return name < model->meanings.count ? model->meanings.items[name].parameter : HC_NONE;
}

const char *hc_variable_name(const HcModel *model, size_t variable) {
    return hc_symbol_name(model->context, model->variables.items[variable].name);
}

const HcTerm *hc_variable_term(const HcModel *model, size_t variable) {
    return hc_leaf(model->context, HC_OP_VARIABLE, model->variables.items[variable].name);
}

const char *hc_event_name(const HcModel *model, size_t event) {
    return hc_symbol_name(model->context, model->events.items[event].name);
}

const char *hc_language_name(HcLanguage language) {
    static const char *const names[] = {"HYPE", "sCCP", "piecewise-linear", "SpaceEx", "SBML"};
    return names[language];
}

static const HcTerm *parameter_value(void *user, const HcTerm *term) {
    const HcModel *model = user;
    if (!(term->has & HC_HAS_PARAMETER))
        return term;
    uint32_t parameter = term->op == HC_OP_PARAMETER ? hc_find_parameter(model, term->symbol) : HC_NONE;
    return parameter == HC_NONE ? NULL : model->parameters.items[parameter].ground;
}

const HcTerm *hc_ground(const HcModel *model, const HcTerm *term) {
    return term ? hc_rewrite(model->context, term, parameter_value, (void *)model) : NULL;
}

const HcTerm *hc_ground_normal(const HcModel *model, const HcTerm *term) {
    return term ? hc_normal(model->context, hc_ground(model, term)) : NULL;
}
