/* Which variables an infinitesimal time can change.
 *
 * Idea: start from those that flow, and follow the resets until nothing is added.
 * Cost: one pass over the jumps for each link of the longest chain of copies. */
#include "internal/network.h"

bool hc_variable_flows(const HcModel *model, size_t variable) {
    HC_EACH (slot, model->flow_slots[variable])
        for (uint32_t value = 0; value < hc_slot_size(model, *slot); value++)
            if (!hc_is_integer(hc_ground(model, hc_slot_flow(model, *slot, value, variable)), 0))
                return true;
    return model->variables.items[variable].constrained;
}

bool hc_reads_marked(const HcModel *model, const HcTerm *term, const bool *marked) {
    HcIndices variables = {0};
    hc_term_variables(model, term, &variables);
    bool found = false;
    HC_EACH (variable, variables)
        found |= marked[*variable];
    free(variables.items);
    return found;
}

/* Marks what a jump can copy an infinitesimal into. Returns whether that was news. */
static bool spread(const HcModel *model, const HcJump *jump, bool *moving) {
    bool changed = false;
    HC_EACH (reset, jump->resets)
        if (!moving[reset->variable] && hc_reads_marked(model, reset->term, moving))
            changed = moving[reset->variable] = true;
    HcTerms primed = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed) {
        uint32_t variable = hc_find_variable(model, (*leaf)->symbol);
        changed |= !moving[variable];
        moving[variable] = true;
    }
    free(primed.items);
    return changed;
}

void hc_mark_moving(const HcModel *model, bool *moving) {
    for (size_t i = 0; i < model->variables.count; i++)
        moving[i] = model->variables.items[i].input || hc_variable_flows(model, i);
    for (bool changed = true; changed;) {
        changed = false;
        HC_EACH (event, model->events)
            changed |= spread(model, &event->jump, moving);
        HC_EACH (component, model->components)
            HC_EACH (location, component->locations)
                HC_EACH (edge, location->edges)
                    changed |= spread(model, &edge->jump, moving);
    }
}
