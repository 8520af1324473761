/* Termination. An entry is dropped when a box that was followed holds it, from a time no later. Once a mode is
 * entered often, or without time moving on, its entries are merged into one box that grows ever faster. */
#include "search.h"

static bool holds_entry(const HcSystem *system, const HcEntry *box, const HcEntry *entry) {
    for (size_t i = 0; i < system->time; i++)
        if (!iv_within(entry->box[i], box->box[i]))
            return false;
    for (size_t i = 0; i < entry->mode->functions.count; i++)
        if (entry->signs[i] & ~box->signs[i])
            return false;
    return entry->box[system->time].low >= box->box[system->time].low;
}

static HcEntry copy_of(const HcSystem *system, const HcEntry *entry) {
    HcEntry copy;
    hc_fp_entry_init(&copy, system, entry->mode, entry->box);
    memcpy(copy.signs, entry->signs, entry->mode->functions.count);
    return copy;
}

/* Moves an upper end past a value by a multiple of the way there, but does not step over zero. */
static double raised(double end, double value, unsigned widenings, bool to_infinity) {
    if (value <= end)
        return end;
    double lead = widenings < 16 ? widenings / 2.0 : ldexp(8, (int)widenings - 16);
    double next = to_infinity ? INFINITY : value + (value - end) * lead + 0x1p-40 * fabs(value);
    return value <= 0 && next > 0 ? 0 : next;
}

static void widen(HcVisits *visits, const HcFlow *flow, HcEntry *entry) {
    const HcSystem *system = flow->system;
    HcEntry *wide = &visits->widened;
    if (!wide->mode)
        *wide = copy_of(system, entry);
    bool to_infinity = ++visits->widenings > 40 && entry->mode->field.decoupled;
    for (size_t i = 0; i < system->time; i++)
        wide->box[i] = (HcInterval){-raised(-wide->box[i].low, -entry->box[i].low, visits->widenings, to_infinity),
                                    raised(wide->box[i].high, entry->box[i].high, visits->widenings, to_infinity)};
    wide->box[system->time] = iv_hull(wide->box[system->time], entry->box[system->time]);
    memcpy(entry->box, wide->box, system->rows * sizeof *entry->box);
    for (size_t i = 0; i < entry->mode->functions.count; i++)
        entry->signs[i] = wide->signs[i] |= entry->signs[i];
}

static bool is_due_for_widening(HcVisits *visits, const HcFlow *flow, HcInterval time) {
    double horizon = flow->system->horizon.high;
    unsigned patience = 12U << 2 * HC_MIN(flow->level, 3);
    bool stalled = time.low - visits->last_time <= fmax(iv_radius(time) / 4, horizon / 16384);
    visits->stalls = stalled ? visits->stalls + 1 : visits->stalls / 2;
    visits->last_time = time.low;
    return ++visits->visits > 256 * patience || visits->stalls > patience;
}

bool hc_fp_visits_admit(HcVisits *visits, const HcFlow *flow, HcEntry *entry) {
    const HcSystem *system = flow->system;
    HC_EACH (box, visits->boxes)
        if (holds_entry(system, box, entry))
            return false;
    bool boxed = flow->level == 0 && !system->query->horizon && entry->mode->field.decoupled &&
                 entry->box[system->time].high > 0;
    if (is_due_for_widening(visits, flow, entry->box[system->time])) {
        widen(visits, flow, entry);
        boxed = true;
    }
    if (boxed) {
        hc_fp_set_shape(&entry->set, entry->set.basis, system->rows, entry->set.basis->count);
        for (size_t i = 0; i < system->rows; i++)
            hc_fp_set_put_interval(&entry->set, i, system->loose[i] ? iv_point(0) : entry->box[i]);
        HC_PUSH(visits->boxes, copy_of(system, entry));
    }
    return true;
}

void hc_fp_visits_clear(HcVisits *visits) {
    HC_EACH (box, visits->boxes)
        hc_fp_entry_clear(box);
    free(visits->boxes.items);
    hc_fp_entry_clear(&visits->widened);
}
