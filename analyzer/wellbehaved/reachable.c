/* --reachable: what `reach` can add for the groups that do not end from every state.
 *
 * Idea: a rule that fires for ever has its guard reached, so drop those whose guards `reach` shows unreachable,
 * and give the others the bounds of the reachable set.
 * Invariant: `reach` fires a strict guard on its boundary, so a real state may lie an infinitesimal outside its set.
 * Guards on moving variables are therefore closed before they meet that set. */
#include "reachable.h"

#include <math.h>

enum { PROOF_EFFORT = 2000000, MAX_WITNESSES = 4, LOOK_AHEAD = 2, MAX_GOALS = 64 };

void hc_wb_ask_reach(HcWbProver *prover, const HcTerms *targets, HcReachResult *answer) {
    HcReachQuery query;
    hc_reach_query_init(&query, prover->model);
    query.goals.count = 0;
    HC_EACH (target, *targets)
        hc_reach_add_goal(&query, "urgent", true, hc_unary(prover->context, HC_OP_NOT, *target));
    hc_reach(&query, answer);
}

const HcTerm *hc_wb_at_location(const HcModel *model, uint32_t component, uint32_t location) {
    return hc_leaf(model->context, HC_OP_AT, model->components.items[component].locations.items[location].name);
}

static const HcTerm *near_comparison(void *user, const HcTerm *term) {
    HcWbProver *prover = user;
    if (!hc_op_is_comparison(term->op))
        return NULL;
    return hc_reads_marked(prover->model, term, prover->moving) || (term->has & HC_HAS_PRIMED)
               ? hc_wb_closure(prover->context, term)
               : term;
}

const HcTerm *hc_wb_near(HcWbProver *prover, const HcTerm *normal) {
    return hc_rewrite(prover->context, normal, near_comparison, prover);
}

static const HcTerm *without_choices(void *user, const HcTerm *term) {
    return hc_op_is_comparison(term->op) && (term->has & HC_HAS_PRIMED) ? hc_truth(user, true) : NULL;
}

static const HcTerm *target_of(HcWbProver *prover, const HcWbRule *rule) {
    HcContext *context = prover->context;
    HcTerms parts = {0};
    HC_PUSH(parts, hc_rewrite(context, hc_wb_near(prover, hc_normal(context, rule->guard)), without_choices, context));
    HC_EACH (move, rule->moves)
        if (move->component != HC_WB_CONTROL)
            HC_PUSH(parts, hc_wb_at_location(prover->model, move->component, move->source));
    return hc_apply_all(context, HC_OP_AND, &parts);
}

/* Guards that look ahead hold in fewer states, which are then more likely to be unreachable. */
static HcWbRules sharpened(HcWbProver *prover, const HcWbRules *group) {
    HcWbRules rules = *group;
    prover->effort = PROOF_EFFORT;
    for (int depth = 0; depth < LOOK_AHEAD; depth++) {
        HcWbRules finer = rules;
        if (hc_wb_look_ahead(prover, &finer) && finer.count <= MAX_GOALS)
            rules = finer;
    }
    return rules;
}

static const HcTerm *end_term(HcContext *context, const HcReachNumber *end) {
    if (end->exact || !isfinite(end->value))
        return end->exact;
    mpq_t value;
    mpq_init(value);
    mpq_set_d(value, end->value);
    const HcTerm *term = hc_number(context, value);
    mpq_clear(value);
    return term;
}

static void add_bounds(HcWbProver *prover, const HcReachResult *answer, HcWbRules *group) {
    HcContext *context = prover->context;
    HcIndices variables = hc_wb_group_variables(prover, group);
    HcTerms parts = {0};
    HC_EACH (variable, variables) {
        const HcReachBound *bound = &answer->bounds[*variable];
        HC_PUSH(parts, hc_wb_within(context, hc_variable_term(prover->model, *variable),
                                    (HcRange){end_term(context, &bound->low), end_term(context, &bound->high)}));
    }
    const HcTerm *box = hc_apply_all(context, HC_OP_AND, &parts);
    HC_EACH (rule, *group)
        rule->guard = hc_binary(context, HC_OP_AND, box, hc_wb_near(prover, hc_normal(context, rule->guard)));
}

static bool ends(HcWbProver *prover, const HcWbRules *group) {
    prover->effort = PROOF_EFFORT;
    return hc_wb_prove_finer(prover, group);
}

/* `outcomes` are those of the group's rules. */
static HcStatus settle_with(HcWbProver *prover, const HcReachResult *answer, const HcReachOutcome *outcomes,
                            HcWbRules *group, HcWbResult *result) {
    bool timed = answer->basis == HC_REACH_HORIZON && !answer->query.horizon_from_file;
    bool whole = answer->basis == HC_REACH_FIXED_POINT || timed;
    result->horizon = timed ? answer->query.horizon : NULL;
    for (size_t i = 0; whole && i < group->count; i++)
        if (outcomes[i].reached == HC_NO || answer->events[group->items[i].step.event] == HC_REACH_NEVER)
            group->items[i].guard = hc_truth(prover->context, false);
    if (whole && ends(prover, group))
        return HC_YES;
    if (whole)
        add_bounds(prover, answer, group);
    if (whole && ends(prover, group))
        return HC_YES;
    for (size_t i = 0; i < group->count && i < MAX_WITNESSES; i++)
        if (hc_wb_run_ends_in_a_loop(prover, &outcomes[i], NULL, result))
            return HC_NO;
    return HC_UNKNOWN;
}

static void explain(HcWbProver *prover, const HcReachResult *answer, const HcWbSuspect *suspect, HcWbResult *result) {
    const char *why = answer->limit ? answer->limit
                      : answer->basis == HC_REACH_HORIZON
                          ? "its set ends at the model's time horizon; give --horizon to ask only that far"
                          : "its set does not rule that out";
    hc_wb_name_cycle(result, &suspect->rules);
    result->reason =
        hc_arena_format(&prover->context->arena, "the cycle %s, and reach found no run into a loop: %s",
                        suspect->witness.loop.count ? "is endless from some states" : "may be endless", why);
}

HcStatus hc_wb_settle_reachable(HcWbProver *prover, const HcWbSuspects *suspects, HcWbResult *result) {
    prover->moving = HC_ARENA_NEW(&prover->arena, bool, prover->model->variables.count);
    hc_mark_moving(prover->model, prover->moving);
    if (hc_wb_loops_from_a_start(prover, result))
        return HC_NO;
    size_t tried = 0;
    HC_EACH (suspect, *suspects)
        if (suspect->witness.loop.count && tried++ < MAX_WITNESSES &&
            hc_wb_reaches_loop(prover, &suspect->witness, result))
            return HC_NO;
    HcWbGroups groups = {0};
    HcTerms targets = {0};
    HC_EACH (suspect, *suspects) {
        HC_WB_PUSH(prover, groups, sharpened(prover, &suspect->rules));
        HC_EACH (rule, groups.items[groups.count - 1])
            HC_WB_PUSH(prover, targets, target_of(prover, rule));
    }
    HC_WB_PUSH(prover, targets, hc_truth(prover->context, false)); /* keeps reach going until its set is whole */
    HcReachResult answer;
    hc_wb_ask_reach(prover, &targets, &answer);
    HcStatus verdict = HC_YES;
    for (size_t i = 0, first = 0; verdict != HC_NO && i < groups.count; first += groups.items[i++].count) {
        HcStatus status = settle_with(prover, &answer, &answer.outcomes[first], &groups.items[i], result);
        if (status == HC_UNKNOWN && verdict == HC_YES)
            explain(prover, &answer, &suspects->items[i], result);
        verdict = status == HC_YES ? verdict : status;
    }
    hc_reach_result_clear(&answer);
    return verdict;
}
