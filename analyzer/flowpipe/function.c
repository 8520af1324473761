#include "system.h"

HcSigns hc_fp_signs_of(HcInterval value) {
    if (!iv_defined(value))
        return HC_ANYTHING;
    return (value.low < 0 ? HC_NEGATIVE : 0) | (value.low <= 0 && value.high >= 0 ? HC_ZERO : 0) |
           (value.high > 0 ? HC_POSITIVE : 0);
}

HcInterval hc_fp_signs_range(HcSigns signs) {
    return (HcInterval){signs & HC_NEGATIVE ? -INFINITY : 0, signs & HC_POSITIVE ? INFINITY : 0};
}

bool hc_fp_conjunction_may_hold(const HcConjunction *conjunction, const HcSigns *signs) {
    HC_EACH (atom, *conjunction)
        if (!(signs[atom->function] & atom->signs))
            return false;
    return true;
}

bool hc_fp_conjunction_holds(const HcConjunction *conjunction, const HcSigns *signs) {
    HC_EACH (atom, *conjunction)
        if (signs[atom->function] & ~atom->signs)
            return false;
    return true;
}

bool hc_fp_disjunction_holds(const HcDisjunction *disjunction, const HcSigns *signs) {
    HC_EACH (conjunction, *disjunction)
        if (hc_fp_conjunction_holds(conjunction, signs))
            return true;
    return false;
}

bool hc_fp_function_reads(const HcFunction *function, uint32_t slot) {
    HC_EACH (partial, function->gradient)
        if (partial->slot == slot)
            return true;
    return false;
}

HcInterval hc_fp_function_value(const HcFunction *function, const HcInterval *box, HcIntervals *scratch) {
    HC_RESERVE(*scratch, function->tape.nodes.count);
    hc_fp_tape_evaluate(&function->tape, function->tape.nodes.count, box, scratch->items);
    return scratch->items[function->root];
}

void hc_fp_fill_outputs(const HcFlowMode *mode, HcInterval *box, HcIntervals *scratch) {
    HC_EACH (output, mode->outputs) {
        HcInterval value = hc_fp_function_value(output->value, box, scratch);
        box[output->slot] = iv_defined(value) ? value : HC_ENTIRE;
    }
}

bool hc_fp_atom_holds(const HcFlowMode *mode, const HcAtom *atom, const HcInterval *box, HcIntervals *scratch) {
    return !(hc_fp_signs_of(hc_fp_function_value(mode->functions.items[atom->function], box, scratch)) & ~atom->signs);
}

bool hc_fp_function_narrow(const HcFunction *function, HcInterval range, HcInterval *box, HcIntervals *scratch) {
    hc_fp_function_value(function, box, scratch);
    return hc_fp_tape_narrow(&function->tape, function->root, range, scratch->items, box);
}

/* A second pass lets the first atoms use what the last ones found. */
bool hc_fp_conjunction_narrow(const HcFlowMode *mode, const HcConjunction *conjunction, HcInterval *box,
                              HcIntervals *scratch) {
    for (int pass = conjunction->count > 1 ? 2 : 1; pass > 0; pass--)
        HC_EACH (atom, *conjunction)
            if (!hc_fp_function_narrow(mode->functions.items[atom->function], hc_fp_signs_range(atom->signs), box,
                                       scratch))
                return false;
    return true;
}

/* The value with each row at the middle of the box, and the loose slots as they are. */
static HcInterval value_at_middle(const HcSystem *system, const HcFunction *function, const HcInterval *box,
                                  HcIntervals *scratch) {
    size_t count = function->tape.nodes.count;
    HC_RESERVE(*scratch, count + system->slots);
    HcInterval *middle = scratch->items + count;
    HC_EACH (partial, function->gradient)
        middle[partial->slot] =
            system->loose[partial->slot] ? box[partial->slot] : iv_point(iv_middle(box[partial->slot]));
    hc_fp_tape_evaluate(&function->tape, function->root + 1, middle, scratch->items);
    return scratch->items[function->root];
}

/* Adds slope * (row - middle). The doubt in the slope multiplies only the distance from the middle. */
static void add_slope(HcSet *image, size_t row, HcInterval slope, const HcSet *set, size_t slot, HcInterval range) {
    HcInterval sure = iv_point(iv_middle(slope)), middle = iv_point(iv_middle(range));
    hc_fp_set_add_row(image, row, sure, set, slot);
    HcInterval doubt = hc_fp_iv_multiply(iv_subtract(slope, sure), iv_subtract(range, middle));
    hc_fp_set_shift(image, row, iv_subtract(doubt, hc_fp_iv_multiply(sure, middle)));
}

void hc_fp_function_image(const HcSystem *system, const HcFunction *function, const HcSet *set, const HcInterval *box,
                          HcSet *image, size_t row, HcIntervals *scratch) {
    HcInterval value = hc_fp_function_value(function, box, scratch);
    bool sloped = function->continuous && iv_finite(value);
    HC_EACH (partial, function->gradient)
        sloped = sloped && iv_finite(scratch->items[partial->node]) && iv_finite(box[partial->slot]);
    if (sloped) {
        HC_EACH (partial, function->gradient)
            if (!system->loose[partial->slot])
                add_slope(image, row, scratch->items[partial->node], set, partial->slot, box[partial->slot]);
        value = value_at_middle(system, function, box, scratch);
    }
    hc_fp_set_shift(image, row, value);
}
