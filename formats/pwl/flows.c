/* The flows of the automaton. A gene that slides has the flow 0. Elsewhere, where steps are free, an input in [0, 1]
 * (a *share*) runs over the derivatives that they allow. */
#include "automaton.h"

static const HcTerm *share(Builder *builder, const char *name) {
    HcContext *context = builder->context;
    HcSymbol symbol = hc_symbol(context, name);
    const HcTerm *term = hc_leaf(context, HC_OP_VARIABLE, symbol);
    uint32_t known = hc_find_variable(builder->model, symbol);
    if (known < builder->pwl->gene_count || hc_find_parameter(builder->model, symbol) != HC_NONE)
        return share(builder, hc_arena_format(&context->arena, "%s_", name));
    if (known == HC_NONE) {
        HcVariable *variable = hc_add_variable(builder->model, symbol,
                                               (HcRange){hc_integer(context, 0), hc_integer(context, 1)}, HC_NOWHERE);
        variable->input = variable->hidden = true;
        HC_PUSH(builder->shares, hc_binary(context, HC_OP_GE, term, variable->initial.low));
        HC_PUSH(builder->shares, hc_binary(context, HC_OP_LE, term, variable->initial.high));
    }
    return term;
}

static const HcTerm *anywhere_in(Builder *builder, HcRange range, uint32_t gene, const char *what) {
    HcContext *context = builder->context;
    if (range.low == range.high)
        return range.low;
    const char *name = hc_arena_format(&context->arena, "%s_%s_share", hc_pwl_axis_name(builder->pwl, gene), what);
    return hc_binary(context, HC_OP_ADD, range.low,
                     hc_binary(context, HC_OP_MUL, hc_subtract(context, range.high, range.low), share(builder, name)));
}

/* The gene's only free step, if its value is needed twice: by another gene, or for decay as well as production. */
static uint32_t shared_free_step(const Builder *builder, const HcPwlAxis *axis) {
    uint32_t found = HC_NONE, count = 0;
    HC_EACH (step, axis->reads)
        if (hc_pwl_side(builder->pwl, builder->domain, *step) == 0 && count++ == 0)
            found = *step;
    bool twice = count == 1 && builder->pwl->steps.items[found].readers.count > 1;
    HC_EACH (product, axis->products)
        HC_EACH (literal, product->literals)
            twice |= count == 1 && product->decay && literal->step == found;
    return axis->multiaffine && twice ? found : HC_NONE;
}

/* Whether a corner of the gene's steps may make it stand still on this threshold. */
static bool may_balance(Builder *builder, uint32_t step) {
    const HcPwl *pwl = builder->pwl;
    uint32_t gene = pwl->steps.items[step].axis;
    const HcIndices *reads = &pwl->axes.items[gene].reads;
    if (reads->count > HC_PWL_MAX_CORNER_STEPS)
        return true;
    for (uint32_t corner = 0; corner >> reads->count == 0; corner++) {
        for (size_t i = 0; i < reads->count; i++)
            builder->values[reads->items[i]] = hc_integer(builder->context, corner >> i & 1);
        if (abs(hc_pwl_sign(pwl, hc_pwl_flow(pwl, gene, builder->values, hc_pwl_position_on(pwl, step)))) != 1)
            return true;
    }
    return false;
}

/* Suppose that no corner balances, and that each step has one reader. While time passes, each of the n genes on
 * thresholds then needs one of the n free steps for itself. So no other gene reads a free step, and its flow in such a
 * location does not matter. */
bool hc_pwl_needs_no_shares(Builder *builder) {
    for (uint32_t step = 0; step < builder->pwl->steps.count; step++)
        if (builder->pwl->steps.items[step].readers.count > 1 || may_balance(builder, step))
            return false;
    return true;
}

/* Whether the gene is on a threshold and can stay there; that may depend on unknown parameters. */
static HcStatus slides(Builder *builder, uint32_t gene) {
    if (builder->domain[gene] % 2 == 0)
        return HC_NO;
    uint32_t step = hc_pwl_floor(&builder->pwl->axes.items[gene], builder->domain[gene]);
    HcRange speed = hc_pwl_speed(builder->pwl, builder->domain, step, builder->values);
    HcPwlSign low = hc_pwl_sign(builder->pwl, speed.low), high = hc_pwl_sign(builder->pwl, speed.high);
    if (low == HC_PWL_POSITIVE || high == HC_PWL_NEGATIVE)
        return HC_NO;
    return low == HC_PWL_OPEN || high == HC_PWL_OPEN ? HC_UNKNOWN : HC_YES;
}

static HcPwlRates box_of_rates(Builder *builder, uint32_t gene) {
    const HcTerm *zero = hc_integer(builder->context, 0), *one = hc_integer(builder->context, 1);
    HcRange production = hc_pwl_range(builder->pwl, gene, builder->values, (HcPwlRates){one, zero});
    HcRange decay = hc_pwl_range(builder->pwl, gene, builder->values, (HcPwlRates){zero, one});
    HcPwlRates rates = {anywhere_in(builder, production, gene, "production")};
    rates.decay = anywhere_in(builder, decay, gene, "decay");
    return rates;
}

const HcTerm *hc_pwl_location_flow(Builder *builder, uint32_t gene) {
    const HcPwl *pwl = builder->pwl;
    const HcPwlAxis *axis = &pwl->axes.items[gene];
    const HcTerm *zero = hc_integer(builder->context, 0);
    uint32_t shared = shared_free_step(builder, axis);
    HcStatus sliding = slides(builder, gene);
    if (sliding == HC_YES && (shared == HC_NONE || pwl->steps.items[shared].readers.count == 1))
        return zero;
    hc_pwl_values_in(pwl, gene, builder->domain, builder->values);
    if (builder->needs_no_shares && sliding == HC_NO) {
        HC_EACH (step, axis->reads)
            builder->values[*step] = builder->values[*step] ? builder->values[*step] : zero;
    } else if (shared != HC_NONE) {
        builder->values[shared] = share(builder, hc_pwl_step_name(builder, shared, "step"));
    }
    return hc_pwl_derivative(
        pwl, shared != HC_NONE ? hc_pwl_rates(pwl, gene, builder->values) : box_of_rates(builder, gene), axis->subject);
}
