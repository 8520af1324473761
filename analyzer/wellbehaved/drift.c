/* Quantities that drift off, for loops that end without a linear ranking function: `x := x + y, y := y - 1`,
 * `x := 2 * x` below a bound, or a nonlinear reset.
 *
 * Idea: let no rule lower f. If some rule raises f by a fixed amount, or by a fixed factor while f is positive, and
 * fires for ever, then f passes every bound; so that rule's guard may as well ask for a large f.
 * The candidates for f are the variables and the sides of the guards' comparisons, with either sign. */
#include "prover.h"

enum { MAX_CANDIDATES = 64 };

/* Any positive numbers would be sound. */
static const long large = 1000000000000000, small_inverse = 1000000000;

static bool is_constant_in(HcWbProver *prover, const HcWbIndex *writers, const HcTerm *term) {
    HcIndices variables = {0};
    hc_term_variables(prover->model, term, &variables);
    bool constant = !(term->has & (HC_HAS_PRIMED | HC_HAS_STEP));
    HC_EACH (variable, variables)
        constant &= hc_map_get(&writers->list_of, *variable) == HC_NONE;
    free(variables.items);
    return constant;
}

static const HcTerm *rise(HcWbProver *prover, const HcWbRule *rule, const HcTerm *f) {
    return hc_normal(prover->context, hc_subtract(prover->context, hc_wb_after(prover, rule, f), f));
}

static bool drives_off(HcWbProver *prover, const HcWbIndex *writers, const HcWbRule *rule, const HcTerm *f) {
    HcContext *context = prover->context;
    const HcTerm *gain = rise(prover, rule, f), *zero = hc_integer(context, 0);
    if (is_constant_in(prover, writers, gain))
        return hc_wb_implies(prover, rule->guard, hc_binary(context, HC_OP_GT, gain, zero));
    const HcTerm *scaled = hc_binary(context, HC_OP_MUL, hc_integer(context, small_inverse), gain);
    const HcTerm *by_amount = hc_binary(context, HC_OP_GE, scaled, hc_integer(context, 1));
    const HcTerm *by_factor =
        hc_binary(context, HC_OP_AND, hc_binary(context, HC_OP_GT, f, zero), hc_binary(context, HC_OP_GE, scaled, f));
    return hc_wb_implies(prover, rule->guard, hc_binary(context, HC_OP_OR, by_amount, by_factor));
}

static bool follow(HcWbProver *prover, const HcWbIndex *writers, HcWbRules *group, const HcTerm *f) {
    HcContext *context = prover->context;
    HC_EACH (rule, *group)
        if (!hc_wb_implies(prover, rule->guard,
                           hc_binary(context, HC_OP_GE, rise(prover, rule, f), hc_integer(context, 0))))
            return false;
    const HcTerm *far = hc_binary(context, HC_OP_GE, f, hc_integer(context, large));
    bool changed = false;
    HC_EACH (rule, *group)
        if (drives_off(prover, writers, rule, f) && !hc_wb_implies(prover, rule->guard, far)) {
            rule->guard = hc_normal(context, hc_binary(context, HC_OP_AND, rule->guard, far));
            changed = true;
        }
    return changed;
}

/* Only polynomials will do, since f must have a value in every state. */
static bool is_polynomial(const HcTerm *normal) {
    return normal->op != HC_OP_DIV && hc_is_canonical(normal) && !(normal->has & HC_HAS_PRIMED);
}

bool hc_wb_follow_drift(HcWbProver *prover, HcWbRules *group) {
    HcContext *context = prover->context;
    HcTerms comparisons = {0}, candidates = {0};
    for (size_t i = 0; i < group->count && comparisons.count < MAX_CANDIDATES; i++)
        hc_collect_comparisons(group->items[i].guard, &comparisons);
    HC_EACH (comparison, comparisons)
        HC_PUSH(candidates, hc_wb_slack(context, *comparison));
    HcIndices variables = hc_wb_group_variables(prover, group);
    for (size_t i = 0; i < variables.count && i < MAX_CANDIDATES; i++)
        HC_PUSH(candidates, hc_variable_term(prover->model, variables.items[i]));
    HcWbIndex writers = hc_wb_index_writers(prover, group);
    bool changed = false;
    HC_EACH (f, candidates)
        if (is_polynomial(*f) && !hc_wb_exhausted(prover))
            changed |= follow(prover, &writers, group, *f) || follow(prover, &writers, group, hc_negate(context, *f));
    hc_map_clear(&writers.list_of);
    free(comparisons.items);
    free(candidates.items);
    return changed;
}
