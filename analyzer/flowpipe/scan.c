/* A slice lies near the convex hull of the sets at its two ends. A function's signs on it come from that hull, and
 * from the signs before it wherever the function is monotone: this is how a run that starts on a threshold is known
 * to leave it. A slice is halved while time, and not the width of the set, keeps a predicate undecided. */
#include "scan.h"

enum { MAX_TRIES = 1500 }; /* slices of one segment, after which they are no longer halved */

void hc_fp_entry_init(HcEntry *entry, const HcSystem *system, const HcFlowMode *mode, const HcInterval *box) {
    *entry = (HcEntry){mode, .box = hc_duplicate(box, system->slots, sizeof *box),
                       .signs = HC_NEW(HcSigns, mode->functions.count)};
    memset(entry->signs, HC_ANYTHING, mode->functions.count);
    for (size_t i = 0; i < system->slots && mode->loose; i++)
        if (system->loose[i])
            entry->box[i] = mode->loose[i];
}

void hc_fp_entry_clear(HcEntry *entry) {
    hc_fp_set_clear(&entry->set);
    free(entry->box);
    free(entry->signs);
    *entry = (HcEntry){0};
}

void hc_fp_scan_init(HcScan *scan, HcSystem *system, unsigned level) {
    *scan = (HcScan){.flow = {system, level}, .bends = HC_NEW(double, system->rows)};
    HcInterval **boxes[] = {&scan->whole,        &scan->box,      &scan->end_boxes[0],
                            &scan->end_boxes[1], &scan->velocity, &scan->seen};
    HcInterval *memory = HC_NEW(HcInterval, HC_COUNT(boxes) * system->slots);
    for (size_t i = 0; i < HC_COUNT(boxes); i++)
        *boxes[i] = memory + i * system->slots;
}

void hc_fp_scan_clear(HcScan *scan) {
    hc_fp_flow_clear(&scan->flow);
    hc_fp_set_clear(&scan->ends[0]);
    hc_fp_set_clear(&scan->ends[1]);
    hc_fp_set_clear(&scan->image);
    free(scan->whole);
    free(scan->bends);
    free(scan->signs);
    free(scan->before);
    HC_EACH (reading, scan->memory) {
        hc_fp_set_clear(&reading->images[0]);
        hc_fp_set_clear(&reading->images[1]);
    }
    free(scan->memory.items);
    free(scan->scratch.items);
}

const HcInterval *hc_fp_scan_velocity(HcScan *scan) {
    if (!scan->has_velocity)
        hc_fp_flow_velocity(&scan->flow, scan->whole, scan->velocity);
    scan->has_velocity = true;
    return scan->velocity;
}

/* The signs that can follow `before` while a function changes at this rate. */
static HcSigns signs_after(HcSigns before, HcInterval rate) {
    if (before & HC_NO_VALUE || !(rate.low >= 0 || rate.high <= 0))
        return HC_ANYTHING;
    if (iv_is_zero(rate))
        return before;
    HcSigns ahead = rate.low >= 0 ? HC_POSITIVE : HC_NEGATIVE;
    if (before & (HC_ANY_SIGN ^ HC_ZERO ^ ahead))
        return HC_ANY_SIGN;
    return rate.low > 0 || rate.high < 0 ? ahead : before | ahead;
}

/* Narrows the range by the sets at the two ends. Returns the function's own width there, which no halving removes. */
static double read_images(HcScan *scan, const HcFunction *function, HcReading *reading) {
    HcInterval hull = HC_EMPTY;
    double own = 0;
    for (size_t end = 0; end < 2; end++) {
        HcSet *image = &reading->images[end];
        hc_fp_set_shape(image, scan->ends[end].basis, 1, scan->ends[end].columns);
        hc_fp_function_image(scan->flow.system, function, &scan->ends[end], scan->whole, image, 0, &scan->scratch);
        HcInterval range = hc_fp_set_range(image, 0),
                   plain = hc_fp_function_value(function, scan->end_boxes[end], &scan->scratch);
        hull = iv_hull(hull, range);
        own = fmax(own, fmin(iv_radius(range), iv_radius(plain)));
        scan->flow.work += function->gradient.count * (200 + image->columns);
    }
    if (iv_defined(reading->range))
        iv_meet(&reading->range, iv_widen(hull, reading->bend));
    reading->uncut = reading->range;
    return own;
}

static void read_function(HcScan *scan, size_t index, bool at_entry) {
    const HcFunction *function = scan->flow.mode->functions.items[index];
    HcReading *reading = &scan->readings[index];
    reading->range = reading->uncut = hc_fp_function_value(function, scan->whole, &scan->scratch);
    scan->signs[index] = hc_fp_signs_of(reading->range);
    scan->flow.work += 30 * function->tape.nodes.count;
    reading->bend = 0;
    if (!(reading->coarse = reading->has_images = scan->signs[index] & HC_ZERO))
        return;
    HcInterval rate = iv_point(0);
    bool still = true;
    HC_EACH (partial, function->gradient) {
        if (at_entry || scan->flow.system->loose[partial->slot] || scan->flow.mode->field.still[partial->slot])
            continue;
        HcInterval slope = scan->scratch.items[partial->node];
        rate = iv_add(rate, hc_fp_iv_multiply(slope, hc_fp_scan_velocity(scan)[partial->slot]));
        reading->bend = add_up(reading->bend, mul_up(iv_magnitude(slope), scan->bends[partial->slot]));
        still = false;
    }
    double own = read_images(scan, function, reading);
    reading->coarse = !still && iv_radius(reading->range) > own * (1 + 0.1 / (1 + scan->flow.level));
    scan->signs[index] = hc_fp_signs_of(reading->range);
    if (!function->loose && still)
        scan->signs[index] &= scan->before[index];
    else if (!function->loose && function->continuous && iv_defined(reading->range))
        scan->signs[index] &= signs_after(scan->before[index] & scan->signs[index], rate);
}

static void read_functions(HcScan *scan, bool at_entry) {
    scan->has_velocity = false;
    for (size_t i = 0; i < scan->flow.mode->functions.count; i++)
        read_function(scan, i, at_entry);
    memcpy(scan->box, scan->whole, scan->flow.system->slots * sizeof *scan->box);
}

bool hc_fp_scan_begin(HcScan *scan, const HcEntry *entry) {
    const HcSystem *system = scan->flow.system;
    size_t count = entry->mode->functions.count;
    hc_fp_flow_begin(&scan->flow, entry->mode, &entry->set, entry->box);
    scan->signs = hc_resize(scan->signs, count + 1, 1);
    scan->before = memcpy(hc_resize(scan->before, count + 1, 1), entry->signs, count);
    while (scan->memory.count < count)
        HC_PUSH(scan->memory, (HcReading){0});
    scan->readings = scan->memory.items;
    memset(scan->bends, 0, system->rows * sizeof *scan->bends);
    HcInterval *boxes[] = {scan->whole, scan->end_boxes[0], scan->end_boxes[1], scan->seen};
    for (size_t i = 0; i < HC_COUNT(boxes); i++)
        memcpy(boxes[i], entry->box, system->slots * sizeof *entry->box);
    hc_fp_set_copy(&scan->ends[0], &entry->set);
    hc_fp_set_copy(&scan->ends[1], &entry->set);
    scan->from = scan->to = iv_point(0);
    scan->at = 0;
    scan->limit = system->query->horizon ? add_up(system->horizon.high, -entry->box[system->time].low) : INFINITY;
    scan->failure = NULL;
    scan->last = entry->mode->rates.count == 0;
    read_functions(scan, true);
    if (!scan->uncut && !hc_fp_scan_cut(scan, true))
        return false;
    for (size_t i = 0; i < system->rows; i++) /* only what is left of the entry flows */
        if (!system->loose[i])
            scan->flow.box.items[i] = scan->box[i];
    return true;
}

static bool is_blurred(const HcScan *scan, const HcConjunction *conjunction, bool forces) {
    if (!hc_fp_conjunction_may_hold(conjunction, scan->signs))
        return false;
    HC_EACH (atom, *conjunction) {
        HcSigns signs = scan->signs[atom->function];
        signs |= forces ? scan->before[atom->function] & hc_fp_signs_of(scan->readings[atom->function].range) : 0;
        if (signs & ~atom->signs && scan->readings[atom->function].coarse)
            return true;
    }
    return false;
}

static bool any_is_blurred(const HcScan *scan, const HcDisjunction *disjunction) {
    HC_EACH (conjunction, *disjunction)
        if (is_blurred(scan, conjunction, false))
            return true;
    return false;
}

/* Whether the bend of the slice would show in the bounds. */
static bool bulges(const HcScan *scan) {
    for (size_t i = 0; i < scan->flow.system->time && scan->flow.method != HC_FLOW_CLOSED; i++) {
        double extent = fmax(2 * iv_radius(scan->seen[i]), hc_fp_flow_travel(&scan->flow, i));
        if (scan->bends[i] > 5e-4 * extent + 0x1p-200 && !iv_within(scan->whole[i], scan->seen[i]))
            return true;
    }
    return false;
}

static bool is_coarse(const HcScan *scan) {
    const HcFlowMode *mode = scan->flow.mode;
    bool coarse = bulges(scan) || any_is_blurred(scan, &mode->invariant);
    for (size_t i = 0; i < scan->flow.system->query->goals.count; i++)
        coarse = coarse || any_is_blurred(scan, &mode->goals[i]);
    HC_EACH (transition, mode->transitions)
        coarse = coarse || is_blurred(scan, &transition->guard, transition->forces);
    return coarse;
}

static void make_slice(HcScan *scan, double to) {
    HcFlow *flow = &scan->flow;
    scan->from = iv_add(flow->start, iv_point(scan->at));
    scan->to = to < INFINITY ? iv_add(flow->start, iv_point(to)) : (HcInterval){DBL_MAX, INFINITY};
    hc_fp_flow_at(flow, to, &scan->ends[1], scan->end_boxes[1]);
    for (size_t i = 0; i < flow->system->rows; i++) {
        scan->bends[i] = flow->mode->field.still[i] ? 0 : hc_fp_flow_bend(flow, i, scan->at, to);
        scan->whole[i] = iv_widen(iv_hull(scan->end_boxes[0][i], scan->end_boxes[1][i]),
                                  flow->method == HC_FLOW_CLOSED ? 0 : scan->bends[i]);
        const HcNode *rate = &flow->mode->field.tape.nodes.items[flow->mode->field.roots[i]];
        if (rate->kind == HC_NODE_SUM && rate->b == 0) /* rounding must not turn a clock back */
            iv_meet(&scan->whole[i],
                    iv_add(flow->box.items[i],
                           hc_fp_iv_multiply(rate->offset, (HcInterval){scan->from.low, scan->to.high})));
    }
    read_functions(scan, false);
}

/* Makes `ends[0]` the set where the next slice begins. */
static bool move_on(HcScan *scan) {
    HcFlow *flow = &scan->flow;
    if (scan->at < flow->length) {
        HcSet end = scan->ends[1];
        scan->ends[1] = scan->ends[0];
        scan->ends[0] = end;
        memcpy(scan->end_boxes[0], scan->end_boxes[1], flow->system->rows * sizeof(HcInterval));
        return true;
    }
    bool first = flow->length == 0;
    if ((scan->failure = hc_fp_flow_advance(flow)))
        return false;
    scan->at = scan->tries = 0;
    scan->stride = first ? fmin(flow->length, hc_fp_flow_longest_step(flow)) : scan->stride;
    hc_fp_flow_at(flow, 0, &scan->ends[0], scan->end_boxes[0]);
    return true;
}

/* Without a horizon, slices double until the rest of time can be taken as one. */
static double slice_end(const HcScan *scan) {
    const HcFlow *flow = &scan->flow;
    if (flow->length == INFINITY && scan->limit == INFINITY && scan->at > 0x1p60)
        return INFINITY;
    double end = fmin(flow->length, add_up(scan->limit, -flow->start.low));
    return scan->at + 1.25 * scan->stride >= end ? end : fmax(scan->at + scan->stride, next_up(scan->at));
}

bool hc_fp_scan_next(HcScan *scan) {
    HcFlow *flow = &scan->flow;
    if (scan->last || scan->to.high == INFINITY)
        return false;
    if (scan->to.low >= scan->limit) {
        scan->cut_by_horizon = true;
        return false;
    }
    memcpy(scan->before, scan->signs, flow->mode->functions.count);
    for (size_t i = 0; i < flow->mode->functions.count; i++)
        scan->readings[i].earlier = scan->readings[i].range;
    if (!move_on(scan))
        return false;
    double to = slice_end(scan), least = 0x1p-48 * fmax(flow->start.high + scan->at, 0x1p-8 * fmin(flow->length, 1));
    bool halved = false;
    for (make_slice(scan, to); scan->tries++ < MAX_TRIES && to < INFINITY && to - scan->at > least && is_coarse(scan);
         make_slice(scan, to), halved = true)
        to = scan->at + (to - scan->at) / 2;
    scan->stride = fmin(halved ? to - scan->at : 2 * scan->stride, flow->system->horizon.high / 128);
    scan->stride = fmin(scan->stride, flow->method == HC_FLOW_CLOSED ? INFINITY : 4 * flow->length);
    scan->at = to;
    for (size_t i = 0; i < flow->system->rows; i++)
        scan->seen[i] = iv_hull(scan->seen[i], scan->whole[i]);
    return scan->uncut || hc_fp_scan_cut(scan, false);
}
