/* Decoupled flows, x' = a x + b, in one endless segment: x(t) = e^(at) x(0) + b (e^(at) - 1) / a.
 * Each solution with a fixed b is monotone, and one whose b varies lies between those of b's two ends. So the hull
 * of the boxes at two times holds all that lies between them, and the last may be infinity. */
#include "flow.h"

const char *hc_fp_closed_begin(HcFlow *flow) {
    const HcVectorField *field = &flow->mode->field;
    size_t rows = flow->system->rows;
    HC_RESERVE(flow->slopes, rows);
    HC_RESERVE(flow->offsets, rows);
    HC_RESERVE(flow->scratch, field->tape.nodes.count);
    HcInterval *origin = hc_duplicate(flow->box.items, flow->system->slots, sizeof *origin);
    for (size_t i = 0; i < rows; i++)
        origin[i] = field->still[i] ? origin[i] : iv_point(0);
    hc_fp_tape_evaluate(&field->tape, field->tape.nodes.count, origin, flow->scratch.items);
    free(origin);
    bool defined = true;
    for (size_t i = 0; i < rows; i++) {
        flow->slopes.items[i] = iv_point(0);
        defined &= iv_defined(flow->offsets.items[i] = flow->scratch.items[field->roots[i]]);
    }
    HC_EACH (partial, field->jacobian)
        if (partial->slot == partial->row)
            defined &= iv_finite(flow->slopes.items[partial->row] = flow->scratch.items[partial->node]);
    flow->length = INFINITY;
    return defined ? NULL : HC_FLOW_UNDEFINED;
}

static HcInterval velocity_from(const HcFlow *flow, size_t row) {
    return iv_add(hc_fp_iv_multiply(flow->slopes.items[row], flow->box.items[row]), flow->offsets.items[row]);
}

/* Where the solutions tend, or an interval with the same hull once the start is added. */
static HcInterval limit_of(const HcFlow *flow, size_t row) {
    HcInterval slope = flow->slopes.items[row], velocity = velocity_from(flow, row);
    if (slope.high < 0)
        return hc_fp_iv_divide(flow->offsets.items[row], iv_negate(slope));
    if (slope.low >= 0 && velocity.low > 0)
        return (HcInterval){DBL_MAX, INFINITY};
    if (slope.low >= 0 && velocity.high < 0)
        return (HcInterval){-INFINITY, -DBL_MAX};
    return iv_add(flow->box.items[row], hc_fp_iv_multiply(velocity, (HcInterval){0, INFINITY}));
}

/* Removes the rounding that would take a row back past its start, or on past its limit. */
static HcInterval within_course(const HcFlow *flow, size_t row, HcInterval value) {
    iv_meet(&value, iv_hull(flow->box.items[row], limit_of(flow, row)));
    return value;
}

void hc_fp_closed_at(const HcFlow *flow, double time, HcSet *set, HcInterval *box) {
    hc_fp_set_shape(set, flow->state.basis, flow->state.rows, flow->state.columns);
    for (size_t i = 0; i < set->rows; i++) {
        HcInterval slope = flow->slopes.items[i];
        if (time == INFINITY) {
            hc_fp_set_put_interval(set, i, box[i] = limit_of(flow, i));
            continue;
        }
        HcInterval decay =
            iv_is_zero(slope) ? iv_point(1) : hc_fp_iv_function(HC_OP_EXP, hc_fp_iv_multiply(slope, iv_point(time)));
        HcInterval drift = flow->offsets.items[i];
        drift = iv_is_zero(drift) ? drift : hc_fp_iv_multiply(drift, hc_fp_iv_growth(slope, time));
        box[i] = within_course(flow, i, iv_add(hc_fp_iv_multiply(decay, flow->box.items[i]), drift));
        hc_fp_set_add_row(set, i, decay, &flow->state, i);
        hc_fp_set_shift(set, i, drift);
        if (!flow->system->loose[i])
            iv_meet(&box[i], hc_fp_set_range(set, i));
    }
}

/* x'' = a e^(at) x'(0). The set holds states that the box does not, so its own range counts here. */
double hc_fp_closed_bend(const HcFlow *flow, size_t row, double from, double to) {
    HcInterval slope = flow->slopes.items[row];
    if (to == INFINITY || iv_is_zero(slope))
        return to == INFINITY ? INFINITY : 0;
    double decay = hc_fp_iv_function(HC_OP_EXP, iv_point(mul_up(slope.high, slope.high > 0 ? to : from))).high;
    HcInterval velocity =
        iv_add(hc_fp_iv_multiply(slope, hc_fp_set_range(&flow->state, row)), flow->offsets.items[row]);
    return padded(iv_magnitude(slope) * decay * iv_magnitude(velocity) * (to - from) * (to - from) / 8);
}
