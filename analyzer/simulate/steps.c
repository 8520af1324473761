/* The steps that are enabled, and what taking one does. */
#include "state.h"

static const HcJumpCode *edge_code(const HcSimulator *sim, const HcMove *move) {
    const HcLocation *location = hc_mode_location(sim->model, sim->mode, move->component);
    return &sim->program->locations[move->component][sim->mode[move->component]]
                .edges[move->edge - location->edges.items];
}

static size_t edge_parts(const HcSimulator *sim, const HcStep *step) {
    return sim->program->events[step->event].has_edge_jumps ? step->move_count : 0;
}

/* Part 0 is the event's own jump, and the others are those of the edges. */
static const HcJumpCode *jump_code(const HcSimulator *sim, const HcStep *step, size_t part) {
    return part ? edge_code(sim, &step->moves[part - 1]) : &sim->program->events[step->event].jump;
}

bool hc_sim_edges_allow(HcSimulator *sim, const HcStep *step) {
    for (size_t i = 0; i < edge_parts(sim, step); i++)
        if (!hc_sim_holds(sim, edge_code(sim, &step->moves[i])->guard))
            return false;
    return true;
}

void hc_sim_visit_guarded(HcSimulator *sim, uint32_t event, HcStepVisitor *visit, void *user) {
    if (hc_sim_holds(sim, sim->program->events[event].jump.guard))
        hc_event_steps(sim->stepper, sim->mode, event, visit, user);
}

static HcAssignment *assignment_to(HcSimulator *sim, uint32_t variable) {
    HC_EACH (assignment, sim->assignments)
        if (assignment->variable == variable)
            return assignment;
    return NULL;
}

/* False if it contradicts that of a partner. */
static bool plan_reset(HcSimulator *sim, const HcReset *reset, bool may_clash) {
    HcAssignment planned = {reset->variable, hc_sim_evaluate_nearby(sim, &reset->value), reset};
    HcAssignment *earlier = may_clash ? assignment_to(sim, reset->variable) : NULL;
    if (!earlier)
        HC_PUSH(sim->assignments, planned);
    else if (earlier->reset->chosen)
        *earlier = planned;
    else if (!reset->chosen)
        return !(fabs(earlier->to.value - planned.to.value) > HC_ROUNDING * fabs(planned.to.value));
    return true;
}

/* Doubles cannot judge an infinitesimal. The guard has, if the values are still the relation's own `solution`. */
static bool relation_holds(HcSimulator *sim, const HcJumpCode *code, bool solution) {
    bool infinitesimal = false;
    HC_EACH (primed, code->primed) {
        const HcAssignment *assignment = assignment_to(sim, primed->variable);
        if (!assignment)
            return true; /* of an input, which needs no particular value */
        sim->registers[primed->cell] = assignment->to.value;
        infinitesimal |= assignment->to.excess != 0;
        solution &=
            assignment->reset >= code->resets.items && assignment->reset < code->resets.items + code->resets.count;
    }
    return !code->primed.count || (solution && infinitesimal) || hc_sim_evaluate(sim, &code->relation, sim->now) != 0;
}

/* Computes all new values before any is assigned. False if the step's parts cannot agree on them. */
static bool plan_assignments(HcSimulator *sim, const HcStep *step, const HcSimCue *cue) {
    bool agreed = true, steered = false;
    sim->assignments.count = 0;
    for (size_t part = 0; part <= edge_parts(sim, step); part++) {
        bool may_clash = sim->assignments.count > 0;
        HC_EACH (reset, jump_code(sim, step, part)->resets)
            agreed &= plan_reset(sim, reset, may_clash);
    }
    for (size_t i = 0; cue && i < cue->value_count; i++) {
        HcAssignment *assignment = assignment_to(sim, cue->values[i].variable);
        if (cue->values[i].kind == HC_SIM_NEW_VALUE && assignment && assignment->reset->chosen &&
            assignment->to.value != cue->values[i].value) {
            assignment->to = (HcNearby){cue->values[i].value};
            steered = true;
        }
    }
    for (size_t part = 0; sim->program->needs_trials && part <= edge_parts(sim, step); part++)
        agreed = agreed && relation_holds(sim, jump_code(sim, step, part), !steered);
    return agreed;
}

void hc_sim_give_values(HcSimulator *sim, const HcSimCue *cue) {
    for (size_t i = 0; cue && i < cue->value_count; i++) {
        const HcSimValue *given = &cue->values[i];
        uint32_t cell = sim->program->given[given->variable];
        if (given->kind != HC_SIM_NEW_VALUE && cell != HC_NONE) {
            hc_sim_set_cell(sim, cell, !isnan(given->value));
            hc_sim_set_cell(sim, cell + 1, isnan(given->value) ? 0 : given->value);
        }
    }
}

static void carry_out(HcSimulator *sim, const HcStep *step, const HcSimCue *cue) {
    HC_EACH (assignment, sim->assignments)
        hc_sim_assign(sim, assignment);
    hc_sim_move(sim, step);
    hc_sim_give_values(sim, cue);
    hc_sim_update_signs(sim);
}

/* A step is possible if the invariants that it touches hold afterwards. An urgent one into a location whose invariant
 * is plain `false` is how a model says that a run must fail, so it is taken, and blocks. */
static bool survives_trial(HcSimulator *sim, const HcStep *step, const HcSimCue *cue) {
    if (!plan_assignments(sim, step, cue))
        return false;
    hc_sim_begin_trial(sim);
    carry_out(sim, step, cue);
    bool possible =
        !cue || !cue->mode || memcmp(cue->mode, sim->mode, hc_slot_count(sim->model) * sizeof *sim->mode) == 0;
    for (size_t i = 0; possible && i < sim->stale_components.count; i++) {
        uint32_t component = sim->stale_components.items[i];
        possible = hc_sim_holds(sim, sim->program->locations[component][sim->mode[component]].invariant) ||
                   (hc_mode_location(sim->model, sim->mode, component)->invariant->op == HC_OP_FALSE &&
                    hc_step_kind(sim->model, step) == HC_URGENT);
    }
    hc_sim_undo_trial(sim);
    hc_sim_update_conditions(sim);
    return possible;
}

/* 0 for a step that changes nothing. */
static uint64_t outcome_of(const HcSimulator *sim, const HcStep *step) {
    uint64_t hash = 0;
    for (size_t part = 0; part <= edge_parts(sim, step); part++)
        HC_EACH (reset, jump_code(sim, step, part)->resets)
            hash += hc_sim_mix(~(uint64_t)reset->variable, reset->term_id);
    for (const HcMove *move = step->moves; move < step->moves + step->move_count; move++) {
        const HcUpdate *update = &move->edge->update;
        if (move->edge->target != sim->mode[move->component])
            hash += hc_sim_mix(move->component, move->edge->target);
        if (update->influence != HC_NONE &&
            update->value != sim->mode[hc_influence_slot(sim->model, update->influence)])
            hash += hc_sim_mix(hc_influence_slot(sim->model, update->influence), update->value);
    }
    return hash;
}

typedef struct {
    HcSimulator *sim;
    unsigned kinds;
} Harvest;

static bool collect_step(void *user, const HcStep *step) {
    const Harvest *harvest = user;
    HcSimulator *sim = harvest->sim;
    if (!(harvest->kinds >> hc_step_kind(sim->model, step) & 1) || !hc_sim_edges_allow(sim, step))
        return true;
    HC_PUSH(sim->candidates, {step->event, sim->moves.count, step->move_count, outcome_of(sim, step)});
    for (size_t i = 0; i < step->move_count; i++)
        HC_PUSH(sim->moves, step->moves[i]);
    return true;
}

void hc_sim_find_candidates(HcSimulator *sim, uint32_t event, unsigned kinds, const HcSimCue *cue) {
    size_t kept = sim->candidates.count;
    HC_RESERVE(sim->moves, 1);
    hc_sim_visit_guarded(sim, event, collect_step, &(Harvest){sim, kinds});
    if (!sim->program->needs_trials && !cue)
        return;
    for (size_t i = kept; i < sim->candidates.count; i++) {
        HcStep step = hc_sim_candidate_step(sim, &sim->candidates.items[i]);
        if (survives_trial(sim, &step, cue))
            sim->candidates.items[kept++] = sim->candidates.items[i];
    }
    sim->candidates.count = kept;
}

void hc_sim_drop_candidates(HcSimulator *sim) {
    sim->candidates.count = sim->moves.count = 0;
}

HcStep hc_sim_candidate_step(const HcSimulator *sim, const HcCandidate *candidate) {
    return (HcStep){candidate->event, sim->moves.items + candidate->first_move, candidate->move_count};
}

/* SBML has infinity and NaN as values, which may stand where nothing flows. */
static void check_assignments(HcSimulator *sim, uint32_t event) {
    HC_EACH (assignment, sim->assignments)
        if (!isfinite(assignment->to.value) &&
            (sim->model->language != HC_SBML || sim->program->flow_of[assignment->variable] != HC_NONE))
            hc_sim_end(sim, isnan(assignment->to.value) ? HC_SIM_UNDEFINED : HC_SIM_BLOW_UP, "%s makes %s %s",
                       hc_event_name(sim->model, event), hc_variable_name(sim->model, assignment->variable),
                       isnan(assignment->to.value) ? "not a number" : "infinite");
}

static void tell(HcSimulator *sim, HcSimEventHook *hook, const HcStep *step) {
    if (hook && !hook(sim->settings->user, sim, &(HcSimEvent){sim->now, step, sim->candidates.count}))
        hc_sim_end(sim, HC_SIM_CANCELLED, "the run was cancelled");
}

void hc_sim_take(HcSimulator *sim, const HcCandidate *candidate, const HcSimCue *cue) {
    HcStep step = hc_sim_candidate_step(sim, candidate);
    plan_assignments(sim, &step, cue);
    check_assignments(sim, step.event);
    if (!sim->ended)
        tell(sim, sim->settings->before_event, &step);
    if (sim->ended)
        return;
    carry_out(sim, &step, cue);
    sim->result.event_count++;
    sim->stall.recent[sim->result.event_count % HC_RECENT_EVENTS] = (struct HcRecent){step.event, sim->now};
    tell(sim, sim->settings->on_event, &step);
}
