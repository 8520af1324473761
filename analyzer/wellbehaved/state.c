#include "state.h"

#include "internal/normal.h"

static bool can_be_urgent(const HcModel *model, uint32_t event) {
    const HcEvent *declared = &model->events.items[event];
    if (declared->kind != HC_ANYTIME)
        return declared->kind == HC_URGENT;
    HC_EACH (component, declared->components)
        HC_EACH (location, model->components.items[*component].locations) {
            size_t count;
            const HcEdge *edges = hc_location_edges(location, event, &count);
            for (size_t i = 0; i < count; i++)
                if (edges[i].urgent)
                    return true;
        }
    return false;
}

void hc_wb_machine_init(HcWbMachine *machine, const HcModel *model) {
    *machine = (HcWbMachine){.model = model, .stepper = hc_stepper_new(model)};
    for (size_t event = 0; event < model->events.count; event++)
        if (can_be_urgent(model, event)) {
            HC_ARENA_PUSH(&machine->arena, machine->events, event);
            const HcTerm *weight = hc_ground(model, model->events.items[event].weight);
            machine->has_priorities |=
                model->events.items[event].priority || !hc_is_number(weight) || !mpq_sgn(weight->value);
        }
    for (size_t component = 0; component < model->components.count; component++) {
        bool guarded = false;
        HC_EACH (location, model->components.items[component].locations)
            guarded |= location->invariant->op != HC_OP_TRUE;
        if (guarded)
            HC_ARENA_PUSH(&machine->arena, machine->guarded, component);
    }
}

void hc_wb_machine_clear(HcWbMachine *machine) {
    hc_stepper_free(machine->stepper);
    hc_arena_clear(&machine->arena);
}

const HcTerm *hc_wb_name(const HcModel *model, size_t index) {
    if (index < model->variables.count)
        return hc_variable_term(model, index);
    return hc_leaf(model->context, HC_OP_PARAMETER, model->parameters.items[index - model->variables.count].name);
}

bool hc_wb_is_unknown_parameter(const HcModel *model, size_t index) {
    return index >= model->variables.count &&
           model->parameters.items[index - model->variables.count].ground == hc_wb_name(model, index);
}

const HcTerm *hc_wb_within(HcContext *context, const HcTerm *term, HcRange range) {
    const HcTerm *yes = hc_truth(context, true);
    return hc_binary(context, HC_OP_AND, range.low ? hc_binary(context, HC_OP_GE, term, range.low) : yes,
                     range.high ? hc_binary(context, HC_OP_LE, term, range.high) : yes);
}

const HcTerm *hc_wb_admissible(const HcModel *model) {
    HcTerms parts = {0};
    for (size_t i = 0; i < hc_wb_value_count(model); i++)
        if (i < model->variables.count)
            HC_PUSH(parts, hc_wb_within(model->context, hc_wb_name(model, i), model->variables.items[i].domain));
        else if (hc_wb_is_unknown_parameter(model, i))
            HC_PUSH(parts, hc_wb_within(model->context, hc_wb_name(model, i),
                                        model->parameters.items[i - model->variables.count].value));
    return hc_ground(model, hc_apply_all(model->context, HC_OP_AND, &parts));
}

HcWbState hc_wb_symbolic_state(HcWbMachine *machine, const uint32_t *mode) {
    const HcModel *model = machine->model;
    HcWbState state = {hc_arena_copy(&machine->arena, mode, hc_slot_count(model), sizeof *mode),
                       HC_ARENA_NEW(&machine->arena, const HcTerm *, hc_wb_value_count(model))};
    for (size_t i = 0; i < hc_wb_value_count(model); i++)
        state.values[i] = hc_wb_name(model, i);
    return state;
}

HcWbState hc_wb_copy_state(const HcModel *model, HcArena *arena, const HcWbState *state) {
    return (HcWbState){hc_arena_copy(arena, state->mode, hc_slot_count(model), sizeof *state->mode),
                       hc_arena_copy(arena, state->values, hc_wb_value_count(model), sizeof *state->values)};
}

uint32_t hc_wb_number_state(const HcModel *model, HcTuples *states, const HcWbState *state) {
    size_t slots = hc_slot_count(model), length = slots + model->variables.count;
    uint32_t *words = HC_NEW(uint32_t, length + 1);
    for (size_t i = 0; i < length; i++)
        words[i] = i < slots ? state->mode[i] : state->values[i - slots]->id;
    uint32_t number = hc_tuples_add(states, words, length + 1);
    free(words);
    return number;
}

HcStep hc_wb_copy_step(HcArena *arena, const HcStep *step) {
    return (HcStep){step->event, hc_arena_copy(arena, step->moves, step->move_count, sizeof(HcMove)), step->move_count};
}

bool hc_wb_same_step(const HcStep *a, const HcStep *b) {
    bool same = a->event == b->event && a->move_count == b->move_count;
    for (size_t i = 0; same && i < a->move_count; i++)
        same = a->moves[i].component == b->moves[i].component && a->moves[i].edge == b->moves[i].edge;
    return same;
}

typedef struct {
    const HcModel *model;
    const HcWbState *state;
    const HcBindings *changes; /* what primed names stand for */
} Valuation;

static const HcTerm *value_of_name(void *user, const HcTerm *term) {
    const Valuation *valuation = user;
    const HcModel *model = valuation->model;
    if (term->op == HC_OP_AT)
        return hc_mode_predicate(model, valuation->state->mode, term);
    if (term->op == HC_OP_PARAMETER) {
        uint32_t parameter = hc_find_parameter(model, term->symbol);
        const HcTerm *ground = model->parameters.items[parameter].ground;
        return ground == term ? valuation->state->values[model->variables.count + parameter]
                              : hc_wb_value(model, valuation->state, ground);
    }
    if (term->op != HC_OP_VARIABLE && term->op != HC_OP_PRIMED)
        return NULL;
    uint32_t variable = hc_find_variable(model, term->symbol);
    if (term->op == HC_OP_PRIMED && !valuation->changes)
        return term; /* a choice */
    if (term->op == HC_OP_PRIMED)
        HC_EACH (change, *valuation->changes)
            if (change->variable == variable)
                return change->term;
    return valuation->state->values[variable];
}

const HcTerm *hc_wb_value(const HcModel *model, const HcWbState *state, const HcTerm *term) {
    return hc_rewrite(model->context, term, value_of_name, &(Valuation){model, state, NULL});
}

const HcTerm *hc_wb_invariant(const HcWbMachine *machine, const HcWbState *state) {
    const HcModel *model = machine->model;
    HcTerms parts = {0};
    HC_EACH (component, machine->guarded)
        HC_PUSH(parts, hc_wb_value(model, state, hc_mode_location(model, state->mode, *component)->invariant));
    return hc_apply_all(model->context, HC_OP_AND, &parts);
}

typedef struct {
    HcWbMachine *machine;
    HcWbSteps *steps;
    HcArena *arena;
} StepList;

static bool keep_if_urgent(void *user, const HcStep *step) {
    StepList *list = user;
    if (hc_step_kind(list->machine->model, step) == HC_URGENT)
        HC_PUSH(*list->steps, hc_wb_copy_step(list->arena, step));
    return list->steps->count <= HC_WB_MAX_STEPS;
}

static bool differs(void *user, const HcStep *step) {
    return !hc_wb_same_step(user, step);
}

bool hc_wb_has_step(HcWbMachine *machine, const uint32_t *mode, const HcStep *step) {
    return hc_step_kind(machine->model, step) == HC_URGENT &&
           !hc_event_steps(machine->stepper, mode, step->event, differs, (void *)step);
}

bool hc_wb_urgent_steps(HcWbMachine *machine, const uint32_t *mode, HcWbSteps *steps, HcArena *arena) {
    HC_EACH (event, machine->events)
        if (!hc_event_steps(machine->stepper, mode, *event, keep_if_urgent, &(StepList){machine, steps, arena}))
            return false;
    return true;
}

void hc_wb_open_variables(const HcModel *model, const HcJump *jump, HcIndices *variables) {
    HcTerms primed = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed) {
        uint32_t variable = hc_find_variable(model, (*leaf)->symbol);
        bool assigned = false;
        HC_EACH (reset, jump->resets)
            assigned |= reset->variable == variable;
        if (!assigned)
            HC_PUSH(*variables, variable);
    }
    free(primed.items);
}

/* `term == term` holds just where the term has a value. */
static const HcTerm *has_value(HcContext *context, const HcTerm *term) {
    HcTerms partial = {0};
    hc_collect(term, HC_OP_DIV, &partial);
    hc_collect(term, HC_OP_POW, &partial);
    bool total = term->op != HC_OP_FAULT && !(term->has & HC_HAS_TRANSCENDENTAL);
    HC_EACH (part, partial) {
        const HcTerm *second = (*part)->args[1];
        total &= hc_is_number(second) && ((*part)->op == HC_OP_DIV || mpq_sgn(second->value) > 0);
    }
    free(partial.items);
    if (total)
        return hc_truth(context, true);
    if (term->has & HC_HAS_UNKNOWNS)
        return hc_binary(context, HC_OP_EQ, term, term);
    return hc_binary(context, HC_OP_LT, term, hc_binary(context, HC_OP_ADD, term, hc_integer(context, 1)));
}

const HcTerm *hc_wb_fire(HcWbMachine *machine, HcWbState *state, const HcWbFiring *firing) {
    const HcModel *model = machine->model;
    HcContext *context = model->context;
    HcJump jump = hc_step_jump(model, &firing->step);
    HcTerms conditions = {0};
    HcBindings changes = {0};
    HC_PUSH(conditions, hc_wb_value(model, state, jump.guard));
    HC_EACH (reset, jump.resets)
        HC_PUSH(changes, {reset->variable, hc_wb_value(model, state, reset->term)});
    HC_EACH (shift, firing->shifts)
        HC_PUSH(changes, {shift->variable, hc_binary(context, HC_OP_ADD, state->values[shift->variable], shift->term)});
    HC_PUSH(conditions, hc_rewrite(context, jump.relation, value_of_name, &(Valuation){model, state, &changes}));
    HC_EACH (change, changes) {
        HC_PUSH(conditions, has_value(context, change->term));
        state->values[change->variable] = hc_normal(context, change->term);
    }
    free(changes.items);
    hc_step_apply(model, &firing->step, state->mode);
    HC_PUSH(conditions, hc_wb_invariant(machine, state));
    return hc_apply_all(context, HC_OP_AND, &conditions);
}

static const HcTerm *has_higher_priority(const HcModel *model, const HcWbState *state, uint32_t event, uint32_t other) {
    const HcTerm *first = model->events.items[event].priority, *second = model->events.items[other].priority;
    if (!first || !second || first == second)
        return hc_truth(model->context, first && !second);
    return hc_binary(model->context, HC_OP_GT, hc_wb_value(model, state, first), hc_wb_value(model, state, second));
}

const HcTerm *hc_wb_weight_is(const HcModel *model, const HcWbState *state, uint32_t event, HcOp op) {
    const HcTerm *weight = hc_wb_value(model, state, model->events.items[event].weight);
    return hc_binary(model->context, op, weight, hc_integer(model->context, 0));
}

const HcTerm *hc_wb_outranks(const HcModel *model, const HcWbState *state, uint32_t event, uint32_t other) {
    HcContext *context = model->context;
    if (event == other)
        return hc_truth(context, false);
    const HcTerm *by_weight[] = {hc_unary(context, HC_OP_NOT, has_higher_priority(model, state, other, event)),
                                 hc_wb_weight_is(model, state, event, HC_OP_GT),
                                 hc_wb_weight_is(model, state, other, HC_OP_EQ)};
    return hc_binary(context, HC_OP_OR, has_higher_priority(model, state, event, other),
                     hc_apply(context, HC_OP_AND, by_weight, HC_COUNT(by_weight)));
}

/* A rival whose jump leaves something open is taken to be possible wherever its guard holds. */
static const HcTerm *rival_is_enabled(HcWbMachine *machine, const HcWbState *state, const HcStep *rival) {
    const HcModel *model = machine->model;
    bool open = hc_step_jump(model, rival).relation->op != HC_OP_TRUE;
    HC_EACH (variable, model->variables)
        open |= variable->input;
    if (open || machine->guarded.count == 0)
        return hc_wb_value(model, state, hc_step_jump(model, rival).guard);
    HcWbState next = hc_wb_copy_state(model, &machine->arena, state);
    return hc_wb_fire(machine, &next, &(HcWbFiring){*rival});
}

/* That the mode has the step, and no rival goes before it. */
static const HcTerm *gets_its_turn(HcWbMachine *machine, const HcWbState *state, const HcStep *step) {
    HcContext *context = machine->model->context;
    HcWbSteps steps = {0};
    HcTerms rivals = {0};
    HcArena scratch = {0};
    bool listed = !machine->has_priorities || hc_wb_urgent_steps(machine, state->mode, &steps, &scratch);
    HC_EACH (other, steps) {
        const HcTerm *outranks = hc_wb_outranks(machine->model, state, other->event, step->event);
        if (outranks->op != HC_OP_FALSE)
            HC_PUSH(rivals, hc_binary(context, HC_OP_AND, outranks, rival_is_enabled(machine, state, other)));
    }
    free(steps.items);
    hc_arena_clear(&scratch);
    HC_PUSH(rivals, hc_truth(context, !listed || !hc_wb_has_step(machine, state->mode, step)));
    return hc_unary(context, HC_OP_NOT, hc_apply_all(context, HC_OP_OR, &rivals));
}

const HcTerm *hc_wb_run(HcWbMachine *machine, HcWbState *state, const HcWbFirings *firings) {
    HcTerms conditions = {0};
    HC_PUSH(conditions, hc_wb_invariant(machine, state));
    HC_EACH (firing, *firings) {
        HC_PUSH(conditions, hc_wb_weight_is(machine->model, state, firing->step.event, HC_OP_GE));
        HC_PUSH(conditions, gets_its_turn(machine, state, &firing->step));
        HC_PUSH(conditions, hc_wb_fire(machine, state, firing));
    }
    return hc_apply_all(machine->model->context, HC_OP_AND, &conditions);
}
