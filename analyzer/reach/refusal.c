/* Whether a model is a linear hybrid automaton, and if not, where it departs from one. */
#include "system.h"

#include "internal/normal.h"

/* The starting polyhedron alone takes the square of this in words. */
enum { MAX_VARIABLES = 1000 };

typedef struct {
    const HcModel *model;
    HcMap seen; /* the terms found linear */
    const char *refusal;
} Scan;

static void refuse(Scan *scan, HcSpan span, const char *what, const HcTerm *term, const char *why) {
    HcContext *context = scan->model->context;
    if (scan->refusal)
        return;
    const char *where = span.source ? hc_arena_format(&context->arena, " at line %u", hc_span_line(span)) : "";
    scan->refusal =
        hc_arena_format(&context->arena, "the %s `%.200s`%s %s", what, hc_term_text(context, term), where, why);
}

/* A part of a prepared predicate that is no linear comparison, or NULL. */
static const HcTerm *obstacle(Scan *scan, const HcTerm *term) {
    HcContext *context = scan->model->context;
    if (term->op == HC_OP_AT || hc_map_get(&scan->seen, term->id) != HC_NONE)
        return NULL;
    if (!hc_op_is_predicate(term->op))
        return term;
    if (hc_op_is_comparison(term->op)) {
        if (!hc_lha_is_linear(context, hc_subtract(context, term->args[0], term->args[1])))
            return term;
    } else {
        for (size_t i = 0; i < term->arity; i++) {
            const HcTerm *found = obstacle(scan, term->args[i]);
            if (found)
                return found;
        }
    }
    hc_map_put(&scan->seen, term->id, 0);
    return NULL;
}

static void scan_predicate(Scan *scan, HcSpan span, const char *what, const HcTerm *predicate) {
    const HcTerm *found = scan->refusal ? NULL : obstacle(scan, hc_lha_prepare(scan->model, predicate));
    if (found)
        refuse(scan, span, what, found, "is not linear with rational coefficients");
}

static void scan_value(Scan *scan, HcSpan span, const char *what, const HcTerm *term) {
    HcContext *context = scan->model->context;
    if (!term || scan->refusal || hc_is_number(term) || term->op == HC_OP_VARIABLE)
        return;
    const HcTerm *sides[] = {term, hc_leaf(context, HC_OP_PRIMED, 0)};
    if ((term->has & HC_HAS_AT) ||
        obstacle(scan, hc_lha_prepare(scan->model, hc_apply_verbatim(context, HC_OP_EQ, sides, 2))))
        refuse(scan, span, what, term, "is not linear with rational coefficients");
}

static void scan_constant(Scan *scan, HcSpan span, const char *what, const HcTerm *term) {
    if (term && !scan->refusal && !hc_is_number(hc_ground_normal(scan->model, term)))
        refuse(scan, span, what, term, "is not a known rational constant");
}

static void scan_jump(Scan *scan, HcSpan span, const HcJump *jump) {
    scan_predicate(scan, span, "guard", jump->guard);
    scan_predicate(scan, span, "assignment", jump->relation);
    HC_EACH (reset, jump->resets)
        scan_value(scan, span, "new value", reset->term);
}

static bool is_convex(const HcTerm *predicate) {
    bool convex = predicate->op != HC_OP_OR && predicate->op != HC_OP_NOT && predicate->op != HC_OP_NE;
    for (size_t i = 0; convex && predicate->op == HC_OP_AND && i < predicate->arity; i++)
        convex = is_convex(predicate->args[i]);
    return convex;
}

static void scan_location(Scan *scan, const HcLocation *location) {
    HC_EACH (flow, location->flows)
        scan_constant(scan, flow->span, "flow", flow->term);
    const HcTerm *rates = hc_lha_prepare(scan->model, location->rates);
    if (rates->has & (HC_HAS_VARIABLE | HC_HAS_PARAMETER))
        refuse(scan, location->span, "rate constraint", location->rates, "depends on the state");
    if (!is_convex(rates))
        refuse(scan, location->span, "rate constraint", location->rates, "is not a conjunction");
    scan_predicate(scan, location->span, "rate constraint", rates);
    scan_predicate(scan, location->span, "invariant", location->invariant);
    HC_EACH (edge, location->edges)
        scan_jump(scan, edge->span, &edge->jump);
}

static void scan_event(Scan *scan, const HcEvent *event) {
    scan_jump(scan, event->span, &event->jump);
    scan_constant(scan, event->span, "priority", event->priority);
    if (event->kind == HC_STOCHASTIC && !scan->refusal && obstacle(scan, hc_lha_positive(scan->model, event->rate)))
        refuse(scan, event->span, "rate", event->rate, "is not a product of linear factors");
    const HcTerm *weight = event->kind == HC_URGENT ? hc_ground_normal(scan->model, event->weight) : NULL;
    if (weight && (!hc_is_number(weight) || mpq_sgn(weight->value) <= 0))
        refuse(scan, event->span, "weight", event->weight, "is not a positive constant");
}

static void scan_range(Scan *scan, HcSpan span, const char *what, HcRange range) {
    scan_value(scan, span, what, range.low);
    scan_value(scan, span, what, range.high);
}

const char *hc_lha_refusal(const HcReachQuery *query) {
    const HcModel *model = query->model;
    if (model->variables.count > MAX_VARIABLES)
        return hc_arena_format(&model->context->arena, "the model has more than %d variables", MAX_VARIABLES);
    Scan scan = {model};
    HC_EACH (influence, model->influences)
        HC_EACH (value, influence->values)
            scan_constant(&scan, value->span, "flow", value->term);
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            scan_location(&scan, location);
    HC_EACH (event, model->events)
        scan_event(&scan, event);
    HC_EACH (variable, model->variables)
        scan_range(&scan, variable->span, "initial value", variable->initial);
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            scan_range(&scan, parameter->span, "bound", parameter->value);
    HC_EACH (start, model->starts)
        scan_predicate(&scan, HC_NOWHERE, "initial condition", start->constraint);
    HC_EACH (goal, query->goals)
        scan_predicate(&scan, HC_NOWHERE, "condition", goal->target);
    hc_map_clear(&scan.seen);
    return scan.refusal;
}

bool hc_lha_is_linear_predicate(const HcModel *model, const HcTerm *predicate) {
    Scan scan = {model};
    bool linear = !obstacle(&scan, hc_lha_prepare(model, predicate));
    hc_map_clear(&scan.seen);
    return linear;
}
