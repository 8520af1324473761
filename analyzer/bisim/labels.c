/* Labels: what must agree for two steps to match. `init` is a step too, whose clauses are the initial values. */
#include "pair.h"

#include "internal/decide.h"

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

/* One relation for all that a jump does to these variables, since an assignment can be written as a relation, and
 * priming a variable frees it even where the relation says nothing of it. */
static const HcTerm *whole_relation(const HcModel *model, const HcJump *jump, const HcIndices *written) {
    HcContext *context = model->context;
    HcTerms parts = {0}, primed = {0};
    HC_PUSH(parts, jump->relation);
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    HC_EACH (name, *written) {
        const HcTerm *next = hc_leaf(context, HC_OP_PRIMED, *name), *value = hc_leaf(context, HC_OP_VARIABLE, *name);
        HC_EACH (leaf, primed)
            value = *leaf == next ? NULL : value;
        HC_EACH (reset, jump->resets)
            value = model->variables.items[reset->variable].name == *name ? reset->term : value;
        if (value)
            HC_PUSH(parts, hc_binary(context, HC_OP_EQ, next, value));
    }
    free(primed.items);
    return hc_apply_all(context, HC_OP_AND, &parts);
}

void hc_add_action_clauses(HcPair *pair, int side, HcClauses *clauses, const HcAction *action) {
    const HcEvent *event = &pair->sides[side].model->events.items[action->event];
    add_plain_clause(clauses, HC_ROLE_KIND, 0, hc_integer(pair->context, action->kind), action->span);
    hc_add_clause(pair, side, clauses, HC_ROLE_GUARD, event->name, 0, action->jump.guard, action->span);
    uint32_t relational = hc_map_get(&pair->relational, event->name);
    if (relational != HC_NONE)
        hc_add_clause(pair, side, clauses, HC_ROLE_RELATION, event->name, 0,
                      whole_relation(pair->sides[side].model, &action->jump, &pair->written.items[relational]),
                      action->span);
    if (action->kind == HC_URGENT)
        hc_add_clause(pair, side, clauses, HC_ROLE_WEIGHT, event->name, 0, event->weight, event->span);
    if (event->priority)
        hc_add_clause(pair, side, clauses, HC_ROLE_PRIORITY, event->name, 0, event->priority, event->span);
    for (size_t i = 0; relational == HC_NONE && i < action->jump.resets.count; i++)
        add_reset_clause(pair, side, clauses, &action->jump.resets.items[i]);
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

/* The initial values of the starts in one mode, or with NULL in any. */
static const HcTerm *initial_set(const HcModel *model, const uint32_t *mode) {
    HcContext *context = model->context;
    HcTerms constraints = {0}, parts = {0};
    HC_EACH (start, model->starts)
        if (!mode || memcmp(start->mode, mode, hc_slot_count(model) * sizeof *mode) == 0)
            HC_PUSH(constraints, start->constraint);
    HC_PUSH(parts, hc_apply_all(context, HC_OP_OR, &constraints));
    HC_EACH (variable, model->variables) {
        const HcTerm *leaf = hc_leaf(context, HC_OP_VARIABLE, variable->name);
        if (variable->initial.low)
            HC_PUSH(parts, hc_binary(context, HC_OP_LE, variable->initial.low, leaf));
        if (variable->initial.high)
            HC_PUSH(parts, hc_binary(context, HC_OP_LE, leaf, variable->initial.high));
    }
    return hc_apply_all(context, HC_OP_AND, &parts);
}

bool hc_starts_may_regroup(HcPair *pair) {
    const HcSide *sides = pair->sides;
    if (!has_start_constraint(pair) || (sides[0].model->starts.count == 1 && sides[1].model->starts.count == 1))
        return false;
    return hc_equivalent_given(pair->context, pair->classes.assumption,
                               hc_side_term(&sides[0], initial_set(sides[0].model, NULL)),
                               hc_side_term(&sides[1], initial_set(sides[1].model, NULL))) != HC_NO;
}

/* With a constraint anywhere, ranges and constraint are compared together, as the one `set`. */
static void add_value_clauses(HcPair *pair, int side, HcClauses *clauses, const HcTerm *set) {
    const HcTerm *infinity = hc_leaf(pair->context, HC_OP_INFINITY, 0);
    HC_EACH (variable, pair->sides[side].model->variables) {
        HcRange range = set ? (HcRange){0} : variable->initial;
        hc_add_clause(pair, side, clauses, HC_ROLE_LOW, variable->name, variable->name,
                      range.low ? range.low : hc_negate(pair->context, infinity), variable->span);
        hc_add_clause(pair, side, clauses, HC_ROLE_HIGH, variable->name, variable->name,
                      range.high ? range.high : infinity, variable->span);
    }
    if (set)
        hc_add_clause(pair, side, clauses, HC_ROLE_START, 0, 0, set, HC_NOWHERE);
}

/* A quantity that both models show, such as a species that a rule sets, must be the same function of the state. */
static void add_definition_clauses(HcPair *pair, int side, HcClauses *clauses) {
    HcMap shown = {0};
    HC_EACH (other, pair->sides[!side].model->observables)
        if (other->shown)
            hc_map_put(&shown, other->name, 0);
    HC_EACH (own, pair->sides[side].model->observables)
        if (own->shown && hc_map_get(&shown, own->name) != HC_NONE)
            hc_add_clause(pair, side, clauses, HC_ROLE_DEFINITION, own->name, own->name, own->term, HC_NOWHERE);
    hc_map_clear(&shown);
}

void hc_add_start_arcs(HcPair *pair, int side, HcLts *found) {
    const HcModel *model = pair->sides[side].model;
    bool constrained = has_start_constraint(pair);
    HC_EACH (start, model->starts) {
        const HcTerm *set = constrained ? initial_set(model, start->mode) : NULL;
        if (set && model->starts.count > 1 && hc_satisfiable(pair->context, hc_ground(model, set), NULL) == HC_NO)
            continue;
        HcClauses clauses = {0};
        add_value_clauses(pair, side, &clauses, set);
        add_definition_clauses(pair, side, &clauses);
        for (uint32_t i = 0; pair->system && i < model->influences.count; i++)
            if (start->mode[hc_influence_slot(model, i)])
                hc_add_update_clauses(pair, side, &clauses, (HcUpdate){i, start->mode[hc_influence_slot(model, i)]});
        uint32_t label = intern_label(pair, side, hc_symbol(pair->context, "init"), true, &clauses);
        hc_lts_add_arc(found, label, hc_space_add(&pair->sides[side].space, start->mode), HC_NONE);
    }
}
