/* Which runs can still be in the mode during a slice: those that keep the invariant, and that have not passed the
 * first moment of an urgent guard. A strict guard has no first moment, so a run may pass its threshold by HC_TINY. */
#include "scan.h"

static bool restrict_signs(HcScan *scan, uint32_t function, HcSigns allowed) {
    return (scan->signs[function] &= allowed) != 0;
}

static bool keep_invariant(HcScan *scan) {
    const HcConjunction *only = NULL;
    HC_EACH (conjunction, scan->flow.mode->invariant)
        if (hc_fp_conjunction_may_hold(conjunction, scan->signs)) {
            if (only)
                return true;
            only = conjunction;
        }
    if (only)
        HC_EACH (atom, *only)
            restrict_signs(scan, atom->function, atom->signs);
    return only != NULL;
}

/* The rest of an urgent guard holds throughout, so no run gets past this atom's threshold. */
static bool stop_at(HcScan *scan, const HcAtom *atom) {
    const HcFunction *function = scan->flow.mode->functions.items[atom->function];
    HcSigns before = scan->before[atom->function];
    HcInterval *range = &scan->readings[atom->function].range;
    if (function->loose || !function->continuous || !iv_defined(*range))
        return true;
    if (!(atom->signs & HC_ZERO))
        return iv_meet(range, iv_widen(hc_fp_signs_range(HC_ANY_SIGN ^ atom->signs), HC_TINY));
    return restrict_signs(scan, atom->function, HC_ZERO | (atom->signs == HC_ZERO ? before : ~atom->signs));
}

/* Whether a function can only move back from an atom's side while a second atom does not hold, as a ball below the
 * floor rises while it does not fall. With both in one guard, a run then gets no further beyond the first threshold. */
static bool is_barrier(HcScan *scan, const HcAtom *atom, const HcAtom *other) {
    const HcFunction *const *functions = scan->flow.mode->functions.items, *function = functions[atom->function];
    HcSigns beyond = atom->signs & ~HC_ZERO;
    if (!beyond || !function->continuous || function->loose || functions[other->function]->loose ||
        (scan->before[atom->function] | scan->signs[atom->function] | scan->signs[other->function]) & HC_NO_VALUE)
        return false;
    size_t slots = scan->flow.system->slots;
    HcInterval *box = memcpy(HC_NEW(HcInterval, 2 * slots), scan->whole, slots * sizeof *box), rate = iv_point(0);
    if (hc_fp_function_narrow(functions[other->function], hc_fp_signs_range(HC_ANY_SIGN ^ other->signs), box,
                              &scan->scratch)) {
        hc_fp_flow_velocity(&scan->flow, box, box + slots);
        hc_fp_function_value(function, box, &scan->scratch);
        HC_EACH (partial, function->gradient)
            rate = iv_add(rate, hc_fp_iv_multiply(scan->scratch.items[partial->node], box[slots + partial->slot]));
    }
    free(box);
    return !(hc_fp_signs_of(rate) & beyond);
}

/* Whether the two read a common row that moves. */
static bool move_together(const HcFlowMode *mode, const HcFunction *firm, const HcFunction *function) {
    HC_EACH (partial, firm->gradient)
        if (!mode->field.still[partial->slot] && hc_fp_function_reads(function, partial->slot))
            return true;
    return false;
}

static bool is_watched_by(const HcFlowMode *mode, const HcAtom *atom, const HcConjunction *conjunction) {
    HC_EACH (watcher, *conjunction)
        if (watcher != atom &&
            move_together(mode, mode->functions.items[atom->function], mode->functions.items[watcher->function]))
            return true;
    return false;
}

static bool drives_a_flow(const HcFlowMode *mode, uint32_t slot) {
    HC_EACH (partial, mode->field.jacobian)
        if (partial->slot == slot)
            return true;
    return false;
}

/* A ball that rests on its floor sinks by an infinitesimal before `v < 0` holds. That does not count as long as it
 * only bounces again: no jump reads its height, leaves the mode, or changes a flow other than through its speed. */
static bool overshoot_counts(const HcFlowMode *mode, const HcAtom *atom, const HcAtom *other) {
    const HcFunction *height = mode->functions.items[atom->function], *speed = mode->functions.items[other->function];
    HC_EACH (transition, mode->transitions) {
        if (transition->target != mode->index || is_watched_by(mode, atom, &transition->guard) ||
            is_watched_by(mode, atom, &transition->relation))
            return true;
        HC_EACH (reset, transition->resets)
            if ((reset->value && move_together(mode, height, reset->value)) ||
                (drives_a_flow(mode, reset->slot) && !hc_fp_function_reads(speed, reset->slot)))
                return true;
    }
    return false;
}

/* No run gets further past a barrier than it was, save for the infinitesimal that a strict atom takes to hold. */
static bool stop_at_barrier(HcScan *scan, const HcAtom *atom, const HcAtom *other) {
    HcReading *reading = &scan->readings[atom->function];
    if (atom->signs & HC_ZERO && !(scan->before[atom->function] & atom->signs & ~HC_ZERO) &&
        (other->signs & HC_ZERO || !overshoot_counts(scan->flow.mode, atom, other)))
        return stop_at(scan, atom);
    if (!iv_defined(reading->earlier))
        return true;
    HcInterval allowed = iv_hull(hc_fp_signs_range(HC_ANY_SIGN ^ atom->signs), reading->earlier);
    return iv_meet(&reading->range, iv_widen(allowed, HC_TINY));
}

static bool keep_urgency(HcScan *scan, const HcConjunction *guard, bool at_entry) {
    const HcAtom *pending[2] = {0};
    size_t pending_count = 0;
    HC_EACH (atom, *guard)
        if ((scan->signs[atom->function] | scan->before[atom->function]) & ~atom->signs)
            pending[pending_count++ > 0] = atom;
    scan->last |= hc_fp_conjunction_holds(guard, scan->signs);
    if (at_entry)
        return true;
    for (size_t i = 0; i < 2 && pending_count == 2; i++)
        if (is_barrier(scan, pending[i], pending[1 - i]) && !stop_at_barrier(scan, pending[i], pending[1 - i]))
            return false;
    return pending_count > 1 || (pending_count == 1 && stop_at(scan, pending[0]));
}

static bool narrow_box(HcScan *scan) {
    for (size_t i = 0; i < scan->flow.mode->functions.count; i++) {
        HcInterval *range = &scan->readings[i].range;
        if (!scan->signs[i])
            return false;
        if (!iv_defined(*range))
            continue;
        if (!iv_meet(range, hc_fp_signs_range(scan->signs[i])))
            return false;
        bool touches_zero = range->low <= HC_TINY && range->high >= -HC_TINY;
        if (touches_zero && !hc_fp_scan_focus(scan, i, *range, scan->box))
            return false;
    }
    return hc_fp_scan_focus_horizon(scan);
}

bool hc_fp_scan_cut(HcScan *scan, bool at_entry) {
    const HcFlowMode *mode = scan->flow.mode;
    for (size_t i = 0; i < mode->functions.count; i++) {
        scan->before[i] = mode->functions.items[i]->loose ? HC_ANYTHING : scan->before[i];
        if (!(scan->before[i] &= hc_fp_signs_of(scan->readings[i].range)))
            return false;
    }
    if (!keep_invariant(scan))
        return false;
    HC_EACH (transition, mode->transitions)
        if (transition->forces && !keep_urgency(scan, &transition->guard, at_entry))
            return false;
    return narrow_box(scan);
}
