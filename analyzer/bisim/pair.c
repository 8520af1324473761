/* Sets up two models for comparison. */
#include "pair.h"

#include "internal/normal.h"

const HcTerm *hc_side_term(const HcSide *side, const HcTerm *term) {
    HcContext *context = side->model->context;
    const HcTerm *ground = hc_ground(side->model, term);
    return hc_normal(context, side->renaming.values.count ? hc_substitute(context, ground, &side->renaming) : ground);
}

static void note_jump(HcPair *pair, const HcModel *model, uint32_t event, const HcJump *jump, bool gather) {
    HcSymbol name = model->events.items[event].name;
    if (jump->relation->op != HC_OP_TRUE && hc_map_get(&pair->relational, name) == HC_NONE) {
        hc_map_put(&pair->relational, name, pair->written.count);
        HC_ARENA_PUSH(&pair->context->arena, pair->written, {0});
    }
    uint32_t entry = hc_map_get(&pair->relational, name);
    if (!gather || entry == HC_NONE)
        return;
    HcIndices *written = &pair->written.items[entry];
    HcTerms primed = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed)
        HC_ARENA_PUSH(&pair->context->arena, *written, (*leaf)->symbol);
    HC_EACH (reset, jump->resets)
        HC_ARENA_PUSH(&pair->context->arena, *written, model->variables.items[reset->variable].name);
    written->count = hc_indices_unique(written->items, written->count);
    free(primed.items);
}

static void note_jumps(HcPair *pair, const HcModel *model, bool gather) {
    for (size_t event = 0; event < model->events.count; event++)
        note_jump(pair, model, event, &model->events.items[event].jump, gather);
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges)
                note_jump(pair, model, edge->event, &edge->jump, gather);
}

static void find_mixed_variables(HcPair *pair) {
    const HcModel *right = pair->sides[1].model;
    HC_EACH (variable, pair->sides[0].model->variables) {
        uint32_t other = hc_find_variable(right, variable->name);
        if (other != HC_NONE && right->variables.items[other].constrained != variable->constrained)
            HC_PUSH(pair->mixed_variables, variable->name);
    }
}

static void find_condition_slots(const HcPair *pair, HcSide *side) {
    const HcModel *model = side->model;
    for (size_t i = 0; i < model->components.count; i++)
        HC_EACH (location, model->components.items[i].locations)
            if (location->invariant->op != HC_OP_TRUE || location->rates->op != HC_OP_TRUE)
                HC_PUSH(side->condition_slots, i);
    HC_EACH (name, pair->mixed_variables)
        HC_EACH (slot, model->flow_slots[hc_find_variable(model, *name)])
            HC_PUSH(side->condition_slots, *slot);
    side->condition_slots.count = hc_indices_unique(side->condition_slots.items, side->condition_slots.count);
}

void hc_pair_init(HcPair *pair, const HcModel *left, const HcModel *right, bool system, bool hopeful) {
    *pair = (HcPair){.context = left->context,
                     .system = system,
                     .side_count = right ? 2 : 1,
                     .sides = {{.model = left}, {.model = right}}};
    if (right) {
        hc_pair_parameters(pair);
        hc_pair_hidden_variables(pair);
        find_mixed_variables(pair);
    }
    HcTerms bounds = {0};
    for (int i = 0; i < pair->side_count; i++) {
        hc_space_init(&pair->sides[i].space, pair->sides[i].model, system);
        find_condition_slots(pair, &pair->sides[i]);
        HC_PUSH(bounds, hc_side_ranges(&pair->sides[i]));
    }
    for (int pass = 0; pass < 2 * pair->side_count; pass++)
        note_jumps(pair, pair->sides[pass % pair->side_count].model, pass >= pair->side_count);
    pair->classes = (HcClasses){
        .context = pair->context, .assumption = hc_apply_all(pair->context, HC_OP_AND, &bounds), .hopeful = hopeful};
}

void hc_pair_clear(HcPair *pair) {
    for (int i = 0; i < pair->side_count; i++) {
        hc_space_clear(&pair->sides[i].space);
        hc_map_clear(&pair->sides[i].renaming);
        free(pair->sides[i].actions.items);
        free(pair->sides[i].condition_slots.items);
    }
    hc_classes_clear(&pair->classes);
    hc_map_clear(&pair->relational);
    hc_tuples_clear(&pair->label_keys);
    free(pair->labels.items);
    free(pair->key.items);
    free(pair->mixed_variables.items);
}
