/* The main loop.
 *
 * Idea: a queue holds the next thing that each atom, clock and block does. An instant has phases. First the atoms that
 * meet 0 take the sign 0 together, and steps are taken until none is urgent. Then the sample is made. Then the atoms
 * that the flows carry off 0 take their new signs, which is where strict guards fire, and steps are taken again.
 * Invariant: between instants every sign is right, no step is urgent, and every path is good up to the queue's head.
 * Cost: an event pays for the cells, flows and events that it touches, times the logarithm of the queue. */
#include "state.h"

#include <float.h>

static bool sample_before(const HcSimulator *sim, double time) {
    const HcGrid *grid = &sim->settings->grid;
    return sim->next_sample < grid->count && hc_grid_time(grid, sim->next_sample) <= time;
}

/* A sample within rounding of this instant is taken at it. */
static void sample_through(HcSimulator *sim, double last) {
    const HcSimSettings *settings = sim->settings;
    while (settings->on_sample && sample_before(sim, last) && sim->result.end != HC_SIM_CANCELLED &&
           sim->result.end != HC_SIM_INTERRUPTED) {
        double time = hc_grid_time(&settings->grid, sim->next_sample);
        const double *columns = hc_sim_columns_at(sim, time > sim->now + hc_sim_tolerance(sim->now) ? time : sim->now);
        bool go_on = settings->on_sample(settings->user, sim->next_sample++, time, columns);
        if (sim->ended)
            return;
        if (!go_on)
            hc_sim_end(sim, HC_SIM_CANCELLED, "the run was cancelled");
        hc_sim_poll(sim);
    }
}

static bool at_horizon(const HcSimulator *sim) {
    return sim->now >= sim->until - hc_sim_tolerance(sim->until);
}

static void list_frozen_components(HcSimulator *sim) {
    sim->options.count = 0;
    for (size_t i = 0; i < sim->frozen.count; i++)
        HC_PUSH(sim->options, sim->frozen.items[i]);
}

static void report_blocked(HcSimulator *sim, uint32_t component, const char *why) {
    const HcContext *context = sim->model->context;
    hc_sim_end(sim, HC_SIM_BLOCKED, "blocked: %s %s in %s, and no edge can be taken", why,
               hc_symbol_name(context, hc_mode_location(sim->model, sim->mode, component)->name),
               hc_symbol_name(context, sim->model->components.items[component].name));
}

static bool take_next_step(HcSimulator *sim) {
    bool frozen = sim->frozen.count && !at_horizon(sim);
    if (sim->violated.count) {
        report_blocked(sim, sim->violated.items[0], "the run leaves the invariant of");
        return false;
    }
    if (hc_sim_is_scripted(sim)) {
        if (hc_sim_take_cue(sim))
            return true;
        hc_sim_check_script(sim);
    } else if (hc_sim_take_urgent(sim) || (sim->settings->anytime == HC_SIM_EARLY && hc_sim_take_early(sim))) {
        return true;
    } else if (frozen) {
        list_frozen_components(sim);
        if (hc_sim_take_forced(sim))
            return true;
    }
    if (frozen)
        report_blocked(sim, sim->frozen.items[0], "no time can pass in location");
    return false;
}

static void settle(HcSimulator *sim) {
    do {
        hc_sim_update_conditions(sim);
        if (!sim->ended && !sim->violated.count && hc_sim_holds(sim, sim->program->watch)) {
            sim->ended = true;
            sim->result.end = HC_SIM_WATCHED;
        }
        hc_sim_update_events(sim);
    } while (!sim->ended && take_next_step(sim));
    hc_sim_update_rates(sim);
}

/* Takes from the queue the atoms that meet 0 now or, if there are none, those that leave it. Says which. */
static HcNextKind gather_atoms(HcSimulator *sim) {
    double limit = sim->now + hc_sim_tolerance(sim->now);
    HcNextKind kind = HC_NEXT_SIGN;
    sim->due.count = 0;
    while (sim->queue.heap[0].time <= limit) {
        struct HcQueued head = sim->queue.heap[0];
        HC_PUSH(sim->due, head);
        hc_sim_queue_set(&sim->queue, head.item, INFINITY);
        if (head.item < sim->first_event && sim->atoms[head.item].kind == HC_NEXT_ZERO)
            kind = HC_NEXT_ZERO;
    }
    size_t kept = 0;
    HC_EACH (due, sim->due)
        if (due->item < sim->first_event && sim->atoms[due->item].kind == kind)
            sim->due.items[kept++] = *due;
        else
            hc_sim_queue_set(&sim->queue, due->item, due->time);
    sim->due.count = kept;
    return kind;
}

static void change_signs(HcSimulator *sim) {
    HC_EACH (due, sim->due) {
        const HcAtom *atom = &sim->program->atoms.items[due->item];
        if (atom->is_floor)
            hc_sim_set_cell(sim, atom->right, sim->atoms[due->item].level);
        hc_sim_set_cell(sim, atom->sign, sim->atoms[due->item].sign);
    }
}

/* Sets a flow exactly onto the root, so that a ball bounces at the floor and not a rounding error below it. */
static void prepare_atom(HcSimulator *sim, uint32_t index) {
    const HcAtom *atom = &sim->program->atoms.items[index];
    HcAtomState *state = &sim->atoms[index];
    state->armed = false;
    state->speed = state->kind == HC_NEXT_ZERO ? state->next_speed : state->speed;
    sim->stall.last_atom = index;
    hc_set_add(&sim->unscheduled_atoms, index);
    if (state->kind == HC_NEXT_ZERO && atom->solved != HC_NONE) {
        double level = sim->registers[atom->right];
        sim->registers[atom->right] = atom->is_floor ? state->level : level;
        HcNearby root = hc_sim_evaluate_nearby(sim, &atom->root);
        const HcFlow *flow = &sim->program->flows.items[atom->solved];
        if (flow->event == HC_NONE)
            hc_sim_note_excess(sim, flow->cell, root.excess);
        sim->paths[atom->solved].pinned = root.value;
        sim->paths[atom->solved].pinned_at = sim->now;
        sim->registers[atom->right] = level;
    }
}

/* Lists in `options` the components whose invariants the new signs would break. */
static void try_new_signs(HcSimulator *sim) {
    hc_sim_begin_trial(sim);
    change_signs(sim);
    hc_sim_update_signs(sim);
    sim->options.count = 0;
    for (size_t i = 0; i < sim->stale_components.count; i++) {
        uint32_t component = sim->stale_components.items[i];
        if (!hc_sim_holds(sim, sim->program->locations[component][sim->mode[component]].invariant))
            HC_PUSH(sim->options, component);
    }
    hc_sim_undo_trial(sim);
    hc_sim_update_conditions(sim);
}

static void pass_ticks(HcSimulator *sim, double count) {
    sim->tick += count;
    sim->has_ticked = true;
}

/* Takes a non-urgent step if the new signs would break an invariant: on its boundary, or before a strict one. */
static bool leave_in_time(HcSimulator *sim, HcNextKind kind) {
    try_new_signs(sim);
    if (!sim->options.count)
        return false;
    if (kind == HC_NEXT_ZERO)
        pass_ticks(sim, -1);
    return hc_sim_is_scripted(sim) ? hc_sim_take_cue(sim) : hc_sim_take_forced(sim);
}

static void cross(HcSimulator *sim, HcNextKind kind) {
    hc_sim_note_instant(sim, false);
    sim->stall.flowed = true;
    if (kind == HC_NEXT_ZERO)
        sim->tick = fmax(sim->tick, 0);
    HC_EACH (due, sim->due)
        prepare_atom(sim, due->item);
    if (!sim->program->has_conditions || !leave_in_time(sim, kind)) {
        if (kind == HC_NEXT_SIGN)
            pass_ticks(sim, 1);
        change_signs(sim);
        hc_sim_note_jump(sim);
    }
    settle(sim);
}

static bool cue_is_due(const HcSimulator *sim) {
    return sim->queue.heap[sim->queue.place[sim->script_item]].time <= sim->now;
}

/* Atoms that meet 0 come first, then the script, and then atoms that leave 0. */
static void next_phase(HcSimulator *sim) {
    HcNextKind kind = gather_atoms(sim);
    if (kind == HC_NEXT_SIGN) {
        if (cue_is_due(sim)) {
            HC_EACH (due, sim->due)
                hc_sim_queue_set(&sim->queue, due->item, due->time);
            hc_sim_queue_set(&sim->queue, sim->script_item, INFINITY);
            settle(sim);
            return;
        }
        sample_through(sim, sim->now + hc_sim_tolerance(sim->now));
        if (at_horizon(sim))
            return;
    }
    cross(sim, kind);
}

static void dispatch(HcSimulator *sim, uint32_t item) {
    if (item < sim->first_event && sim->atoms[item].kind == HC_NEXT_SEARCH) {
        hc_sim_queue_set(&sim->queue, item, INFINITY);
        hc_set_add(&sim->unscheduled_atoms, item);
    } else if (item < sim->first_event || item == sim->script_item) {
        next_phase(sim);
    } else if (item < sim->first_flow) {
        hc_sim_note_instant(sim, true);
        hc_sim_ring_clock(sim, item - sim->first_event);
        settle(sim);
    } else if (item < sim->first_block) {
        hc_sim_end(sim, HC_SIM_BLOW_UP, "blow-up: %s grows past the range of floating point",
                   hc_sim_flow_name(sim, item - sim->first_flow));
    } else {
        hc_sim_step_block(sim, item - sim->first_block);
    }
}

static void check_start(HcSimulator *sim) {
    for (size_t v = 0; v < sim->model->variables.count; v++)
        if (!isfinite(sim->registers[v]) && (sim->model->language != HC_SBML || sim->program->flow_of[v] != HC_NONE))
            hc_sim_end(sim, HC_SIM_UNDEFINED, "the initial value of %s is %g", hc_variable_name(sim->model, v),
                       sim->registers[v]);
}

static void move_clock(HcSimulator *sim, double time) {
    sim->now = fmax(sim->now, time);
    if (sim->now > sim->instant + hc_sim_tolerance(sim->now)) {
        sim->instant = sim->now;
        sim->tick = 0;
    }
}

static void advance(HcSimulator *sim) {
    /* What is queued no longer holds once a flow has changed, and at the horizon no new flow is needed. */
    bool over = at_horizon(sim) && sim->stale_flows.count;
    if (!over)
        hc_sim_reschedule(sim);
    struct HcQueued head = sim->queue.heap[0];
    if (sim->ended)
        return;
    if (over || head.time > sim->until + hc_sim_tolerance(sim->until)) {
        sample_through(sim, INFINITY);
        sim->now = sim->ended ? sim->now : fmax(sim->now, sim->until);
        sim->ended = true;
        return;
    }
    sample_through(sim, head.time - hc_sim_tolerance(head.time) - DBL_MIN);
    if (!sim->ended) {
        move_clock(sim, head.time);
        dispatch(sim, head.item);
        hc_sim_poll(sim);
    }
}

HcSimResult hc_sim_run(HcSimulator *simulator, const HcSimSettings *settings) {
    hc_sim_reset(simulator, settings);
    check_start(simulator);
    settle(simulator);
    while (!simulator->ended)
        advance(simulator);
    sample_through(simulator, simulator->now + hc_sim_tolerance(simulator->now));
    simulator->result.time = simulator->now;
    return simulator->result;
}
