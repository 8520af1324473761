/* Whether an action is continuously approximable: its updates add constants, its rate is differentiable, and its rate
 * is zero at each integer point of the domain where its guard fails.
 *
 * The last is settled by substitution where the guard is a box, as with `X >= 2`, and otherwise by branch and bound
 * over real solutions. Whatever is not proved counts as an obstacle. */
#include "internal/decide.h"
#include "internal/network.h"
#include "internal/normal.h"
#include "internal/semantics.h"

#include <math.h>

enum { MAX_SUBSTITUTIONS = 64, MAX_BRANCHES = 100 };

static const char *update_obstacle(const HcModel *model, const HcEvent *event) {
    HC_EACH (update, event->jump.resets)
        if (hc_chain_increment(model, update)->has & HC_HAS_VARIABLE)
            return hc_arena_format(&model->context->arena, "its update of %s does not add a constant",
                                   hc_variable_name(model, update->variable));
    return NULL;
}

static void add_bounds(const HcModel *model, HcTerms *conjuncts, const HcTerm *name, HcRange range) {
    if (range.low)
        HC_PUSH(*conjuncts, hc_binary(model->context, HC_OP_GE, name, hc_ground(model, range.low)));
    if (range.high)
        HC_PUSH(*conjuncts, hc_binary(model->context, HC_OP_LE, name, hc_ground(model, range.high)));
}

/* A ground predicate, with its variables in their domains and its unknown parameters in their ranges. */
static const HcTerm *within_domains(const HcModel *model, const HcTerm *predicate) {
    HcTerms names = {0}, conjuncts = {0};
    hc_collect(predicate, HC_OP_VARIABLE, &names);
    hc_collect(predicate, HC_OP_PARAMETER, &names);
    HC_PUSH(conjuncts, predicate);
    HC_EACH (name, names)
        add_bounds(model, &conjuncts, *name,
                   (*name)->op == HC_OP_VARIABLE
                       ? model->variables.items[hc_find_variable(model, (*name)->symbol)].domain
                       : model->parameters.items[hc_find_parameter(model, (*name)->symbol)].value);
    free(names.items);
    return hc_apply_all(model->context, HC_OP_AND, &conjuncts);
}

static bool is_root(const HcTerm *term) {
    const HcTerm *exponent = term->op == HC_OP_POW ? term->args[1] : NULL;
    return term->op == HC_OP_SQRT || (exponent && hc_is_number(exponent) && mpq_sgn(exponent->value) > 0 &&
                                      mpq_cmp_si(exponent->value, 1, 1) < 0);
}

/* A part of the term that has a corner, a jump or an infinite slope; NULL when there is none. */
static const HcTerm *rough_part(const HcModel *model, const HcTerm *term) {
    static const HcOp rough[] = {HC_OP_ABS,  HC_OP_MIN, HC_OP_MAX,   HC_OP_FLOOR,
                                 HC_OP_CEIL, HC_OP_IF,  HC_OP_ABOVE, HC_OP_FACTORIAL};
    HcContext *context = model->context;
    if (!(term->has & HC_HAS_VARIABLE) || !(term->has & (HC_HAS_STEP | HC_HAS_PIECES | HC_HAS_TRANSCENDENTAL)))
        return NULL;
    for (size_t i = 0; i < HC_COUNT(rough); i++)
        if (term->op == rough[i])
            return term;
    if (is_root(term)) {
        const HcTerm *vanishes = hc_binary(context, HC_OP_EQ, term->args[0], hc_integer(context, 0));
        if (hc_satisfiable(context, within_domains(model, vanishes), NULL) != HC_NO)
            return term;
    }
    const HcTerm *part = NULL;
    for (size_t i = 0; i < term->arity && !part; i++)
        part = rough_part(model, term->args[i]);
    return part;
}

static double bound_or(const HcModel *model, const HcTerm *bound, double otherwise) {
    bound = hc_ground(model, bound);
    return bound && hc_is_number(bound) ? mpq_get_d(bound->value) : otherwise;
}

/* The rate at each integer of the domain at which `X op number` fails: 0 if it always is, else one of its other
 * values, with that integer in `point`. NULL when the guard has another form, or those integers are many. */
static const HcTerm *rate_beyond(const HcModel *model, const HcTerm *guard, const HcTerm *rate, HcMap *point) {
    HcContext *context = model->context;
    if (guard->op == HC_OP_TRUE)
        return hc_integer(context, 0);
    if (!hc_op_is_comparison(guard->op) || guard->op == HC_OP_EQ || guard->args[0]->op != HC_OP_VARIABLE ||
        !hc_is_number(guard->args[1]))
        return NULL;
    HcRange domain = model->variables.items[hc_find_variable(model, guard->args[0]->symbol)].domain;
    double edge = mpq_get_d(guard->args[1]->value);
    double low = fmax(bound_or(model, domain.low, -INFINITY), guard->op > HC_OP_NE ? -INFINITY : edge);
    double high = fmin(bound_or(model, domain.high, INFINITY), guard->op < HC_OP_NE ? INFINITY : edge);
    if (!(high - low < MAX_SUBSTITUTIONS && fabs(low) < 1e15 && fabs(high) < 1e15))
        return NULL;
    const HcTerm *value = hc_integer(context, 0);
    for (long n = lround(ceil(low)); n <= lround(floor(high)) && hc_is_integer(value, 0); n++) {
        hc_map_put(point, guard->args[0]->id, hc_integer(context, n)->id);
        if (hc_substitute(context, guard, point)->op != HC_OP_TRUE)
            value = hc_normal(context, hc_substitute(context, rate, point));
    }
    return value;
}

/* Looks for a solution that is whole in every variable; on HC_YES it is in `point`. */
static HcStatus find_whole_point(HcContext *context, const HcTerm *predicate, HcMap *point, unsigned *branches) {
    hc_map_clear(point);
    HcStatus status = ++*branches > MAX_BRANCHES ? HC_UNKNOWN : hc_satisfiable(context, predicate, point);
    for (size_t i = 0; status == HC_YES && i < point->values.count; i++) {
        const HcTerm *name = context->terms.items[hc_map_key(point, i)];
        const HcTerm *value = context->terms.items[point->values.items[i]];
        if (name->op != HC_OP_VARIABLE || hc_number_is_integer(value->value))
            continue;
        const HcTerm *below = hc_binary(context, HC_OP_LE, name, hc_unary(context, HC_OP_FLOOR, value));
        const HcTerm *above = hc_binary(context, HC_OP_GE, name, hc_unary(context, HC_OP_CEIL, value));
        status = find_whole_point(context, hc_binary(context, HC_OP_AND, predicate, below), point, branches);
        return status != HC_NO
                   ? status
                   : find_whole_point(context, hc_binary(context, HC_OP_AND, predicate, above), point, branches);
    }
    return status;
}

static const char *describe_point(HcContext *context, const HcMap *point) {
    HcText text = {0};
    hc_text_add(&text, "its rate is not zero where it is disabled");
    for (size_t i = 0; i < point->values.count; i++)
        hc_text_format(&text, "%s%s = %s", i ? ", " : ", as at ",
                       hc_term_text(context, context->terms.items[hc_map_key(point, i)]),
                       hc_term_text(context, context->terms.items[point->values.items[i]]));
    return hc_text_finish(&text, &context->arena);
}

static const char *conjunct_obstacle(const HcModel *model, const HcTerm *conjunct, const HcTerm *rate, HcMap *point) {
    HcContext *context = model->context;
    const HcTerm *beyond = rate_beyond(model, conjunct, rate, point), *zero = hc_integer(context, 0);
    if (beyond && hc_is_number(beyond))
        return beyond == zero ? NULL : describe_point(context, point);
    if (beyond && beyond->op == HC_OP_FAULT)
        return "its rate is undefined where it is disabled";
    const HcTerm *leak =
        hc_binary(context, HC_OP_AND, hc_unary(context, HC_OP_NOT, conjunct), hc_binary(context, HC_OP_NE, rate, zero));
    HcStatus status = find_whole_point(context, within_domains(model, leak), point, &(unsigned){0});
    if (status == HC_YES)
        return describe_point(context, point);
    return status == HC_NO ? NULL : "its rate could not be shown to be zero where it is disabled";
}

static size_t conjunct_count(const HcTerm *guard) {
    return guard->op == HC_OP_AND ? guard->arity : 1;
}

static const HcTerm *conjunct_of(const HcTerm *guard, size_t index) {
    return guard->op == HC_OP_AND ? guard->args[index] : guard;
}

const char *hc_chain_obstacle(const HcChain *chain, size_t action) {
    const HcModel *model = chain->model;
    const HcEvent *event = &model->events.items[chain->actions.items[action].event];
    const HcTerm *rate = hc_ground(model, event->rate), *guard = hc_ground_normal(model, event->jump.guard);
    const char *obstacle = update_obstacle(model, event);
    const HcTerm *rough = obstacle ? NULL : rough_part(model, rate);
    if (rough)
        return hc_arena_format(&model->context->arena, "its rate is not differentiable, because of %.200s",
                               hc_term_text(model->context, rough));
    for (size_t i = 0; i < conjunct_count(guard) && !obstacle; i++) {
        HcMap point = {0};
        obstacle = conjunct_obstacle(model, conjunct_of(guard, i), rate, &point);
        hc_map_clear(&point);
    }
    return obstacle;
}

bool hc_chain_guard_is_idle(const HcModel *model, const HcEvent *action) {
    const HcTerm *rate = hc_ground(model, action->rate), *guard = hc_ground_normal(model, action->jump.guard);
    HcMap point = {0};
    bool idle = true;
    for (size_t i = 0; i < conjunct_count(guard) && idle; i++) {
        idle = rate_beyond(model, conjunct_of(guard, i), rate, &point) == hc_integer(model->context, 0);
        hc_map_clear(&point);
    }
    return idle;
}
