/* From a model to its rules. A rule leaves out priorities, weights, Γ, and where the other components stand; all that
 * it keeps is true of every firing, so the rules can do whatever the model can. */
#include "prover.h"

enum { MAX_PARTNERS = 10000 }; /* each is a level of recursion */

typedef HC_VEC(const HcSync *) Subtrees;

typedef struct {
    HcWbProver *prover;
    HcTerms *everywhere; /* by variable: invariants on it that hold in every mode */
    HcIndices inputs;
    uint32_t event;
    size_t derivations;
    Subtrees pending;
    HC_VEC(HcMove) moves;
    HcIndices sources;
} Builder;

typedef struct {
    HcWbProver *prover;
    const HcWbRule *rule;
    HcOp changed; /* the leaves that stand for new values */
} Firing;

static const HcTerm *new_value(void *user, const HcTerm *term) {
    const Firing *firing = user;
    HcContext *context = firing->prover->context;
    if (term->op == firing->changed) {
        uint32_t variable = hc_find_variable(firing->prover->model, term->symbol);
        HC_EACH (reset, firing->rule->resets)
            if (reset->variable == variable)
                return reset->term;
        return hc_leaf(context, HC_OP_VARIABLE, term->symbol);
    }
    if (term->op != HC_OP_PRIMED)
        return term->has & (HC_HAS_VARIABLE | HC_HAS_PRIMED) ? NULL : term;
    const char *later = hc_arena_format(&firing->prover->arena, "%s'", hc_symbol_name(context, term->symbol));
    return hc_leaf(context, HC_OP_PRIMED, hc_symbol(context, later));
}

const HcTerm *hc_wb_after(HcWbProver *prover, const HcWbRule *rule, const HcTerm *term) {
    return hc_rewrite(prover->context, term, new_value, &(Firing){prover, rule, HC_OP_VARIABLE});
}

const HcWbMove *hc_wb_move_of(const HcWbRule *rule, uint32_t component) {
    HC_EACH (move, rule->moves)
        if (move->component == component)
            return move;
    return NULL;
}

bool hc_wb_can_follow(const HcWbRule *first, const HcWbRule *second) {
    HC_EACH (move, first->moves) {
        const HcWbMove *next = hc_wb_move_of(second, move->component);
        if (next && next->source != move->target)
            return false;
    }
    return true;
}

/* A condition on where components stand is left out. */
static const HcTerm *condition(const HcModel *model, const HcTerm *predicate) {
    return predicate->has & HC_HAS_AT ? hc_truth(model->context, true) : hc_ground(model, predicate);
}

static void add_resets(Builder *builder, HcWbRule *rule, const HcJump *jump) {
    const HcModel *model = builder->prover->model;
    HcIndices open = {0};
    hc_wb_open_variables(model, jump, &open);
    HC_EACH (input, builder->inputs)
        HC_PUSH(open, *input);
    HC_EACH (reset, jump->resets) {
        const HcTerm *value = hc_ground_normal(model, reset->term);
        if (model->variables.items[reset->variable].input || (value->has & HC_HAS_AT))
            HC_PUSH(open, reset->variable);
        else if (value != hc_variable_term(model, reset->variable))
            HC_WB_PUSH(builder->prover, rule->resets, {reset->variable, value});
    }
    open.count = hc_indices_unique(open.items, open.count);
    HC_EACH (variable, open)
        HC_WB_PUSH(builder->prover, rule->resets,
                   {*variable, hc_leaf(model->context, HC_OP_PRIMED, model->variables.items[*variable].name)});
    free(open.items);
}

static void add_invariants(Builder *builder, const HcWbRule *rule, HcTerms *conditions) {
    HcWbProver *prover = builder->prover;
    const HcModel *model = prover->model;
    for (size_t i = 0; i < builder->moves.count; i++) {
        const HcMove *move = &builder->moves.items[i];
        const HcLocation *locations = model->components.items[move->component].locations.items;
        HC_PUSH(*conditions, condition(model, locations[builder->sources.items[i]].invariant));
        HC_PUSH(*conditions, hc_wb_after(prover, rule, condition(model, locations[move->edge->target].invariant)));
    }
    HC_EACH (reset, rule->resets)
        HC_EACH (invariant, builder->everywhere[reset->variable]) {
            HC_PUSH(*conditions, *invariant);
            HC_PUSH(*conditions, hc_wb_after(prover, rule, *invariant));
        }
}

static void add_parameter_ranges(const HcModel *model, const HcWbRule *rule, HcTerms *conditions) {
    HcTerms unknown = {0};
    HC_EACH (part, *conditions)
        hc_collect(*part, HC_OP_PARAMETER, &unknown);
    HC_EACH (reset, rule->resets)
        hc_collect(reset->term, HC_OP_PARAMETER, &unknown);
    for (size_t i = 0; i < unknown.count; i++) {
        HcRange range = model->parameters.items[hc_find_parameter(model, unknown.items[i]->symbol)].value;
        HC_PUSH(*conditions, hc_ground(model, hc_wb_within(model->context, unknown.items[i], range)));
        hc_collect(conditions->items[conditions->count - 1], HC_OP_PARAMETER, &unknown);
    }
    free(unknown.items);
}

static void add_rule(Builder *builder, const HcStep *step) {
    HcWbProver *prover = builder->prover;
    const HcModel *model = prover->model;
    HcContext *context = prover->context;
    HcWbRule rule = {.step = hc_wb_copy_step(&prover->arena, step)};
    for (size_t i = 0; i < step->move_count; i++)
        if (model->components.items[step->moves[i].component].locations.count > 1)
            HC_WB_PUSH(prover, rule.moves,
                       {step->moves[i].component, builder->sources.items[i], step->moves[i].edge->target});
    HcJump jump = hc_step_jump(model, step);
    add_resets(builder, &rule, &jump);
    HcTerms conditions = {0};
    HC_PUSH(conditions, condition(model, jump.guard));
    HC_PUSH(conditions,
            hc_rewrite(context, condition(model, jump.relation), new_value, &(Firing){prover, &rule, HC_OP_PRIMED}));
    add_invariants(builder, &rule, &conditions);
    add_parameter_ranges(model, &rule, &conditions);
    rule.guard = hc_normal(context, hc_apply_all(context, HC_OP_AND, &conditions));
    HC_WB_PUSH(prover, prover->rules, rule);
}

static bool derive(Builder *builder);

static bool derive_edges(Builder *builder, uint32_t component) {
    const HcComponent *declared = &builder->prover->model->components.items[component];
    bool good = true;
    for (size_t source = 0; source < declared->locations.count; source++) {
        size_t count;
        const HcEdge *edges = hc_location_edges(&declared->locations.items[source], builder->event, &count);
        for (size_t i = 0; good && i < count; i++) {
            HC_PUSH(builder->moves, {component, &edges[i]});
            HC_PUSH(builder->sources, source);
            good = derive(builder);
            builder->moves.count = --builder->sources.count;
        }
    }
    return good;
}

static bool derive_children(Builder *builder, const HcSync *sync) {
    size_t base = builder->pending.count;
    bool good = true;
    for (size_t i = 0; good && i < sync->children.count; i++)
        if (sync->kind == HC_SYNC_ALL) {
            HC_PUSH(builder->pending, sync->children.items[sync->children.count - 1 - i]);
        } else {
            HC_PUSH(builder->pending, sync->children.items[i]);
            good = derive(builder);
            builder->pending.count = base;
        }
    good = good && (sync->kind != HC_SYNC_ALL || derive(builder));
    builder->pending.count = base;
    return good;
}

/* Makes a rule of each way in which the pending subtrees can move, from any locations; leaves them as they were. */
static bool derive(Builder *builder) {
    if (builder->pending.count == 0) {
        HcStep step = {builder->event, builder->moves.items, builder->moves.count};
        if (hc_step_kind(builder->prover->model, &step) == HC_URGENT)
            add_rule(builder, &step);
        return ++builder->derivations <= HC_WB_MAX_STEPS && !hc_should_stop(builder->prover->context);
    }
    const HcSync *sync = builder->pending.items[--builder->pending.count];
    bool good =
        builder->moves.count < MAX_PARTNERS &&
        (sync->kind == HC_SYNC_COMPONENT ? derive_edges(builder, sync->component) : derive_children(builder, sync));
    builder->pending.items[builder->pending.count++] = sync;
    return good;
}

static void note_common_invariant(Builder *builder, const HcComponent *component) {
    const HcModel *model = builder->prover->model;
    HcTerms options = {0};
    HC_EACH (location, component->locations)
        HC_PUSH(options, condition(model, location->invariant));
    const HcTerm *some = hc_normal(model->context, hc_apply_all(model->context, HC_OP_OR, &options));
    HcIndices variables = {0};
    hc_term_variables(model, some, &variables);
    HC_EACH (variable, variables)
        HC_WB_PUSH(builder->prover, builder->everywhere[*variable], some);
    free(variables.items);
}

bool hc_wb_build_rules(HcWbProver *prover) {
    const HcModel *model = prover->model;
    Builder builder = {prover, HC_ARENA_NEW(&prover->arena, HcTerms, model->variables.count)};
    HC_EACH (component, prover->machine.guarded)
        note_common_invariant(&builder, &model->components.items[*component]);
    for (size_t i = 0; i < model->variables.count; i++)
        if (model->variables.items[i].input)
            HC_WB_PUSH(prover, builder.inputs, i);
    bool good = true;
    for (size_t i = 0; good && i < prover->machine.events.count; i++) {
        builder.event = prover->machine.events.items[i];
        builder.pending.count = 0;
        HC_PUSH(builder.pending, model->events.items[builder.event].sync);
        good = derive(&builder);
    }
    free(builder.pending.items);
    free(builder.moves.items);
    free(builder.sources.items);
    return good;
}
