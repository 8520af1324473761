/* Picks a method for a mode, and evaluates the segments that are series in time. */
#include "flow.h"

/* The closed form loses the link between a row and the still rows that it reads, so later levels avoid it. */
static HcFlowMethod method_for(const HcFlow *flow) {
    const HcVectorField *field = &flow->mode->field;
    if (field->decoupled && (flow->level == 0 || !field->reads_still || !flow->system->query->horizon))
        return HC_FLOW_CLOSED;
    return field->affine ? HC_FLOW_AFFINE : HC_FLOW_TAYLOR;
}

void hc_fp_flow_begin(HcFlow *flow, const HcFlowMode *mode, const HcSet *set, const HcInterval *box) {
    flow->mode = mode;
    flow->method = method_for(flow);
    HC_RESERVE(flow->box, flow->system->slots);
    memcpy(flow->box.items, box, flow->system->slots * sizeof *box);
    hc_fp_set_copy(&flow->state, set);
    flow->start = iv_point(0);
    flow->length = 0;
    flow->inputs = NULL;
}

const char *hc_fp_flow_advance(HcFlow *flow) {
    if (flow->method == HC_FLOW_CLOSED)
        return hc_fp_closed_begin(flow);
    flow->start = iv_add(flow->start, iv_point(flow->length));
    const char *failure = flow->method == HC_FLOW_AFFINE ? hc_fp_affine_step(flow) : hc_fp_taylor_step(flow);
    size_t rows = flow->system->rows;
    HC_RESERVE(flow->sizes, rows * (flow->order + 1));
    for (size_t k = 0; k <= flow->order && !failure; k++) {
        failure = hc_fp_set_is_bounded(&flow->series[k]) ? NULL : HC_FLOW_BLOWS_UP;
        for (size_t i = 0; i < rows; i++)
            flow->sizes.items[k * rows + i] = hc_fp_set_size(&flow->series[k], i);
    }
    return failure;
}

static void series_at(HcFlow *flow, double time, HcSet *set) {
    size_t rows = flow->system->rows, terms = flow->order + 1;
    double powers[HC_MAX_ORDER + 2]; /* falling, like `sources` */
    const double *sources[HC_MAX_ORDER + 2];
    powers[flow->order] = 1;
    for (size_t k = flow->order; k-- > 0;)
        powers[k] = powers[k + 1] * time;
    hc_fp_set_shape(set, flow->series[0].basis, rows, flow->series[0].columns);
    for (size_t i = 0; i < rows; i++) {
        double radius = 0;
        for (size_t k = terms; k-- > 0;) { /* the small terms first, so that term k is rounded 2k + 1 times */
            sources[flow->order - k] = set_row(&flow->series[k], i);
            radius =
                radius * time + flow->series[k].radius.items[i] + roundoff(2 * k) * flow->sizes.items[k * rows + i];
        }
        hc_fp_set_combine(set_row(set, i), set->columns, powers, sources, terms);
        set->radius.items[i] = padded(radius);
    }
    if (flow->inputs)
        hc_fp_set_append(set, flow->inputs);
    flow->work += rows * (100 + set->columns * (terms + 8) / 4);
}

void hc_fp_flow_at(HcFlow *flow, double time, HcSet *set, HcInterval *box) {
    if (flow->method == HC_FLOW_CLOSED) {
        hc_fp_closed_at(flow, time, set, box);
        flow->work += 1000 * set->rows;
        return;
    }
    series_at(flow, time, set);
    for (size_t i = 0; i < set->rows; i++)
        box[i] = flow->mode->field.still[i] ? flow->box.items[i] : hc_fp_set_range(set, i);
}

void hc_fp_flow_carry(HcFlow *flow) {
    if (flow->length > 0)
        series_at(flow, flow->length, &flow->state);
    size_t limit = hc_fp_flow_column_limit(flow);
    if (flow->state.columns - flow->state.basis->count > limit)
        hc_fp_set_reduce(&flow->state, limit * 3 / 4);
    hc_fp_set_absorb(&flow->state);
}

/* The error of linear interpolation. The radii need no share, since they are convex in time. */
double hc_fp_flow_bend(const HcFlow *flow, size_t row, double from, double to) {
    if (flow->method == HC_FLOW_CLOSED)
        return hc_fp_closed_bend(flow, row, from, to);
    double curvature = 0;
    for (size_t k = flow->order; k >= 2; k--)
        curvature = curvature * to + (double)(k * (k - 1)) * flow->sizes.items[k * flow->system->rows + row];
    return padded(curvature * (to - from) * (to - from) / 8);
}

double hc_fp_flow_travel(const HcFlow *flow, size_t row) {
    double travel = 0;
    for (size_t k = flow->order; k >= 1; k--)
        travel = (travel + flow->sizes.items[k * flow->system->rows + row]) * flow->length;
    return travel;
}

void hc_fp_flow_velocity(HcFlow *flow, const HcInterval *box, HcInterval *velocity) {
    const HcVectorField *field = &flow->mode->field;
    HC_RESERVE(flow->scratch, field->flow_nodes);
    hc_fp_tape_evaluate(&field->tape, field->flow_nodes, box, flow->scratch.items);
    for (size_t i = 0; i < flow->system->rows; i++)
        velocity[i] = flow->scratch.items[field->roots[i]];
    flow->work += 20 * (field->flow_nodes + field->jacobian.count);
}

size_t hc_fp_flow_column_limit(const HcFlow *flow) {
    size_t rows = flow->system->rows;
    return HC_MAX(2 * rows, HC_MIN(24 * rows, 4000 / rows)) << HC_MIN(flow->level, 2);
}

double hc_fp_flow_longest_step(const HcFlow *flow) {
    double horizon = flow->system->horizon.high;
    return horizon < INFINITY ? fmax(horizon / 32, 0x1p-40) : 1;
}

double hc_fp_flow_stiffness(const double *matrix, size_t n) {
    enum { ROUNDS = 24 };
    double *vector = HC_NEW(double, 2 * n), *next = vector + n, growth = 0;
    for (size_t i = 0; i < n; i++)
        vector[i] = 1;
    for (int round = 0; round < ROUNDS; round++) {
        double largest = DBL_MIN;
        for (size_t i = 0; i < n; i++) {
            next[i] = 0;
            for (size_t j = 0; j < n; j++)
                next[i] += fabs(matrix[i * n + j]) * vector[j];
            largest = fmax(largest, next[i]);
        }
        for (size_t i = 0; i < n; i++)
            vector[i] = next[i] / largest;
        growth += 2 * round >= ROUNDS ? log(largest) : 0;
    }
    free(vector);
    return exp(2 * growth / ROUNDS);
}

void hc_fp_flow_clear(HcFlow *flow) {
    for (size_t k = 0; k < HC_COUNT(flow->series); k++)
        hc_fp_set_clear(&flow->series[k]);
    hc_fp_set_clear(&flow->state);
    free(flow->box.items);
    free(flow->sizes.items);
    free(flow->slopes.items);
    free(flow->offsets.items);
    free(flow->scratch.items);
    hc_fp_affine_free(flow->affine);
    hc_fp_taylor_free(flow->taylor);
}
