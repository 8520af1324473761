/* The checker of timed runs. It knows the model's terms and steps, and nothing of polyhedra.
 *
 * Idea: put the numbers of each state into each condition that the step to the next one must meet.
 * A strict urgent guard fires an infinitesimal after its boundary. The *nudge* is the direction of that offset: it
 * decides the comparisons that are tied, and is carried exactly through delays and resets. */
#include "replay.h"

static Values values_of(Replay *replay, const HcReachState *state) {
    Values values = hc_replay_zeros(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++)
        values[i] = state->values[i].exact;
    return values;
}

static bool holds_now(const Replay *replay, const HcTerm *predicate) {
    return hc_replay_holds(replay, predicate, replay->values, replay->nudge, NULL);
}

static bool is_within(const Replay *replay, const HcTerm *leaf, HcRange range) {
    return (!range.low || holds_now(replay, hc_binary(replay->context, HC_OP_GE, leaf, range.low))) &&
           (!range.high || holds_now(replay, hc_binary(replay->context, HC_OP_LE, leaf, range.high)));
}

static bool same_mode(const HcModel *model, const uint32_t *a, const uint32_t *b) {
    return memcmp(a, b, hc_slot_count(model) * sizeof *a) == 0;
}

static bool is_initial(const Replay *replay) {
    const HcModel *model = replay->model;
    bool initial = false;
    HC_EACH (start, model->starts)
        initial =
            initial || (same_mode(model, start->mode, replay->state->mode) && holds_now(replay, start->constraint));
    for (size_t i = 0; i < model->variables.count; i++)
        initial = initial && is_within(replay, hc_variable_term(model, i), model->variables.items[i].initial);
    HC_EACH (parameter, model->parameters)
        initial =
            initial && (!hc_parameter_is_unknown(parameter) || is_within(replay, parameter->ground, parameter->value));
    return initial && hc_is_integer(replay->state->time.exact, 0);
}

static const uint32_t *target_of(Replay *replay, const HcStep *step) {
    uint32_t *target = hc_arena_copy(&replay->arena, replay->state->mode, hc_slot_count(replay->model), sizeof *target);
    hc_step_apply(replay->model, step, target);
    return target;
}

static const HcTerm *invariant_after(Replay *replay, const HcStep *step, const HcJump *jump) {
    const HcModel *model = replay->model;
    HcTerms chosen = {0};
    HcMap values = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &chosen);
    HC_EACH (variable, model->variables)
        if (variable->input)
            HC_PUSH(chosen, hc_leaf(replay->context, HC_OP_PRIMED, variable->name));
    HC_EACH (leaf, chosen)
        hc_map_put(&values, hc_leaf(replay->context, HC_OP_VARIABLE, (*leaf)->symbol)->id, (*leaf)->id);
    HC_EACH (reset, jump->resets)
        hc_map_put(&values, hc_variable_term(model, reset->variable)->id, reset->term->id);
    const uint32_t *target = target_of(replay, step);
    const HcTerm *invariant =
        hc_substitute(replay->context, hc_mode_predicate(model, target, hc_mode_invariant(model, target)), &values);
    hc_map_clear(&values);
    free(chosen.items);
    return invariant;
}

static bool note_urgent(void *user, const HcStep *step) {
    Replay *replay = user;
    if (hc_step_kind(replay->model, step) != HC_URGENT)
        return true;
    HcJump jump = hc_step_jump(replay->model, step);
    const HcTerm *parts[] = {jump.guard, jump.relation, invariant_after(replay, step, &jump)};
    const HcTerm *possible = hc_apply(replay->context, HC_OP_AND, parts, HC_COUNT(parts));
    HC_PUSH(replay->urgent, {step->event, possible->has & HC_HAS_PRIMED ? jump.guard : possible, possible});
    return true;
}

static bool is_outranked(const Replay *replay, uint32_t event, Values nudge) {
    const HcModel *model = replay->model;
    const HcTerm *own = model->events.items[event].priority;
    HC_EACH (rival, replay->urgent) {
        const HcTerm *other = model->events.items[rival->event].priority;
        if (other && (!own || holds_now(replay, hc_binary(replay->context, HC_OP_GT, other, own))) &&
            hc_replay_holds(replay, rival->guard, replay->values, nudge, NULL))
            return true;
    }
    return false;
}

/* NULL when the step cannot be taken. */
static Values nudge_to_fire(Replay *replay, const HcStep *step, const HcTerm *guard) {
    HcContext *context = replay->context;
    bool urgent = hc_step_kind(replay->model, step) == HC_URGENT;
    if (hc_step_kind(replay->model, step) == HC_STOCHASTIC)
        guard = hc_binary(context, HC_OP_AND, guard, hc_unary(context, HC_OP_NOT, hc_replay_any_urgent(replay, false)));
    Values nudge = hc_replay_wait_for(replay, guard, urgent);
    return nudge && urgent && is_outranked(replay, step->event, nudge) ? NULL : nudge;
}

/* The offset with which the `primed` names satisfy the relation: none, or that of some variable. NULL for neither. */
static const HcTerm *offset_for(Replay *replay, const HcTerm *relation, const HcTerms *primed, Values nudge,
                                Values end) {
    HcContext *context = replay->context;
    if (hc_replay_holds(replay, relation, replay->values, nudge, end))
        return hc_integer(context, 0);
    for (size_t i = 0; i < replay->model->variables.count; i++) {
        const HcTerm *offset = hc_subtract(context, hc_variable_term(replay->model, i), replay->values[i]);
        HcMap moved = {0};
        HC_EACH (leaf, *primed)
            hc_map_put(&moved, (*leaf)->id, hc_binary(context, HC_OP_ADD, *leaf, offset)->id);
        bool holds = hc_replay_holds(replay, hc_substitute(context, relation, &moved), replay->values, nudge, end);
        hc_map_clear(&moved);
        if (holds)
            return nudge[i];
    }
    return NULL;
}

static void apply_resets(Replay *replay, const HcJump *jump, Values nudge, Values values, Values offsets) {
    HcContext *context = replay->context;
    Point point = hc_replay_point(replay, replay->values, nudge, NULL);
    HC_EACH (reset, jump->resets) {
        const HcTerm *value = hc_replay_case(replay, hc_ground(replay->model, reset->term), nudge);
        values[reset->variable] = hc_substitute(context, value, &point.at);
        offsets[reset->variable] =
            hc_subtract(context, hc_substitute(context, value, &point.nudged), values[reset->variable]);
    }
    hc_replay_point_clear(&point);
}

/* Whether the jump can lead to the next values. If so, the nudge goes along. */
static bool follow_jump(Replay *replay, const HcJump *jump, Values nudge) {
    const HcModel *model = replay->model;
    size_t count = model->variables.count;
    Values end = values_of(replay, replay->next), expected = values_of(replay, replay->state);
    Values after = hc_arena_copy(&replay->arena, nudge, count + 1, sizeof *nudge);
    hc_replay_reset_stepped_inputs(replay, after, end);
    HcTerms primed = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    const HcTerm *offset = offset_for(replay, jump->relation, &primed, nudge, end);
    HC_EACH (leaf, primed) {
        uint32_t variable = hc_find_variable(model, (*leaf)->symbol);
        expected[variable] = end[variable];
        after[variable] = offset;
    }
    free(primed.items);
    apply_resets(replay, jump, nudge, expected, after);
    bool good = offset;
    for (size_t i = 0; i < count; i++)
        good &= expected[i] == end[i] || model->variables.items[i].input;
    replay->nudge = good ? after : replay->nudge;
    return good;
}

/* False, ending the enumeration, when the step explains the next state. */
static bool try_step(void *user, const HcStep *step) {
    Replay *replay = user;
    const HcModel *model = replay->model;
    if (!same_mode(model, target_of(replay, step), replay->next->mode))
        return true;
    HcJump jump = hc_step_jump(model, step);
    Values nudge = nudge_to_fire(replay, step, hc_lha_enabled(model, step->event, &jump));
    return !nudge || !follow_jump(replay, &jump, nudge);
}

static const char *check_step(Replay *replay) {
    if (replay->next->event == HC_NONE)
        return same_mode(replay->model, replay->state->mode, replay->next->mode)
                   ? hc_replay_check_delay(replay, values_of(replay, replay->next))
                   : "the mode changes without an event";
    if (replay->next->time.exact != replay->state->time.exact ||
        hc_event_steps(replay->stepper, replay->state->mode, replay->next->event, try_step, replay))
        return "an event cannot happen as the run says";
    replay->rates = NULL;
    return NULL;
}

/* On the horizon, an infinitesimal is too late, unless the last delay can end that much sooner. */
static bool is_in_time(Replay *replay, const HcTerm *horizon, const HcTerm *target) {
    int order = horizon ? mpq_cmp(replay->state->time.exact->value, horizon->value) : -1;
    const HcTerm *late = replay->nudge[replay->model->variables.count];
    if (order || (hc_is_number(late) && mpq_sgn(late->value) <= 0))
        return order <= 0;
    if (!replay->rates)
        return false;
    replay->nudge = hc_replay_shifted(replay, replay->slopes, hc_negate(replay->context, late));
    return !target || holds_now(replay, target);
}

static const char *check_end(Replay *replay, const HcTerm *horizon, const HcTerm *target) {
    if (target) {
        replay->nudge = hc_replay_wait_for(replay, target, false);
        if (!replay->nudge || !hc_replay_holds(replay, target, replay->values, NULL, NULL))
            return "the last state is not one of those looked for";
    }
    return is_in_time(replay, horizon, target) ? NULL : "the run does not end within the horizon";
}

static const char *check_run(Replay *replay, const HcTerm *horizon, const HcTerm *target) {
    HC_EACH (state, replay->run->states) {
        replay->next = state;
        const char *fault = replay->state ? check_step(replay) : NULL;
        if (fault)
            return fault;
        replay->state = state;
        replay->values = values_of(replay, state);
        replay->urgent.count = 0;
        hc_mode_steps(replay->stepper, state->mode, note_urgent, replay);
        if (state == replay->run->states.items && !is_initial(replay))
            return "the first state is not initial";
        if (!holds_now(replay, hc_mode_invariant(replay->model, state->mode)))
            return "a state breaks its invariant";
    }
    return replay->state ? check_end(replay, horizon, target) : "the run is empty";
}

const char *hc_reach_replay(const HcReachQuery *query, const HcReachRun *run, const HcTerm *target) {
    Replay replay = {query->model, query->model->context, run, .stepper = hc_stepper_new(query->model)};
    replay.nudge = hc_replay_zeros(&replay);
    const char *fault = check_run(&replay, query->horizon, target);
    hc_stepper_free(replay.stepper);
    hc_arena_clear(&replay.arena);
    free(replay.urgent.items);
    return fault;
}
