/* Picks one point of a set that linear constraints describe, as terms over the other names.
 *
 * Idea: Fourier-Motzkin elimination from the last unknown to the first. Then each unknown, in order, takes the
 * midpoint of the interval that the earlier ones leave it; with one bound, the preferred value or else that bound.
 * Invariant: the constraints left are solvable exactly when the original ones are.
 * Cost: exponential at worst, so the number of constraints is limited. */
#include "program.h"

#include "internal/normal.h"

enum { MAX_DISJUNCTS = 64, MAX_PAIRS = 2000 };

/* term op 0, where op is <, <= or ==. */
typedef struct {
    const HcTerm *term;
    HcOp op;
} Constraint;

typedef HC_VEC(Constraint) Constraints;

/* Here each `term` is the bound itself. */
typedef struct {
    const HcTerm *equal;
    Constraints lower, upper;
} Bounds;

static void add_conjuncts(HcContext *context, Constraints *constraints, const HcTerm *predicate) {
    for (size_t i = 0; predicate->op == HC_OP_AND && i < predicate->arity; i++)
        add_conjuncts(context, constraints, predicate->args[i]);
    if (!hc_op_is_comparison(predicate->op))
        return;
    bool flip = predicate->op == HC_OP_GE || predicate->op == HC_OP_GT;
    HC_PUSH(*constraints, {hc_subtract(context, predicate->args[flip], predicate->args[!flip]),
                           flip ? hc_comparison_mirrored(predicate->op) : predicate->op});
}

static bool add_bound(HcContext *context, Bounds *bounds, Constraint constraint, const HcTerm *unknown) {
    const HcTerm *a, *b;
    if (!hc_sim_split_affine(context, constraint.term, unknown, &a, &b))
        return false;
    a = hc_normal(context, a);
    if (!hc_is_number(a) && constraint.op != HC_OP_EQ)
        return false;
    Constraint bound = {hc_normal(context, hc_binary(context, HC_OP_DIV, hc_negate(context, b), a)), constraint.op};
    if (constraint.op == HC_OP_EQ && !bounds->equal) {
        bounds->equal = bound.term;
        return true;
    }
    if (constraint.op == HC_OP_EQ || mpq_sgn(a->value) > 0)
        HC_PUSH(bounds->upper, bound);
    if (constraint.op == HC_OP_EQ || mpq_sgn(a->value) < 0)
        HC_PUSH(bounds->lower, bound);
    return true;
}

static void require_order(HcContext *context, Constraints *constraints, const HcTerm *low, const HcTerm *high,
                          HcOp op) {
    const HcTerm *difference = hc_normal(context, hc_subtract(context, low, high));
    if (difference->has & HC_HAS_UNKNOWNS)
        HC_PUSH(*constraints, {difference, op});
}

static bool eliminate(HcContext *context, Constraints *constraints, const HcTerm *unknown, Bounds *bounds) {
    size_t kept = 0;
    HC_EACH (constraint, *constraints)
        if (!hc_sim_mentions(constraint->term, unknown))
            constraints->items[kept++] = *constraint;
        else if (!add_bound(context, bounds, *constraint, unknown))
            return false;
    constraints->count = kept;
    if (bounds->equal) {
        HC_EACH (low, bounds->lower)
            require_order(context, constraints, low->term, bounds->equal, low->op);
        HC_EACH (high, bounds->upper)
            require_order(context, constraints, bounds->equal, high->term, high->op);
        return true;
    }
    if (bounds->lower.count * bounds->upper.count > MAX_PAIRS)
        return false;
    HC_EACH (low, bounds->lower)
        HC_EACH (high, bounds->upper)
            require_order(context, constraints, low->term, high->term,
                          low->op == HC_OP_LT || high->op == HC_OP_LT ? HC_OP_LT : HC_OP_LE);
    return true;
}

/* With `margin`, a strict bound is moved inwards by that much. */
static const HcTerm *tightest(HcContext *context, const Constraints *bounds, HcOp op, long margin) {
    const HcTerm *result = NULL;
    HC_EACH (bound, *bounds) {
        const HcTerm *term =
            hc_binary(context, HC_OP_ADD, bound->term, hc_integer(context, bound->op == HC_OP_LT ? margin : 0));
        result = result ? hc_binary(context, op, result, term) : term;
    }
    return result;
}

static const HcTerm *midpoint(HcContext *context, const HcTerm *low, const HcTerm *high) {
    return low == high
               ? low
               : hc_binary(context, HC_OP_DIV, hc_binary(context, HC_OP_ADD, low, high), hc_integer(context, 2));
}

static const HcTerm *pick(HcContext *context, const Bounds *bounds, const HcTerm *preferred) {
    if (bounds->equal)
        return bounds->equal;
    if (bounds->lower.count && bounds->upper.count)
        return midpoint(context, tightest(context, &bounds->lower, HC_OP_MAX, 0),
                        tightest(context, &bounds->upper, HC_OP_MIN, 0));
    if (bounds->lower.count)
        return hc_binary(context, HC_OP_MAX, preferred, tightest(context, &bounds->lower, HC_OP_MAX, 1));
    if (bounds->upper.count)
        return hc_binary(context, HC_OP_MIN, preferred, tightest(context, &bounds->upper, HC_OP_MIN, -1));
    return preferred;
}

static bool solve_conjunction(HcContext *context, const HcTerm *conjunction, const HcTerms *unknowns,
                              const HcTerm *const *preferred, HcMap *point) {
    Constraints constraints = {0};
    Bounds *bounds = HC_NEW(Bounds, unknowns->count);
    add_conjuncts(context, &constraints, conjunction);
    bool linear = true;
    for (size_t i = unknowns->count; linear && i-- > 0;)
        linear = eliminate(context, &constraints, unknowns->items[i], &bounds[i]);
    for (size_t i = 0; i < unknowns->count; i++) {
        const HcTerm *value = hc_substitute(context, pick(context, &bounds[i], preferred[i]), point);
        hc_map_put(point, unknowns->items[i]->id, value->id);
        free(bounds[i].lower.items);
        free(bounds[i].upper.items);
    }
    free(bounds);
    free(constraints.items);
    return linear;
}

bool hc_sim_solve(HcContext *context, const HcTerm *predicate, const HcTerms *unknowns, const HcTerm **values) {
    HcTerms cases = {0};
    const HcTerm **preferred = hc_duplicate(values, unknowns->count, sizeof *values);
    bool solved = hc_disjuncts(context, predicate, MAX_DISJUNCTS, &cases);
    for (size_t k = cases.count; solved && k-- > 0;) {
        HcMap point = {0};
        solved = solve_conjunction(context, cases.items[k], unknowns, preferred, &point);
        const HcTerm *works = k + 1 == cases.count ? hc_truth(context, true)
                                                   : hc_normal(context, hc_substitute(context, cases.items[k], &point));
        for (size_t i = 0; i < unknowns->count; i++) {
            const HcTerm *value = context->terms.items[point.values.items[i]];
            values[i] = hc_apply(context, HC_OP_IF, (const HcTerm *[]){works, value, values[i]}, 3);
        }
        hc_map_clear(&point);
    }
    free(preferred);
    free(cases.items);
    return solved;
}

const HcTerm *hc_sim_middle(const HcModel *model, HcRange range) {
    const HcTerm *low = hc_ground(model, range.low), *high = hc_ground(model, range.high);
    if (low && high)
        return midpoint(model->context, low, high);
    return low ? low : high ? high : hc_integer(model->context, 0);
}
