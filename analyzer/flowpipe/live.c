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
 * floor rises while it does not fall. With both in one guard, a run then never gets beyond the first threshold. */
static bool is_barrier(HcScan *scan, const HcAtom *atom, const HcAtom *other) {
    const HcFunction *const *functions = scan->flow.mode->functions.items, *function = functions[atom->function];
    HcSigns beyond = atom->signs ^ HC_ZERO;
    if (!(atom->signs & HC_ZERO) || !beyond || scan->before[atom->function] & (beyond | HC_NO_VALUE) ||
        !function->continuous || function->loose || functions[other->function]->loose ||
        scan->signs[other->function] & HC_NO_VALUE)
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
        if (is_barrier(scan, pending[i], pending[1 - i]) && !stop_at(scan, pending[i]))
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
