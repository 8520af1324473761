/* Warnings for a component that departs from well-defined HYPE. One that sets influences is a *subcomponent*. */
#include "reader.h"

typedef struct {
    HypeReader *reader;
    const char *name;
    uint32_t component;
    HcIndices prefixes; /* of all its nodes */
} Subject;

static const HypeNode *node_at(const Subject *subject, uint32_t id) {
    return &subject->reader->nodes.items[id];
}

static const char *influence_name(const Subject *subject, uint32_t influence) {
    return hc_symbol_name(subject->reader->context, subject->reader->model->influences.items[influence].name);
}

static void check_self_loop(const Subject *subject, uint32_t root) {
    uint32_t body = hc_hype_unfold(subject->reader, root);
    HC_EACH (id, subject->prefixes)
        if (hc_hype_unfold(subject->reader, node_at(subject, *id)->next) != body) {
            hc_warning(subject->reader->context, node_at(subject, *id)->span,
                       "not well-defined: the subcomponent '%s' does not loop on itself after this prefix",
                       subject->name);
            return;
        }
}

static void check_one_prefix_per_event(const Subject *subject, uint32_t node) {
    HcIndices prefixes = hc_hype_prefixes(subject->reader, node);
    HcMap uses = {0};
    HC_EACH (id, prefixes) {
        const HypeNode *prefix = node_at(subject, *id);
        uint32_t earlier = hc_map_get(&uses, prefix->event);
        hc_map_put(&uses, prefix->event, earlier == HC_NONE ? 1 : 2);
        if (earlier == 1)
            hc_warning(subject->reader->context, prefix->span,
                       "not well-defined: the subcomponent '%s' has more than one prefix for the event '%s'",
                       subject->name, hc_hype_event_name(subject->reader, prefix->event));
    }
    hc_map_clear(&uses);
    free(prefixes.items);
}

/* Returns the number of influences that the component sets. */
static size_t check_ownership(const Subject *subject) {
    HypeReader *reader = subject->reader;
    HcMap touched = {0};
    HC_EACH (id, subject->prefixes) {
        const HypeNode *prefix = node_at(subject, *id);
        uint32_t influence = prefix->update.influence;
        if (influence == HC_NONE || hc_map_get(&touched, influence) != HC_NONE)
            continue;
        hc_map_put(&touched, influence, 0);
        if (touched.values.count == 2)
            hc_warning(reader->context, prefix->span,
                       "not well-defined: the subcomponent '%s' sets more than one influence, '%s' and '%s'",
                       subject->name, influence_name(subject, hc_map_key(&touched, 0)),
                       influence_name(subject, influence));
        if (reader->owners[influence] == HC_NONE)
            reader->owners[influence] = subject->component;
        else
            hc_warning(reader->context, prefix->span,
                       "not well-defined: the influence '%s' is set by both '%s' and '%s'",
                       influence_name(subject, influence),
                       hc_symbol_name(reader->context, reader->model->components.items[reader->owners[influence]].name),
                       subject->name);
    }
    size_t count = touched.values.count;
    hc_map_clear(&touched);
    return count;
}

void hc_hype_check_component(HypeReader *reader, const HcIndices *nodes, bool after_init) {
    uint32_t index = reader->model->components.count - 1;
    const HcComponent *component = &reader->model->components.items[index];
    Subject subject = {reader, hc_symbol_name(reader->context, component->name), index, {0}};
    HC_EACH (node, *nodes) {
        HcIndices prefixes = hc_hype_prefixes(reader, *node);
        HC_EACH (id, prefixes)
            HC_PUSH(subject.prefixes, *id);
        free(prefixes.items);
    }
    bool subcomponent = check_ownership(&subject) > 0, takes_init = reader->entries.items[index].items[0].span.source;
    if (!takes_init && (subcomponent || (!after_init && subject.prefixes.count)))
        hc_warning(reader->context, component->span,
                   "not well-defined: '%s' has no 'init' prefix, so the first step leaves it as it is", subject.name);
    if (subcomponent) {
        check_self_loop(&subject, nodes->items[0]);
        HC_EACH (node, *nodes)
            check_one_prefix_per_event(&subject, *node);
    }
    free(subject.prefixes.items);
}
