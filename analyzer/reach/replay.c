/* The checker of timed runs. It knows the model's terms and steps, and nothing of polyhedra.
 *
 * Idea: put the numbers of each state into each condition that the step to the next one must meet.
 * A strict urgent guard fires an infinitesimal after its boundary. The *nudge* is the direction of that offset: it
 * decides the comparisons that are tied, and lasts in each variable until that moves. */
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

/* Without primed names it may say too much. */
static const HcTerm *any_urgent(const Replay *replay, bool with_primed) {
    HcTerms guards = {0};
    HC_EACH (urgent, replay->urgent)
        HC_PUSH(guards, with_primed ? urgent->possible : urgent->guard);
    return hc_apply_all(replay->context, HC_OP_OR, &guards);
}

/* How long the rates act: until they have undone the offsets that they oppose; a little longer; or for real. */
typedef enum { UNTIL_UNDONE, A_LITTLE_LONGER, FOR_REAL } Duration;

static Values nudge_after(Replay *replay, Values rates, Duration duration) {
    Values nudge = hc_replay_zeros(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++) {
        int rate = mpq_sgn(rates[i]->value), offset = mpq_sgn(replay->nudge[i]->value);
        if (rate == 0 || (duration == UNTIL_UNDONE && rate == offset))
            nudge[i] = replay->nudge[i];
        else if (duration == A_LITTLE_LONGER)
            nudge[i] = rates[i];
    }
    return nudge;
}

static const HcTerm *flow_of(const Replay *replay, size_t variable) {
    return hc_ground_normal(replay->model, hc_mode_flow(replay->model, replay->state->mode, variable));
}

static const char *check_delay(Replay *replay, Values end) {
    const HcModel *model = replay->model;
    const uint32_t *mode = replay->state->mode;
    const HcTerm *delay = hc_subtract(replay->context, replay->next->time.exact, replay->state->time.exact);
    if (!hc_is_number(delay) || mpq_sgn(delay->value) < 0 || !same_mode(model, mode, replay->next->mode))
        return "time goes back, or the mode changes without an event";
    bool instant = mpq_sgn(delay->value) == 0;
    Values rates = hc_replay_zeros(replay);
    for (size_t i = 0; i < model->variables.count; i++) {
        const HcVariable *variable = model->variables.items + i;
        if (!variable->input && !instant)
            rates[i] =
                hc_binary(replay->context, HC_OP_DIV, hc_subtract(replay->context, end[i], replay->values[i]), delay);
        if (!variable->input &&
            (instant ? end[i] != replay->values[i] : !variable->constrained && rates[i] != flow_of(replay, i)))
            return "a variable does not follow its flow";
    }
    if (instant)
        return NULL;
    if (!hc_replay_holds(replay, hc_mode_rates(model, mode), replay->values, NULL, rates))
        return "the rates break their constraint";
    Values nudge = nudge_after(replay, rates, FOR_REAL);
    if (!hc_replay_holds_on_the_way(replay, hc_mode_invariant(model, mode), end, nudge))
        return "the invariant fails during a delay";
    if (!hc_replay_holds_on_the_way(replay, hc_unary(replay->context, HC_OP_NOT, any_urgent(replay, false)), end,
                                    nudge) &&
        !hc_replay_never_possible(replay, any_urgent(replay, true), end))
        return "time passes while an urgent event is enabled";
    replay->nudge = nudge;
    replay->rates = rates;
    return NULL;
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

/* The nudge with which the step can be taken: the present one, or one an infinitesimal time on. NULL for none. */
static Values nudge_to_fire(Replay *replay, const HcStep *step, const HcTerm *guard) {
    const HcModel *model = replay->model;
    bool urgent = hc_step_kind(model, step) == HC_URGENT;
    if (hc_step_kind(model, step) == HC_STOCHASTIC && holds_now(replay, any_urgent(replay, false)))
        return NULL;
    Values rates = replay->rates ? replay->rates : hc_replay_zeros(replay);
    for (size_t i = 0; !replay->rates && i < model->variables.count; i++)
        rates[i] = flow_of(replay, i);
    Values choices[] = {replay->nudge, nudge_after(replay, rates, UNTIL_UNDONE),
                        nudge_after(replay, rates, A_LITTLE_LONGER)};
    bool may_wait = !holds_now(replay, any_urgent(replay, false)) &&
                    hc_replay_holds(replay, hc_mode_rates(model, replay->state->mode), replay->values, NULL, rates);
    for (size_t i = 0; i < (may_wait ? 2U + urgent : 1); i++)
        if (hc_replay_holds(replay, guard, replay->values, choices[i], NULL) &&
            hc_replay_holds(replay, hc_mode_invariant(model, replay->state->mode), replay->values, choices[i], NULL))
            return urgent && is_outranked(replay, step->event, choices[i]) ? NULL : choices[i];
    return NULL;
}

/* Whether the jump can lead to the next values. If so, the nudge goes along. */
static bool follow_jump(Replay *replay, const HcJump *jump, Values nudge) {
    const HcModel *model = replay->model;
    size_t count = model->variables.count;
    Values end = values_of(replay, replay->next), expected = values_of(replay, replay->state);
    Values after = hc_arena_copy(&replay->arena, nudge, count, sizeof *nudge);
    HcTerms primed = {0};
    hc_collect(jump->relation, HC_OP_PRIMED, &primed);
    HC_EACH (leaf, primed) {
        uint32_t variable = hc_find_variable(model, (*leaf)->symbol);
        expected[variable] = end[variable];
        after[variable] = hc_integer(replay->context, 0);
    }
    free(primed.items);
    Point point = hc_replay_point(replay, replay->values, nudge, NULL);
    HC_EACH (reset, jump->resets) {
        const HcTerm *value = hc_ground(model, reset->term);
        expected[reset->variable] = hc_substitute(replay->context, value, &point.at);
        after[reset->variable] = hc_subtract(replay->context, hc_substitute(replay->context, value, &point.nudged),
                                             expected[reset->variable]);
    }
    hc_replay_point_clear(&point);
    bool good = hc_replay_holds(replay, jump->relation, replay->values, NULL, end);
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
    replay->urgent.count = 0;
    hc_mode_steps(replay->stepper, replay->state->mode, note_urgent, replay);
    if (replay->next->event == HC_NONE)
        return check_delay(replay, values_of(replay, replay->next));
    if (replay->next->time.exact != replay->state->time.exact ||
        hc_event_steps(replay->stepper, replay->state->mode, replay->next->event, try_step, replay))
        return "an event cannot happen as the run says";
    replay->rates = NULL;
    return NULL;
}

static const char *check_run(Replay *replay, const HcTerm *horizon, const HcTerm *target) {
    HC_EACH (state, replay->run->states) {
        replay->next = state;
        const char *fault = replay->state ? check_step(replay) : NULL;
        if (fault)
            return fault;
        replay->state = state;
        replay->values = values_of(replay, state);
        if (state == replay->run->states.items && !is_initial(replay))
            return "the first state is not initial";
        if (!holds_now(replay, hc_mode_invariant(replay->model, state->mode)))
            return "a state breaks its invariant";
    }
    if (!replay->state || (horizon && mpq_cmp(replay->state->time.exact->value, horizon->value) > 0))
        return "the run does not end within the horizon";
    if (target && !(hc_replay_holds(replay, target, replay->values, NULL, NULL) && holds_now(replay, target)))
        return "the last state is not one of those looked for";
    return NULL;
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
