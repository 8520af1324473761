/* The infinitesimal by which a state lies beside its doubles.
 *
 * Idea: a strict guard fires a time ε after its crossing, and the last step inside a strict invariant comes ε before.
 * `tick` counts these ε within an instant, and a variable is its double plus ε times its *excess*. Resets pass the
 * excess on, and it breaks ties: after `when x > 1 do y := x`, y > 1 holds too.
 * Invariant: an excess is kept while its variable stands still, and forgotten once it has moved for a real time.
 * Cost: one more pass over a formula, for resets and for atoms that are 0 after a jump. */
#include "instruction.h"
#include "state.h"

/* Excesses are sums of products, with more rounding than one value has. */
static const double SAME_EXCESS = 1e-9;

static double slope_of(const HcSimulator *sim, uint32_t variable) {
    uint32_t flow = sim->program->flow_of[variable];
    return flow == HC_NONE ? 0 : hc_sim_path_slope(&sim->paths[flow], sim->now);
}

double hc_sim_excess(const HcSimulator *sim, uint32_t variable) {
    const HcExcess *noted = &sim->excesses[variable];
    if (noted->amount == 0 && noted->tick == 0 && sim->tick == 0)
        return 0;
    double slope = slope_of(sim, variable);
    if (noted->instant != sim->instant)
        return slope == 0 ? noted->amount : slope * sim->tick;
    double drift = slope * (sim->tick - noted->tick), excess = noted->amount + drift;
    return fabs(excess) > SAME_EXCESS * fabs(drift) ? excess : 0;
}

void hc_sim_note_excess(HcSimulator *sim, uint32_t variable, double amount) {
    HcExcess *noted = &sim->excesses[variable];
    hc_sim_write(sim, &noted->amount, amount);
    hc_sim_write(sim, &noted->tick, sim->tick);
    hc_sim_write(sim, &noted->instant, sim->instant);
}

void hc_sim_carry_excess(HcSimulator *sim, uint32_t flow) {
    const HcFlow *code = &sim->program->flows.items[flow];
    if (code->event == HC_NONE)
        hc_sim_note_excess(sim, code->cell, hc_sim_excess(sim, code->cell));
}

static double sign_beyond(double left, double right, double band) {
    if (left == right || (isfinite(band) && fabs(left - right) <= band))
        return 0;
    return left > right ? 1 : left < right ? -1 : NAN;
}

static double order_of_excess(HcNearby a, HcNearby b) {
    return sign_beyond(a.excess, b.excess, SAME_EXCESS * fmax(fabs(a.excess), fabs(b.excess)));
}

static double order(HcNearby a, HcNearby b) {
    double sign = sign_beyond(a.value, b.value, HC_ROUNDING * fmax(fabs(a.value), fabs(b.value)));
    return sign == 0 ? order_of_excess(a, b) : sign;
}

/* Where the slope is infinite, as that of a root at 0, the excess is taken to be 0. */
static HcNearby operate_smoothly(uint32_t op, HcNearby a, HcNearby b, HcNearby c) {
    HcInterval slope = hc_sim_enclose_operation(op, (HcEnclosure){{a.value, a.value}, {a.excess, a.excess}},
                                                (HcEnclosure){{b.value, b.value}, {b.excess, b.excess}},
                                                (HcEnclosure){{c.value, c.value}, {c.excess, c.excess}})
                           .slope;
    double excess = (slope.low + slope.high) / 2;
    return (HcNearby){hc_code_operate(op, a.value, b.value, c.value), isfinite(excess) ? excess : 0};
}

static HcNearby operate(uint32_t op, HcNearby a, HcNearby b, HcNearby c) {
    HcNearby plain = {hc_code_operate(op, a.value, b.value, c.value)}, whole = {round(a.value)};
    if ((a.excess == 0 && b.excess == 0 && c.excess == 0) || isnan(plain.value))
        return plain;
    switch (op) {
    case HC_OP_IF: return a.value != 0 ? b : c;
    case HC_OP_ABS: return (HcNearby){plain.value, order(a, (HcNearby){0}) * a.excess};
    case HC_OP_MIN: return order(a, b) < 0 ? a : b;
    case HC_OP_MAX: return order(a, b) > 0 ? a : b;
    case HC_OP_FLOOR: return (HcNearby){whole.value - (order(a, whole) < 0)};
    case HC_OP_CEIL: return (HcNearby){whole.value + (order(a, whole) > 0)};
    default: break;
    }
    if (op == HC_OP_ABOVE || hc_op_is_comparison(op))
        return (HcNearby){hc_code_operate(op, order(a, b), 0, 0)};
    return operate_smoothly(op, a, b, c);
}

static bool load(HcSimulator *sim, uint32_t cell) {
    sim->nearby[cell] =
        (HcNearby){sim->registers[cell], cell < sim->model->variables.count ? hc_sim_excess(sim, cell) : 0};
    return sim->nearby[cell].excess != 0;
}

/* Fills `nearby` for a routine that has just run, unless no operand has an excess. Says which. */
static bool run_nearby(HcSimulator *sim, HcRoutine routine, bool needed) {
    const HcInstruction *instructions = sim->program->code.instructions.items;
    for (size_t i = routine.first; i < routine.first + routine.count; i++) {
        needed |= load(sim, instructions[i].a);
        needed |= load(sim, instructions[i].b);
        needed |= load(sim, instructions[i].c);
    }
    for (size_t i = routine.first; needed && i < routine.first + routine.count; i++) {
        const HcInstruction *at = &instructions[i];
        sim->nearby[at->target] = operate(at->op, sim->nearby[at->a], sim->nearby[at->b], sim->nearby[at->c]);
    }
    return needed;
}

HcNearby hc_sim_evaluate_nearby(HcSimulator *sim, const HcFormula *formula) {
    double value = hc_sim_evaluate(sim, formula, sim->now);
    if (!sim->has_ticked)
        return (HcNearby){value};
    run_nearby(sim, formula->routine, load(sim, formula->routine.result));
    return sim->nearby[formula->routine.result];
}

double hc_sim_atom_sign(HcSimulator *sim, const HcAtom *atom) {
    double sign = sign_beyond(sim->registers[atom->left], sim->registers[atom->right],
                              HC_ROUNDING * hc_sim_atom_scale(sim, atom));
    if (sign != 0 || !sim->has_ticked)
        return sign;
    bool needed = load(sim, atom->left);
    needed |= load(sim, atom->right);
    if (!run_nearby(sim, atom->formula.routine, needed))
        return 0;
    return order_of_excess(sim->nearby[atom->left], sim->nearby[atom->right]);
}
