/* Places and their edges. */
#include "system.h"

/* What building a place costs outside the polyhedra, in the meter's units. */
enum { PLACE_WORK = 2000, EVENT_WORK = 60, EDGE_WORK = 400 };

static void find_moving(HcLhaSystem *system) {
    hc_mark_moving(system->model, system->moving);
    if (system->linear.time != HC_NONE)
        system->moving[system->linear.time] = true;
}

static bool has_urgency(const HcModel *model) {
    bool found = false;
    HC_EACH (event, model->events)
        found |= event->kind == HC_URGENT;
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations)
            HC_EACH (edge, location->edges)
                found |= edge->urgent;
    return found;
}

void hc_lha_system_init(HcLhaSystem *system, const HcReachQuery *query) {
    const HcModel *model = query->model;
    *system = (HcLhaSystem){.query = query, .model = model, .has_urgency = has_urgency(model)};
    bool plots_time = query->plot && (query->axes[0] == HC_REACH_TIME || query->axes[1] == HC_REACH_TIME);
    hc_lha_linear_init(&system->linear, model, query->horizon || plots_time);
    hc_space_init(&system->space, model, false);
    for (size_t i = 0; i < model->variables.count; i++)
        if (model->variables.items[i].input)
            HC_ARENA_PUSH(&system->arena, system->inputs, i);
    system->moving = HC_ARENA_NEW(&system->arena, bool, hc_lha_dimension(system));
    if (system->has_urgency)
        find_moving(system);
    system->goals = HC_ARENA_NEW(&system->arena, HcLhaGoal, query->goals.count);
    for (size_t i = 0; i < query->goals.count; i++)
        hc_lha_goal_init(system, system->goals + i, query->goals.items[i].target);
}

void hc_lha_system_clear(HcLhaSystem *system) {
    HC_EACH (jump, system->jumps)
        HC_EACH (assignment, jump->assignments)
            hc_row_release(assignment->equation);
    hc_lha_linear_clear(&system->linear);
    hc_space_clear(&system->space);
    hc_tuples_clear(&system->place_keys);
    hc_tuples_clear(&system->dynamics_keys);
    hc_arena_clear(&system->arena);
}

const HcTerm *hc_lha_in_mode(HcLhaSystem *system, uint32_t state, const HcTerm *predicate) {
    if (predicate->has & HC_HAS_AT)
        predicate = hc_mode_predicate(system->model, hc_space_load(&system->space, state), predicate);
    return hc_lha_prepare(system->model, predicate);
}

static void add_range(HcContext *context, HcTerms *conjuncts, const HcTerm *leaf, HcRange range) {
    if (range.low)
        HC_PUSH(*conjuncts, hc_binary(context, range.low == range.high ? HC_OP_EQ : HC_OP_GE, leaf, range.low));
    if (range.high && range.high != range.low)
        HC_PUSH(*conjuncts, hc_binary(context, HC_OP_LE, leaf, range.high));
}

const HcTerm *hc_lha_start_term(HcLhaSystem *system, const HcStart *start) {
    const HcModel *model = system->model;
    HcContext *context = model->context;
    HcTerms conjuncts = {0};
    for (size_t i = 0; i < model->variables.count; i++)
        add_range(context, &conjuncts, hc_variable_term(model, i), model->variables.items[i].initial);
    HC_EACH (parameter, model->parameters)
        if (hc_parameter_is_unknown(parameter))
            add_range(context, &conjuncts, parameter->ground, parameter->value);
    if (system->linear.time != HC_NONE)
        HC_PUSH(conjuncts,
                hc_binary(context, HC_OP_EQ, system->linear.leaves.items[system->linear.time], hc_integer(context, 0)));
    HC_PUSH(conjuncts, hc_mode_predicate(model, start->mode, start->constraint));
    return hc_lha_prepare(model, hc_apply_all(context, HC_OP_AND, &conjuncts));
}

uint32_t hc_lha_place(HcLhaSystem *system, uint32_t state, uint32_t side) {
    uint32_t id = hc_tuples_add(&system->place_keys, HC_KEY(state, side));
    if (id < system->places.count)
        return id;
    HcLhaPlace *place = HC_ARENA_NEW(&system->arena, HcLhaPlace, 1);
    HC_ARENA_PUSH(&system->arena, system->places, place);
    *place = (HcLhaPlace){.state = state, .side = side, .dynamics = hc_lha_dynamics(system, state, side)};
    place->targets = HC_ARENA_NEW(&system->arena, const HcRegion *, system->query->goals.count);
    for (size_t i = 0; i < system->query->goals.count; i++)
        place->targets[i] =
            hc_lha_region(&system->linear, hc_lha_goal_term(system, system->goals + i, state), HC_LHA_STATES);
    for (size_t i = 0; side && i < system->query->goals.count; i++)
        place->targets[i] = hc_lha_blurred_target(system, place->targets[i], place->dynamics);
    system->linear.broken |= side && system->linear.meter.failed;
    system->linear.meter.work += PLACE_WORK;
    return id;
}

static bool outranks(const HcModel *model, const HcAction *a, const HcAction *b) {
    const HcTerm *high = model->events.items[a->event].priority, *low = model->events.items[b->event].priority;
    if (!high || a->kind != HC_URGENT || b->kind != HC_URGENT)
        return false;
    return !low || mpq_cmp(hc_ground_normal(model, high)->value, hc_ground_normal(model, low)->value) > 0;
}

/* The guard, less those of the urgent events that outrank the action in the state last expanded. Every urgent
 * event outranks a stochastic one, which needs time to pass. */
static const HcTerm *guard_of(HcLhaSystem *system, const HcLhaPlace *place, HcSuccessor successor) {
    uint32_t state = place->state;
    HcContext *context = system->model->context;
    const HcAction *actions = system->space.actions.items;
    const HcTerm *enabled = hc_lha_jump(system, successor.action)->enabled;
    if (actions[successor.action].kind == HC_STOCHASTIC)
        enabled = hc_binary(context, HC_OP_AND, enabled, hc_unary(context, HC_OP_NOT, place->dynamics->urgent_term));
    if (actions[successor.action].kind != HC_URGENT)
        return hc_lha_in_mode(system, state, enabled);
    const HcTerm *guard = hc_lha_urgent_term(system, successor);
    HC_EACH (rival, system->space.successors)
        if (outranks(system->model, actions + rival->action, actions + successor.action))
            guard =
                hc_binary(context, HC_OP_AND, guard, hc_unary(context, HC_OP_NOT, hc_lha_urgent_term(system, *rival)));
    return hc_lha_in_mode(system, state, guard);
}

/* The twin of an edge, taken an infinitesimal after time has led into `urgent`. Returns whether there is one. */
static bool add_blurring_edge(HcLhaSystem *system, HcLhaPlace *place, HcLhaEdge edge, const HcRegion *urgent) {
    if (!system->inputs.count && !hc_region_is_strict(urgent))
        return false;
    HcRegion *entering = hc_lha_new_region(&system->linear);
    hc_lha_add_entering(system, entering, place->dynamics, urgent);
    if (entering->count)
        HC_ARENA_PUSH(
            &system->arena, place->edges,
            {edge.action, edge.target, edge.guard_term, entering, true, hc_lha_closed_relation(system, edge.action)});
    return entering->count;
}

/* A non-urgent event may win the race for that infinitesimal. */
static void add_racing_edges(HcLhaSystem *system, HcLhaPlace *place) {
    HcLinear *linear = &system->linear;
    for (size_t i = 0, count = place->edges.count; i < count; i++) {
        HcLhaEdge edge = place->edges.items[i];
        if (system->space.actions.items[edge.action].kind != HC_ANYTIME)
            continue;
        const HcTerm *both = hc_binary(linear->context, HC_OP_AND, edge.guard_term, place->dynamics->urgent_term);
        add_blurring_edge(system, place, edge, hc_lha_region(linear, both, HC_LHA_STATES));
    }
}

/* A rate without a bound can go any distance during that infinitesimal, as it does in the mode's blurred places. */
static void add_waiting_edge(HcLhaSystem *system, HcLhaPlace *place) {
    const HcTerm *urgent = place->dynamics->urgent_term;
    if (!hc_poly_is_bounded(place->dynamics->rates))
        add_blurring_edge(system, place, (HcLhaEdge){HC_NONE, place->state, urgent},
                          hc_lha_region(&system->linear, urgent, HC_LHA_STATES));
}

/* Returns whether one of them blurs. */
static bool add_edges(HcLhaSystem *system, HcLhaPlace *place, HcSuccessor successor) {
    HcLhaEdge edge = {successor.action, successor.target, guard_of(system, place, successor)};
    edge.guard = hc_lha_region(&system->linear, edge.guard_term, HC_LHA_STATES);
    if (place->side) {
        edge.guard = hc_region_is_strict(edge.guard) ? hc_lha_blurred(system, edge.guard) : edge.guard;
        edge.closed_relation = hc_lha_closed_relation(system, edge.action);
    }
    HC_ARENA_PUSH(&system->arena, place->edges, edge);
    return !place->side && system->space.actions.items[edge.action].kind == HC_URGENT &&
           add_blurring_edge(system, place, edge, edge.guard);
}

const HcLhaPlace *hc_lha_expand(HcLhaSystem *system, uint32_t id) {
    HcLhaPlace *place = system->places.items[id];
    if (place->expanded)
        return place;
    place->expanded = true;
    system->linear.broken |= !hc_space_expand(&system->space, place->state);
    bool blurs = false;
    HC_EACH (successor, system->space.successors)
        blurs |= add_edges(system, place, *successor);
    if (blurs) {
        add_racing_edges(system, place);
        add_waiting_edge(system, place);
    }
    const HcTerm *always = hc_truth(system->model->context, true);
    if (system->inputs.count)
        HC_ARENA_PUSH(&system->arena, place->edges,
                      {HC_NONE, place->state, always, hc_lha_region(&system->linear, always, HC_LHA_STATES)});
    system->linear.meter.work += EVENT_WORK * system->model->events.count + EDGE_WORK * place->edges.count;
    system->linear.broken |= system->linear.meter.failed;
    return place;
}
