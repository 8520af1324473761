/* Satisfiability within a budget: linear predicates by the simplex method, all others by Z3. */
#include "prover.h"

#include <math.h>

enum {
    MAX_BRANCHES = 200,
    MAX_TERM_SIZE = 500000,
    Z3_EFFORT = 1000,
    NONLINEAR_EFFORT = 5000,
    MAX_DEGREE = 12,
    GIVING_UP_SECONDS = 2
};

bool hc_wb_exhausted(const HcWbProver *prover) {
    return prover->effort <= 0 || hc_should_stop(prover->context);
}

typedef struct {
    HcContext *context;
    const HcMap *point;
} Place;

static const HcTerm *coordinate(void *user, const HcTerm *term) {
    const Place *place = user;
    if (term->arity || !(term->has & HC_HAS_UNKNOWNS))
        return NULL;
    uint32_t id = hc_map_get(place->point, term->id);
    return id == HC_NONE ? hc_integer(place->context, 0) : place->context->terms.items[id];
}

const HcTerm *hc_wb_at_point(HcContext *context, const HcTerm *term, const HcMap *point) {
    return hc_rewrite(context, term, coordinate, &(Place){context, point});
}

const HcTerm *hc_wb_slack(HcContext *context, const HcTerm *comparison) {
    bool below = comparison->op == HC_OP_LT || comparison->op == HC_OP_LE;
    return hc_normal(context, hc_subtract(context, comparison->args[below], comparison->args[!below]));
}

static const HcTerm *closed_comparison(void *user, const HcTerm *term) {
    if (!hc_op_is_comparison(term->op))
        return NULL;
    HcOp op = term->op == HC_OP_LT ? HC_OP_LE : term->op == HC_OP_GT ? HC_OP_GE : term->op;
    return op == HC_OP_NE ? hc_truth(user, true) : hc_apply(user, op, term->args, 2);
}

const HcTerm *hc_wb_closure(HcContext *context, const HcTerm *normal) {
    return hc_rewrite(context, normal, closed_comparison, context);
}

static bool is_linear(const HcTerm *normal) {
    if (normal->op != HC_OP_AND && normal->op != HC_OP_OR)
        return hc_op_is_predicate(normal->op) && hc_is_canonical(normal);
    for (size_t i = 0; i < normal->arity; i++)
        if (!is_linear(normal->args[i]))
            return false;
    return true;
}

static HcStatus solve_linear(HcWbProver *prover, const HcTerm *normal, HcMap *point, int *branches);

/* Tries the predicate with each alternative of one of its conjuncts in that conjunct's place. */
static HcStatus branch(HcWbProver *prover, const HcTerm *normal, const HcTerm *choice, HcMap *point, int *branches) {
    HcContext *context = prover->context;
    HcStatus status = HC_NO;
    for (size_t i = 0; status == HC_NO && i < choice->arity; i++) {
        HcTerms parts = {0};
        HC_PUSH(parts,
                choice->op == HC_OP_OR ? choice->args[i] : hc_apply(context, i ? HC_OP_LT : HC_OP_GT, choice->args, 2));
        for (size_t j = 0; normal != choice && j < normal->arity; j++)
            if (normal->args[j] != choice)
                HC_PUSH(parts, normal->args[j]);
        status = solve_linear(prover, hc_apply_all(context, HC_OP_AND, &parts), point, branches);
    }
    return status;
}

/* Solves the convex conjuncts, and branches only on one of the others that their solution fails. */
static HcStatus solve_linear(HcWbProver *prover, const HcTerm *normal, HcMap *point, int *branches) {
    if (normal->op == HC_OP_TRUE || normal->op == HC_OP_FALSE)
        return normal->op == HC_OP_TRUE ? HC_YES : HC_NO;
    if (++*branches > MAX_BRANCHES)
        return HC_UNKNOWN;
    HcTerms convex = {0}, choices = {0};
    for (size_t i = 0; i < (normal->op == HC_OP_AND ? normal->arity : 1); i++) {
        const HcTerm *conjunct = normal->op == HC_OP_AND ? normal->args[i] : normal;
        HC_PUSH(*(conjunct->op == HC_OP_OR || conjunct->op == HC_OP_NE ? &choices : &convex), conjunct);
    }
    prover->effort -= normal->size;
    HcStatus status = hc_wb_simplex(prover, &convex, point);
    for (size_t i = 0; status == HC_YES && i < choices.count; i++)
        if (hc_wb_at_point(prover->context, choices.items[i], point)->op != HC_OP_TRUE) {
            status = branch(prover, normal, choices.items[i], point, branches);
            break;
        }
    free(convex.items);
    free(choices.items);
    return status;
}

/* Z3 sees floor, ceil and a few other functions as free unknowns; this says what bounds them. */
static const HcTerm *with_known_bounds(HcContext *context, const HcTerm *predicate) {
    static const HcOp ops[] = {HC_OP_FLOOR, HC_OP_CEIL, HC_OP_SIN, HC_OP_COS, HC_OP_TANH, HC_OP_EXP};
    HcTerms found = {0}, facts = {0};
    for (size_t i = 0; i < HC_COUNT(ops); i++)
        hc_collect(predicate, ops[i], &found);
    const HcTerm *zero = hc_integer(context, 0), *one = hc_integer(context, 1);
    HC_EACH (term, found) {
        HcOp op = (*term)->op;
        const HcTerm *operand = (*term)->args[0], *fact;
        if (op == HC_OP_FLOOR || op == HC_OP_CEIL) {
            const HcTerm *gap =
                op == HC_OP_FLOOR ? hc_subtract(context, operand, *term) : hc_subtract(context, *term, operand);
            fact = hc_binary(context, HC_OP_OR, hc_binary(context, HC_OP_LT, gap, zero),
                             hc_binary(context, HC_OP_GE, gap, one));
        } else {
            fact = op == HC_OP_EXP ? hc_binary(context, HC_OP_LE, *term, zero)
                                   : hc_binary(context, HC_OP_GT, hc_unary(context, HC_OP_ABS, *term), one);
        }
        HC_PUSH(facts, hc_unary(context, HC_OP_NOT, fact)); /* negated, so that it holds where it is undefined */
    }
    free(found.items);
    HC_PUSH(facts, predicate);
    return hc_apply_all(context, HC_OP_AND, &facts);
}

/* An upper bound, capped just above the limit. A fault counts as too much: Z3 cannot be asked about one. */
static long degree(const HcTerm *term) {
    if (term->arity == 0)
        return term->op == HC_OP_FAULT ? MAX_DEGREE + 1 : (term->has & HC_HAS_UNKNOWNS) != 0;
    long result = 0;
    for (size_t i = 0; i < term->arity && result <= MAX_DEGREE; i++) {
        long own = degree(term->args[i]);
        result = term->op == HC_OP_MUL || term->op == HC_OP_DIV ? result + own : HC_MAX(result, own);
    }
    if (term->op == HC_OP_POW && hc_is_number(term->args[1]))
        result *= lround(fmax(1, fmin(fabs(mpq_get_d(term->args[1]->value)), MAX_DEGREE + 1)));
    return HC_MIN(result, MAX_DEGREE + 1);
}

static HcStatus ask_z3(HcWbProver *prover, const HcTerm *predicate, bool linear, HcMap *point) {
    if (hc_wb_exhausted(prover))
        return HC_UNKNOWN;
    double started = hc_clock();
    HcStatus status = hc_satisfiable(prover->context, with_known_bounds(prover->context, predicate), point);
    prover->effort -= (linear ? Z3_EFFORT : NONLINEAR_EFFORT) + (10 + predicate->size / 200) * (int64_t)predicate->size;
    if (status == HC_UNKNOWN && !linear && hc_clock() - started > GIVING_UP_SECONDS)
        prover->effort = 0; /* Z3 ran into its own limits, as it would on the next query */
    return status;
}

HcStatus hc_wb_solve(HcWbProver *prover, const HcTerm *predicate, HcMap *point) {
    if (predicate->op == HC_OP_TRUE || predicate->op == HC_OP_FALSE)
        return predicate->op == HC_OP_TRUE ? HC_YES : HC_NO;
    uint32_t known = hc_map_get(&prover->answers, predicate->id);
    prover->effort--;
    if (known == HC_NO || (known != HC_NONE && !point))
        return known;
    if (predicate->size > MAX_TERM_SIZE || degree(predicate) > MAX_DEGREE || hc_wb_exhausted(prover))
        return HC_UNKNOWN;
    prover->effort -= predicate->size;
    /* A normal form can be false where the predicate is true only at points where a side is undefined. */
    const HcTerm *normal = hc_normal(prover->context, predicate);
    bool linear = is_linear(normal);
    HcMap own = {0};
    HcStatus status = linear ? solve_linear(prover, normal, point ? point : &own, &(int){0}) : HC_UNKNOWN;
    hc_map_clear(&own);
    if (status == HC_UNKNOWN)
        status = ask_z3(prover, predicate, linear, point);
    if (status != HC_UNKNOWN || (!point && !hc_wb_exhausted(prover)))
        hc_map_put(&prover->answers, predicate->id, status);
    return status;
}

bool hc_wb_possible(HcWbProver *prover, const HcTerm *a, const HcTerm *b) {
    return hc_wb_solve(prover, hc_binary(prover->context, HC_OP_AND, a, b), NULL) != HC_NO;
}

bool hc_wb_implies(HcWbProver *prover, const HcTerm *premise, const HcTerm *conclusion) {
    return !hc_wb_possible(prover, premise, hc_unary(prover->context, HC_OP_NOT, conclusion));
}
