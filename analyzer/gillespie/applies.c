/* Which models are plain Markov chains. */
#include "internal/gillespie.h"

#include "internal/semantics.h"

static bool is_still(const HcComponent *component, const HcModel *model) {
    HC_EACH (location, component->locations) {
        if (location->invariant->op != HC_OP_TRUE || location->rates->op != HC_OP_TRUE)
            return false;
        HC_EACH (flow, location->flows)
            if (component->locations.count > 1 || (hc_ground(model, flow->term)->has & (HC_HAS_UNKNOWNS | HC_HAS_AT)))
                return false;
    }
    return true;
}

static bool uses_a_flowing_variable(const HcModel *model, const HcTerm *watch) {
    HcIndices used = {0};
    bool flowing = false;
    for (size_t i = 0; i <= model->events.count && !flowing; i++) {
        used.count = 0;
        if (i < model->events.count)
            hc_event_variables(model, i, &used, &used);
        else if (watch)
            hc_term_variables(model, watch, &used);
        HC_EACH (variable, used)
            flowing |= model->flow_slots[*variable].count > 0;
    }
    free(used.items);
    return flowing;
}

static bool reads_a_place(const HcEvent *event) {
    uint32_t has = event->rate->has | event->jump.guard->has;
    HC_EACH (update, event->jump.resets)
        has |= update->term->has;
    return has & HC_HAS_AT;
}

bool hc_gillespie_applies(const HcModel *model, const HcTerm *watch) {
    if (model->influences.count || hc_chain_of(model).actions.count < model->events.count)
        return false;
    HC_EACH (variable, model->variables)
        if (variable->constrained || variable->input)
            return false;
    HC_EACH (component, model->components)
        if (!is_still(component, model))
            return false;
    HC_EACH (event, model->events)
        if (reads_a_place(event))
            return false;
    return !uses_a_flowing_variable(model, watch);
}
