/* A finer copy of a group, whose rules know which rule comes next. Repeating this composes guards through ever more
 * resets, which removes the cycles that cannot repeat and lets a ranking function differ from place to place.
 * Invariant: each endless run of the group is an endless run of the copy. Cost: a query for each pair of rules. */
#include "prover.h"

enum { MAX_LOOK_AHEAD_RULES = 400, MAX_PIECES = 8, MAX_CASE_DEPTH = 4 };

/* `piece` is `cases[0]` where `condition` holds, and `cases[1]` elsewhere. */
typedef struct {
    const HcTerm *piece, *condition, *cases[2];
} Fork;

/* The first abs, min, max or if whose condition is linear, and so has a truth value everywhere. */
static bool find_fork(HcContext *context, const HcTerm *term, Fork *fork) {
    if (!(term->has & HC_HAS_PIECES))
        return false;
    for (size_t i = 0; i < term->arity; i++)
        if (find_fork(context, term->args[i], fork))
            return true;
    const HcTerm *first = term->args[0];
    if (term->op == HC_OP_IF) {
        *fork = (Fork){term, first, {term->args[1], term->args[2]}};
    } else if (term->op == HC_OP_ABS || term->op == HC_OP_MIN || term->op == HC_OP_MAX) {
        const HcTerm *second = term->op == HC_OP_ABS ? hc_negate(context, first) : term->args[1];
        *fork = (Fork){
            term, hc_binary(context, term->op == HC_OP_MIN ? HC_OP_LE : HC_OP_GE, first, second), {first, second}};
    } else {
        return false;
    }
    return hc_is_canonical(hc_normal(context, fork->condition));
}

static HcWbRule rule_in_case(HcWbProver *prover, const HcWbRule *rule, const Fork *fork, int side) {
    HcContext *context = prover->context;
    HcMap replacement = {0};
    hc_map_put(&replacement, fork->piece->id, fork->cases[side]->id);
    const HcTerm *condition = side ? hc_unary(context, HC_OP_NOT, fork->condition) : fork->condition;
    HcWbRule copy = {rule->step, rule->moves,
                     hc_binary(context, HC_OP_AND, condition, hc_substitute(context, rule->guard, &replacement))};
    HC_EACH (reset, rule->resets)
        HC_WB_PUSH(prover, copy.resets,
                   {reset->variable, hc_normal(context, hc_substitute(context, reset->term, &replacement))});
    hc_map_clear(&replacement);
    return copy;
}

/* Appends a rule for each case and each convex piece of the guard, so that they can be told apart. */
static void add_pieces(HcWbProver *prover, const HcWbRule *rule, int depth, HcWbRules *rules) {
    Fork fork;
    bool forks = find_fork(prover->context, rule->guard, &fork);
    HC_EACH (reset, rule->resets)
        forks = forks || find_fork(prover->context, reset->term, &fork);
    if (forks && depth < MAX_CASE_DEPTH) {
        for (int side = 0; side < 2; side++) {
            HcWbRule part = rule_in_case(prover, rule, &fork, side);
            add_pieces(prover, &part, depth + 1, rules);
        }
        return;
    }
    HcTerms pieces = {0};
    if (!hc_disjuncts(prover->context, rule->guard, MAX_PIECES, &pieces)) {
        pieces.count = 0;
        HC_PUSH(pieces, rule->guard);
    }
    HC_EACH (piece, pieces)
        if (hc_wb_solve(prover, *piece, NULL) != HC_NO)
            HC_WB_PUSH(prover, *rules, {rule->step, rule->moves, *piece, rule->resets});
    free(pieces.items);
}

/* The new control location is the rule that fires next, and a guard includes that of the rule after it. */
bool hc_wb_look_ahead(HcWbProver *prover, HcWbRules *group) {
    HcWbRules rules = {0}, pairs = {0};
    HC_EACH (rule, *group)
        add_pieces(prover, rule, 0, &rules);
    for (size_t i = 0; i < rules.count; i++)
        for (size_t j = 0; j < rules.count; j++) {
            const HcWbRule *first = &rules.items[i], *second = &rules.items[j];
            if (pairs.count > MAX_LOOK_AHEAD_RULES || hc_wb_exhausted(prover))
                return false;
            if (!hc_wb_can_follow(first, second))
                continue;
            const HcTerm *both =
                hc_binary(prover->context, HC_OP_AND, first->guard, hc_wb_after(prover, first, second->guard));
            if (hc_wb_solve(prover, both, NULL) == HC_NO)
                continue;
            HcWbRule pair = {.step = first->step, .guard = hc_normal(prover->context, both), .resets = first->resets};
            HC_EACH (move, first->moves)
                if (move->component != HC_WB_CONTROL)
                    HC_WB_PUSH(prover, pair.moves, *move);
            HC_WB_PUSH(prover, pair.moves, {HC_WB_CONTROL, i, j});
            HC_WB_PUSH(prover, pairs, pair);
        }
    *group = pairs;
    return true;
}
