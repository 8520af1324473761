/* Changes of state at an instant. Each marks only what reads it, so an event costs what it touches. During a trial,
 * old values go to a journal, from which they can be put back. */
#include "state.h"

static void notify(HcSimulator *sim, const HcDependents *dependents) {
    HcIndexSet *sets[] = {[HC_READ_BY_FLOW] = &sim->stale_flows,
                          [HC_READ_BY_ATOM] = &sim->unsigned_atoms,
                          [HC_READ_BY_EVENT] = &sim->stale_events,
                          [HC_READ_BY_COMPONENT] = &sim->stale_components};
    HC_EACH (dependent, *dependents)
        hc_set_add(sets[dependent->kind], dependent->index);
}

static uint64_t hash_value(uint32_t cell, double value) {
    uint64_t bits;
    value += 0; /* one zero */
    memcpy(&bits, &value, sizeof bits);
    return hc_sim_mix(~(uint64_t)cell, bits);
}

static void note_change(HcSimulator *sim, uint32_t cell, double old, double value) {
    if (!sim->on_trial)
        sim->value_hash ^= hash_value(cell, old) ^ hash_value(cell, value);
    notify(sim, &sim->program->of_cell.items[cell]);
}

void hc_sim_set_cell(HcSimulator *sim, uint32_t cell, double value) {
    double old = sim->registers[cell];
    if (old == value || (isnan(old) && isnan(value)))
        return;
    hc_sim_write(sim, &sim->registers[cell], value);
    note_change(sim, cell, old, value);
}

void hc_sim_set_flow(HcSimulator *sim, uint32_t flow, double value) {
    HcPath *path = &sim->paths[flow];
    note_change(sim, sim->program->flows.items[flow].cell, hc_sim_path_value(path, sim->now), value);
    hc_sim_write(sim, &path->pinned_at, sim->now);
    hc_sim_write(sim, &path->pinned, value);
    path->jumped = true;
    hc_set_add(&sim->stale_flows, flow);
}

/* `x := 1` takes back the infinitesimal by which x was above 1, while `x := x` keeps it. */
void hc_sim_assign(HcSimulator *sim, const HcAssignment *assignment) {
    uint32_t variable = assignment->variable, flow = sim->program->flow_of[variable];
    HcNearby to = assignment->to;
    bool shifts = to.excess != hc_sim_excess(sim, variable);
    if (shifts)
        notify(sim, &sim->program->of_cell.items[variable]);
    hc_sim_note_excess(sim, variable, to.excess);
    if (flow == HC_NONE)
        hc_sim_set_cell(sim, variable, to.value);
    else if (shifts || !assignment->reset->reads_self || to.value != hc_sim_path_value(&sim->paths[flow], sim->now))
        hc_sim_set_flow(sim, flow, to.value);
}

static void count_at(HcSimulator *sim, uint32_t component, uint32_t location, double change) {
    HC_EACH (cell, sim->program->locations[component][location].at_cells)
        hc_sim_set_cell(sim, *cell, sim->registers[*cell] + change);
}

static void note_slot(HcSimulator *sim, uint32_t slot, uint32_t old) {
    if (sim->on_trial)
        HC_PUSH(sim->journal, {.whole = &sim->mode[slot], .value = old});
    else
        sim->mode_hash ^= hc_sim_mix(slot, old) ^ hc_sim_mix(slot, sim->mode[slot]);
    notify(sim, &sim->program->of_slot[slot]);
    if (slot < sim->model->components.count) {
        count_at(sim, slot, sim->mode[slot], 1);
        count_at(sim, slot, old, -1);
    }
}

static void remember_slot(HcSimulator *sim, uint32_t slot) {
    HC_PUSH(sim->old_slots, slot);
    HC_PUSH(sim->old_slots, sim->mode[slot]);
}

void hc_sim_move(HcSimulator *sim, const HcStep *step) {
    sim->old_slots.count = 0;
    for (const HcMove *move = step->moves; move < step->moves + step->move_count; move++) {
        const HcUpdate *update = &move->edge->update;
        if (move->edge->target != sim->mode[move->component])
            remember_slot(sim, move->component);
        if (update->influence != HC_NONE &&
            update->value != sim->mode[hc_influence_slot(sim->model, update->influence)])
            remember_slot(sim, hc_influence_slot(sim->model, update->influence));
    }
    hc_step_apply(sim->model, step, sim->mode);
    for (size_t i = 0; i < sim->old_slots.count; i += 2)
        note_slot(sim, sim->old_slots.items[i], sim->old_slots.items[i + 1]);
}

void hc_sim_update_signs(HcSimulator *sim) {
    while (sim->unsigned_atoms.count) {
        uint32_t index = hc_set_pop(&sim->unsigned_atoms);
        const HcAtom *atom = &sim->program->atoms.items[index];
        double left = hc_sim_evaluate(sim, &atom->formula, sim->now);
        if (atom->is_floor)
            hc_sim_set_cell(sim, atom->right, round(left));
        hc_sim_set_cell(sim, atom->sign, hc_sim_atom_sign(sim, atom));
        hc_sim_write(sim, &sim->atoms[index].speed, 0);
        sim->atoms[index].armed &= sim->on_trial;
        if (atom->formula.flows.count)
            hc_set_add(&sim->unscheduled_atoms, index);
    }
}

void hc_sim_update_conditions(HcSimulator *sim) {
    hc_sim_update_signs(sim);
    while (sim->stale_components.count) {
        uint32_t component = hc_set_pop(&sim->stale_components);
        const HcLocationCode *code = &sim->program->locations[component][sim->mode[component]];
        hc_set_put(&sim->violated, component, !hc_sim_holds(sim, code->invariant));
        hc_set_put(&sim->frozen, component, !hc_sim_holds(sim, code->may_flow));
    }
}

void hc_sim_begin_trial(HcSimulator *sim) {
    sim->on_trial = true;
    sim->journal.count = 0;
}

/* The marks stay: looking again at what did not change is harmless. */
void hc_sim_undo_trial(HcSimulator *sim) {
    while (sim->journal.count) {
        const HcUndo *undo = &sim->journal.items[--sim->journal.count];
        if (undo->real)
            *undo->real = undo->value;
        else
            *undo->whole = (uint32_t)undo->value;
    }
    sim->on_trial = false;
}
