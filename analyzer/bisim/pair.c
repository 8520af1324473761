/* Sets up two models for comparison. Their unknown parameters need shared names: under --symbolic a parameter is
 * its name, and one with a range is paired with the other model's by name and range, or else by range alone. */
#include "pair.h"

#include "internal/normal.h"

const HcTerm *hc_side_term(const HcSide *side, const HcTerm *term) {
    HcContext *context = side->model->context;
    const HcTerm *ground = hc_ground(side->model, term);
    return hc_normal(context, side->renaming.values.count ? hc_substitute(context, ground, &side->renaming) : ground);
}

static bool has_range(const HcParameter *parameter) {
    return parameter->ground->op == HC_OP_PARAMETER && parameter->ground->symbol == parameter->name &&
           (parameter->value.low || parameter->value.high);
}

static bool same_range(const HcPair *pair, const HcParameter *left, const HcParameter *right) {
    const HcTerm *ends[][2] = {{left->value.low, right->value.low}, {left->value.high, right->value.high}};
    for (size_t i = 0; i < HC_COUNT(ends); i++)
        if (!ends[i][0] != !ends[i][1] ||
            (ends[i][0] && hc_side_term(&pair->sides[0], ends[i][0]) != hc_side_term(&pair->sides[1], ends[i][1])))
            return false;
    return has_range(left) && has_range(right);
}

static const HcParameter *namesake(const HcModel *model, HcSymbol name) {
    uint32_t index = hc_find_parameter(model, name);
    return index == HC_NONE ? NULL : &model->parameters.items[index];
}

/* The left model's partner for a parameter of the right one, or NULL. */
static const HcParameter *find_partner(HcPair *pair, const HcParameter *parameter, bool *taken) {
    const HcModel *left = pair->sides[0].model;
    const HcParameter *partner = NULL;
    size_t candidates = 0;
    HC_EACH (candidate, left->parameters) {
        if (!same_range(pair, candidate, parameter))
            continue;
        const HcParameter *rival = namesake(pair->sides[1].model, candidate->name);
        bool unclaimed = !taken[candidate - left->parameters.items] && !(rival && same_range(pair, candidate, rival));
        if (candidate->name == parameter->name || (unclaimed && !partner))
            partner = candidate;
        candidates++;
    }
    if (partner)
        taken[partner - left->parameters.items] = true;
    if (candidates > 1 ? !partner || partner->name != parameter->name : candidates == 1 && !partner)
        pair->loose_parameter = hc_symbol_name(pair->context, parameter->name);
    return partner;
}

static void pair_parameters(HcPair *pair) {
    HcContext *context = pair->context;
    bool *taken = HC_NEW(bool, pair->sides[0].model->parameters.count);
    HC_EACH (parameter, pair->sides[1].model->parameters) {
        const HcParameter *other = namesake(pair->sides[0].model, parameter->name);
        const HcParameter *partner = has_range(parameter) ? find_partner(pair, parameter, taken) : NULL;
        HcSymbol name = partner ? partner->name : parameter->name;
        if (!partner && other && (has_range(parameter) || has_range(other)))
            name = hc_symbol(context, hc_arena_format(&context->arena, "%s″", hc_symbol_name(context, name)));
        if (name != parameter->name)
            hc_map_put(&pair->sides[1].renaming, hc_leaf(context, HC_OP_PARAMETER, parameter->name)->id,
                       hc_leaf(context, HC_OP_PARAMETER, name)->id);
    }
    free(taken);
}

static void add_ranges(const HcSide *side, HcTerms *bounds) {
    HcContext *context = side->model->context;
    HC_EACH (parameter, side->model->parameters) {
        if (has_range(parameter) && parameter->value.low)
            HC_PUSH(*bounds, hc_side_term(side, hc_binary(context, HC_OP_LE, parameter->value.low, parameter->ground)));
        if (has_range(parameter) && parameter->value.high)
            HC_PUSH(*bounds,
                    hc_side_term(side, hc_binary(context, HC_OP_LE, parameter->ground, parameter->value.high)));
    }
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
        pair_parameters(pair);
        find_mixed_variables(pair);
    }
    HcTerms bounds = {0};
    for (int i = 0; i < pair->side_count; i++) {
        hc_space_init(&pair->sides[i].space, pair->sides[i].model, system);
        find_condition_slots(pair, &pair->sides[i]);
        add_ranges(&pair->sides[i], &bounds);
    }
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
    hc_tuples_clear(&pair->label_keys);
    free(pair->labels.items);
    free(pair->key.items);
    free(pair->mixed_variables.items);
}
