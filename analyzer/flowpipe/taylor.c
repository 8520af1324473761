/* One step of a nonlinear flow. The polynomial part of the set flows as a Taylor model (models.c). The free columns,
 * which hold all earlier errors, are mapped by the Jacobian of the step over the whole set, by the mean value theorem,
 * so that they turn with the flow and do not wrap.
 *
 * The step is valid once a box is found that holds the Taylor polynomial in time plus its remainder, taken over
 * that same box (Corliss and Rihm, 1996). The room left for the remainder is the tolerance, so that one test also
 * controls the error. The order follows from the tolerance, and the tolerance from the width of the set. */
#include "flow.h"
#include "models.h"

struct HcTaylor {
    HcModels models;
    HcIntervals boxes;      /* the memory of the next four */
    HcInterval *near, *far; /* the solution's coefficients, by order and slot: from the set, and from `around` */
    HcInterval *around;     /* holds every solution throughout the step */
    HcInterval *near_jets, *far_jets;
    HC_VEC(double) numbers; /* the memory of the next three */
    double *room, *push;    /* by row: for the remainder; the speed at which inputs can move a solution aside */
    double *jacobians;      /* for each order: the middle, its magnitude, and the error */
    double next_step;
};

void hc_fp_taylor_free(HcTaylor *taylor) {
    if (!taylor)
        return;
    free(taylor->models.memory.items);
    free(taylor->boxes.items);
    free(taylor->numbers.items);
    free(taylor);
}

static HcTaylor *workspace(HcFlow *flow) {
    HcTaylor *taylor = flow->taylor = flow->taylor ? flow->taylor : HC_NEW(HcTaylor, 1);
    size_t slots = flow->system->slots, n = flow->system->rows, orders = HC_MAX_ORDER + 2;
    size_t nodes = flow->mode->field.tape.nodes.count;
    HC_RESERVE(taylor->boxes, 2 * orders * (slots + nodes) + slots);
    taylor->near = taylor->boxes.items;
    taylor->far = taylor->near + orders * slots;
    taylor->around = taylor->far + orders * slots;
    taylor->near_jets = taylor->around + slots;
    taylor->far_jets = taylor->near_jets + orders * nodes;
    HC_RESERVE(taylor->numbers, 2 * n + 3 * orders * n * n);
    taylor->room = taylor->numbers.items;
    taylor->push = taylor->room + n;
    taylor->jacobians = taylor->push + n;
    return taylor;
}

/* From the box in `coefficients`, the solution's coefficients up to `order`, and the jets of `nodes` nodes below it.
 * False unless they are all finite. */
static bool expand_box(HcFlow *flow, HcInterval *coefficients, HcInterval *jets, size_t nodes, size_t order) {
    const HcVectorField *field = &flow->mode->field;
    size_t slots = flow->system->slots;
    flow->work += order * (nodes * (30 + 3 * order) + 20 * field->jacobian.count);
    hc_fp_tape_evaluate(&field->tape, nodes, coefficients, jets);
    for (size_t k = 0; k < order; k++) {
        if (k > 0)
            hc_fp_tape_extend(&field->tape, nodes, k, coefficients + k * slots, jets);
        HcInterval *next = memset(coefficients + (k + 1) * slots, 0, slots * sizeof *next);
        HcInterval share = hc_fp_iv_reciprocal(iv_point((double)(k + 1)));
        for (size_t i = 0; i < flow->system->rows; i++)
            if (!iv_finite(next[i] = hc_fp_iv_multiply(share, jets[k * field->tape.nodes.count + field->roots[i]])))
                return false;
    }
    return true;
}

static void load_box(const HcFlow *flow, HcInterval *box, const HcInterval *rows, bool steady_inputs) {
    for (size_t i = 0; i < flow->system->slots; i++)
        box[i] = !flow->system->loose[i] ? rows[i]
                 : steady_inputs         ? iv_point(iv_middle(flow->box.items[i]))
                                         : flow->box.items[i];
}

/* The width of the set against its size, from 0 to 1. */
static double relative_width(const HcFlow *flow) {
    double widest = 0;
    for (size_t i = 0; i < flow->system->time; i++) {
        HcInterval range = flow->taylor->near[i];
        if (iv_radius(range) > 0x1p-200)
            widest = fmax(widest, iv_radius(range) / iv_magnitude(range));
    }
    return widest;
}

static double tolerance(const HcFlow *flow) {
    return ldexp(3e-5, -3 * (int)HC_MIN(flow->level, 6));
}

/* Sets `around` to the polynomial's range over the step, plus the room for its remainder. */
static void guess_around(HcFlow *flow, size_t order, double step) {
    HcTaylor *taylor = flow->taylor;
    size_t rows = flow->system->rows, slots = flow->system->slots;
    double largest = 0, width = relative_width(flow);
    for (size_t i = 0; i < rows; i++) {
        HcInterval sum = taylor->near[order * slots + i];
        for (size_t k = order; k-- > 0;)
            sum = iv_add(taylor->near[k * slots + i], hc_fp_iv_multiply(sum, (HcInterval){0, step}));
        taylor->around[i] = sum;
        largest = fmax(largest, i == flow->system->time ? 0 : iv_magnitude(sum));
    }
    for (size_t i = 0; i < rows; i++) {
        double scale = fmax(iv_radius(taylor->near[i]), width * iv_radius(taylor->around[i]) / 16);
        taylor->room[i] =
            tolerance(flow) * scale + 1e-15 * (iv_magnitude(taylor->around[i]) + largest / 1024) + 0x1p-200;
        taylor->around[i] = iv_widen(taylor->around[i], taylor->room[i]);
    }
}

/* The remainder against its room: under 1 proves the step. Infinite where the flow may not be smooth. */
static double remainder_load(HcFlow *flow, size_t order, double step) {
    HcTaylor *taylor = flow->taylor;
    guess_around(flow, order, step);
    load_box(flow, taylor->far, taylor->around, true);
    if (!expand_box(flow, taylor->far, taylor->far_jets, flow->mode->field.flow_nodes, order + 1))
        return INFINITY;
    double load = 0, power = 1;
    for (size_t k = 0; k <= order; k++)
        power = mul_up(power, step);
    for (size_t i = 0; i < flow->system->rows; i++)
        load = fmax(load, power * iv_magnitude(taylor->far[(order + 1) * flow->system->slots + i]) / taylor->room[i]);
    return padded(load);
}

/* Bounds how fast a solution with varying inputs leaves the one with steady inputs: a distance d is never reached if
 * step * (|df/du| du + |df/dx| d) < d. False when the step is too long for a tight bound. */
static bool bound_push(HcFlow *flow, double step) {
    HcTaylor *taylor = flow->taylor;
    const HcVectorField *field = &flow->mode->field;
    size_t rows = flow->system->rows, slots = flow->system->slots;
    memset(taylor->push, 0, rows * sizeof(double));
    if (!field->driven)
        return true;
    HcInterval *box = HC_NEW(HcInterval, 3 * slots), *jets = HC_NEW(HcInterval, 2 * field->tape.nodes.count);
    double *distance = HC_NEW(double, rows);
    bool closed = false, smooth = true;
    for (size_t round = 0; round < 6 + HC_MIN(rows, 12) && !closed && smooth; round++) {
        load_box(flow, box, taylor->around, false);
        for (size_t i = 0; i < rows; i++) {
            distance[i] = 1.02 * step * taylor->push[i] + taylor->room[i];
            box[i] = flow->system->loose[i] ? box[i] : iv_widen(box[i], distance[i]);
            taylor->push[i] = 0;
        }
        smooth = expand_box(flow, box, jets, field->tape.nodes.count, 2);
        HC_EACH (partial, field->jacobian)
            taylor->push[partial->row] +=
                iv_magnitude(jets[partial->node]) *
                (flow->system->loose[partial->slot] ? iv_radius(box[partial->slot]) : distance[partial->slot]);
        closed = smooth;
        for (size_t i = 0; i < rows; i++)
            closed &= padded(step * (taylor->push[i] = padded(taylor->push[i]))) < distance[i];
    }
    free(box);
    free(jets);
    free(distance);
    return closed;
}

static HcMatrix jacobian_at(const HcFlow *flow, size_t order) {
    size_t size = flow->system->rows * flow->system->rows;
    double *middle = flow->taylor->jacobians + 3 * order * size;
    return (HcMatrix){middle, middle + 2 * size};
}

/* One row of coefficient `order` of the variational equation J' = Df J, from the partials of that row. */
static void extend_jacobian_row(HcFlow *flow, size_t order, const HcPartial *partials, size_t count, double *factors,
                                const double **sources) {
    size_t n = flow->system->rows, nodes = flow->mode->field.tape.nodes.count, used = 0, most = count * order;
    double *weights = factors + most, share = 1 / (double)order;
    const double **bounds = sources + most;
    for (const HcPartial *partial = partials; partial < partials + count; partial++)
        for (size_t j = 0; j < order && !flow->system->loose[partial->slot]; j++) {
            HcInterval slope = flow->taylor->near_jets[j * nodes + partial->node];
            if (iv_is_zero(slope))
                continue;
            double middle = iv_middle(slope),
                   radius = iv_finite(slope) ? fmax(slope.high - middle, middle - slope.low) : INFINITY;
            factors[used] = middle * share;
            sources[used] = jacobian_at(flow, order - 1 - j).middle + partial->slot * n;
            weights[2 * used] = (radius + roundoff(most + 2) * fabs(middle)) * share;
            weights[2 * used + 1] = (fabs(middle) + radius) * share;
            bounds[2 * used] = sources[used] + n * n;
            bounds[2 * used + 1] = sources[used] + 2 * n * n;
            used++;
        }
    double *row = jacobian_at(flow, order).middle + partials->row * n, *error = row + 2 * n * n;
    hc_fp_set_combine(row, n, factors, sources, used);
    hc_fp_set_combine(error, n, weights, bounds, 2 * used);
    for (size_t j = 0; j < n; j++)
        row[n * n + j] = fabs(row[j]), error[j] = padded(error[j]);
    flow->work += used * (10 + n);
}

static void find_jacobians(HcFlow *flow, size_t order) {
    const HcPartials *partials = &flow->mode->field.jacobian;
    size_t n = flow->system->rows, most = 3 * order * flow->system->slots;
    double *factors = HC_NEW(double, most),
           *first = memset(flow->taylor->jacobians, 0, 3 * (order + 1) * n * n * sizeof(double));
    const double **sources = HC_NEW(const double *, most);
    for (size_t i = 0; i < n; i++)
        first[i * (n + 1)] = first[n * n + i * (n + 1)] = 1;
    for (size_t k = 1; k <= order; k++)
        for (size_t from = 0, to = 0; from < partials->count; from = to) {
            while (to < partials->count && partials->items[to].row == partials->items[from].row)
                to++;
            extend_jacobian_row(flow, k, partials->items + from, to - from, factors, sources);
        }
    free(factors);
    free(sources);
}

static void build_series(HcFlow *flow, size_t order) {
    HcTaylor *taylor = flow->taylor;
    const HcSet *state = &flow->state;
    find_jacobians(flow, order);
    hc_fp_set_copy(flow->series, state);
    for (size_t k = 1; k <= order + 1; k++) {
        hc_fp_set_shape(&flow->series[k], state->basis, state->rows, state->columns);
        if (k <= order)
            hc_fp_set_map(&flow->series[k], jacobian_at(flow, k), 1, state, state->basis->count);
    }
    taylor->models.products = 0;
    hc_fp_models_expand(&taylor->models, flow->system, &flow->mode->field, taylor->far_jets, flow->box.items,
                        flow->series, order);
    for (size_t i = 0; i < state->rows; i++) {
        hc_fp_set_put_interval(&flow->series[order + 1], i, taylor->far[(order + 1) * flow->system->slots + i]);
        flow->series[1].radius.items[i] = add_up(flow->series[1].radius.items[i], taylor->push[i]);
    }
    flow->order = order + 1;
    flow->work += taylor->models.products + order * state->rows * state->columns * (8 + state->rows) / 4;
}

/* Inputs widen a solution by the magnitudes of the Jacobian, which is tight only over a short step. */
static double longest_step(const HcFlow *flow) {
    double longest = hc_fp_flow_longest_step(flow);
    size_t n = flow->system->rows;
    if (!flow->mode->field.driven)
        return longest;
    double *matrix = memset(flow->taylor->jacobians, 0, n * n * sizeof(double));
    HC_EACH (partial, flow->mode->field.jacobian)
        if (!flow->system->loose[partial->slot])
            matrix[partial->row * n + partial->slot] = iv_magnitude(flow->taylor->near_jets[partial->node]);
    return fmin(longest / 4, 0.05 / hc_fp_flow_stiffness(matrix, n)) / (1 + flow->level);
}

/* A step that moves the set by a small part of its width: how near the smooth steps come to a kink. */
static double creeping_step(HcFlow *flow) {
    HcInterval *velocity = flow->taylor->far + flow->system->slots;
    load_box(flow, flow->taylor->far, flow->taylor->near, false);
    hc_fp_flow_velocity(flow, flow->taylor->far, velocity);
    double step = 0, longest = hc_fp_flow_longest_step(flow) / (1 + flow->level);
    for (size_t i = 0; i < flow->system->time; i++)
        if (!flow->mode->field.still[i])
            step = fmax(step, iv_radius(flow->taylor->near[i]) / (iv_magnitude(velocity[i]) + HC_TINY) / 16);
    return fmin(fmax(step, 0x1p-16 * longest), longest / 64);
}

/* Where the flow is not smooth: x(t) lies in x + t f(B), for a box B that holds x + [0, step] f(B). */
static const char *creep(HcFlow *flow, double step) {
    HcTaylor *taylor = flow->taylor;
    size_t rows = flow->system->rows;
    HcInterval *velocity = taylor->far;
    for (int tries = 0; tries < 48; tries++) {
        if (tries % 8 == 0) {
            load_box(flow, taylor->around, taylor->near, false);
            step /= tries ? 8 : 1;
        }
        hc_fp_flow_velocity(flow, taylor->around, velocity);
        bool holds = true;
        for (size_t i = 0; i < rows; i++) {
            HcInterval moved = hc_fp_iv_multiply(velocity[i], (HcInterval){0, step}),
                       swept = iv_add(taylor->near[i], moved);
            if (flow->system->loose[i] || (swept.low > taylor->around[i].low && swept.high < taylor->around[i].high))
                continue;
            holds = false;
            taylor->around[i] = iv_widen(swept, iv_radius(moved) / 4 + HC_TINY);
        }
        if (!holds)
            continue;
        hc_fp_set_copy(flow->series, &flow->state);
        hc_fp_set_shape(&flow->series[1], flow->state.basis, rows, flow->state.columns);
        for (size_t i = 0; i < rows; i++)
            hc_fp_set_put_interval(&flow->series[1], i, velocity[i]);
        flow->order = 1;
        flow->length = step;
        taylor->next_step = 2 * step;
        return NULL;
    }
    return HC_FLOW_UNDEFINED;
}

const char *hc_fp_taylor_step(HcFlow *flow) {
    HcTaylor *taylor = workspace(flow);
    hc_fp_flow_carry(flow);
    if (!hc_fp_set_is_bounded(&flow->state))
        return HC_FLOW_BLOWS_UP;
    for (size_t i = 0; i < flow->system->rows; i++)
        taylor->near[i] = hc_fp_set_range(&flow->state, i);
    load_box(flow, taylor->near, taylor->near, true);
    double accuracy = fmax(tolerance(flow) * relative_width(flow), 1e-15), least = creeping_step(flow);
    size_t order = (size_t)fmin(fmax(1 - 0.4 * log(accuracy), 5), HC_MAX_ORDER);
    if (!expand_box(flow, taylor->near, taylor->near_jets, flow->mode->field.tape.nodes.count, order))
        return creep(flow, least);
    double step = fmin(longest_step(flow), flow->length > 0 ? taylor->next_step : INFINITY);
    while (step > 0x1p-26 * fmin(hc_fp_flow_longest_step(flow), flow->start.high) && step > 0x1p-50) {
        double load = remainder_load(flow, order, step), change = 0.9 * pow(load, -1 / (double)(order + 1));
        if (load < 1 && bound_push(flow, step)) {
            build_series(flow, order);
            flow->length = step;
            taylor->next_step = step * fmin(change, 2);
            return NULL;
        }
        if ((load == INFINITY || load < 1) && step < least)
            return creep(flow, step);
        step *= load < 1 ? 0.5 : fmax(change, 0.3);
    }
    return HC_FLOW_BLOWS_UP;
}
