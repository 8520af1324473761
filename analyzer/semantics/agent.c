/* One agent on its own. Its mode graph under `ctmc` is its reduced transition system. */
#include "translation.h"

static bool same_but_spaces(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

/* The first that has this number, name, or name without arguments. */
static uint32_t find_agent(const HcModel *model, const char *name) {
    enum { MAX_LISTED = 12 };
    HcContext *context = model->context;
    HcText known = {0};
    uint32_t found = HC_NONE;
    for (size_t i = 0; i < model->components.count && found == HC_NONE; i++) {
        const HcComponent *component = &model->components.items[i];
        const char *own = hc_symbol_name(context, component->name);
        if (same_but_spaces(name, own) || strcmp(name, hc_arena_format(&context->arena, "%zu", i + 1)) == 0 ||
            strcmp(name, hc_symbol_name(context, component->locations.items[0].process)) == 0)
            found = i;
        if (i <= MAX_LISTED)
            hc_text_format(&known, i < MAX_LISTED ? "%s%zu: %s" : "%s...", i ? "; " : "", i + 1, own);
    }
    if (found == HC_NONE)
        hc_error(context, HC_NOWHERE, "--agent: there is no agent '%.80s'; there are %s", name, known.items);
    free(known.items);
    return found;
}

HcModel *hc_translation_one_agent(const HcModel *model, const char *name) {
    uint32_t agent = find_agent(model, name);
    if (agent == HC_NONE)
        return NULL;
    const HcComponent *old = &model->components.items[agent];
    HcModel *alone = hc_translation_copy(model);
    alone->properties.count = 0; /* they speak of the whole system */
    alone->origin = NULL;        /* it is a program of its own, still to be translated */
    HcComponent *component = hc_add_component(alone, old->name, old->span);
    HC_EACH (state, old->locations) {
        HcLocation *location = hc_add_location(alone, component, state->name, state->span);
        location->process = state->process;
        HC_EACH (edge, state->edges) {
            HcEvent event = model->events.items[edge->event];
            event.sync = NULL;
            hc_add_edge(alone, location, alone->events.count, edge->target, edge->span);
            HC_ARENA_PUSH(&model->context->arena, alone->events, event);
        }
    }
    hc_model_finish(alone);
    return alone;
}
