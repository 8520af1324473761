/* Guards that touch, with flows that can push into the boundary from both sides.
 *
 * Idea: let rule r be followed by s and then by r's event again. If the closures of their guards allow that at a point
 * on the edge of both, the flow after r can lead into s's guard there, the flow after s back into r's, and that once
 * more into s's, then the time between them can shrink to nothing. The slots that the two rules do not set may have any
 * of their values, so the product is never built, and the answer is a warning and no verdict. */
#include "prover.h"

enum { MAX_BOUNDARIES = 8 };

typedef struct {
    HcWbProver *prover;
    HcContext *context;
    HcTerms conditions; /* on the unknowns that stand for flows */
    uint32_t unknowns;
} Probe;

static const HcTerm *new_unknown(Probe *probe) {
    const char *name = hc_arena_format(&probe->prover->arena, "#%u", probe->unknowns++);
    return hc_leaf(probe->context, HC_OP_PARAMETER, hc_symbol(probe->context, name));
}

/* The value that the rule gives the slot, or HC_NONE. */
static uint32_t value_set_by(const HcModel *model, const HcWbRule *rule, uint32_t slot) {
    for (size_t i = 0; i < rule->step.move_count; i++) {
        const HcMove *move = &rule->step.moves[i];
        if (move->component == slot)
            return move->edge->target;
        if (move->edge->update.influence != HC_NONE && hc_influence_slot(model, move->edge->update.influence) == slot)
            return move->edge->update.value;
    }
    return HC_NONE;
}

static bool can_have(const HcModel *model, const HcWbRule *rule, uint32_t slot, uint32_t value) {
    uint32_t set = value_set_by(model, rule, slot);
    if (set != HC_NONE)
        return value == set;
    bool possible = slot < model->components.count || value > 0;
    HC_EACH (start, model->starts)
        possible |= start->mode[slot] == value;
    return possible;
}

static const HcTerm *summed_flow(Probe *probe, const HcWbRule *rule, uint32_t variable) {
    const HcModel *model = probe->prover->model;
    HcTerms summands = {0};
    HC_EACH (slot, model->flow_slots[variable]) {
        const HcTerm *summand = new_unknown(probe);
        HcTerms options = {0};
        for (size_t value = 0; value < hc_slot_size(model, *slot); value++)
            if (can_have(model, rule, *slot, value))
                HC_PUSH(options, hc_binary(probe->context, HC_OP_EQ, summand,
                                           hc_ground(model, hc_slot_flow(model, *slot, value, variable))));
        HC_PUSH(probe->conditions, hc_apply_all(probe->context, HC_OP_OR, &options));
        HC_PUSH(summands, summand);
    }
    return hc_apply_all(probe->context, HC_OP_ADD, &summands);
}

static void add_rate_constraints(Probe *probe, const HcWbRule *rule) {
    const HcModel *model = probe->prover->model;
    for (size_t slot = 0; slot < model->components.count; slot++) {
        HcTerms options = {0};
        for (size_t value = 0; value < hc_slot_size(model, slot); value++)
            if (can_have(model, rule, slot, value))
                HC_PUSH(options, hc_ground(model, model->components.items[slot].locations.items[value].rates));
        HC_PUSH(probe->conditions, hc_apply_all(probe->context, HC_OP_OR, &options));
    }
}

/* That the state is on the comparison's edge, where the flow after the rule can lead into it. */
static const HcTerm *pushes_into(Probe *probe, const HcWbRule *rule, const HcTerm *comparison) {
    const HcModel *model = probe->prover->model;
    HcContext *context = probe->context;
    const HcTerm *slack = hc_wb_slack(context, comparison), *zero = hc_integer(context, 0);
    HcIndices variables = {0};
    HcTerms summands = {0};
    bool constrained = false;
    hc_term_variables(model, slack, &variables);
    HC_EACH (index, variables) {
        const HcVariable *variable = &model->variables.items[*index];
        const HcTerm *speed = variable->constrained ? hc_leaf(context, HC_OP_PRIMED, variable->name)
                              : variable->input     ? new_unknown(probe)
                                                    : summed_flow(probe, rule, *index);
        constrained |= variable->constrained;
        HC_PUSH(summands,
                hc_binary(context, HC_OP_MUL, hc_derivative(context, slack, hc_variable_term(model, *index)), speed));
    }
    free(variables.items);
    if (constrained)
        add_rate_constraints(probe, rule);
    HC_PUSH(probe->conditions, hc_binary(context, HC_OP_EQ, slack, zero));
    HC_PUSH(probe->conditions, hc_binary(context, comparison->op == HC_OP_EQ ? HC_OP_NE : HC_OP_GT,
                                         hc_apply_all(context, HC_OP_ADD, &summands), zero));
    return hc_apply_all(context, HC_OP_AND, &probe->conditions);
}

/* That the flow after `rule` can make the guard of `next` true, by one of its comparisons. */
static const HcTerm *can_trigger(Probe *probe, const HcWbRule *rule, const HcWbRule *next, const HcTerm *comparison) {
    const HcTerm *pushes = pushes_into(probe, rule, comparison);
    return hc_binary(probe->context, HC_OP_AND, hc_wb_closure(probe->context, next->guard), pushes);
}

/* The timers and queues that a translation adds would draw warnings from values that they never take. */
static bool is_boundary(const HcModel *model, const HcTerm *comparison) {
    HcIndices variables = {0};
    hc_term_variables(model, comparison, &variables);
    bool good = variables.count && !(comparison->has & HC_HAS_PRIMED);
    HC_EACH (variable, variables)
        good &= !model->variables.items[*variable].hidden;
    free(variables.items);
    return good;
}

static HcTerms boundaries_of(const HcModel *model, const HcWbRule *rule) {
    HcTerms all = {0}, kept = {0};
    hc_collect_comparisons(rule->guard, &all);
    HC_EACH (comparison, all)
        if (kept.count < MAX_BOUNDARIES && is_boundary(model, *comparison))
            HC_PUSH(kept, *comparison);
    free(all.items);
    return kept;
}

/* The comparison of the second rule at whose edge the three may chatter, or NULL. */
static const HcTerm *chatter_boundary(HcWbProver *prover, const HcWbRule *first, const HcWbRule *second,
                                      const HcWbRule *third) {
    HcContext *context = prover->context;
    const HcTerm *start = hc_wb_closure(context, first->guard), *found = NULL;
    const HcTerm *onward = hc_binary(context, HC_OP_AND, hc_wb_closure(context, second->guard),
                                     hc_wb_after(prover, second, hc_wb_closure(context, third->guard)));
    if (!hc_wb_possible(prover, start, hc_wb_after(prover, first, onward)))
        return NULL;
    HcTerms there = boundaries_of(prover->model, second), back = boundaries_of(prover->model, third);
    for (size_t i = 0; !found && i < there.count * back.count; i++) {
        Probe probe = {prover, context};
        const HcTerm *boundary = there.items[i / back.count], *chatters = hc_truth(context, true);
        const HcWbRule *const turns[] = {first, second, third, second};
        for (int turn = 2; turn >= 0; turn--) {
            const HcTerm *pushes =
                can_trigger(&probe, turns[turn], turns[turn + 1], turn == 1 ? back.items[i % back.count] : boundary);
            chatters = hc_wb_after(prover, turns[turn], hc_binary(context, HC_OP_AND, pushes, chatters));
        }
        if (hc_wb_possible(prover, start, chatters) && !hc_wb_exhausted(prover))
            found = hc_apply(context, HC_OP_EQ, boundary->args, 2);
    }
    free(there.items);
    free(back.items);
    return found;
}

/* A rule before `second` that has the event of `third`. */
static const HcWbRule *earlier_turn(const HcWbRules *rules, const HcIndices *before, const HcWbRule *second,
                                    const HcWbRule *third) {
    HC_EACH (index, *before)
        if (rules->items[*index].step.event == third->step.event && hc_wb_can_follow(&rules->items[*index], second))
            return &rules->items[*index];
    return NULL;
}

void hc_wb_find_chatter(HcWbProver *prover, HcWbResult *result) {
    const HcWbRules *rules = &prover->rules;
    HcWbIndex writers = hc_wb_index_writers(prover, rules);
    HcIndices before_third = {0}, before_second = {0};
    HcTuples reported = {0};
    HC_EACH (third, *rules) {
        hc_wb_influencers(prover, &writers, third, &before_third);
        for (size_t i = 0; i < before_third.count && !hc_wb_exhausted(prover); i++) {
            const HcWbRule *second = &rules->items[before_third.items[i]];
            uint32_t low = HC_MIN(second->step.event, third->step.event),
                     high = HC_MAX(second->step.event, third->step.event);
            if (low == high || !hc_wb_can_follow(second, third) ||
                hc_tuples_find(&reported, HC_KEY(low, high)) != HC_NONE)
                continue;
            hc_wb_influencers(prover, &writers, second, &before_second);
            prover->effort -= 1 + before_second.count / 8;
            const HcWbRule *first = earlier_turn(rules, &before_second, second, third);
            const HcTerm *boundary = first ? chatter_boundary(prover, first, second, third) : NULL;
            if (boundary) {
                hc_tuples_add(&reported, HC_KEY(low, high));
                HC_ARENA_PUSH(&prover->context->arena, result->chatter, {{low, high}, boundary});
            }
        }
    }
    free(before_third.items);
    free(before_second.items);
    hc_tuples_clear(&reported);
    hc_map_clear(&writers.list_of);
}
