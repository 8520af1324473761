/* Loops that the model can reach: from a start, or at the end of a run that `reach` has found and checked.
 *
 * Where such a run fires a strict guard on its boundary, the real states lie an infinitesimal beside those it lists.
 * A loop then counts only if it does not depend on that. */
#include "reachable.h"

enum { SEARCH_EFFORT = 1000000 };

static const long moments_per_second = 1000000000;

static bool loops_from(HcWbProver *prover, const HcWbState *state, const HcTerm *constraint, HcWbResult *result) {
    HcWbResult found = {.model = prover->model};
    bool loops = hc_wb_assume(prover, state, constraint) && hc_wb_search(prover, state, 0, &found) == HC_NO;
    if (loops)
        result->witness = found.witness;
    return loops;
}

bool hc_wb_loops_from_a_start(HcWbProver *prover, HcWbResult *result) {
    prover->effort = SEARCH_EFFORT;
    result->approach.exact_time = hc_integer(prover->context, 0);
    HC_EACH (start, prover->model->starts) {
        HcWbState state = hc_wb_start_state(prover, start->mode);
        if (!hc_wb_exhausted(prover) && loops_from(prover, &state, start->constraint, result))
            return true;
    }
    return false;
}

/* False unless its values are exact. */
static bool state_of_run(HcWbProver *prover, const HcReachRun *run, size_t index, HcWbState *state) {
    const HcModel *model = prover->model;
    const HcReachState *at = &run->states.items[index];
    *state = hc_wb_symbolic_state(&prover->machine, at->mode);
    bool exact = true;
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        if (i < model->variables.count)
            state->values[i] = at->values[i].exact;
        else if (hc_wb_is_unknown_parameter(model, i))
            state->values[i] = run->parameters ? run->parameters[i - model->variables.count].exact : NULL;
        exact &= state->values[i] != NULL;
    }
    return exact;
}

/* Where a strict guard fires: if time can pass in the state, and constant flows keep it in the set all through a short
 * moment, this moves it to the end of that moment. */
static bool drifts_into(HcWbProver *prover, HcWbState *state, const HcTerm *set) {
    const HcModel *model = prover->model;
    HcContext *context = prover->context;
    HcWbChoices choices = hc_wb_choices(prover, state, &prover->arena);
    free(choices.items);
    const HcTerm *time = hc_leaf(context, HC_OP_PARAMETER, hc_symbol(context, "#time"));
    const HcTerm *moment =
        hc_binary(context, HC_OP_DIV, hc_integer(context, 1), hc_integer(context, moments_per_second));
    HcWbState moving = hc_wb_copy_state(model, &prover->arena, state);
    bool good = !choices.count && !choices.doubt && hc_mode_rates(model, state->mode)->op == HC_OP_TRUE;
    for (size_t i = 0; good && i < model->variables.count; i++) {
        const HcTerm *speed = hc_ground_normal(model, hc_mode_flow(model, state->mode, i)), *from = state->values[i];
        good = hc_is_number(speed);
        moving.values[i] = hc_binary(context, HC_OP_ADD, from, hc_binary(context, HC_OP_MUL, speed, time));
        state->values[i] = hc_binary(context, HC_OP_ADD, from, hc_binary(context, HC_OP_MUL, speed, moment));
    }
    const HcTerm *meanwhile = hc_binary(context, HC_OP_AND, hc_binary(context, HC_OP_GT, time, hc_integer(context, 0)),
                                        hc_binary(context, HC_OP_LE, time, moment));
    return good && hc_wb_implies(prover, meanwhile, hc_wb_value(model, &moving, set));
}

/* The witness's set, with its parameters; or, where it has none, all the states that its loop leads back to. */
static const HcTerm *endless_set(HcWbProver *prover, const HcWbWitness *witness) {
    const HcModel *model = prover->model;
    HcWbState state = hc_wb_symbolic_state(&prover->machine, witness->state.mode);
    HcTerms parts = {0};
    HC_PUSH(parts, witness->set ? witness->set : hc_wb_run(&prover->machine, &state, &witness->loop));
    for (size_t i = 0; i < hc_wb_value_count(model); i++) {
        bool pinned = witness->set && hc_wb_is_unknown_parameter(model, i);
        const HcTerm *value = pinned ? witness->state.values[i] : state.values[i];
        if (value != hc_wb_name(model, i))
            HC_PUSH(parts, hc_binary(prover->context, HC_OP_EQ, hc_wb_name(model, i), value));
    }
    return hc_normal(prover->context, hc_apply_all(prover->context, HC_OP_AND, &parts));
}

static bool fires_on_a_boundary(HcWbProver *prover, const HcReachRun *run, size_t index) {
    HcWbState before;
    HcWbSteps steps = {0};
    bool found = !state_of_run(prover, run, index - 1, &before) ||
                 !hc_wb_urgent_steps(&prover->machine, before.mode, &steps, &prover->arena);
    HC_EACH (step, steps) {
        const HcTerm *guard = hc_ground_normal(prover->model, hc_step_jump(prover->model, step).guard);
        found = found || (step->event == run->states.items[index].event &&
                          hc_wb_value(prover->model, &before, guard) !=
                              hc_wb_value(prover->model, &before, hc_wb_closure(prover->context, guard)));
    }
    free(steps.items);
    return found;
}

/* `reach` has seen to it that the real state is in the closure of the set. If the listed one is in the set itself,
 * and that is a conjunction, then so is the real one. One lap is taken first, to settle the influences. */
static bool loops_robustly(HcWbProver *prover, HcWbState *state, const HcWbWitness *known, HcWbResult *result) {
    HcTerms alternatives = {0};
    hc_collect(known->set, HC_OP_OR, &alternatives);
    free(alternatives.items);
    HcWbWitness witness = {*state, known->loop, known->set};
    HC_EACH (firing, known->loop)
        HC_WB_PUSH(prover, witness.stem, firing->step.event);
    bool good = !alternatives.count && hc_wb_value(prover->model, state, known->set)->op == HC_OP_TRUE;
    if (good && hc_wb_replay(prover->model, &witness))
        witness.stem.count = 0;
    else
        good = good && hc_constant_holds(hc_wb_run(&prover->machine, state, &known->loop)) == HC_YES &&
               hc_wb_replay(prover->model, &witness);
    if (good)
        result->witness = hc_wb_keep_witness(prover->model, &witness);
    return good;
}

/* An enclosed run has no exact state to replay. It was shown to meet the closure of the set, so a closed set will do,
 * in a mode where the same invariants and rivals apply. */
static bool ends_in_set(HcWbProver *prover, HcWbState *end, const HcWbWitness *known, HcWbResult *result) {
    memcpy(end->values, known->state.values, hc_wb_value_count(prover->model) * sizeof *end->values);
    bool alike = (!prover->machine.guarded.count && !prover->machine.has_priorities) ||
                 memcmp(end->mode, known->state.mode, prover->model->components.count * sizeof *end->mode) == 0;
    return alike && hc_wb_near(prover, known->set) == known->set && loops_robustly(prover, end, known, result);
}

static bool loops_at_the_end(HcWbProver *prover, const HcReachRun *run, const HcWbWitness *known, HcWbResult *result) {
    HcWbState state;
    const HcTerm *yes = hc_truth(prover->context, true);
    if (!state_of_run(prover, run, run->states.count - 1, &state))
        return known && ends_in_set(prover, &state, known, result);
    for (size_t i = 1; i < run->states.count; i++)
        if (run->states.items[i].event != HC_NONE && fires_on_a_boundary(prover, run, i))
            return known && loops_robustly(prover, &state, known, result);
    return loops_from(prover, &state, yes, result) ||
           (known && drifts_into(prover, &state, known->set) && loops_from(prover, &state, yes, result));
}

bool hc_wb_run_ends_in_a_loop(HcWbProver *prover, const HcReachOutcome *outcome, const HcWbWitness *known,
                              HcWbResult *result) {
    const HcReachRun *run = &outcome->run;
    prover->effort = SEARCH_EFFORT;
    if (outcome->reached != HC_YES || !run->states.count || !loops_at_the_end(prover, run, known, result))
        return false;
    HC_EACH (step, run->states)
        if (step->event != HC_NONE)
            HC_ARENA_PUSH(&prover->context->arena, result->approach.events, step->event);
    result->approach.time = run->states.items[run->states.count - 1].time.value;
    result->approach.exact_time = run->states.items[run->states.count - 1].time.exact;
    return true;
}

bool hc_wb_reaches_loop(HcWbProver *prover, const HcWbWitness *witness, HcWbResult *result) {
    HcWbWitness known = *witness;
    known.set = endless_set(prover, witness);
    HcTerms parts = {0};
    HC_PUSH(parts, hc_wb_near(prover, known.set));
    HC_EACH (firing, witness->loop)
        for (size_t i = 0; i < firing->step.move_count; i++) {
            uint32_t component = firing->step.moves[i].component;
            HC_PUSH(parts, hc_wb_at_location(prover->model, component, witness->state.mode[component]));
        }
    const HcTerm *target = hc_normal(prover->context, hc_apply_all(prover->context, HC_OP_AND, &parts));
    HcReachResult answer;
    hc_wb_ask_reach(prover, &(HcTerms){&target, 1}, &answer);
    bool found = hc_wb_run_ends_in_a_loop(prover, &answer.outcomes[0], &known, result);
    hc_reach_result_clear(&answer);
    return found;
}
