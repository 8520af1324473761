/* Crossing a guard without swelling. All slices of a crossing become one set: the set at the middle time, plus a
 * column for time along the flow. A guard g that pins the crossing then removes that column again, since
 * x - k (g(x) - s) equals x wherever g(x) = s, for any k. With k along the flow, this projects each run onto the guard
 * and keeps its dependence on the initial state; the error is of second order in the width of the set. */
#include "scan.h"

enum { MAX_SNAPSHOTS = 32 };

void hc_fp_window_clear(HcWindow *window) {
    HC_EACH (snapshot, window->snapshots)
        hc_fp_set_clear(&snapshot->set);
    free(window->snapshots.items);
    free(window->box);
    free(window->signs);
    *window = (HcWindow){0};
}

static void open_window(HcWindow *window, const HcScan *scan) {
    size_t slots = scan->flow.system->slots, functions = scan->flow.mode->functions.count;
    *window = (HcWindow){.time = HC_EMPTY,
                         .box = HC_NEW(HcInterval, 2 * slots + functions),
                         .signs = HC_NEW(HcSigns, functions),
                         .spacing = 1};
    window->velocity = window->box + slots;
    window->ranges = window->velocity + slots;
    for (size_t i = 0; i < 2 * slots + functions; i++)
        window->box[i] = HC_EMPTY;
}

static void take_snapshot(HcWindow *window, const HcScan *scan) {
    if (window->snapshots.count == MAX_SNAPSHOTS) {
        for (size_t i = 0; i < MAX_SNAPSHOTS; i++)
            if (i % 2)
                hc_fp_set_clear(&window->snapshots.items[i].set);
            else
                window->snapshots.items[i / 2] = window->snapshots.items[i];
        window->snapshots.count /= 2;
        window->spacing *= 2;
    }
    HcSnapshot snapshot = {.time = scan->from};
    hc_fp_set_copy(&snapshot.set, &scan->ends[0]);
    HC_PUSH(window->snapshots, snapshot);
}

static void include(HcInterval *hull, HcInterval part) {
    *hull = iv_hull(*hull, iv_defined(part) ? part : HC_ENTIRE);
}

bool hc_fp_window_add(HcWindow *window, HcScan *scan, const HcConjunction *guard) {
    const HcSystem *system = scan->flow.system;
    if (!hc_fp_conjunction_may_hold(guard, scan->signs))
        return false;
    HcInterval *box = hc_duplicate(scan->box, system->slots, sizeof *box);
    bool meets = hc_fp_scan_focus_all(scan, guard, box);
    if (meets && !window->slices)
        open_window(window, scan);
    for (size_t i = 0; i < system->slots && meets; i++)
        include(&window->box[i], box[i]);
    free(box);
    if (!meets)
        return false;
    if (window->slices++ % window->spacing == 0)
        take_snapshot(window, scan);
    include(&window->time, (HcInterval){scan->from.low, scan->to.high});
    for (size_t i = 0; i < system->rows; i++)
        include(&window->velocity[i], hc_fp_scan_velocity(scan)[i]);
    for (size_t i = 0; i < scan->flow.mode->functions.count; i++) {
        HcSigns signs = scan->signs[i];
        HC_EACH (atom, *guard)
            signs &= atom->function == i ? atom->signs : HC_ANYTHING;
        HcInterval range = iv_defined(scan->readings[i].range) ? scan->readings[i].range : HC_ENTIRE;
        iv_meet(&range, hc_fp_signs_range(signs));
        include(&window->ranges[i], range);
        window->signs[i] |= signs;
    }
    return true;
}

/* Fills the set, and returns its column for time. */
static size_t sweep(const HcWindow *window, HcSet *set) {
    const HcSnapshot *nearest = window->snapshots.items;
    double middle = iv_middle(window->time);
    HC_EACH (snapshot, window->snapshots)
        nearest = fabs(snapshot->time.low - middle) < fabs(nearest->time.low - middle) ? snapshot : nearest;
    hc_fp_set_copy(set, &nearest->set);
    HcInterval delay = iv_subtract(window->time, nearest->time);
    size_t column = hc_fp_set_add_columns(set, 1);
    for (size_t i = 0; i < set->rows && !iv_is_zero(delay); i++) {
        HcInterval speed = iv_point(iv_middle(window->velocity[i]));
        HcInterval reach = hc_fp_iv_multiply(speed, iv_point(iv_radius(delay)));
        set_row(set, i)[column] = iv_middle(reach);
        hc_fp_set_shift(set, i, iv_widen(hc_fp_iv_multiply(speed, iv_point(iv_middle(delay))), iv_radius(reach)));
        hc_fp_set_shift(set, i, hc_fp_iv_multiply(iv_subtract(window->velocity[i], speed), delay));
    }
    hc_fp_set_absorb(set);
    return column;
}

/* The gain of a row: along one column, or by least squares when that is 0. */
static double gain(const HcSet *set, size_t row, const double *residual, size_t column) {
    const double *entries = set_row(set, row);
    double shared = 0, whole = 0;
    for (size_t j = column ? column : 1; j < (column ? column + 1 : set->columns); j++)
        shared += entries[j] * residual[j], whole += residual[j] * residual[j];
    return isfinite(shared / whole) ? shared / whole : 0;
}

/* The mean width of the rows after a cut, against their width before it. */
static double width_after(const HcSet *set, const double *residual, size_t column) {
    double total = 0;
    for (size_t i = 0; i < set->rows; i++) {
        double factor = gain(set, i, residual, column), width = 0;
        for (size_t j = 1; j < set->columns; j++)
            width += fabs(set_row(set, i)[j] - factor * residual[j]);
        total += padded(width) / padded(hc_fp_set_norm(set_row(set, i) + 1, set->columns - 1));
    }
    return total / (double)set->rows;
}

static void cut(HcScan *scan, HcSet *set, size_t time_column, const HcFunction *function, HcInterval range,
                const HcInterval *box) {
    HcSet *residual = &scan->image;
    hc_fp_set_shape(residual, set->basis, 1, set->columns);
    hc_fp_function_image(scan->flow.system, function, set, box, residual, 0, &scan->scratch);
    if (!hc_fp_set_is_bounded(residual) || !(iv_radius(range) < 0.7 * iv_radius(hc_fp_set_range(residual, 0))))
        return;
    hc_fp_set_shift(residual, 0, iv_negate(range));
    hc_fp_set_absorb(residual);
    hc_fp_set_add_columns(set, residual->columns - set->columns);
    const double *entries = set_row(residual, 0);
    double fitted = width_after(set, entries, 0);
    bool along_flow = fabs(entries[time_column]) > 0.2 * hc_fp_set_norm(entries + 1, set->columns - 1) &&
                      width_after(set, entries, time_column) < 1.25 * fitted;
    for (size_t i = 0; i < set->rows && (along_flow || fitted < 0.98); i++)
        hc_fp_set_add_row(set, i, iv_point(-gain(set, i, entries, along_flow ? time_column : 0)), residual, 0);
    scan->flow.work += 10 * set->rows * set->columns;
}

HcInterval hc_fp_pick(HcInterval range, double choice) {
    double low = isfinite(range.low) ? range.low : fmin(range.high, 0) - 1;
    double high = isfinite(range.high) ? range.high : fmax(low, 0) + 1;
    return iv_point(fmin(low + (high - low) * (0x1p-30 + choice * (1 - 0x1p-29)), high));
}

/* Narrows the primed slots of the box to the values that the relation allows. */
static bool relate(HcScan *scan, const HcTransition *transition, double choice, HcInterval *box) {
    const HcSystem *system = scan->flow.system;
    const HcFlowMode *mode = scan->flow.mode;
    for (size_t i = system->rows; i < system->slots; i++)
        box[i] = HC_ENTIRE;
    if (isnan(choice))
        return hc_fp_conjunction_narrow(mode, &transition->relation, box, &scan->scratch);
    HcInterval *narrowed = hc_duplicate(box, system->slots, sizeof *box);
    bool holds = true;
    for (size_t i = system->rows; i < system->slots && holds; i++) {
        holds = hc_fp_conjunction_narrow(mode, &transition->relation, narrowed, &scan->scratch);
        box[i] = narrowed[i] = hc_fp_pick(narrowed[i], choice);
    }
    free(narrowed);
    HC_EACH (atom, transition->relation)
        holds &= hc_fp_atom_holds(mode, atom, box, &scan->scratch);
    return holds;
}

/* A reset that may be undefined gives any value, and no sure run. */
static bool reset(HcScan *scan, const HcTransition *transition, const HcSet *set, const HcInterval *box,
                  HcEntry *entry) {
    const HcSystem *system = scan->flow.system;
    bool defined = true;
    hc_fp_set_copy(&entry->set, set);
    HC_EACH (assignment, transition->resets) {
        HcInterval value = assignment->value ? hc_fp_function_value(assignment->value, box, &scan->scratch)
                                             : box[primed_slot(system, assignment->slot)];
        defined &= iv_defined(value);
        entry->box[assignment->slot] = iv_defined(value) ? value : HC_ENTIRE;
        hc_fp_set_put_interval(&entry->set, assignment->slot, assignment->value ? iv_point(0) : value);
        if (assignment->value)
            hc_fp_function_image(system, assignment->value, set, box, &entry->set, assignment->slot, &scan->scratch);
    }
    return defined;
}

/* Lets the set and the box each gain from the other. False when they do not meet. */
static bool reconcile(const HcSystem *system, HcSet *set, HcInterval *box) {
    for (size_t i = 0; i < system->rows; i++) {
        if (system->loose[i]) {
            hc_fp_set_put_interval(set, i, iv_point(0));
            continue;
        }
        HcInterval range = hc_fp_set_range(set, i);
        if (!iv_meet(&box[i], range))
            return false;
        if (!(iv_radius(range) < 1.5 * iv_radius(box[i])))
            hc_fp_set_put_interval(set, i, box[i]);
    }
    return true;
}

static bool is_untouched(const HcFunction *function, const HcTransition *transition) {
    HC_EACH (assignment, transition->resets)
        if (hc_fp_function_reads(function, assignment->slot))
            return false;
    return !function->loose;
}

static void inherit_signs(const HcWindow *window, const HcFlowMode *mode, const HcTransition *transition,
                          HcEntry *entry) {
    for (size_t i = 0; i < entry->mode->functions.count; i++)
        for (size_t j = 0; j < mode->functions.count; j++)
            if (entry->mode->functions.items[i] == mode->functions.items[j] &&
                is_untouched(mode->functions.items[j], transition))
                entry->signs[i] = window->signs[j];
}

bool hc_fp_window_jump(const HcWindow *window, HcScan *scan, const HcTransition *transition, double choice,
                       HcEntry *entry) {
    HcSystem *system = scan->flow.system;
    const HcFlowMode *mode = scan->flow.mode;
    HcInterval *box = hc_duplicate(window->box, system->slots, sizeof *box);
    HcSet set = {0};
    size_t time_column = sweep(window, &set);
    for (size_t i = 0; i < mode->functions.count; i++)
        if (iv_finite(window->ranges[i]) && !mode->functions.items[i]->loose && window->signs[i] != HC_ANYTHING &&
            window->ranges[i].low <= HC_TINY && window->ranges[i].high >= -HC_TINY)
            cut(scan, &set, time_column, mode->functions.items[i], window->ranges[i], box);
    bool happens = reconcile(system, &set, box) && relate(scan, transition, choice, box);
    if (happens) {
        hc_fp_entry_init(entry, system, hc_fp_system_mode(system, transition->target), box);
        inherit_signs(window, mode, transition, entry);
        happens =
            (reset(scan, transition, &set, box, entry) || isnan(choice)) && reconcile(system, &entry->set, entry->box);
        if (!happens)
            hc_fp_entry_clear(entry);
    }
    hc_fp_set_clear(&set);
    free(box);
    return happens;
}
