/* Labels: what must agree for two steps to match. `init` is a step too, whose clauses are the initial values. */
#include "pair.h"

void hc_add_clause(HcPair *pair, int side, HcClauses *clauses, HcRole role, HcSymbol owner, HcSymbol subject,
                   const HcTerm *term, HcSpan span) {
    const HcTerm *normal = hc_side_term(&pair->sides[side], term);
    HC_PUSH(*clauses, {role, subject, hc_class_of(&pair->classes, role, owner, normal), normal, span});
}

/* A clause that is a choice among few, or a name, and so its own class. */
static void add_plain_clause(HcClauses *clauses, HcRole role, HcSymbol subject, const HcTerm *term, HcSpan span) {
    HC_PUSH(*clauses, {role, subject, term->id, term, span});
}

/* `x := x` is no assignment. */
static void add_reset_clause(HcPair *pair, int side, HcClauses *clauses, const HcBinding *reset) {
    const HcTerm *variable = hc_variable_term(pair->sides[side].model, reset->variable);
    uint32_t unchanged = hc_class_of(&pair->classes, HC_ROLE_RESET, variable->symbol, variable);
    hc_add_clause(pair, side, clauses, HC_ROLE_RESET, variable->symbol, variable->symbol, reset->term, reset->span);
    clauses->count -= clauses->items[clauses->count - 1].class == unchanged;
}

void hc_add_update_clauses(HcPair *pair, int side, HcClauses *clauses, HcUpdate update) {
    const HcModel *model = pair->sides[side].model;
    const HcInfluence *influence = &model->influences.items[update.influence];
    const HcInfluenceValue *value = &influence->values.items[update.value];
    add_plain_clause(clauses, HC_ROLE_TARGET, influence->name, hc_variable_term(model, influence->variable),
                     influence->span);
    hc_add_clause(pair, side, clauses, HC_ROLE_STRENGTH, influence->name, influence->name, value->strength,
                  value->span);
    hc_add_clause(pair, side, clauses, HC_ROLE_TYPE, influence->name, influence->name, value->type, value->span);
}

void hc_add_action_clauses(HcPair *pair, int side, HcClauses *clauses, const HcAction *action) {
    const HcEvent *event = &pair->sides[side].model->events.items[action->event];
    add_plain_clause(clauses, HC_ROLE_KIND, 0, hc_integer(pair->context, action->kind), action->span);
    hc_add_clause(pair, side, clauses, HC_ROLE_GUARD, event->name, 0, action->jump.guard, action->span);
    hc_add_clause(pair, side, clauses, HC_ROLE_RELATION, event->name, 0, action->jump.relation, action->span);
    if (action->kind == HC_URGENT)
        hc_add_clause(pair, side, clauses, HC_ROLE_WEIGHT, event->name, 0, event->weight, event->span);
    if (event->priority)
        hc_add_clause(pair, side, clauses, HC_ROLE_PRIORITY, event->name, 0, event->priority, event->span);
    HC_EACH (reset, action->jump.resets)
        add_reset_clause(pair, side, clauses, reset);
    HC_EACH (update, action->updates)
        hc_add_update_clauses(pair, side, clauses, *update);
}

static int clause_order(const void *a, const void *b) {
    const HcClause *x = a, *y = b;
    const uint32_t keys[][2] = {{x->subject, y->subject}, {x->role, y->role}, {x->class, y->class}};
    return hc_order_by_keys(keys, HC_COUNT(keys));
}

void hc_clauses_to_key(HcPair *pair, HcClauses *clauses) {
    hc_sort(clauses->items, clauses->count, sizeof(HcClause), clause_order);
    HC_EACH (clause, *clauses) {
        HC_PUSH(pair->key, clause->role);
        HC_PUSH(pair->key, clause->subject);
        HC_PUSH(pair->key, clause->class);
    }
}

/* Frees the clauses. */
static uint32_t intern_label(HcPair *pair, int side, HcSymbol name, bool initial, HcClauses *clauses) {
    pair->key.count = 0;
    HC_PUSH(pair->key, initial ? HC_NONE : name);
    hc_clauses_to_key(pair, clauses);
    uint32_t id = hc_tuples_add(&pair->label_keys, pair->key.items, pair->key.count);
    if (id == pair->labels.count)
        HC_PUSH(pair->labels, {name, initial, initial, {{0}}});
    HcClauses *kept = &pair->labels.items[id].clauses[side];
    if (!kept->items)
        *kept = (HcClauses){hc_arena_copy(&pair->context->arena, clauses->items, clauses->count, sizeof(HcClause)),
                            clauses->count, 0};
    free(clauses->items);
    return id;
}

void hc_label_new_actions(HcPair *pair, int index) {
    HcSide *side = &pair->sides[index];
    while (side->actions.count < side->space.actions.count) {
        const HcAction *action = &side->space.actions.items[side->actions.count];
        const HcEvent *event = &side->model->events.items[action->event];
        HcClauses clauses = {0};
        hc_add_action_clauses(pair, index, &clauses, action);
        uint32_t label = intern_label(pair, index, event->name, false, &clauses);
        uint32_t weight = event->rate ? hc_rate_class(&pair->classes, label, hc_side_term(side, event->rate)) : HC_NONE;
        HC_PUSH(side->actions, {label, weight, event->rate && weight == HC_NONE});
    }
}

static bool has_start_constraint(const HcPair *pair) {
    for (int side = 0; side < pair->side_count; side++)
        HC_EACH (start, pair->sides[side].model->starts)
            if (start->constraint->op != HC_OP_TRUE)
                return true;
    return false;
}

/* With a constraint anywhere, ranges and constraint are compared together, as one set. */
static void add_value_clauses(HcPair *pair, int side, HcClauses *clauses, const HcTerm *constraint) {
    HcContext *context = pair->context;
    HcTerms bounds = {0};
    const HcTerm *infinity = hc_leaf(context, HC_OP_INFINITY, 0);
    HC_EACH (variable, pair->sides[side].model->variables) {
        const HcTerm *leaf = hc_leaf(context, HC_OP_VARIABLE, variable->name);
        const HcTerm *low = variable->initial.low, *high = variable->initial.high;
        if (constraint && low)
            HC_PUSH(bounds, hc_binary(context, HC_OP_LE, low, leaf));
        if (constraint && high)
            HC_PUSH(bounds, hc_binary(context, HC_OP_LE, leaf, high));
        hc_add_clause(pair, side, clauses, HC_ROLE_LOW, variable->name, variable->name,
                      low && !constraint ? low : hc_negate(context, infinity), variable->span);
        hc_add_clause(pair, side, clauses, HC_ROLE_HIGH, variable->name, variable->name,
                      high && !constraint ? high : infinity, variable->span);
    }
    if (constraint) {
        HC_PUSH(bounds, constraint);
        hc_add_clause(pair, side, clauses, HC_ROLE_START, 0, 0, hc_apply_all(context, HC_OP_AND, &bounds), HC_NOWHERE);
    }
}

/* The union of the constraints of all starts in the same mode. */
static const HcTerm *constraint_of_mode(const HcModel *model, const uint32_t *mode) {
    HcTerms constraints = {0};
    HC_EACH (start, model->starts)
        if (memcmp(start->mode, mode, hc_slot_count(model) * sizeof *mode) == 0)
            HC_PUSH(constraints, start->constraint);
    return hc_apply_all(model->context, HC_OP_OR, &constraints);
}

void hc_add_start_arcs(HcPair *pair, int side, HcLts *found) {
    const HcModel *model = pair->sides[side].model;
    bool constrained = has_start_constraint(pair);
    HC_EACH (start, model->starts) {
        HcClauses clauses = {0};
        add_value_clauses(pair, side, &clauses, constrained ? constraint_of_mode(model, start->mode) : NULL);
        for (uint32_t i = 0; pair->system && i < model->influences.count; i++)
            if (start->mode[hc_influence_slot(model, i)])
                hc_add_update_clauses(pair, side, &clauses, (HcUpdate){i, start->mode[hc_influence_slot(model, i)]});
        uint32_t label = intern_label(pair, side, hc_symbol(pair->context, "init"), true, &clauses);
        hc_lts_add_arc(found, label, hc_space_add(&pair->sides[side].space, start->mode), HC_NONE);
    }
}
