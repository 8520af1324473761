/* Rounding happens once. If every reset of a variable gives a whole number, then after the first of them each finds a
 * whole number there, and floor and ceil do nothing to it. This is what ends the switches of dynamic partitioning. */
#include "prover.h"

/* On the assumption that the variable `whole`, if there is one, is a whole number. */
static bool is_whole(const HcTerm *term, const HcTerm *whole) {
    if (term == whole || term->op == HC_OP_FLOOR || term->op == HC_OP_CEIL)
        return true;
    if (hc_is_number(term))
        return hc_number_is_integer(term->value);
    bool closed = term->op == HC_OP_ADD || term->op == HC_OP_MUL || term->op == HC_OP_ABS || term->op == HC_OP_MIN ||
                  term->op == HC_OP_MAX || term->op == HC_OP_IF;
    for (size_t i = term->op == HC_OP_IF; closed && i < term->arity; i++)
        closed = is_whole(term->args[i], whole);
    return closed;
}

static const HcTerm *unrounded(void *user, const HcTerm *term) {
    bool rounds = term->op == HC_OP_FLOOR || term->op == HC_OP_CEIL;
    return rounds && is_whole(term->args[0], user) ? term->args[0] : NULL;
}

static const HcTerm *simplified(HcContext *context, const HcTerm *term, const HcTerm *whole) {
    return hc_normal(context, hc_rewrite(context, term, unrounded, (void *)whole));
}

static bool assume_whole(HcWbProver *prover, HcWbRule *rule, uint32_t variable) {
    const HcTerm *whole = hc_variable_term(prover->model, variable);
    const HcTerm *guard = simplified(prover->context, rule->guard, whole);
    bool changed = guard != hc_normal(prover->context, rule->guard);
    HcBindings resets = {0};
    HC_EACH (reset, rule->resets) {
        const HcTerm *value = simplified(prover->context, reset->term, whole);
        if (reset->variable != variable || value != whole)
            HC_WB_PUSH(prover, resets, {reset->variable, value});
        changed |= value != reset->term;
    }
    rule->guard = guard;
    rule->resets = resets;
    return changed;
}

static bool writes_whole_numbers(const HcWbRules *group, const HcIndices *writers, uint32_t variable) {
    HC_EACH (writer, *writers)
        HC_EACH (reset, group->items[*writer].resets)
            if (reset->variable == variable && !is_whole(reset->term, NULL))
                return false;
    return true;
}

bool hc_wb_settle_rounding(HcWbProver *prover, HcWbRules *group) {
    HcWbIndex writers = hc_wb_index_writers(prover, group);
    bool changed = false;
    for (size_t i = 0; i < writers.lists.count; i++) {
        uint32_t variable = hc_map_key(&writers.list_of, i);
        if (variable < prover->model->variables.count && writes_whole_numbers(group, &writers.lists.items[i], variable))
            HC_EACH (writer, writers.lists.items[i])
                changed |= assume_whole(prover, &group->items[*writer], variable);
    }
    hc_map_clear(&writers.list_of);
    return changed;
}
