/* The locations and transitions of each instance. No event is urgent unless a transition says `asap`. */
#include "formats/spaceex/reader.h"

/* Among several automata a location is `instance(name)`, and at() takes that or the bare name. */
static void read_location(SxReader *reader, SxInstance *instance, HcComponent *component, const SxElement *element) {
    HcContext *context = reader->context;
    const char *id = hc_sx_required(context, element, "id"), *name = hc_sx_required(context, element, "name");
    HcSymbol symbol = hc_symbol(context, name);
    if (hc_map_get(&instance->ids, hc_symbol(context, id)) != HC_NONE)
        hc_error(context, element->span, "two locations have the id '%s'", id);
    if (hc_map_get(&instance->locations, symbol) != HC_NONE)
        hc_error(context, element->span, "two locations are called '%s'", name);
    hc_map_put(&instance->ids, hc_symbol(context, id), component->locations.count);
    hc_map_put(&instance->locations, symbol, component->locations.count);
    hc_sx_check_children(context, element, (const char *[]){"invariant", "flow", NULL});
    HcLocation *location = hc_add_location(reader->model, component, symbol, element->span);
    if (reader->instances.count > 1)
        location->name = hc_symbol(
            context, hc_arena_format(&context->arena, "%s(%s)", hc_symbol_name(context, component->name), name));
    location->invariant = hc_sx_clause(reader, instance, element, "invariant", SX_CONDITION);
    location->rates = hc_sx_clause(reader, instance, element, "flow", SX_FLOW);
}

static uint32_t end_of(HcContext *context, const SxInstance *instance, const SxElement *transition, const char *end) {
    const char *id = hc_sx_required(context, transition, end);
    uint32_t location = hc_map_get(&instance->ids, hc_symbol(context, id));
    if (location == HC_NONE && *id)
        hc_error(context, transition->span, "the %s '%s' is the id of no location", end, id);
    return location;
}

static uint32_t add_event(HcModel *model, HcSymbol name, const HcIndices *partners, HcSpan span) {
    HcEvent *event = hc_add_event(model, name, HC_ANYTIME, span);
    event->sync = hc_sync_new(model, HC_SYNC_ALL, 0);
    HC_EACH (partner, *partners)
        HC_ARENA_PUSH(&model->context->arena, event->sync->children, hc_sync_new(model, HC_SYNC_COMPONENT, *partner));
    return model->events.count - 1;
}

/* HC_NONE for a transition without a label. */
static uint32_t labelled_event(SxReader *reader, const SxInstance *instance, const SxElement *transition) {
    HcContext *context = reader->context;
    SxGlobal *label = NULL;
    HC_EACH (child, transition->children) {
        const char *name = hc_sx_is(child, "label") ? hc_sx_trimmed(context, child->content.text) : "";
        if (!*name)
            continue;
        uint32_t global = hc_map_get(&instance->globals, hc_symbol(context, name));
        if (label)
            hc_error(context, child->span, "a transition has one label at most");
        else if (global == HC_NONE || !reader->globals.items[global].label)
            hc_error(context, child->span, "the component declares no label '%s'%s", name,
                     global == HC_NONE ? hc_sx_suggest(context, &instance->globals, name) : "");
        else
            label = &reader->globals.items[global];
    }
    if (label && label->index == HC_NONE)
        label->index = add_event(reader->model, label->name, &label->users, label->span);
    return label ? label->index : HC_NONE;
}

/* `silent` is the instance's event for transitions without a label, made when it is first needed. */
static void read_transition(SxReader *reader, uint32_t index, const SxElement *element, uint32_t *silent) {
    HcContext *context = reader->context;
    const SxInstance *instance = &reader->instances.items[index];
    hc_sx_check_children(context, element, (const char *[]){"label", "guard", "assignment", NULL});
    if (hc_sx_attribute(element, "priority") || hc_sx_flag(context, element, "timedriven", false))
        hc_warning(context, element->span, "'priority' and 'timedriven' are passed over, as in SpaceEx");
    uint32_t source = end_of(context, instance, element, "source"),
             target = end_of(context, instance, element, "target");
    uint32_t event = labelled_event(reader, instance, element);
    if (source == HC_NONE || target == HC_NONE)
        return;
    if (event == HC_NONE && *silent == HC_NONE)
        *silent = add_event(reader->model, hc_symbol(context, "tau"), &(HcIndices){&index, 1, 1}, element->span);
    HcEdge *edge = hc_add_edge(reader->model, &reader->model->components.items[index].locations.items[source],
                               event == HC_NONE ? *silent : event, target, element->span);
    edge->urgent = hc_sx_flag(context, element, "asap", false);
    edge->jump.guard = hc_sx_clause(reader, instance, element, "guard", SX_CONDITION);
    edge->jump.relation = hc_sx_clause(reader, instance, element, "assignment", SX_ASSIGNMENT);
}

void hc_sx_read_automata(SxReader *reader) {
    HC_EACH (instance, reader->instances) {
        uint32_t index = instance - reader->instances.items, silent = HC_NONE;
        HcSymbol name = hc_sx_short_name(reader->context, &reader->automata, instance->path, index);
        HcComponent *component = hc_add_component(reader->model, name, instance->element->span);
        if (reader->instances.count > 1)
            HC_ARENA_PUSH(&reader->context->arena, reader->model->processes, name);
        HC_EACH (child, instance->element->children)
            if (hc_sx_is(child, "location"))
                read_location(reader, instance, component, child);
        HC_EACH (child, instance->element->children)
            if (hc_sx_is(child, "transition"))
                read_transition(reader, index, child, &silent);
    }
}
