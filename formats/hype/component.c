/* Turns a sequential process into a component: the nodes that it can reach after `init` are the locations, and
 * their prefixes the edges. */
#include "reader.h"

enum { MAX_NAME_BYTES = 80, MAX_COMPONENTS = 200000 };

HcIndices hc_hype_prefixes(HypeReader *reader, uint32_t node) {
    HcIndices stack = {0}, prefixes = {0};
    HC_PUSH(stack, node);
    while (stack.count) {
        uint32_t id = hc_hype_unfold(reader, stack.items[--stack.count]);
        const HypeNode *top = id == HC_NONE ? NULL : &reader->nodes.items[id];
        if (!top || !hc_hype_spend(reader, top->span))
            break;
        if (top->kind == HYPE_COMPOSITION) {
            hc_error(
                reader->context, top->syntax->operators.items[0].span,
                "composition is static: it cannot stand under a choice, or under a prefix other than a leading 'init'");
            reader->broken = true;
        }
        if (top->kind == HYPE_PREFIX)
            HC_PUSH(prefixes, id);
        for (size_t i = top->operands.count; i-- > 0;)
            HC_PUSH(stack, top->operands.items[i]);
    }
    free(stack.items);
    return prefixes;
}

static HcSymbol call_name(const HypeReader *reader, const HypeNode *call) {
    const HypeDefinition *definition = &reader->file.definitions.items[call->definition];
    return hc_instance_name(reader->model, definition->name.symbol, call->arguments, definition->formals.count);
}

/* The text of an unnamed continuation, without its influences, and cut short when it is long. */
static void describe(const HypeReader *reader, HcText *text, uint32_t id) {
    const HypeNode *node = &reader->nodes.items[id];
    if (text->count > MAX_NAME_BYTES) {
        hc_text_add(text, "...");
    } else if (node->kind == HYPE_PREFIX) {
        hc_text_format(text, "%s.", hc_hype_event_name(reader, node->event));
        describe(reader, text, node->next);
    } else if (node->kind == HYPE_CHOICE) {
        for (size_t i = 0; i < node->operands.count && text->count <= MAX_NAME_BYTES; i++) {
            hc_text_add(text, i ? " + " : "(");
            describe(reader, text, node->operands.items[i]);
        }
        hc_text_add(text, ")");
    } else {
        hc_text_add(text, node->kind == HYPE_CALL ? hc_symbol_name(reader->context, call_name(reader, node)) : "0");
    }
}

static HcSymbol node_name(const HypeReader *reader, uint32_t id) {
    if (reader->nodes.items[id].kind == HYPE_CALL)
        return call_name(reader, &reader->nodes.items[id]);
    HcText text = {0};
    describe(reader, &text, id);
    HcSymbol name = hc_symbol(reader->context, text.items);
    free(text.items);
    return name;
}

/* The position of a node in a set that keeps its order of arrival. */
static uint32_t position_of(HcMap *nodes, uint32_t node) {
    if (hc_map_get(nodes, node) == HC_NONE)
        hc_map_put(nodes, node, nodes->values.count);
    return hc_map_get(nodes, node);
}

/* Everything that the text can reach, `init` or not, which is what `<*>` and the warnings look at. */
static void survey(HypeReader *reader, uint32_t root, HcMap *nodes, HcIndices *mentioned) {
    position_of(nodes, root);
    for (size_t i = 0; i < nodes->values.count && !reader->broken; i++) {
        HcIndices prefixes = hc_hype_prefixes(reader, hc_map_key(nodes, i));
        HC_EACH (id, prefixes) {
            position_of(nodes, reader->nodes.items[*id].next);
            if (reader->nodes.items[*id].event != HYPE_INIT)
                HC_PUSH(*mentioned, reader->nodes.items[*id].event);
        }
        free(prefixes.items);
    }
    mentioned->count = hc_indices_unique(mentioned->items, mentioned->count);
}

/* A component that offers no `init` sits that step out. */
static void add_entries(HypeReader *reader, uint32_t root, bool after_init, HcMap *locations) {
    HcIndices prefixes = after_init ? (HcIndices){0} : hc_hype_prefixes(reader, root);
    prefixes.count = hc_indices_unique(prefixes.items, prefixes.count);
    HypeEntries entries = {0};
    HC_EACH (id, prefixes) {
        const HypeNode *prefix = &reader->nodes.items[*id];
        if (prefix->event == HYPE_INIT)
            HC_ARENA_PUSH(&reader->context->arena, entries,
                          {position_of(locations, prefix->next), prefix->update, prefix->span});
    }
    if (entries.count == 0)
        HC_ARENA_PUSH(&reader->context->arena, entries, {position_of(locations, root), {HC_NONE, 0}, HC_NOWHERE});
    HC_PUSH(reader->entries, entries);
    free(prefixes.items);
}

static void add_location(HypeReader *reader, HcComponent *component, uint32_t id, HcMap *locations) {
    HcIndices prefixes = hc_hype_prefixes(reader, id);
    const HypeNode *node = &reader->nodes.items[id];
    HcLocation *location = hc_add_location(reader->model, component, node_name(reader, id), node->span);
    if (node->kind == HYPE_CALL) {
        location->process = reader->file.definitions.items[node->definition].name.symbol;
        location->span = reader->file.definitions.items[node->definition].name.span;
    }
    HC_EACH (offered, prefixes) {
        const HypeNode *prefix = &reader->nodes.items[*offered];
        if (prefix->event != HYPE_INIT)
            hc_add_edge(reader->model, location, prefix->event, position_of(locations, prefix->next), prefix->span)
                ->update = prefix->update;
    }
    free(prefixes.items);
}

void hc_hype_add_component(HypeReader *reader, uint32_t root, bool after_init, HcSpan span, HcIndices *mentioned) {
    if (reader->model->components.count == MAX_COMPONENTS) {
        hc_error(reader->context, span, "the model has more than 200,000 components");
        reader->broken = true;
    }
    HcMap nodes = {0}, locations = {0};
    survey(reader, root, &nodes, mentioned);
    if (!reader->broken) {
        add_entries(reader, root, after_init, &locations);
        HcComponent *component = hc_add_component(reader->model, node_name(reader, hc_map_key(&locations, 0)), span);
        for (size_t i = 0; i < locations.values.count && !reader->broken; i++)
            add_location(reader, component, hc_map_key(&locations, i), &locations);
        hc_hype_check_component(reader, &nodes.keys.words, after_init);
    }
    hc_map_clear(&nodes);
    hc_map_clear(&locations);
}
