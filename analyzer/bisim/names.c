/* Pairs the names that are not the user's to keep alike. Under --symbolic a parameter is its name; any other unknown
 * one is paired by name and range, or else by range alone. Where that may be the wrong pairing, "bisimilar" still
 * holds, and a difference proves nothing. */
#include "pair.h"

#include "internal/decide.h"
#include "internal/normal.h"

static bool has_range(const HcContext *context, const HcParameter *parameter) {
    return hc_parameter_is_unknown(parameter) &&
           (parameter->value.low || parameter->value.high || !hc_option_given(context, "symbolic"));
}

static bool same_range(const HcPair *pair, const HcParameter *left, const HcParameter *right) {
    const HcTerm *ends[][2] = {{left->value.low, right->value.low}, {left->value.high, right->value.high}};
    for (size_t i = 0; i < HC_COUNT(ends); i++)
        if (!ends[i][0] != !ends[i][1] ||
            (ends[i][0] && hc_side_term(&pair->sides[0], ends[i][0]) != hc_side_term(&pair->sides[1], ends[i][1])))
            return false;
    return has_range(pair->context, left) && has_range(pair->context, right);
}

static const HcParameter *namesake(const HcModel *model, HcSymbol name) {
    uint32_t index = hc_find_parameter(model, name);
    return index == HC_NONE ? NULL : &model->parameters.items[index];
}

static void doubt_pairing(HcPair *pair, const HcParameter *parameter) {
    pair->doubt = hc_arena_format(&pair->context->arena,
                                  "it is not clear which unknown of the other model the parameter '%s' stands for; "
                                  "give corresponding ones the same name and interval",
                                  hc_symbol_name(pair->context, parameter->name));
}

/* The left model's partner for a parameter of the right one, or NULL. */
static const HcParameter *find_partner(HcPair *pair, const HcParameter *parameter, bool *taken) {
    const HcModel *left = pair->sides[0].model;
    const HcParameter *partner = namesake(left, parameter->name);
    bool by_name = partner && same_range(pair, partner, parameter);
    size_t candidates = 0;
    partner = by_name ? partner : NULL;
    for (size_t i = 0; !by_name && i < left->parameters.count; i++) {
        const HcParameter *candidate = &left->parameters.items[i],
                          *rival = namesake(pair->sides[1].model, candidate->name);
        if (!same_range(pair, candidate, parameter))
            continue;
        if (!partner && !taken[i] && !(rival && same_range(pair, candidate, rival)))
            partner = candidate;
        candidates++;
    }
    if (partner)
        taken[partner - left->parameters.items] = true;
    if (candidates > (partner != NULL))
        doubt_pairing(pair, parameter);
    return partner;
}

static bool has_plain_range(const HcModel *model, const HcParameter *parameter) {
    return parameter && hc_parameter_is_unknown(parameter) && parameter->value.low && parameter->value.high &&
           hc_is_number(hc_ground_normal(model, parameter->value.low)) &&
           hc_is_number(hc_ground_normal(model, parameter->value.high));
}

/* One name with two different intervals is a plain difference. Any other two unpaired ones may be one unknown,
 * scaled or bounded in another way. */
static void doubt_leftover(HcPair *pair, const HcParameter *parameter, const bool *taken) {
    const HcModel *left = pair->sides[0].model;
    if (has_plain_range(pair->sides[1].model, parameter) && has_plain_range(left, namesake(left, parameter->name)))
        return;
    for (size_t i = 0; i < left->parameters.count; i++)
        if (!taken[i] && has_range(pair->context, &left->parameters.items[i]))
            doubt_pairing(pair, parameter);
}

void hc_pair_parameters(HcPair *pair) {
    HcContext *context = pair->context;
    bool *taken = HC_NEW(bool, pair->sides[0].model->parameters.count);
    HC_VEC(const HcParameter *) leftovers = {0};
    HC_EACH (parameter, pair->sides[1].model->parameters) {
        const HcParameter *other = namesake(pair->sides[0].model, parameter->name);
        const HcParameter *partner = has_range(context, parameter) ? find_partner(pair, parameter, taken) : NULL;
        HcSymbol name = partner ? partner->name : parameter->name;
        if ((!partner || partner != other) && has_range(context, parameter))
            HC_PUSH(leftovers, parameter);
        if (!partner && other && (has_range(context, parameter) || has_range(context, other)))
            name = hc_symbol(context, hc_arena_format(&context->arena, "%s″", hc_symbol_name(context, name)));
        if (name != parameter->name)
            hc_map_put(&pair->sides[1].renaming, hc_leaf(context, HC_OP_PARAMETER, parameter->name)->id,
                       hc_leaf(context, HC_OP_PARAMETER, name)->id);
    }
    HC_EACH (leftover, leftovers)
        doubt_leftover(pair, *leftover, taken);
    free(leftovers.items);
    free(taken);
}

/* Clocks and shares are named after processes, whose names do not matter. */
void hc_pair_hidden_variables(HcPair *pair) {
    const char *names[2] = {NULL, NULL};
    for (int side = 0; side < 2; side++)
        HC_EACH (variable, pair->sides[side].model->variables) {
            if (hc_find_variable(pair->sides[!side].model, variable->name) != HC_NONE)
                continue;
            if (!variable->hidden)
                return; /* a difference under any pairing */
            names[side] = hc_symbol_name(pair->context, variable->name);
        }
    if (names[0] && names[1])
        pair->doubt = hc_arena_format(&pair->context->arena,
                                      "the translations added variables with different names, such as '%s' and '%s'; "
                                      "name the agents and actions alike, or use --semantics ctmc",
                                      names[0], names[1]);
}

static const HcTerm *range_of(HcContext *context, const HcParameter *parameter) {
    const HcTerm *yes = hc_truth(context, true), *low = parameter->value.low, *high = parameter->value.high;
    if (!hc_parameter_is_unknown(parameter))
        return yes;
    return hc_binary(context, HC_OP_AND, low ? hc_binary(context, HC_OP_LE, low, parameter->ground) : yes,
                     high ? hc_binary(context, HC_OP_LE, parameter->ground, high) : yes);
}

static const HcTerm *ranges_before(const HcModel *model, size_t count) {
    HcTerms bounds = {0};
    for (size_t i = 0; i < count; i++)
        HC_PUSH(bounds, range_of(model->context, &model->parameters.items[i]));
    return hc_apply_all(model->context, HC_OP_AND, &bounds);
}

const HcTerm *hc_side_ranges(const HcSide *side) {
    return hc_side_term(side, ranges_before(side->model, side->model->parameters.count));
}

const HcParameter *hc_vanishing_interval(const HcModel *model) {
    HcContext *context = model->context;
    HC_EACH (parameter, model->parameters) {
        if (!hc_parameter_is_unknown(parameter) || !parameter->value.low || !parameter->value.high)
            continue;
        const HcTerm *empty =
            hc_ground(model, hc_binary(context, HC_OP_GT, parameter->value.low, parameter->value.high));
        if ((empty->has & HC_HAS_PARAMETER) &&
            hc_satisfiable(context,
                           hc_binary(context, HC_OP_AND, empty,
                                     hc_ground(model, ranges_before(model, parameter - model->parameters.items))),
                           NULL) != HC_NO)
            return parameter;
    }
    return NULL;
}
