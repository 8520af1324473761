/* The life cycle of a simulator. */
#include "state.h"

static HcIndexSet new_set(HcArena *arena, size_t size) {
    return (HcIndexSet){HC_ARENA_NEW(arena, uint32_t, size), HC_ARENA_NEW(arena, uint32_t, size), 0};
}

static void allocate_sets(HcSimulator *sim) {
    const HcSimProgram *program = sim->program;
    HcArena *arena = &sim->arena;
    sim->unsigned_atoms = new_set(arena, program->atoms.count);
    sim->unscheduled_atoms = new_set(arena, program->atoms.count);
    sim->stale_flows = new_set(arena, program->flows.count);
    sim->stale_blocks = new_set(arena, program->blocks.count);
    sim->stale_events = new_set(arena, sim->model->events.count);
    sim->stale_rates = new_set(arena, sim->model->events.count);
    sim->urgent = new_set(arena, sim->model->events.count);
    sim->anytime = new_set(arena, sim->model->events.count);
    sim->stale_components = new_set(arena, sim->model->components.count);
    sim->violated = new_set(arena, sim->model->components.count);
    sim->frozen = new_set(arena, sim->model->components.count);
    sim->first_event = program->atoms.count;
    sim->first_flow = sim->first_event + sim->model->events.count;
    sim->first_block = sim->first_flow + program->flows.count;
    sim->script_item = sim->first_block + program->blocks.count;
    size_t items = sim->script_item + 1;
    sim->queue = (HcQueue){HC_ARENA_NEW(arena, struct HcQueued, items), HC_ARENA_NEW(arena, uint32_t, items), items};
}

HcSimulator *hc_sim_new(const HcSimProgram *program) {
    HcSimulator *sim = HC_NEW(HcSimulator, 1);
    HcArena *arena = &sim->arena;
    sim->program = program;
    sim->model = program->model;
    sim->registers = hc_code_registers(&program->code);
    sim->enclosures = HC_ARENA_NEW(arena, HcEnclosure, program->code.registers.count);
    sim->nearby = HC_ARENA_NEW(arena, HcNearby, program->code.registers.count);
    sim->excesses = HC_ARENA_NEW(arena, HcExcess, sim->model->variables.count);
    sim->columns = HC_ARENA_NEW(arena, double, program->column_registers.count);
    sim->mode = HC_ARENA_NEW(arena, uint32_t, hc_slot_count(sim->model));
    sim->paths = HC_ARENA_NEW(arena, HcPath, program->flows.count);
    sim->atoms = HC_ARENA_NEW(arena, HcAtomState, program->atoms.count);
    sim->events = HC_ARENA_NEW(arena, HcEventState, sim->model->events.count);
    sim->blocks = HC_ARENA_NEW(arena, HcBlockState, program->blocks.count);
    sim->stepper = hc_stepper_new(sim->model);
    for (uint32_t b = 0; b < program->blocks.count; b++) {
        size_t size = program->blocks.items[b].members.count;
        sim->blocks[b] = (HcBlockState){sim, b, hc_sim_integrator_new(size, hc_sim_block_derivatives, &sim->blocks[b])};
    }
    allocate_sets(sim);
    return sim;
}

void hc_sim_free(HcSimulator *simulator) {
    if (!simulator)
        return;
    for (size_t b = 0; b < simulator->program->blocks.count; b++) {
        hc_sim_integrator_free(simulator->blocks[b].integrator);
        free(simulator->blocks[b].active.items);
    }
    void *arrays[] = {simulator->registers,        simulator->reason.items,  simulator->due.items,
                      simulator->candidates.items, simulator->moves.items,   simulator->assignments.items,
                      simulator->old_slots.items,  simulator->options.items, simulator->weights.items,
                      simulator->journal.items};
    for (size_t i = 0; i < HC_COUNT(arrays); i++)
        free(arrays[i]);
    hc_stepper_free(simulator->stepper);
    hc_arena_clear(&simulator->arena);
    free(simulator);
}

/* Leaves the numbers below `count` in the set, to be popped in order. */
static void refill(HcIndexSet *set, size_t count) {
    while (set->count)
        hc_set_pop(set);
    while (count-- > 0)
        hc_set_add(set, count);
}

static void reset_sets(HcSimulator *sim) {
    refill(&sim->unsigned_atoms, sim->program->atoms.count);
    refill(&sim->stale_flows, sim->program->flows.count);
    refill(&sim->stale_events, sim->model->events.count);
    refill(&sim->stale_components, sim->program->has_conditions ? sim->model->components.count : 0);
    HcIndexSet *empty[] = {&sim->unscheduled_atoms, &sim->stale_rates, &sim->stale_blocks, &sim->urgent,
                           &sim->anytime,           &sim->violated,    &sim->frozen};
    for (size_t i = 0; i < HC_COUNT(empty); i++)
        refill(empty[i], 0);
    hc_sim_queue_reset(&sim->queue);
}

static void reset_cells(HcSimulator *sim, const HcSimStart *start) {
    const HcSimProgram *program = sim->program;
    const HcModel *model = sim->model;
    for (size_t r = 0; r < program->code.registers.count; r++)
        sim->registers[r] = r < model->variables.count ? start->variables[r] : program->code.registers.items[r];
    for (size_t p = 0; p < model->parameters.count; p++)
        sim->registers[hc_code_parameter(&program->code, p)] = start->parameters[p];
    sim->mode_hash = sim->value_hash = 0;
    for (size_t slot = 0; slot < hc_slot_count(model); slot++) {
        sim->mode[slot] = start->mode[slot];
        sim->mode_hash ^= hc_sim_mix(slot, start->mode[slot]);
    }
    for (size_t c = 0; c < model->components.count; c++)
        HC_EACH (cell, program->locations[c][sim->mode[c]].at_cells)
            sim->registers[*cell]++;
    for (size_t f = 0; f < program->flows.count; f++)
        sim->paths[f] = (HcPath){.degree = -1, .pinned = sim->registers[program->flows.items[f].cell], .jumped = true};
    memset(sim->excesses, 0, model->variables.count * sizeof *sim->excesses);
    memset(sim->atoms, 0, program->atoms.count * sizeof *sim->atoms);
}

/* Adaptive tolerances start from the block's smallest value, since amounts may be as small as 1e-21. */
static void reset_block(HcSimulator *sim, size_t index) {
    const HcBlock *block = &sim->program->blocks.items[index];
    HcIntegrator *integrator = sim->blocks[index].integrator;
    double smallest = INFINITY;
    HC_EACH (flow, block->members)
        if (sim->paths[*flow].pinned != 0)
            smallest = fmin(smallest, fabs(sim->paths[*flow].pinned));
    double size = isinf(smallest) ? 1e-20 : fmin(fmax(smallest, 1e-40), 1);
    integrator->rtol = sim->settings->rtol;
    integrator->adapts = sim->settings->atol == 0;
    for (size_t i = 0; i < block->members.count; i++)
        integrator->atol[i] = integrator->adapts ? HC_ABSOLUTE_PART * integrator->rtol * size : sim->settings->atol;
    integrator->next_step = sim->blocks[index].mark = 0;
    sim->blocks[index].steps = 0;
}

void hc_sim_reset(HcSimulator *sim, const HcSimSettings *settings) {
    sim->settings = settings;
    sim->random = hc_random_stream(settings->seed, settings->run);
    sim->result = (HcSimResult){0};
    sim->stall = (HcStall){.next_save = 1, .since = INFINITY, .last_atom = HC_NONE};
    sim->ended = sim->has_ticked = false;
    sim->now = sim->instant = sim->tick = 0;
    sim->until = settings->grid.until;
    sim->next_sample = 0;
    reset_sets(sim);
    reset_cells(sim, &settings->start);
    for (uint32_t e = 0; e < sim->model->events.count; e++) {
        sim->events[e] = (HcEventState){.left = NAN, .last = NAN};
        if (sim->program->events[e].hazard != HC_NONE)
            hc_sim_wind_clock(sim, e);
    }
    for (size_t b = 0; b < sim->program->blocks.count; b++)
        reset_block(sim, b);
}

const uint32_t *hc_sim_mode(const HcSimulator *simulator) {
    return simulator->mode;
}

uint64_t hc_sim_mode_hash(const HcSimulator *simulator) {
    return simulator->mode_hash;
}

double hc_sim_variable(HcSimulator *simulator, size_t variable) {
    return hc_sim_evaluate(simulator, &simulator->program->variables[variable], simulator->now);
}

const double *hc_sim_columns_at(HcSimulator *sim, double time) {
    hc_sim_evaluate(sim, &sim->program->columns, time);
    for (size_t i = 0; i < sim->program->column_registers.count; i++)
        sim->columns[i] = sim->registers[sim->program->column_registers.items[i]];
    return sim->columns;
}

const double *hc_sim_columns(HcSimulator *simulator) {
    return hc_sim_columns_at(simulator, simulator->now);
}
