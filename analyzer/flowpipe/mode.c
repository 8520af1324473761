/* Compiles a mode: its invariant, goals and flows, and a transition for each of its steps. */
#include "compile.h"

#include "internal/decide.h"

/* Fills `after`, and returns what is left of the relation. */
static const HcTerm *effect_of(const HcModeCompiler *compiler, const HcJump *jump, HcMap *after) {
    const HcSystem *system = compiler->system;
    const HcTerm *relation = hc_ground(system->model, jump->relation);
    HcMap unprimed = {0}, chosen = {0};
    for (size_t i = 0; i < compiler->mode->outputs.count; i++)
        hc_map_put(&unprimed, hc_map_key(&compiler->solved, i), compiler->solved.values.items[i]);
    HC_EACH (reset, jump->resets) {
        uint32_t value = resolved(compiler, reset->term)->id;
        hc_map_put(after, system->leaves[reset->variable]->id, value);
        hc_map_put(&unprimed, system->leaves[primed_slot(system, reset->variable)]->id, value);
    }
    HcIndices slots = {0};
    hc_fp_system_slots(system, jump->relation, &slots);
    relation = hc_fp_compile_solve(compiler, hc_substitute(compiler->context, relation, &unprimed), is_primed, &chosen);
    HC_EACH (slot, slots)
        if (is_primed(system, *slot) && hc_map_get(&unprimed, system->leaves[*slot]->id) == HC_NONE)
            hc_map_put(after, system->leaves[*slot - system->rows]->id,
                       hc_substitute(compiler->context, system->leaves[*slot], &chosen)->id);
    free(slots.items);
    hc_map_clear(&unprimed);
    hc_map_clear(&chosen);
    return relation;
}

/* Whether some inputs satisfy the condition, whatever the state and the parameters are. */
static bool inputs_can_meet(const HcModeCompiler *compiler, const HcTerm *condition) {
    return !(condition->has & HC_HAS_PARAMETER) && !hc_fp_compile_reads(compiler, condition, is_no_input) &&
           hc_satisfiable(compiler->context, condition, NULL) == HC_YES;
}

/* Adds a target's invariant, as it reads before the jump, to the guard and the relation. Returns its part on loose
 * slots, which goes into neither. */
static const HcTerm *add_landing(const HcModeCompiler *compiler, uint32_t target, const HcMap *after,
                                 const HcTerm **guard, const HcTerm **relation) {
    HcContext *context = compiler->context;
    const HcModel *model = compiler->system->model;
    const HcTerm *invariant =
        hc_ground_normal(model, hc_mode_invariant(model, hc_space_load(&compiler->system->space, target)));
    const HcTerm *on_inputs = hc_truth(context, true);
    for (size_t i = 0; i < hc_conjunct_count(invariant); i++) {
        const HcTerm *part = hc_conjunct(invariant, i), *before = hc_substitute(context, part, after);
        if (hc_fp_compile_reads(compiler, part, is_loose))
            on_inputs = hc_both(context, on_inputs, part);
        else if (before->has & HC_HAS_PRIMED)
            *relation = hc_both(context, *relation, before);
        else
            *guard = hc_both(context, *guard, before);
    }
    return on_inputs;
}

static void add_step(const HcModeCompiler *compiler, const HcAction *action, uint32_t target) {
    HcContext *context = compiler->context;
    const HcModel *model = compiler->system->model;
    const HcEvent *event = &model->events.items[action->event];
    const HcTerm *weight = hc_ground_normal(model, event->weight), *guard = resolved(compiler, action->jump.guard);
    HcTransition transition = {action->event, target, .urgent = action->kind == HC_URGENT};
    transition.priority = event->priority ? hc_ground_normal(model, event->priority) : NULL;
    transition.sure = !transition.urgent || (hc_is_number(weight) && mpq_sgn(weight->value) > 0);
    if (action->kind == HC_STOCHASTIC)
        guard = hc_both(context, guard,
                        hc_binary(context, HC_OP_GT, resolved(compiler, event->rate), hc_integer(context, 0)));
    HcMap after = {0};
    const HcTerm *relation = effect_of(compiler, &action->jump, &after);
    const HcTerm *on_inputs = add_landing(compiler, target, &after, &guard, &relation);
    transition.forces = transition.urgent && relation->op == HC_OP_TRUE && inputs_can_meet(compiler, on_inputs);
    hc_fp_compile_transitions(compiler, transition, guard, relation, &after);
    hc_map_clear(&after);
}

static void add_steps(const HcModeCompiler *compiler) {
    HcSpace *space = &compiler->system->space;
    if (!hc_space_expand(space, compiler->mode->index) || space->states.count > hc_max_modes(compiler->context)) {
        compiler->mode->failure = "there are too many modes; see --max-modes";
        return;
    }
    for (size_t i = 0; i < space->successors.count; i++)
        add_step(compiler, &space->actions.items[space->successors.items[i].action], space->successors.items[i].target);
}

static void bound_loose_slots(const HcModeCompiler *compiler) {
    HcSystem *system = compiler->system;
    HcInterval *box = compiler->mode->loose =
        hc_arena_copy(&system->arena, system->initial, system->slots, sizeof *box);
    for (size_t i = 0; i < system->model->variables.count; i++)
        box[i] = HC_ENTIRE;
    hc_fp_compile_narrow(compiler, &compiler->mode->invariant, box);
    hc_fp_compile_narrow(compiler, &compiler->mode->rates, box);
}

static void compile_flows(const HcModeCompiler *compiler) {
    HcSystem *system = compiler->system;
    const HcModel *model = system->model;
    const HcTerm **flows = HC_NEW(const HcTerm *, model->variables.count);
    for (size_t i = 0; i < model->variables.count; i++) {
        flows[i] =
            resolved(compiler, system->loose[i]                        ? hc_integer(compiler->context, 0)
                               : model->variables.items[i].constrained ? system->leaves[primed_slot(system, i)]
                                                                       : hc_mode_flow(model, compiler->mode->slots, i));
        if (!system->nonlinear)
            flows[i] = hc_normal(compiler->context, flows[i]);
    }
    hc_fp_system_field(system, &compiler->mode->field, flows);
    free(flows);
}

void hc_fp_system_compile(HcSystem *system, HcFlowMode *mode) {
    const HcModel *model = system->model;
    HcModeCompiler compiler = {system, system->context, mode};
    const HcTerm *invariant = hc_ground(model, hc_mode_invariant(model, mode->slots));
    mode->invariant =
        hc_fp_compile_predicate(&compiler, hc_fp_compile_solve(&compiler, invariant, is_loose, &compiler.solved));
    for (size_t i = 0; i < compiler.solved.values.count; i++)
        hc_fp_compile_assignment(&compiler, &mode->outputs,
                                 hc_map_get(&system->slot_of, hc_map_key(&compiler.solved, i)),
                                 term_of(&compiler, compiler.solved.values.items[i]));
    const HcTerm *rates = resolved(&compiler, hc_mode_rates(model, mode->slots));
    mode->rates =
        hc_fp_compile_predicate(&compiler, hc_fp_compile_solve(&compiler, rates, is_primed, &compiler.solved));
    mode->goals = HC_ARENA_NEW(&system->arena, HcDisjunction, system->query->goals.count);
    for (size_t i = 0; i < system->query->goals.count; i++) {
        const HcTerm *target = hc_mode_predicate(model, mode->slots, system->query->goals.items[i].target);
        mode->goals[i] = hc_fp_compile_predicate(&compiler, resolved(&compiler, target));
    }
    bound_loose_slots(&compiler);
    compile_flows(&compiler);
    add_steps(&compiler);
    hc_map_clear(&compiler.solved);
}
