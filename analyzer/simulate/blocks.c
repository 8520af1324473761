/* Blocks of flows without closed forms. Each runs one step ahead of the clock, and is queued for the end of it. */
#include "state.h"

/* A block driven by closed forms takes at least this many steps, so that it sees what they do. */
enum { MIN_DRIVEN_STEPS = 200, STEPS_PER_CHECK = 50000 };
/* That many steps must cover this part of the time gone or of the time left. */
static const double LEAST_OF_PAST = 1e-2, LEAST_OF_FUTURE = 1e-5;
static const double BLOWN_UP = 1e9, NEGATIVE_RATE = -1e-6, COASTING = 1e-10;

void hc_sim_block_derivatives(void *block, double time, const double *values, double *derivatives) {
    const HcBlockState *state = block;
    HcSimulator *sim = state->simulator;
    const HcSimProgram *program = sim->program;
    const HcBlock *code = &program->blocks.items[state->index];
    double *registers = sim->registers;
    for (size_t i = 0; i < code->members.count; i++) {
        registers[program->flows.items[code->members.items[i]].cell] = values[i];
        derivatives[i] = 0;
    }
    HC_EACH (flow, code->inputs)
        registers[program->flows.items[*flow].cell] = hc_sim_path_value(&sim->paths[*flow], time);
    HC_EACH (active, state->active) {
        const HcSummands *summands = *active;
        hc_code_run(&program->code, summands->routine, registers);
        for (size_t i = 0; i < summands->members.count; i++)
            derivatives[summands->members.items[i]] += registers[summands->registers.items[i]];
    }
}

static void report_failure(HcSimulator *sim, const HcBlock *block, const HcIntegrator *integrator) {
    uint32_t largest = block->members.items[0];
    double size = 0;
    for (size_t i = 0; i < block->members.count; i++)
        if (fabs(integrator->values[i]) > size) {
            size = fabs(integrator->values[i]);
            largest = block->members.items[i];
        }
    const char *name = hc_sim_flow_name(sim, largest),
               *others = block->members.count > 1 ? " and its coupled variables" : "";
    if (size > BLOWN_UP)
        hc_sim_end(sim, HC_SIM_BLOW_UP, "blow-up: %s grows without bound (it is at %.3g)", name, size);
    else if (integrator->met_undefined)
        hc_sim_end(sim, HC_SIM_UNDEFINED, "the flow of %s%s is not a number from here on", name, others);
    else
        hc_sim_end(sim, HC_SIM_SOLVER_FAILED, "the flow of %s%s is singular: the integrator's steps shrink to nothing",
                   name, others);
}

static bool makes_headway(const HcSimulator *sim, HcBlockState *state) {
    if (++state->steps < STEPS_PER_CHECK)
        return true;
    double covered = sim->now - state->mark;
    state->mark = sim->now;
    state->steps = 0;
    return covered > LEAST_OF_PAST * sim->now || covered > LEAST_OF_FUTURE * (sim->until - sim->now);
}

/* The integral clamps a rate at 0, which must hide rounding only. */
static void check_rate(HcSimulator *sim, uint32_t event) {
    const HcEventCode *code = &sim->program->events[event];
    if (sim->registers[code->ways] > 0 && hc_sim_evaluate(sim, &code->rate, sim->now) < NEGATIVE_RATE)
        hc_sim_end(sim, HC_SIM_UNDEFINED, "the rate of %s is negative", hc_event_name(sim->model, event));
}

/* A flow may be undefined just past an event that ends it, and then steps dwindle on the way there. The last
 * stretch is a straight line. */
static bool coast_to_event(HcSimulator *sim, uint32_t index) {
    hc_sim_queue_set(&sim->queue, sim->first_block + index, INFINITY);
    struct HcQueued head = sim->queue.heap[0];
    if (sim->now > sim->blocks[index].integrator->time || !sim->blocks[index].integrator->step ||
        head.item >= sim->first_event || head.time > sim->now * (1 + COASTING))
        return false;
    HC_EACH (flow, sim->program->blocks.items[index].members)
        sim->paths[*flow].degree = 1;

    hc_sim_queue_set(&sim->queue, sim->first_block + index, head.time + 2 * hc_sim_tolerance(head.time));
    return true;
}

void hc_sim_step_block(HcSimulator *sim, uint32_t index) {
    const HcBlock *block = &sim->program->blocks.items[index];
    HcIntegrator *integrator = sim->blocks[index].integrator;
    if (sim->now > integrator->time || !makes_headway(sim, &sim->blocks[index]) ||
        !hc_sim_integrator_step(integrator)) {
        if (!coast_to_event(sim, index))
            report_failure(sim, block, integrator);
        return;
    }
    for (size_t i = 0; i < block->members.count; i++) {
        HcPath *path = &sim->paths[block->members.items[i]];
        path->origin = integrator->origin;
        path->unit = integrator->step;
        path->degree = integrator->degree;
        for (int k = 0; k <= path->degree; k++)
            path->terms[k] = integrator->terms[k * integrator->size + i];
    }
    HC_EACH (flow, block->members)
        if (sim->program->flows.items[*flow].event != HC_NONE)
            check_rate(sim, sim->program->flows.items[*flow].event);
    HC_EACH (atom, block->atoms)
        hc_set_add(&sim->unscheduled_atoms, *atom);
    hc_sim_queue_set(&sim->queue, sim->first_block + index,
                     integrator->time < sim->until ? integrator->time : INFINITY);
}

void hc_sim_restart_block(HcSimulator *sim, uint32_t index) {
    const HcBlock *block = &sim->program->blocks.items[index];
    HcBlockState *state = &sim->blocks[index];
    HcIntegrator *integrator = state->integrator;
    state->active.count = 0;
    HC_EACH (summands, block->summands)
        if (summands->slot == HC_NONE || sim->mode[summands->slot] == summands->value)
            HC_PUSH(state->active, summands);
    for (size_t i = 0; i < block->members.count; i++) {
        HcPath *path = &sim->paths[block->members.items[i]];
        hc_sim_carry_excess(sim, block->members.items[i]);
        integrator->values[i] = path->pinned = hc_sim_path_value(path, sim->now);
        path->pinned_at = sim->now;
    }
    integrator->time = sim->now;
    integrator->max_step = block->inputs.count ? sim->until / MIN_DRIVEN_STEPS : sim->until;
    uint32_t undefined = hc_sim_integrator_start(integrator);
    if (undefined == HC_NONE)
        hc_sim_step_block(sim, index);
    else
        hc_sim_end(sim, HC_SIM_UNDEFINED, "the derivative of %s is infinite or not a number",
                   hc_sim_flow_name(sim, block->members.items[undefined]));
}
