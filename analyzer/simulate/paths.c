/* The paths of flows, and the closed forms of x' = a x + b: values, and the time at which a level is met. */
#include "state.h"

static const double LARGEST_VALUE = 1e300;

/* The slope at x, which is 0 at an equilibrium even if rounding says otherwise. */
double hc_sim_closed_slope(const HcPath *path, double x) {
    double slope = path->a * x + path->b;
    return fabs(slope) <= HC_ROUNDING / 4 * fabs(path->b) ? 0 : slope;
}

static double closed_value(const HcPath *path, double elapsed) {
    double start = path->terms[0], slope = hc_sim_closed_slope(path, start), exponent = path->a * elapsed;
    if (exponent == 0 || slope == 0)
        return start + slope * elapsed;
    if (exponent < -1) /* near the equilibrium, measure from there */
        return slope / path->a * exp(exponent) - path->b / path->a;
    return start + slope / path->a * expm1(exponent);
}

double hc_sim_path_value(const HcPath *path, double time) {
    if (time == path->pinned_at)
        return path->pinned;
    if (path->degree < 0)
        return closed_value(path, time - path->origin);
    double x = (time - path->origin) / path->unit, value = path->terms[path->degree];
    for (int k = path->degree; k-- > 0;)
        value = value * x + path->terms[k];
    return value;
}

double hc_sim_path_slope(const HcPath *path, double time) {
    if (path->degree < 0)
        return hc_sim_closed_slope(path, hc_sim_path_value(path, time));
    double x = (time - path->origin) / path->unit, slope = 0;
    for (int k = path->degree; k > 0; k--)
        slope = slope * x + k * path->terms[k];
    return slope / path->unit;
}

double hc_sim_evaluate(HcSimulator *sim, const HcFormula *formula, double time) {
    HC_EACH (flow, formula->flows)
        sim->registers[sim->program->flows.items[*flow].cell] = hc_sim_path_value(&sim->paths[*flow], time);
    return hc_code_run(&sim->program->code, formula->routine, sim->registers);
}

/* INFINITY if an equilibrium lies between. */
static double time_of_level(const HcPath *path, double level) {
    double slope = hc_sim_closed_slope(path, path->terms[0]), straight = (level - path->terms[0]) / slope;
    if (path->a == 0)
        return path->origin + straight;
    double ratio = hc_sim_closed_slope(path, level) / slope;
    if (!(ratio > 0))
        return INFINITY;
    return path->origin + (ratio < 0.5 || ratio > 2 ? log(ratio) : log1p(path->a * straight)) / path->a;
}

static void notify_readers(HcSimulator *sim, uint32_t cell) {
    HC_EACH (reader, sim->program->of_cell.items[cell]) {
        if (reader->kind == HC_READ_BY_ATOM)
            hc_set_add(&sim->unscheduled_atoms, reader->index);
        else if (reader->kind == HC_READ_BY_FLOW && sim->program->flows.items[reader->index].block != HC_NONE)
            hc_set_add(&sim->stale_blocks, sim->program->flows.items[reader->index].block);
    }
}

static void renew_closed_form(HcSimulator *sim, uint32_t index) {
    const HcFlow *flow = &sim->program->flows.items[index];
    HcPath *path = &sim->paths[index];
    double a = 0, b = 0;
    HC_EACH (summands, flow->summands)
        if (summands->slot == HC_NONE || sim->mode[summands->slot] == summands->value) {
            a += hc_code_run(&sim->program->code, summands->routine, sim->registers);
            b += sim->registers[summands->registers.items[1]];
        }
    if (a == path->a && b == path->b && !path->jumped)
        return;
    hc_sim_carry_excess(sim, index);
    double value = hc_sim_path_value(path, sim->now);
    *path = (HcPath){
        .origin = sim->now, .a = a, .b = b, .degree = -1, .terms = {value}, .pinned_at = sim->now, .pinned = value};
    double slope = hc_sim_closed_slope(path, value);
    if (!isfinite(slope)) {
        hc_sim_end(sim, HC_SIM_UNDEFINED, "the derivative of %s is %s", hc_sim_flow_name(sim, index),
                   isnan(slope) ? "not a number" : "infinite");
        return;
    }
    double overflow =
        a > 0 && slope != 0 ? sim->now + (log(LARGEST_VALUE) - log(fabs(slope)) + fmin(log(a), 0)) / a : INFINITY;
    hc_sim_queue_set(&sim->queue, sim->first_flow + index, fmax(overflow, sim->now));
    notify_readers(sim, flow->cell);
}

/* For an atom that is linear in its one flow, which has a closed form and so is monotonic. */
static double solve_for_time(HcSimulator *sim, uint32_t index) {
    const HcAtom *atom = &sim->program->atoms.items[index];
    HcAtomState *state = &sim->atoms[index];
    const HcPath *path = &sim->paths[atom->solved];
    double slope = hc_sim_closed_slope(path, path->terms[0]), sign = sim->registers[atom->sign];
    double heading = slope > 0 ? atom->direction : -atom->direction, level = sim->registers[atom->right];
    if (slope == 0 || isnan(sign) || (sign == heading && !atom->is_floor))
        return INFINITY;
    *state = (HcAtomState){sign == 0 ? HC_NEXT_SIGN : HC_NEXT_ZERO, sign == 0 ? heading : 0, level};
    if (sign == 0)
        return sim->now;
    if (sign == heading)
        sim->registers[atom->right] = state->level = level + heading;
    double time = time_of_level(path, hc_sim_evaluate(sim, &atom->root, sim->now));
    sim->registers[atom->right] = level;
    return isnan(time) ? INFINITY : fmax(time, sim->now);
}

void hc_sim_reschedule(HcSimulator *sim) {
    const HcSimProgram *program = sim->program;
    while (sim->stale_flows.count && !sim->ended) {
        uint32_t flow = hc_set_pop(&sim->stale_flows);
        if (program->flows.items[flow].block == HC_NONE)
            renew_closed_form(sim, flow);
        else
            hc_set_add(&sim->stale_blocks, program->flows.items[flow].block);
    }
    while (sim->stale_blocks.count && !sim->ended)
        hc_sim_restart_block(sim, hc_set_pop(&sim->stale_blocks));
    while (sim->unscheduled_atoms.count && !sim->ended) {
        uint32_t index = hc_set_pop(&sim->unscheduled_atoms);
        const HcAtom *atom = &program->atoms.items[index];
        bool solvable = atom->block == HC_NONE && atom->solved != HC_NONE && atom->formula.flows.count == 1;
        hc_sim_queue_set(&sim->queue, index, solvable ? solve_for_time(sim, index) : hc_sim_search(sim, index));
    }
}
