/* The passage of time in a run that is being checked: delays, and the infinitesimal wait before a step. */
#include "replay.h"

#include "internal/decide.h"

const HcTerm *hc_replay_any_urgent(const Replay *replay, bool with_primed) {
    HcTerms guards = {0};
    HC_EACH (urgent, replay->urgent)
        HC_PUSH(guards, with_primed ? urgent->possible : urgent->guard);
    return hc_apply_all(replay->context, HC_OP_OR, &guards);
}

static const HcTerm *flow_of(const Replay *replay, size_t variable) {
    return hc_ground_normal(replay->model, hc_mode_flow(replay->model, replay->state->mode, variable));
}

void hc_replay_reset_stepped_inputs(const Replay *replay, Values nudge, Values end) {
    for (size_t i = 0; i < replay->model->variables.count; i++)
        if (replay->model->variables.items[i].input && end[i] != replay->values[i])
            nudge[i] = hc_integer(replay->context, 0);
}

/* A delay may be an infinitesimal longer or shorter. It ends as soon as a boundary, or a value of the run, is met. */
static void end_delay(Replay *replay, Values end) {
    HcTerms ties = {0};
    if (!hc_replay_is_nudged(replay))
        return;
    hc_replay_add_ties(replay, &ties, hc_mode_invariant(replay->model, replay->state->mode), end, replay->slopes);
    hc_replay_add_ties(replay, &ties, hc_replay_any_urgent(replay, false), end, replay->slopes);
    for (size_t i = 0; i < replay->model->variables.count; i++) {
        const HcTerm *arrived = hc_binary(replay->context, HC_OP_EQ, hc_variable_term(replay->model, i), end[i]);
        hc_replay_add_ties(replay, &ties, arrived, end, replay->rates);
    }
    if (ties.count)
        replay->nudge = hc_replay_shifted(replay, replay->slopes, hc_replay_least(&ties));
    free(ties.items);
}

/* False when a variable does not follow its flow. */
static bool take_rates(Replay *replay, Values end, const HcTerm *delay) {
    bool good = true;
    replay->rates = hc_replay_zeros(replay);
    replay->slopes = hc_replay_zeros(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++) {
        const HcVariable *variable = replay->model->variables.items + i;
        replay->slopes[i] =
            hc_binary(replay->context, HC_OP_DIV, hc_subtract(replay->context, end[i], replay->values[i]), delay);
        replay->rates[i] = variable->input ? replay->rates[i] : replay->slopes[i];
        good &= variable->input || variable->constrained || replay->rates[i] == flow_of(replay, i);
    }
    return good;
}

static const char *check_instant(Replay *replay, Values end) {
    for (size_t i = 0; i < replay->model->variables.count; i++)
        if (!replay->model->variables.items[i].input && end[i] != replay->values[i])
            return "a variable does not follow its flow";
    hc_replay_reset_stepped_inputs(replay, replay->nudge, end);
    return NULL;
}

const char *hc_replay_check_delay(Replay *replay, Values end) {
    const HcModel *model = replay->model;
    const uint32_t *mode = replay->state->mode;
    const HcTerm *delay = hc_subtract(replay->context, replay->next->time.exact, replay->state->time.exact);
    if (!hc_is_number(delay) || mpq_sgn(delay->value) < 0)
        return "time goes back";
    if (mpq_sgn(delay->value) == 0)
        return check_instant(replay, end);
    if (!take_rates(replay, end, delay))
        return "a variable does not follow its flow";
    if (!hc_replay_holds(replay, hc_mode_rates(model, mode), replay->values, NULL, replay->rates))
        return "the rates break their constraint";
    if (!hc_replay_holds_on_the_way(replay, hc_mode_invariant(model, mode), end))
        return "the invariant fails during a delay";
    if (!hc_replay_holds_on_the_way(replay, hc_unary(replay->context, HC_OP_NOT, hc_replay_any_urgent(replay, false)),
                                    end) &&
        !hc_replay_never_possible(replay, hc_replay_any_urgent(replay, true), end))
        return "time passes while an urgent event is enabled";
    end_delay(replay, end);
    return NULL;
}

static Values wait_at(Replay *replay, Values rates, const HcTerm *wanted, bool overshoots) {
    const HcTerm *invariant = hc_mode_invariant(replay->model, replay->state->mode),
                 *urgent = hc_replay_any_urgent(replay, false);
    if (!hc_replay_holds(replay, hc_mode_rates(replay->model, replay->state->mode), replay->values, NULL, rates))
        return NULL;
    HcTerms ties = {0};
    hc_replay_add_ties(replay, &ties, invariant, replay->values, rates);
    hc_replay_add_ties(replay, &ties, urgent, replay->values, rates);
    hc_replay_add_ties(replay, &ties, wanted, replay->values, rates);
    HcTerms probes = hc_replay_probes(replay->context, hc_integer(replay->context, 0), ties);
    Values found = NULL;
    for (size_t i = 0; !found && i + !overshoots < probes.count; i++) {
        Values nudge = hc_replay_shifted(replay, rates, probes.items[i]);
        if (!hc_replay_holds(replay, invariant, replay->values, nudge, NULL))
            break;
        if (hc_replay_holds(replay, wanted, replay->values, nudge, NULL))
            found = nudge;
        else if (hc_replay_holds(replay, urgent, replay->values, nudge, NULL))
            break;
    }
    free(probes.items);
    return found;
}

/* For a wait that no delay leads up to. Z3 suggests the constrained ones, and wait_at() checks them. */
static Values some_rates(Replay *replay) {
    const HcModel *model = replay->model;
    const HcTerm *constraint = hc_mode_rates(model, replay->state->mode);
    Values rates = hc_replay_zeros(replay);
    HcMap point = {0};
    bool solved = constraint->has & HC_HAS_PRIMED &&
                  hc_satisfiable(replay->context, hc_ground(model, constraint), &point) == HC_YES;
    for (size_t i = 0; i < model->variables.count; i++) {
        const HcVariable *variable = model->variables.items + i;
        const HcTerm *rate =
            hc_substitute(replay->context, hc_leaf(replay->context, HC_OP_PRIMED, variable->name), &point);
        rates[i] = solved && variable->constrained && hc_is_number(rate) ? rate : flow_of(replay, i);
    }
    hc_map_clear(&point);
    return rates;
}

Values hc_replay_wait_for(Replay *replay, const HcTerm *wanted, bool overshoots) {
    if (hc_replay_holds(replay, wanted, replay->values, replay->nudge, NULL))
        return replay->nudge;
    Values found = wait_at(replay, replay->rates ? replay->rates : some_rates(replay), wanted, overshoots);
    return found || !replay->rates ? found : wait_at(replay, replay->slopes, wanted, overshoots);
}
