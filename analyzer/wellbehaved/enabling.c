/* Which rules can enable which. A rule that disables itself, and that no other rule of its group enables, fires at
 * most once more. Cost: one query for each pair of rules of which one writes what the other reads, at worst. */
#include "prover.h"

enum { FEW_CAUSES = 8 };

/* Whether a component that `rule` needs arrives by `cause`, so that the rule was disabled before. */
static bool brings_a_component(const HcWbRule *cause, const HcWbRule *rule) {
    HC_EACH (move, cause->moves)
        if (move->source != move->target && hc_wb_move_of(rule, move->component))
            return true;
    return false;
}

static bool can_enable(HcWbProver *prover, const HcWbRule *cause, const HcWbRule *rule) {
    HcContext *context = prover->context;
    if (cause->guard->op == HC_OP_FALSE || !hc_wb_can_follow(cause, rule))
        return false;
    const HcTerm *before = cause->guard;
    /* With choices, or with functions that Z3 takes for total, the negation says more than "disabled". */
    bool negatable = !(rule->guard->has & (HC_HAS_PRIMED | HC_HAS_TRANSCENDENTAL));
    if (cause != rule && negatable && !brings_a_component(cause, rule))
        before = hc_binary(context, HC_OP_AND, before, hc_unary(context, HC_OP_NOT, rule->guard));
    return hc_wb_possible(prover, before, hc_wb_after(prover, cause, rule->guard));
}

/* Looks only at the rules whose guards and components have at most so many writers. */
static bool drop_some(HcWbProver *prover, HcWbRules *group, const HcWbIndex *writers, size_t max_causes) {
    HcIndices causes = {0};
    bool changed = false;
    for (size_t i = 0; i < group->count && !hc_wb_exhausted(prover); i++) {
        HcWbRule *rule = &group->items[i];
        hc_wb_influencers(prover, writers, &(HcWbRule){rule->step, rule->moves, rule->guard}, &causes);
        bool enabled = causes.count > max_causes || can_enable(prover, rule, rule);
        for (size_t j = 0; !enabled && j < causes.count; j++)
            enabled = can_enable(prover, &group->items[causes.items[j]], rule);
        if (!enabled)
            rule->guard = hc_truth(prover->context, false);
        changed |= !enabled;
        prover->effort -= causes.count / 16;
    }
    free(causes.items);
    return changed;
}

/* The cheap rules come first: without them the group often falls apart. */
bool hc_wb_drop_unenabled(HcWbProver *prover, HcWbRules *group) {
    HcWbIndex writers = hc_wb_index_writers(prover, group);
    bool changed = drop_some(prover, group, &writers, FEW_CAUSES) || drop_some(prover, group, &writers, SIZE_MAX);
    hc_map_clear(&writers.list_of);
    return changed;
}
