/* Runs an atom's code on intervals, with the derivative by time alongside. Whatever is piecewise has been turned into
 * signs, so only smooth operations meet proper intervals. Where an operation may be undefined, all is possible. */
#include "instruction.h"
#include "state.h"

static const HcInterval WHOLE = {-INFINITY, INFINITY}, ONE = {1, 1};
/* The factorial grows from here on. */
static const double FACTORIAL_MINIMUM = 0.47;

static HcInterval hull(double a, double b) {
    return a <= b ? (HcInterval){a, b} : b < a ? (HcInterval){b, a} : WHOLE;
}

static HcInterval add(HcInterval a, HcInterval b) {
    return hull(a.low + b.low, a.high + b.high);
}

static HcInterval negate(HcInterval a) {
    return (HcInterval){-a.high, -a.low};
}

/* Here 0 times infinity is 0. */
static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static HcInterval multiply(HcInterval a, HcInterval b) {
    HcInterval x = hull(times(a.low, b.low), times(a.low, b.high)),
               y = hull(times(a.high, b.low), times(a.high, b.high));
    return (HcInterval){HC_MIN(x.low, y.low), HC_MAX(x.high, y.high)};
}

static HcInterval invert(HcInterval a) {
    if (a.low == 0 && a.high > 0)
        return (HcInterval){1 / a.high, INFINITY};
    return a.low <= 0 && a.high >= 0 ? WHOLE : hull(1 / a.low, 1 / a.high);
}

static HcInterval power(HcInterval a, double exponent) {
    HcInterval ends = hull(pow(a.low, exponent), pow(a.high, exponent));
    if (a.low >= 0 || a.high < 0 || exponent == 0)
        return ends;
    return exponent < 0 ? WHOLE : (HcInterval){HC_MIN(ends.low, 0), HC_MAX(ends.high, 0)};
}

static HcInterval monotonic(double (*function)(double), HcInterval a) {
    return hull(function(a.low), function(a.high));
}

static bool meets_phase(HcInterval a, double phase) {
    return ceil((a.low - phase) / (2 * M_PI)) <= floor((a.high - phase) / (2 * M_PI));
}

/* Of sin or cos, which has a peak at `peak`. */
static HcInterval wave(double (*function)(double), HcInterval a, double peak) {
    HcInterval ends = monotonic(function, a);
    return (HcInterval){meets_phase(a, peak + M_PI) ? -1 : ends.low, meets_phase(a, peak) ? 1 : ends.high};
}

static HcInterval hyperbolic_cosine(HcInterval a) {
    HcInterval ends = monotonic(cosh, a);
    return (HcInterval){a.low < 0 && a.high > 0 ? 1 : ends.low, ends.high};
}

/* The values of a function of one operand, and those of its derivative. */
static HcEnclosure function_of(uint32_t op, HcInterval x) {
    switch (op) {
    case HC_CODE_SQUARE: return (HcEnclosure){power(x, 2), add(x, x)};
    case HC_OP_EXP: return (HcEnclosure){monotonic(exp, x), monotonic(exp, x)};
    case HC_OP_LOG: return (HcEnclosure){monotonic(log, x), invert(x)};
    case HC_OP_SQRT: return (HcEnclosure){monotonic(sqrt, x), invert(monotonic(sqrt, multiply(x, hull(4, 4))))};
    case HC_OP_SIN: return (HcEnclosure){wave(sin, x, M_PI_2), wave(cos, x, 0)};
    case HC_OP_COS: return (HcEnclosure){wave(cos, x, 0), negate(wave(sin, x, M_PI_2))};
    case HC_OP_TAN:
        if (meets_phase(x, M_PI_2) || meets_phase(x, -M_PI_2))
            break;
        return (HcEnclosure){monotonic(tan, x), add(ONE, power(monotonic(tan, x), 2))};
    case HC_OP_ASIN: return (HcEnclosure){monotonic(asin, x), power(add(ONE, negate(power(x, 2))), -0.5)};
    case HC_OP_ACOS: return (HcEnclosure){monotonic(acos, x), negate(function_of(HC_OP_ASIN, x).slope)};
    case HC_OP_ATAN: return (HcEnclosure){monotonic(atan, x), invert(add(ONE, power(x, 2)))};
    case HC_OP_SINH: return (HcEnclosure){monotonic(sinh, x), hyperbolic_cosine(x)};
    case HC_OP_COSH: return (HcEnclosure){hyperbolic_cosine(x), monotonic(sinh, x)};
    case HC_OP_TANH: return (HcEnclosure){monotonic(tanh, x), power(hyperbolic_cosine(x), -2)};
    case HC_OP_FACTORIAL:
        if (x.low < FACTORIAL_MINIMUM)
            break;
        return (HcEnclosure){monotonic(tgamma, add(x, ONE)), {0, INFINITY}};
    default: break;
    }
    return (HcEnclosure){WHOLE, WHOLE};
}

static HcEnclosure chain(HcEnclosure outer, HcEnclosure inner) {
    bool undefined = outer.value.low == -INFINITY && outer.value.high == INFINITY;
    return (HcEnclosure){outer.value, undefined ? WHOLE : multiply(outer.slope, inner.slope)};
}

static HcEnclosure sum(HcEnclosure a, HcEnclosure b) {
    return (HcEnclosure){add(a.value, b.value), add(a.slope, b.slope)};
}

static HcEnclosure product(HcEnclosure a, HcEnclosure b) {
    return (HcEnclosure){multiply(a.value, b.value), add(multiply(a.slope, b.value), multiply(a.value, b.slope))};
}

static bool is_constant(HcEnclosure a) {
    return !(a.value.low < a.value.high) && a.slope.low == 0 && a.slope.high == 0;
}

static HcEnclosure constant(double value) {
    return (HcEnclosure){{value, value}, {0, 0}};
}

static HcEnclosure raise_to(HcEnclosure base, HcEnclosure exponent) {
    double p = exponent.value.low;
    if (is_constant(exponent))
        return chain((HcEnclosure){power(base.value, p), multiply(exponent.value, power(base.value, p - 1))}, base);
    HcEnclosure logarithm = product(exponent, chain(function_of(HC_OP_LOG, base.value), base));
    return chain(function_of(HC_OP_EXP, logarithm.value), logarithm);
}

HcEnclosure hc_sim_enclose_operation(uint32_t op, HcEnclosure a, HcEnclosure b, HcEnclosure c) {
    if (is_constant(a) && is_constant(b) && is_constant(c))
        return constant(hc_code_operate(op, a.value.low, b.value.low, c.value.low));
    switch (op) {
    case HC_OP_ADD: return sum(a, b);
    case HC_CODE_SUBTRACT: return sum(a, (HcEnclosure){negate(b.value), negate(b.slope)});
    case HC_OP_MUL: return product(a, b);
    case HC_CODE_MULTIPLY_ADD: return sum(product(a, b), c);
    case HC_OP_DIV: return product(a, raise_to(b, constant(-1)));
    case HC_OP_POW: return raise_to(a, b);
    case HC_OP_IF: return a.value.low != 0 ? b : c;
    default: return chain(function_of(op, a.value), a);
    }
}

/* Expands the polynomial about the middle of the stretch, and bounds each term. */
static HcEnclosure enclose_polynomial(const HcPath *path, double from, double to) {
    double radius = (to - from) / 2 / path->unit, middle = (from - path->origin) / path->unit + radius;
    double terms[HC_MAX_DEGREE + 1], bend = 0, turn = 0, scale = 1;
    memcpy(terms, path->terms, sizeof terms);
    for (int i = 0; i < path->degree; i++)
        for (int k = path->degree; k-- > i;)
            terms[k] += middle * terms[k + 1];
    for (int k = 2; k <= path->degree; k++) {
        scale *= radius;
        bend += fabs(terms[k]) * scale;
        turn += k * fabs(terms[k]) * scale;
    }
    double spread = (fabs(terms[1]) + bend) * radius;
    return (HcEnclosure){{terms[0] - spread, terms[0] + spread},
                         {(terms[1] - turn) / path->unit, (terms[1] + turn) / path->unit}};
}

static HcEnclosure enclose_path(const HcPath *path, double from, double to) {
    if (path->degree >= 0)
        return enclose_polynomial(path, from, to);
    double slope = hc_sim_closed_slope(path, path->terms[0]);
    return (HcEnclosure){
        hull(hc_sim_path_value(path, from), hc_sim_path_value(path, to)),
        hull(times(slope, exp(path->a * (from - path->origin))), times(slope, exp(path->a * (to - path->origin))))};
}

HcEnclosure hc_sim_enclose(HcSimulator *sim, const HcAtom *atom, double from, double to) {
    const HcSimProgram *program = sim->program;
    HcRoutine routine = atom->formula.routine;
    HcEnclosure *values = sim->enclosures;
    values[atom->left] = constant(sim->registers[atom->left]);
    values[atom->right] = constant(sim->registers[atom->right]);
    for (size_t i = routine.first; i < routine.first + routine.count; i++) {
        const HcInstruction *at = &program->code.instructions.items[i];
        values[at->a] = constant(sim->registers[at->a]);
        values[at->b] = constant(sim->registers[at->b]);
        values[at->c] = constant(sim->registers[at->c]);
    }
    HC_EACH (flow, atom->formula.flows)
        values[program->flows.items[*flow].cell] = enclose_path(&sim->paths[*flow], from, to);
    for (size_t i = routine.first; i < routine.first + routine.count; i++) {
        const HcInstruction *at = &program->code.instructions.items[i];
        values[at->target] = hc_sim_enclose_operation(at->op, values[at->a], values[at->b], values[at->c]);
    }
    return hc_sim_enclose_operation(HC_CODE_SUBTRACT, values[atom->left], values[atom->right], values[atom->left]);
}
