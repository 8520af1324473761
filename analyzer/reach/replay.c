/* The checker of timed runs. It knows the model's terms and steps, and nothing of polyhedra.
 *
 * Idea: put the numbers into each condition. Along a delay the values move on a straight line, so a linear condition
 * changes only where one of its comparisons does: check there, and between.
 * A strict urgent guard fires an infinitesimal after its boundary. The *nudge* is the direction of that offset: it
 * decides the comparisons that are tied, and lasts in each variable until that moves. */
#include "search.h"

#include "internal/normal.h"

/* Numbers by variable. */
typedef const HcTerm **Values;

typedef struct {
    const HcModel *model;
    HcContext *context;
    const HcReachRun *run;
    HcArena arena;
    HcStepper *stepper;
    const HcReachState *state, *next;
    Values values, nudge;
    Values rates; /* of the delay that led to `state`, or NULL */
    HcTerms urgent;
    HcIndices urgent_events;
} Replay;

typedef struct {
    HcContext *context;
    HcMap at, nudged;
} Point;

static Values new_values(Replay *replay) {
    Values values = HC_ARENA_NEW(&replay->arena, const HcTerm *, replay->model->variables.count);
    for (size_t i = 0; i < replay->model->variables.count; i++)
        values[i] = hc_integer(replay->context, 0);
    return values;
}

static Values values_of(Replay *replay, const HcReachState *state) {
    Values values = new_values(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++)
        values[i] = state->values[i].exact;
    return values;
}

/* `nudge` and `primed` may be NULL. */
static Point point_at(const Replay *replay, Values values, Values nudge, Values primed) {
    const HcModel *model = replay->model;
    Point point = {replay->context};
    for (HcMap *map = &point.at; map; map = map == &point.at ? &point.nudged : NULL) {
        for (size_t i = 0; i < model->variables.count; i++) {
            bool moved = nudge && map == &point.nudged;
            hc_map_put(map, hc_variable_term(model, i)->id,
                       (moved ? hc_binary(point.context, HC_OP_ADD, values[i], nudge[i]) : values[i])->id);
            if (primed)
                hc_map_put(map, hc_leaf(point.context, HC_OP_PRIMED, model->variables.items[i].name)->id,
                           primed[i]->id);
        }
        for (size_t i = 0; replay->run->parameters && i < model->parameters.count; i++)
            if (replay->run->parameters[i].exact)
                hc_map_put(map, model->parameters.items[i].ground->id, replay->run->parameters[i].exact->id);
    }
    return point;
}

static void point_clear(Point *point) {
    hc_map_clear(&point->at);
    hc_map_clear(&point->nudged);
}

static const HcTerm *gap_of(HcContext *context, const HcTerm *comparison) {
    return hc_subtract(context, comparison->args[0], comparison->args[1]);
}

static const HcTerm *decide(void *user, const HcTerm *term) {
    const Point *point = user;
    if (!hc_op_is_comparison(term->op))
        return NULL;
    const HcTerm *gap = hc_substitute(point->context, gap_of(point->context, term), &point->at);
    if (hc_is_integer(gap, 0))
        gap = hc_substitute(point->context, gap_of(point->context, term), &point->nudged);
    return hc_is_number(gap) ? hc_truth(point->context, hc_comparison_holds(term->op, mpq_sgn(gap->value))) : gap;
}

static const HcTerm *in_mode(const Replay *replay, const uint32_t *mode, const HcTerm *predicate) {
    return hc_lha_prepare(replay->model, hc_mode_predicate(replay->model, mode, predicate));
}

static bool holds(const Replay *replay, const HcTerm *predicate, Values values, Values nudge, Values primed) {
    Point point = point_at(replay, values, nudge, primed);
    predicate = hc_rewrite(replay->context, in_mode(replay, replay->state->mode, predicate), decide, &point);
    point_clear(&point);
    return predicate->op == HC_OP_TRUE;
}

static bool holds_now(const Replay *replay, const HcTerm *predicate) {
    return holds(replay, predicate, replay->values, replay->nudge, NULL);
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
        initial = initial && (!hc_lha_is_unknown(parameter) || is_within(replay, parameter->ground, parameter->value));
    return initial && hc_is_integer(replay->state->time.exact, 0);
}

static bool note_urgent(void *user, const HcStep *step) {
    Replay *replay = user;
    if (hc_step_kind(replay->model, step) == HC_URGENT) {
        HC_PUSH(replay->urgent, hc_step_jump(replay->model, step).guard);
        HC_PUSH(replay->urgent_events, step->event);
    }
    return true;
}

static const HcTerm *any_urgent(const Replay *replay) {
    return hc_apply(replay->context, HC_OP_OR, replay->urgent.items, replay->urgent.count);
}

/* How long the rates act: until they have undone the offsets that they oppose; a little longer; or for real. */
typedef enum { UNTIL_UNDONE, A_LITTLE_LONGER, FOR_REAL } Duration;

static Values nudge_after(Replay *replay, Values rates, Duration duration) {
    Values nudge = new_values(replay);
    for (size_t i = 0; i < replay->model->variables.count; i++) {
        int rate = mpq_sgn(rates[i]->value), offset = mpq_sgn(replay->nudge[i]->value);
        if (rate == 0 || (duration == UNTIL_UNDONE && rate == offset))
            nudge[i] = replay->nudge[i];
        else if (duration == A_LITTLE_LONGER)
            nudge[i] = rates[i];
    }
    return nudge;
}

static int by_value(const void *a, const void *b) {
    return mpq_cmp((*(const HcTerm *const *)a)->value, (*(const HcTerm *const *)b)->value);
}

/* The shares of the way, from 0 to 1, at which a comparison of the predicate can change. Sorted. */
static HcTerms crossings(Replay *replay, const HcTerm *predicate, Values end) {
    HcContext *context = replay->context;
    HcTerms comparisons = {0}, shares = {0};
    Point from = point_at(replay, replay->values, NULL, NULL), to = point_at(replay, end, NULL, NULL);
    hc_collect_comparisons(in_mode(replay, replay->state->mode, predicate), &comparisons);
    HC_PUSH(shares, hc_integer(context, 0));
    HC_PUSH(shares, hc_integer(context, 1));
    HC_EACH (comparison, comparisons) {
        const HcTerm *a = hc_substitute(context, gap_of(context, *comparison), &from.at);
        const HcTerm *b = hc_substitute(context, gap_of(context, *comparison), &to.at);
        const HcTerm *share = hc_binary(context, HC_OP_DIV, a, hc_subtract(context, a, b));
        if (hc_is_number(share) && mpq_sgn(a->value) * mpq_sgn(b->value) < 0)
            HC_PUSH(shares, share);
    }
    hc_sort(shares.items, shares.count, sizeof *shares.items, by_value);
    point_clear(&from);
    point_clear(&to);
    free(comparisons.items);
    return shares;
}

static const HcTerm *between(HcContext *context, const HcTerm *a, const HcTerm *b, const HcTerm *share) {
    return hc_binary(context, HC_OP_ADD, a, hc_binary(context, HC_OP_MUL, share, hc_subtract(context, b, a)));
}

/* From the present values up to `end`, which is left out. */
static bool holds_on_the_way(Replay *replay, const HcTerm *predicate, Values end, Values nudge) {
    HcContext *context = replay->context;
    const HcTerm *half = hc_binary(context, HC_OP_DIV, hc_integer(context, 1), hc_integer(context, 2));
    HcTerms shares = crossings(replay, predicate, end);
    Values values = new_values(replay);
    bool good = holds_now(replay, predicate);
    for (size_t i = 1; good && i < 2 * shares.count - 2; i++) {
        const HcTerm *share = between(context, shares.items[i / 2], shares.items[(i + 1) / 2], half);
        for (size_t v = 0; v < replay->model->variables.count; v++)
            values[v] = between(context, replay->values[v], end[v], share);
        good = holds(replay, predicate, values, nudge, NULL);
    }
    free(shares.items);
    return good;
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
    Values rates = new_values(replay);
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
    if (!holds(replay, hc_mode_rates(model, mode), replay->values, NULL, rates))
        return "the rates break their constraint";
    Values nudge = nudge_after(replay, rates, FOR_REAL);
    if (!holds_on_the_way(replay, hc_mode_invariant(model, mode), end, nudge))
        return "the invariant fails during a delay";
    if (!holds_on_the_way(replay, hc_unary(replay->context, HC_OP_NOT, any_urgent(replay)), end, nudge))
        return "time passes while an urgent event is enabled";
    replay->nudge = nudge;
    replay->rates = rates;
    return NULL;
}

static bool is_outranked(const Replay *replay, uint32_t event, Values nudge) {
    const HcModel *model = replay->model;
    const HcTerm *own = model->events.items[event].priority;
    for (size_t i = 0; i < replay->urgent.count; i++) {
        const HcTerm *other = model->events.items[replay->urgent_events.items[i]].priority;
        if (other && (!own || holds_now(replay, hc_binary(replay->context, HC_OP_GT, other, own))) &&
            holds(replay, replay->urgent.items[i], replay->values, nudge, NULL))
            return true;
    }
    return false;
}

/* The nudge with which the step can be taken: the present one, or one an infinitesimal time on. NULL for none. */
static Values nudge_to_fire(Replay *replay, const HcStep *step, const HcTerm *guard) {
    const HcModel *model = replay->model;
    bool urgent = hc_step_kind(model, step) == HC_URGENT;
    Values rates = replay->rates ? replay->rates : new_values(replay);
    for (size_t i = 0; !replay->rates && i < model->variables.count; i++)
        rates[i] = flow_of(replay, i);
    Values choices[] = {replay->nudge, nudge_after(replay, rates, UNTIL_UNDONE),
                        nudge_after(replay, rates, A_LITTLE_LONGER)};
    bool may_wait = !holds_now(replay, any_urgent(replay)) &&
                    holds(replay, hc_mode_rates(model, replay->state->mode), replay->values, NULL, rates);
    for (size_t i = 0; i < (may_wait ? 2U + urgent : 1); i++)
        if (holds(replay, guard, replay->values, choices[i], NULL) &&
            holds(replay, hc_mode_invariant(model, replay->state->mode), replay->values, choices[i], NULL))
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
    Point point = point_at(replay, replay->values, nudge, NULL);
    HC_EACH (reset, jump->resets) {
        const HcTerm *value = hc_ground(model, reset->term);
        expected[reset->variable] = hc_substitute(replay->context, value, &point.at);
        after[reset->variable] = hc_subtract(replay->context, hc_substitute(replay->context, value, &point.nudged),
                                             expected[reset->variable]);
    }
    point_clear(&point);
    bool good = holds(replay, jump->relation, replay->values, NULL, end);
    for (size_t i = 0; i < count; i++)
        good &= expected[i] == end[i] || model->variables.items[i].input;
    replay->nudge = good ? after : replay->nudge;
    return good;
}

/* False, ending the enumeration, when the step explains the next state. */
static bool try_step(void *user, const HcStep *step) {
    Replay *replay = user;
    const HcModel *model = replay->model;
    uint32_t *target = hc_arena_copy(&replay->arena, replay->state->mode, hc_slot_count(model), sizeof *target);
    hc_step_apply(model, step, target);
    if (!same_mode(model, target, replay->next->mode))
        return true;
    HcJump jump = hc_step_jump(model, step);
    Values nudge = nudge_to_fire(replay, step, hc_lha_enabled(model, step->event, &jump));
    return !nudge || !follow_jump(replay, &jump, nudge);
}

static const char *check_step(Replay *replay) {
    replay->urgent.count = replay->urgent_events.count = 0;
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
    if (target && !(holds(replay, target, replay->values, NULL, NULL) && holds_now(replay, target)))
        return "the last state is not one of those looked for";
    return NULL;
}

const char *hc_reach_replay(const HcReachQuery *query, const HcReachRun *run, const HcTerm *target) {
    Replay replay = {query->model, query->model->context, run, .stepper = hc_stepper_new(query->model)};
    replay.nudge = new_values(&replay);
    const char *fault = check_run(&replay, query->horizon, target);
    hc_stepper_free(replay.stepper);
    hc_arena_clear(&replay.arena);
    free(replay.urgent.items);
    free(replay.urgent_events.items);
    return fault;
}
