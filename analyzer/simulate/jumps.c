/* Compiles guards, resets and relations. A relation becomes resets that give one of its solutions. */
#include "program.h"

#include "internal/normal.h"

/* A relation may miss by the reciprocal of this, relative to its sides. */
static const long RELATION_PRECISION = 1000000000000;

/* `usual` is the term, less its exceptions. */
static void add_reset(HcBuilder *builder, HcJumpCode *code, uint32_t variable, const HcTerm *term, const HcTerm *usual,
                      bool chosen) {
    if (builder->is_input[variable])
        return; /* it takes any value at any time */
    HcReset reset = {variable, hc_sim_formula(builder, term, HC_UNREAD), chosen,
                     hc_sim_mentions(term, hc_variable_term(builder->model, variable)), usual->id};
    HC_ARENA_PUSH(&builder->program->arena, code->resets, reset);
}

/* In a normal form no comparison is negated, so widening each one widens the whole. */
static const HcTerm *widen(void *user, const HcTerm *term) {
    HcContext *context = user;
    if (term->op != HC_OP_LE && term->op != HC_OP_GE && term->op != HC_OP_EQ)
        return hc_op_is_comparison(term->op) ? term : NULL;
    const HcTerm *left = term->args[0], *scale = hc_unary(context, HC_OP_ABS, term->args[1]);
    for (size_t i = 0; i < (left->op == HC_OP_ADD ? left->arity : 1); i++)
        scale = hc_binary(context, HC_OP_ADD, scale,
                          hc_unary(context, HC_OP_ABS, left->op == HC_OP_ADD ? left->args[i] : left));
    const HcTerm *miss = hc_unary(context, HC_OP_ABS, hc_subtract(context, left, term->args[1]));
    miss = hc_binary(context, HC_OP_MUL, hc_integer(context, RELATION_PRECISION), miss);
    return hc_binary(context, HC_OP_OR, term, hc_binary(context, HC_OP_LE, miss, scale));
}

typedef struct {
    HcBuilder *builder;
    const HcBindings *resets;
} Assigned;

/* Resolves a relation, in which a prime means a new value and not a derivative. */
static const HcTerm *resolve_relation(void *user, const HcTerm *term) {
    const Assigned *assigned = user;
    if (term->op != HC_OP_PRIMED)
        return term->has & HC_HAS_PRIMED ? NULL : hc_sim_resolve(assigned->builder, term);
    HC_EACH (reset, *assigned->resets)
        if (assigned->builder->model->variables.items[reset->variable].name == term->symbol)
            return hc_sim_resolve(assigned->builder, reset->term);
    return term;
}

static const HcTerm *widened(HcContext *context, const HcTerm *predicate) {
    return hc_rewrite(context, hc_normal(context, predicate), widen, context);
}

static const HcTerm *with_values(HcContext *context, const HcTerm *term, const HcTerms *leaves,
                                 const HcTerm *const *values) {
    HcMap point = {0};
    for (size_t i = 0; i < leaves->count; i++)
        hc_map_put(&point, leaves->items[i]->id, values[i]->id);
    term = hc_substitute(context, term, &point);
    hc_map_clear(&point);
    return term;
}

/* Where `values` break the predicate `landing` and another solution keeps it, they become that one. Gives the
 * condition under which the other one does. */
static const HcTerm *aim_at(HcContext *context, const HcTerm *landing, const HcTerm *relation, const HcTerms *primed,
                            const HcTerm **values) {
    const HcTerm *both = hc_binary(context, HC_OP_AND, relation, landing), *lands = hc_truth(context, false);
    const HcTerm **others = hc_duplicate(values, primed->count, sizeof *values);
    if ((landing->has & HC_HAS_PRIMED) && hc_sim_solve(context, both, primed, others)) {
        const HcTerm *misses = hc_unary(context, HC_OP_NOT, with_values(context, landing, primed, values));
        const HcTerm *better =
            hc_binary(context, HC_OP_AND, misses, with_values(context, widened(context, both), primed, others));
        lands = with_values(context, both, primed, others);
        for (size_t i = 0; i < primed->count; i++)
            values[i] = hc_apply(context, HC_OP_IF, (const HcTerm *[]){better, others[i], values[i]}, 3);
    }
    free(others);
    return lands;
}

/* An invariant after a jump, over the old values and the primed ones. */
static const HcTerm *after_jump(HcBuilder *builder, const HcTerm *invariant, const HcJumpCode *code,
                                const HcTerms *primed) {
    HcMap after = {0};
    HC_EACH (reset, code->resets)
        hc_map_put(&after, hc_variable_term(builder->model, reset->variable)->id, reset->term_id);
    for (size_t i = 0; primed && i < primed->count; i++)
        hc_map_put(&after, hc_leaf(builder->context, HC_OP_VARIABLE, primed->items[i]->symbol)->id,
                   primed->items[i]->id);
    invariant = hc_substitute(builder->context, invariant, &after);
    hc_map_clear(&after);
    return invariant;
}

/* Adds one solution as resets, and gives the condition under which there is one. */
static const HcTerm *compile_relation(HcBuilder *builder, HcJumpCode *code, const HcJump *jump, const HcTerm *landing,
                                      HcSpan span) {
    HcContext *context = builder->context;
    const HcTerm *relation = hc_rewrite(context, jump->relation, resolve_relation, &(Assigned){builder, &jump->resets});
    HcTerms primed = {0}, values = {0};
    hc_collect(relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed)
        HC_PUSH(values, hc_sim_resolve(builder, hc_leaf(context, HC_OP_VARIABLE, (*leaf)->symbol)));
    if (primed.count && !hc_sim_solve(context, relation, &primed, values.items)) {
        hc_error(context, span, "cannot choose new values for a simulation: this relation is not linear in them");
        builder->failed = true;
    }
    const HcTerm *solvable = hc_normal(context, with_values(context, relation, &primed, values.items));
    const HcTerm **aimed = hc_duplicate(values.items, values.count, sizeof *aimed);
    code->lands = aim_at(context, after_jump(builder, landing, code, &primed), relation, &primed, aimed);
    for (size_t i = 0; i < values.count; i++) {
        uint32_t variable = hc_find_variable(builder->model, primed.items[i]->symbol);
        add_reset(builder, code, variable, aimed[i], values.items[i], true);
        HC_ARENA_PUSH(&builder->program->arena, code->primed,
                      {variable, hc_code_leaf(&builder->program->code, primed.items[i])});
    }
    code->relation = hc_sim_formula(builder, widened(context, relation), HC_UNREAD);
    free(aimed);
    free(primed.items);
    free(values.items);
    builder->program->needs_trials = true;
    return solvable;
}

HcJumpCode hc_sim_compile_jump(HcBuilder *builder, const HcJump *jump, uint32_t event, const HcTerm *landing,
                               HcSpan span) {
    HcJumpCode code = {0};
    const HcTerm *guard = jump->guard;
    HC_EACH (reset, jump->resets) {
        const HcTerm *value = hc_sim_resolve(builder, reset->term);
        add_reset(builder, &code, reset->variable, value, value, false);
    }
    if (jump->relation->op != HC_OP_TRUE)
        guard = hc_binary(builder->context, HC_OP_AND, guard, compile_relation(builder, &code, jump, landing, span));
    code.guard = hc_sim_formula(builder, hc_sim_lower(builder, guard), (HcDependent){HC_READ_BY_EVENT, event}).routine;
    return code;
}

/* Lowering is enough, since urgent steps are tried again whenever any atom changes its sign. */
void hc_sim_watch_landing(HcBuilder *builder, const HcJumpCode *code) {
    if (code->lands)
        hc_sim_lower(builder, code->lands);
    HC_EACH (reset, code->resets)
        HC_EACH (invariant, builder->invariants_of[reset->variable])
            hc_sim_lower(builder, after_jump(builder, builder->context->terms.items[*invariant], code, NULL));
}
