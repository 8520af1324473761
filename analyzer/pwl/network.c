/* Exact evaluation of a network's equations. A multiaffine function takes its extremes on a box at corners. */
#include "internal/pwl.h"

#include "internal/decide.h"
#include "internal/normal.h"

const char *hc_pwl_axis_name(const HcPwl *pwl, uint32_t axis) {
    return hc_symbol_name(pwl->context, pwl->axes.items[axis].subject->symbol);
}

const HcTerm *hc_pwl_step_term(const HcPwl *pwl, uint32_t step) {
    const HcPwlStep *entry = &pwl->steps.items[step];
    return hc_binary(pwl->context, HC_OP_ABOVE, pwl->axes.items[entry->axis].subject, entry->threshold.term);
}

const HcTerm *hc_pwl_position_term(const HcPwl *pwl, uint32_t axis, uint32_t position, bool closed) {
    HcContext *context = pwl->context;
    const HcPwlAxis *entry = &pwl->axes.items[axis];
    uint32_t low = hc_pwl_floor(entry, position), high = hc_pwl_ceiling(entry, position);
    if (position % 2)
        return hc_binary(context, HC_OP_EQ, entry->subject, pwl->steps.items[low].threshold.term);
    HcTerms parts = {0};
    if (low != HC_NONE)
        HC_PUSH(parts,
                hc_binary(context, closed ? HC_OP_GE : HC_OP_GT, entry->subject, pwl->steps.items[low].threshold.term));
    if (high != HC_NONE)
        HC_PUSH(parts, hc_binary(context, closed ? HC_OP_LE : HC_OP_LT, entry->subject,
                                 pwl->steps.items[high].threshold.term));
    return hc_apply_all(context, HC_OP_AND, &parts);
}

bool hc_pwl_possible(const HcPwl *pwl, const HcTerm *predicate) {
    if (predicate->has & HC_HAS_PARAMETER)
        predicate = hc_binary(pwl->context, HC_OP_AND, predicate, pwl->ranges);
    return hc_satisfiable(pwl->context, predicate, NULL) != HC_NO;
}

void hc_pwl_initial_positions(const HcPwl *pwl, uint32_t axis, HcIndices *positions) {
    HcContext *context = pwl->context;
    const HcPwlAxis *entry = &pwl->axes.items[axis];
    HcRange range =
        axis < pwl->gene_count ? pwl->model->variables.items[axis].initial : (HcRange){entry->subject, entry->subject};
    for (uint32_t position = 0; position <= 2 * entry->step_count; position++) {
        uint32_t low = hc_pwl_floor(entry, position), high = hc_pwl_ceiling(entry, position);
        HcOp less = position % 2 ? HC_OP_LE : HC_OP_LT;
        HcTerms parts = {0};
        if (low != HC_NONE)
            HC_PUSH(parts, hc_binary(context, less, pwl->steps.items[low].threshold.term, range.high));
        if (high != HC_NONE)
            HC_PUSH(parts, hc_binary(context, less, range.low, pwl->steps.items[high].threshold.term));
        if (hc_pwl_possible(pwl, hc_ground(pwl->model, hc_apply_all(context, HC_OP_AND, &parts))))
            HC_PUSH(*positions, position);
    }
}

void hc_pwl_values_in(const HcPwl *pwl, uint32_t gene, const uint32_t *domain, const HcTerm **values) {
    HC_EACH (step, pwl->axes.items[gene].reads) {
        int side = hc_pwl_side(pwl, domain, *step);
        values[*step] = side ? hc_integer(pwl->context, side > 0) : NULL;
    }
}

static const HcTerm *literal_value(HcContext *context, const HcPwlLiteral *literal, const HcTerm *step) {
    return literal->below ? hc_subtract(context, hc_integer(context, 1), step) : step;
}

const HcTerm *hc_pwl_product_term(const HcPwl *pwl, const HcPwlProduct *product, const HcTerm *const *values) {
    HcContext *context = pwl->context;
    const HcTerm *term = product->coefficient.term;
    HC_EACH (literal, product->literals) {
        const HcTerm *value = values[literal->step] ? values[literal->step] : hc_pwl_step_term(pwl, literal->step);
        if (hc_is_integer(value, literal->below))
            return hc_integer(context, 0);
        if (!hc_is_integer(value, !literal->below))
            term = hc_binary(context, HC_OP_MUL, term, literal_value(context, literal, value));
    }
    return term;
}

HcPwlRates hc_pwl_rates(const HcPwl *pwl, uint32_t gene, const HcTerm *const *values) {
    HcTerms parts[2] = {0};
    HC_EACH (product, pwl->axes.items[gene].products)
        HC_PUSH(parts[product->decay], hc_pwl_product_term(pwl, product, values));
    return (HcPwlRates){hc_apply_all(pwl->context, HC_OP_ADD, &parts[0]),
                        hc_apply_all(pwl->context, HC_OP_ADD, &parts[1])};
}

const HcTerm *hc_pwl_derivative(const HcPwl *pwl, HcPwlRates rates, const HcTerm *x) {
    return hc_subtract(pwl->context, rates.production, hc_binary(pwl->context, HC_OP_MUL, rates.decay, x));
}

const HcTerm *hc_pwl_flow(const HcPwl *pwl, uint32_t gene, const HcTerm *const *values, uint32_t position) {
    const HcPwlAxis *axis = &pwl->axes.items[gene];
    const HcTerm *x = position % 2 ? pwl->steps.items[hc_pwl_floor(axis, position)].threshold.term : axis->subject;
    return hc_normal(pwl->context, hc_pwl_derivative(pwl, hc_pwl_rates(pwl, gene, values), x));
}

void hc_pwl_steps_in(const HcPwl *pwl, uint32_t gene, const HcTerm *flow, HcIndices *steps) {
    HcTerms calls = {0};
    hc_collect(flow, HC_OP_ABOVE, &calls);
    HC_EACH (step, pwl->axes.items[gene].reads)
        HC_EACH (call, calls)
            if (*call == hc_pwl_step_term(pwl, *step))
                HC_PUSH(*steps, *step);
    free(calls.items);
}

static HcRange hull(HcContext *context, HcRange range, const HcTerm *term) {
    if (!range.low || (range.low == term && range.high == term))
        return (HcRange){term, term};
    return (HcRange){hc_binary(context, HC_OP_MIN, range.low, term), hc_binary(context, HC_OP_MAX, range.high, term)};
}

static HcRange range_of_corners(const HcPwl *pwl, uint32_t gene, const HcTerm **values, HcPwlRates weights,
                                const HcIndices *free_steps) {
    HcContext *context = pwl->context;
    HcRange range = {0};
    for (uint32_t corner = 0; corner >> free_steps->count == 0; corner++) {
        for (size_t i = 0; i < free_steps->count; i++)
            values[free_steps->items[i]] = hc_integer(context, corner >> i & 1);
        HcPwlRates rates = hc_pwl_rates(pwl, gene, values);
        range = hull(context, range,
                     hc_binary(context, HC_OP_ADD, hc_binary(context, HC_OP_MUL, weights.production, rates.production),
                               hc_binary(context, HC_OP_MUL, weights.decay, rates.decay)));
    }
    HC_EACH (step, *free_steps)
        values[*step] = NULL;
    return range;
}

static HcRange range_of_products(const HcPwl *pwl, uint32_t gene, const HcTerm **values, HcPwlRates weights) {
    HcContext *context = pwl->context;
    const HcTerm *zero = hc_integer(context, 0);
    HcRange sum = {zero, zero};
    HC_EACH (product, pwl->axes.items[gene].products) {
        const HcTerm *full = hc_binary(context, HC_OP_MUL, product->decay ? weights.decay : weights.production,
                                       product->coefficient.term);
        HcRange range = {0};
        HC_EACH (literal, product->literals)
            if (!values[literal->step])
                range = (HcRange){zero, zero};
            else
                full = hc_binary(context, HC_OP_MUL, full, literal_value(context, literal, values[literal->step]));
        range = hull(context, range, full);
        sum = (HcRange){hc_binary(context, HC_OP_ADD, sum.low, range.low),
                        hc_binary(context, HC_OP_ADD, sum.high, range.high)};
    }
    return sum;
}

HcRange hc_pwl_range(const HcPwl *pwl, uint32_t gene, const HcTerm **values, HcPwlRates weights) {
    HcIndices free_steps = {0};
    HC_EACH (step, pwl->axes.items[gene].reads)
        if (!values[*step])
            HC_PUSH(free_steps, *step);
    HcRange range = pwl->axes.items[gene].multiaffine && free_steps.count <= HC_PWL_MAX_CORNER_STEPS
                        ? range_of_corners(pwl, gene, values, weights, &free_steps)
                        : range_of_products(pwl, gene, values, weights);
    free(free_steps.items);
    return range;
}

HcRange hc_pwl_speed(const HcPwl *pwl, const uint32_t *domain, uint32_t step, const HcTerm **scratch) {
    const HcPwlStep *entry = &pwl->steps.items[step];
    hc_pwl_values_in(pwl, entry->axis, domain, scratch);
    return hc_pwl_range(pwl, entry->axis, scratch,
                        (HcPwlRates){hc_integer(pwl->context, 1), hc_negate(pwl->context, entry->threshold.term)});
}

HcPwlSign hc_pwl_sign(const HcPwl *pwl, const HcTerm *term) {
    if (hc_is_number(term))
        return mpq_sgn(term->value);
    const HcTerm *zero = hc_integer(pwl->context, 0);
    if (!hc_pwl_possible(pwl, hc_binary(pwl->context, HC_OP_LE, term, zero)))
        return HC_PWL_POSITIVE;
    return hc_pwl_possible(pwl, hc_binary(pwl->context, HC_OP_GE, term, zero)) ? HC_PWL_OPEN : HC_PWL_NEGATIVE;
}

uint32_t hc_pwl_position_of(const HcPwl *pwl, uint32_t axis, double x) {
    const HcPwlAxis *entry = &pwl->axes.items[axis];
    uint32_t position = 0;
    for (uint32_t i = 0; i < entry->step_count; i++) {
        double threshold = pwl->steps.items[entry->first_step + i].threshold.value;
        position += (x >= threshold) + (x > threshold);
    }
    return position;
}

void hc_pwl_add_event_name(const HcPwl *pwl, HcText *text, uint32_t axis, uint32_t from, uint32_t to) {
    const char *relation = to % 2 ? "to" : from % 2 ? "from" : "through";
    hc_text_format(text, "%s_%s_%s_%u", hc_pwl_axis_name(pwl, axis), to > from ? "rises" : "falls", relation,
                   (to % 2     ? to
                    : from % 2 ? from
                               : HC_MIN(from, to)) /
                           2 +
                       1);
}

void hc_pwl_add_domain(const HcPwl *pwl, HcText *text, const uint32_t *domain) {
    hc_text_add(text, "");
    for (uint32_t axis = 0; axis < pwl->axes.count; axis++)
        if (pwl->axes.items[axis].step_count) {
            hc_text_add(text, text->count ? " and " : "");
            hc_term_print(pwl->context, text, hc_pwl_position_term(pwl, axis, domain[axis], false));
        }
    hc_text_add(text, text->count ? "" : "true");
}

const char *hc_pwl_domain_text(const HcPwl *pwl, const uint32_t *domain) {
    HcText text = {0};
    hc_pwl_add_domain(pwl, &text, domain);
    return hc_text_finish(&text, &pwl->context->arena);
}
