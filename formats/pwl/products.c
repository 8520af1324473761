/* Multiplies an equation out into products of step functions. below() stays one factor, so a product of n repressors
 * is one product and not 2^n. */
#include "reader.h"

#include "internal/normal.h"

enum { MAX_PRODUCTS = 4096, MAX_POWER = 16 };

typedef struct {
    PwlReader *reader;
    uint32_t gene;
    HcSpan span;
    bool failed;
} Expansion;

static HcPwlProducts expand(Expansion *expansion, const HcTerm *term);

static HcPwlProducts refuse(Expansion *expansion, const char *reason, const HcTerm *term) {
    HcContext *context = expansion->reader->context;
    const char *name = hc_pwl_axis_name(expansion->reader->pwl, expansion->gene);
    if (!expansion->failed)
        hc_error(context, expansion->span, "'%.60s' %s; the equation must have the form production - decay * %s",
                 hc_term_text(context, term), reason, name);
    expansion->failed = true;
    return (HcPwlProducts){0};
}

static HcPwlProducts single(Expansion *expansion, const HcTerm *coefficient, bool decay) {
    HcPwlProducts products = {0};
    if (!hc_is_integer(coefficient, 0))
        HC_ARENA_PUSH(&expansion->reader->context->arena, products, {.coefficient = {coefficient}, .decay = decay});
    return products;
}

static HcPwlProducts literal(Expansion *expansion, const HcTerm *call, bool below) {
    HcContext *context = expansion->reader->context;
    uint32_t step = hc_map_get(&expansion->reader->step_of, call->id);
    if (step == HC_NONE)
        return refuse(expansion, "is no step function of one variable", call);
    if (step >= PWL_ALWAYS_BELOW)
        return single(expansion, hc_integer(context, below == (step == PWL_ALWAYS_BELOW)), false);
    HcPwlProducts products = single(expansion, hc_integer(context, 1), false);
    HC_ARENA_PUSH(&context->arena, products.items[0].literals, {step, below});
    return products;
}

/* A product that holds the variable is a decay with the opposite sign. */
static HcPwlProducts multiply(Expansion *expansion, HcPwlProducts left, HcPwlProducts right, const HcTerm *whole) {
    HcContext *context = expansion->reader->context;
    HcPwlProducts result = {0};
    if (left.count * right.count > MAX_PRODUCTS)
        return refuse(expansion, "multiplies out to too many products", whole);
    HC_EACH (a, left)
        HC_EACH (b, right) {
            if (a->decay && b->decay)
                return refuse(expansion, "is not linear in the variable", whole);
            HcPwlProduct product = {{hc_binary(context, HC_OP_MUL, a->coefficient.term, b->coefficient.term)},
                                    .decay = a->decay || b->decay};
            HC_EACH (factor, a->literals)
                HC_ARENA_PUSH(&context->arena, product.literals, *factor);
            HC_EACH (factor, b->literals)
                HC_ARENA_PUSH(&context->arena, product.literals, *factor);
            HC_ARENA_PUSH(&context->arena, result, product);
        }
    return result;
}

static HcPwlProducts expand_sum(Expansion *expansion, const HcTerm *term) {
    HcContext *context = expansion->reader->context;
    const HcTerm *last = term->args[term->arity - 1], *first = term->args[0];
    const HcTerm *step = hc_negate(context, hc_is_integer(first, 1) ? last : first);
    if (term->arity == 2 && (hc_is_integer(first, 1) || hc_is_integer(last, 1)) && step->op == HC_OP_ABOVE)
        return literal(expansion, step, true);
    HcPwlProducts sum = {0};
    for (size_t i = 0; i < term->arity; i++) {
        HcPwlProducts part = expand(expansion, term->args[i]);
        HC_EACH (product, part) {
            product->summand = i;
            HC_ARENA_PUSH(&context->arena, sum, *product);
        }
    }
    return sum.count > MAX_PRODUCTS ? refuse(expansion, "multiplies out to too many products", term) : sum;
}

static HcPwlProducts expand_power(Expansion *expansion, const HcTerm *term) {
    const HcTerm *exponent = hc_ground(expansion->reader->model, term->args[1]);
    HcPwlProducts base = expand(expansion, term->args[0]), power = base;
    for (long n = 1; n <= MAX_POWER; n++) {
        if (hc_is_integer(exponent, n))
            return power;
        if (hc_is_number(exponent) && mpq_cmp_si(exponent->value, n + 1, 1) >= 0)
            power = multiply(expansion, power, base, term);
    }
    return refuse(expansion, "has an exponent that is no small whole number", term);
}

static HcPwlProducts expand(Expansion *expansion, const HcTerm *term) {
    const PwlReader *reader = expansion->reader;
    const HcTerm *one = hc_integer(reader->context, 1);
    if (expansion->failed)
        return (HcPwlProducts){0};
    if (!(term->has & (HC_HAS_VARIABLE | HC_HAS_STEP)))
        return single(expansion, hc_ground(reader->model, term), false);
    HcPwlProducts result;
    switch (term->op) {
    case HC_OP_ABOVE: return literal(expansion, term, false);
    case HC_OP_ADD: return expand_sum(expansion, term);
    case HC_OP_POW: return expand_power(expansion, term);
    case HC_OP_VARIABLE:
        return term == reader->pwl->axes.items[expansion->gene].subject
                   ? single(expansion, hc_negate(reader->context, one), true)
                   : refuse(expansion, "can act on another variable only through above() or below()", term);
    case HC_OP_MUL:
        result = expand(expansion, term->args[0]);
        for (size_t i = 1; i < term->arity; i++)
            result = multiply(expansion, result, expand(expansion, term->args[i]), term);
        return result;
    case HC_OP_DIV:
        if (term->args[1]->has & (HC_HAS_VARIABLE | HC_HAS_STEP))
            return refuse(expansion, "divides by something that is not constant", term);
        result = expand(expansion, hc_binary(reader->context, HC_OP_DIV, one, term->args[1]));
        return multiply(expansion, expand(expansion, term->args[0]), result, term);
    default: return refuse(expansion, "is no sum of products of step functions", term);
    }
}

static bool repeats_a_step(const HcPwlProduct *product) {
    HC_EACH (a, product->literals)
        for (const HcPwlLiteral *b = product->literals.items; b < a; b++)
            if (a->step == b->step)
                return true;
    return false;
}

/* Squares may cancel, so where a product repeats a step the normal form decides. */
static bool is_multiaffine(const HcPwl *pwl, uint32_t gene, const HcTerm **unknown) {
    const HcPwlAxis *axis = &pwl->axes.items[gene];
    bool repeats = false;
    HC_EACH (product, axis->products)
        repeats |= repeats_a_step(product);
    if (!repeats)
        return true;
    HcPolynomial polynomial = {0};
    bool affine = hc_polynomial_of(pwl->context, &polynomial,
                                   hc_pwl_derivative(pwl, hc_pwl_rates(pwl, gene, unknown), axis->subject));
    HC_EACH (monomial, polynomial)
        for (size_t i = 0; i < hc_factor_count(monomial->product); i++) {
            HcFactor factor = hc_factor(monomial->product, i);
            affine &= factor.atom->op != HC_OP_ABOVE || factor.exponent == 1;
        }
    hc_polynomial_clear(&polynomial);
    return affine;
}

static void check_equation(const PwlReader *reader, uint32_t gene) {
    HcContext *context = reader->context;
    HcPwlAxis *axis = &reader->pwl->axes.items[gene];
    const HcTerm **unknown = HC_NEW(const HcTerm *, reader->pwl->steps.count), *zero = hc_integer(context, 0);
    axis->multiaffine = is_multiaffine(reader->pwl, gene, unknown);
    const HcTerm *decay = hc_pwl_rates(reader->pwl, gene, unknown).decay;
    if (decay->has & HC_HAS_STEP)
        decay = hc_pwl_range(reader->pwl, gene, unknown, (HcPwlRates){zero, hc_integer(context, 1)}).low;
    if (!hc_option_given(context, "symbolic") &&
        hc_pwl_possible(reader->pwl, hc_binary(context, HC_OP_LT, decay, zero)))
        hc_error(context, axis->span, "the decay rate of '%s' can be negative; decay is written '- rate * %s'",
                 hc_pwl_axis_name(reader->pwl, gene), hc_pwl_axis_name(reader->pwl, gene));
    free(unknown);
}

void hc_pwl_read_products(PwlReader *reader, uint32_t gene) {
    HcArena *arena = &reader->context->arena;
    HcPwlAxis *axis = &reader->pwl->axes.items[gene];
    Expansion expansion = {reader, gene, reader->equations[gene]->span};
    axis->products = expand(&expansion, hc_resolve_expression(&reader->scope, reader->equations[gene]));
    HC_EACH (product, axis->products) {
        product->coefficient = hc_pwl_constant(reader, product->coefficient.term, expansion.span);
        HC_EACH (factor, product->literals)
            HC_ARENA_PUSH(arena, axis->reads, factor->step);
    }
    axis->reads.count = hc_indices_unique(axis->reads.items, axis->reads.count);
    HC_EACH (step, axis->reads)
        HC_ARENA_PUSH(arena, reader->pwl->steps.items[*step].readers, gene);
    if (!expansion.failed)
        check_equation(reader, gene);
}
