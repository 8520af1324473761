/* Narrows a slice's box to the states at which a function g lies in a range, using what the sets know and the box
 * does not: each row x equals (x - k g) + k g, and the first part is narrow when k is the regression of x on g. */
#include "scan.h"

/* `images` has g on each end of the slice as a row; between them, g bends by at most `bend`. */
static bool focus_on(HcScan *scan, const HcSet images[2], double bend, HcInterval range, HcInterval *box) {
    const HcSystem *system = scan->flow.system;
    HcInterval whole = iv_hull(hc_fp_set_range(&images[0], 0), hc_fp_set_range(&images[1], 0));
    if (!iv_finite(whole) || !(bend < INFINITY))
        return true;
    if (!iv_meet(&range, iv_widen(whole, bend)))
        return false;
    for (size_t i = 0; i < system->rows && iv_radius(range) < 0.95 * iv_radius(whole); i++) {
        double shared = 0, total = 0;
        double moved = (set_row(&scan->ends[1], i)[0] - set_row(&scan->ends[0], i)[0]) / 2;
        double changed = (set_row(&images[1], 0)[0] - set_row(&images[0], 0)[0]) / 2;
        for (size_t j = 0; j < images[1].columns; j++) {
            double g = j ? set_row(&images[1], 0)[j] : changed;
            shared += g * (j ? set_row(&scan->ends[1], i)[j] : moved), total += g * g;
        }
        HcInterval gain = iv_point(shared / total), rest = HC_EMPTY;
        if (system->loose[i] || !iv_finite(gain) || shared == 0)
            continue;
        for (size_t end = 0; end < 2; end++) {
            hc_fp_set_shape(&scan->image, images[end].basis, 1, images[end].columns);
            hc_fp_set_add_row(&scan->image, 0, iv_point(1), &scan->ends[end], i);
            hc_fp_set_add_row(&scan->image, 0, iv_negate(gain), &images[end], 0);
            rest = iv_hull(rest, hc_fp_set_range(&scan->image, 0));
        }
        scan->flow.work += 200 + 5 * images[1].columns;
        if (!iv_meet(&box[i], iv_add(iv_widen(rest, scan->bends[i]), hc_fp_iv_multiply(gain, iv_widen(range, bend)))))
            return false;
    }
    return true;
}

bool hc_fp_scan_focus(HcScan *scan, uint32_t index, HcInterval range, HcInterval *box) {
    const HcFunction *function = scan->flow.mode->functions.items[index];
    const HcReading *reading = &scan->readings[index];
    bool cuts_images = reading->has_images && iv_defined(reading->uncut) && !iv_within(reading->uncut, range);
    return hc_fp_function_narrow(function, range, box, &scan->scratch) &&
           (!cuts_images || focus_on(scan, reading->images, reading->bend, range, box));
}

bool hc_fp_scan_focus_all(HcScan *scan, const HcConjunction *conjunction, HcInterval *box) {
    HC_EACH (atom, *conjunction) {
        HcInterval range = hc_fp_signs_range(atom->signs);
        if (!iv_meet(&range, scan->readings[atom->function].range) ||
            !hc_fp_scan_focus(scan, atom->function, range, box))
            return false;
    }
    return conjunction->count < 2 || hc_fp_conjunction_narrow(scan->flow.mode, conjunction, box, &scan->scratch);
}

bool hc_fp_scan_focus_horizon(HcScan *scan) {
    const HcSystem *system = scan->flow.system;
    HcInterval allowed = {0, system->horizon.high};
    if (scan->box[system->time].high <= allowed.high)
        return true;
    HcSet images[2] = {0};
    for (size_t end = 0; end < 2; end++) {
        hc_fp_set_shape(&images[end], scan->ends[end].basis, 1, scan->ends[end].columns);
        hc_fp_set_add_row(&images[end], 0, iv_point(1), &scan->ends[end], system->time);
    }
    bool meets = iv_meet(&scan->box[system->time], allowed) &&
                 focus_on(scan, images, scan->bends[system->time], allowed, scan->box);
    hc_fp_set_clear(&images[0]);
    hc_fp_set_clear(&images[1]);
    scan->cut_by_horizon = true;
    return meets;
}
