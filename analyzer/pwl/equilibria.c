/* All equilibria, in exact arithmetic.
 *
 * Idea: search.c proposes domains. In each, a gene on a threshold gives one equation for the free steps. Those that
 * are linear in one unknown are solved in turn, which under Assumption 4 is nearly always all; the rest go to the
 * solver of algebraic.c. Every other gene then stands at production / decay, which must lie inside the domain. */
#include "parts.h"

#include "internal/normal.h"

typedef struct {
    HcPwlEquilibria *result;
    const HcPwl *pwl;
    const uint32_t *domain;
    const HcTerm **values;
    HcIndices steps;
} Candidate;

static bool is_share(const HcTerm *value) {
    return mpq_sgn(value->value) >= 0 && mpq_cmp_si(value->value, 1, 1) <= 0;
}

/* HC_YES when it gave a step its value, and HC_NO when the equation has no solution. */
static HcStatus solve_linear(Candidate *candidate, uint32_t gene) {
    const HcPwl *pwl = candidate->pwl;
    const HcTerm *speed = hc_pwl_flow(pwl, gene, candidate->values, candidate->domain[gene]);
    if (hc_is_number(speed))
        return mpq_sgn(speed->value) ? HC_NO : HC_UNKNOWN;
    candidate->steps.count = 0;
    hc_pwl_steps_in(pwl, gene, speed, &candidate->steps);
    if (candidate->steps.count != 1 || !pwl->axes.items[gene].multiaffine)
        return HC_UNKNOWN;
    const HcTerm **value = &candidate->values[candidate->steps.items[0]], *at[2];
    for (int end = 0; end < 2; end++) {
        *value = hc_integer(pwl->context, end);
        at[end] = hc_pwl_flow(pwl, gene, candidate->values, candidate->domain[gene]);
    }
    const HcTerm *root = hc_binary(pwl->context, HC_OP_DIV, at[0], hc_subtract(pwl->context, at[0], at[1]));
    *value = hc_is_number(root) ? root : NULL;
    return !*value ? HC_UNKNOWN : is_share(root) ? HC_YES : HC_NO;
}

static bool solve_all_linear(Candidate *candidate) {
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t gene = 0; gene < candidate->pwl->gene_count; gene++) {
            HcStatus status = candidate->domain[gene] % 2 ? solve_linear(candidate, gene) : HC_UNKNOWN;
            if (status == HC_NO)
                return false;
            changed |= status == HC_YES;
        }
    }
    return true;
}

/* Gives an unknown to each step that is left in some flow. Any value will do for the others. */
static void add_unknowns(Candidate *candidate, HcPwlSystem *system, HcTerms *conditions) {
    const HcPwl *pwl = candidate->pwl;
    const HcTerm *zero = hc_integer(pwl->context, 0), *one = hc_integer(pwl->context, 1);
    candidate->steps.count = 0;
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++)
        hc_pwl_steps_in(pwl, gene, hc_pwl_flow(pwl, gene, candidate->values, candidate->domain[gene]),
                        &candidate->steps);
    HC_EACH (step, candidate->steps) {
        if (candidate->values[*step])
            continue;
        const HcTerm *unknown = candidate->values[*step] = hc_pwl_step_unknown(pwl, *step, HC_OP_VARIABLE);
        HC_PUSH(system->unknowns, unknown);
        HC_PUSH(*conditions, hc_binary(pwl->context, HC_OP_GE, unknown, zero));
        HC_PUSH(*conditions, hc_binary(pwl->context, HC_OP_LE, unknown, one));
    }
    for (uint32_t step = 0; step < pwl->steps.count; step++)
        candidate->values[step] = candidate->values[step] ? candidate->values[step] : zero;
}

/* Appends what an equilibrium in the domain asks of a gene, and returns its level. */
static const HcTerm *add_gene(const Candidate *candidate, uint32_t gene, HcTerms *conditions) {
    const HcPwl *pwl = candidate->pwl;
    HcContext *context = pwl->context;
    uint32_t position = candidate->domain[gene];
    const uint32_t ends[2] = {hc_pwl_floor(&pwl->axes.items[gene], position),
                              hc_pwl_ceiling(&pwl->axes.items[gene], position)};
    for (uint32_t i = position % 2; i < 2; i++)
        if (ends[i] != HC_NONE)
            HC_PUSH(*conditions, hc_binary(context,
                                           position % 2 ? HC_OP_EQ
                                           : i          ? HC_OP_LT
                                                        : HC_OP_GT,
                                           hc_pwl_flow(pwl, gene, candidate->values, hc_pwl_position_on(pwl, ends[i])),
                                           hc_integer(context, 0)));
    if (position % 2)
        return pwl->steps.items[ends[0]].threshold.term;
    HcPwlRates rates = hc_pwl_rates(pwl, gene, candidate->values);
    return hc_binary(context, HC_OP_DIV, hc_normal(context, rates.production), hc_normal(context, rates.decay));
}

static const HcTerm *describe_set(HcContext *context, const HcPwlSystem *system) {
    HcTerms parts = {0};
    for (size_t i = 0; i < system->outputs.count; i++)
        HC_PUSH(parts, hc_binary(context, HC_OP_EQ, system->names.items[i], system->outputs.items[i]));
    HC_PUSH(parts, system->predicate);
    return hc_apply_all(context, HC_OP_AND, &parts);
}

static void record(Candidate *candidate, const HcPwlSystem *system) {
    const HcPwl *pwl = candidate->pwl;
    HcArena *arena = &pwl->context->arena;
    HcPwlSolutions solutions = hc_pwl_solve(pwl->context, system);
    const uint32_t *domain = hc_arena_copy(arena, candidate->domain, pwl->axes.count, sizeof(uint32_t));
    if (!solutions.decided)
        HC_ARENA_PUSH(arena, candidate->result->undecided, domain);
    HC_EACH (point, solutions.points) {
        HcPwlEquilibrium equilibrium = {domain, *point, solutions.infinite ? describe_set(pwl->context, system) : NULL};
        hc_pwl_judge(pwl, &equilibrium, solutions.points.count == 1 && !solutions.infinite);
        HC_ARENA_PUSH(arena, candidate->result->equilibria, equilibrium);
    }
}

static void examine(void *user, const uint32_t *domain) {
    HcPwlEquilibria *result = user;
    const HcPwl *pwl = result->pwl;
    Candidate candidate = {result, pwl, domain, HC_NEW(const HcTerm *, pwl->steps.count)};
    for (uint32_t gene = 0; gene < pwl->gene_count; gene++)
        hc_pwl_values_in(pwl, gene, domain, candidate.values);
    HcPwlSystem system = {0};
    if (solve_all_linear(&candidate)) {
        HcTerms conditions = {0};
        add_unknowns(&candidate, &system, &conditions);
        for (uint32_t gene = 0; gene < pwl->gene_count; gene++) {
            HC_PUSH(system.outputs, add_gene(&candidate, gene, &conditions));
            HC_PUSH(system.names, pwl->axes.items[gene].subject);
        }
        system.predicate = hc_apply_all(pwl->context, HC_OP_AND, &conditions);
        if (system.predicate->op != HC_OP_FALSE)
            record(&candidate, &system);
    }
    free(system.unknowns.items);
    free(system.outputs.items);
    free(system.names.items);
    free(candidate.values);
    free(candidate.steps.items);
}

static const HcTerm *inexact_constant(const HcPwl *pwl, const HcPwlAxis *axis) {
    HC_EACH (product, axis->products)
        if (!hc_is_number(product->coefficient.term))
            return product->coefficient.term;
    for (uint32_t step = axis->first_step; step < axis->first_step + axis->step_count; step++)
        if (!hc_is_number(pwl->steps.items[step].threshold.term))
            return pwl->steps.items[step].threshold.term;
    return NULL;
}

static bool always_decays(const HcPwl *pwl, uint32_t gene) {
    const HcTerm **values = HC_NEW(const HcTerm *, pwl->steps.count);
    HcRange decay =
        hc_pwl_range(pwl, gene, values, (HcPwlRates){hc_integer(pwl->context, 0), hc_integer(pwl->context, 1)});
    free(values);
    return hc_pwl_sign(pwl, decay.low) == HC_PWL_POSITIVE;
}

const char *hc_pwl_equilibria_obstacle(const HcPwl *pwl, HcSpan *span) {
    HcArena *arena = &pwl->context->arena;
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++) {
        const HcTerm *constant = inexact_constant(pwl, &pwl->axes.items[axis]);
        *span = pwl->axes.items[axis].span;
        if (axis >= pwl->gene_count)
            return hc_arena_format(arena, "equilibria need the input '%s' on one side of each threshold; use --set",
                                   hc_pwl_axis_name(pwl, axis));
        if (constant)
            return hc_arena_format(arena, "exact equilibria need rational constants, and '%.60s' is none; use --set",
                                   hc_term_text(pwl->context, constant));
        if (!always_decays(pwl, axis))
            return hc_arena_format(arena, "equilibria need every variable to decay, and '%s' does not always",
                                   hc_pwl_axis_name(pwl, axis));
    }
    return NULL;
}

static int equilibrium_order(const void *a, const void *b, void *count) {
    const HcPwlEquilibrium *x = a, *y = b;
    for (size_t i = 0; i < *(size_t *)count; i++)
        if (x->state[i].value != y->state[i].value)
            return x->state[i].value < y->state[i].value ? -1 : 1;
    return memcmp(x->domain, y->domain, *(size_t *)count * sizeof(uint32_t));
}

HcStatus hc_pwl_equilibria(HcPwlEquilibria *result, const HcPwl *pwl) {
    *result = (HcPwlEquilibria){pwl};
    HcSpan span;
    const char *obstacle = hc_pwl_equilibria_obstacle(pwl, &span);
    if (obstacle) {
        hc_error(pwl->context, span, "%s", obstacle);
        return HC_ERROR;
    }
    if (!hc_pwl_search(pwl, examine, result))
        result->incomplete = hc_stop_reason(pwl->context);
    else if (result->undecided.count)
        result->incomplete = "the solver gave up on the equations of some domains";
    if (result->equilibria.count)
        qsort_r(result->equilibria.items, result->equilibria.count, sizeof(HcPwlEquilibrium), equilibrium_order,
                &(size_t){pwl->gene_count});
    return result->incomplete ? HC_UNKNOWN : HC_YES;
}
