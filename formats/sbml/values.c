/* The terms of ids: values, initial values and derivatives, each worked out once, when first asked for. */
#include "reader.h"

static const HcTerm *times(const SbmlReader *reader, const HcTerm *a, const HcTerm *b) {
    return hc_binary(reader->context, HC_OP_MUL, a, b);
}

uint32_t hc_sbml_hidden_variable(SbmlReader *reader, const char *name, HcSpan span) {
    const HcTerm *zero = hc_integer(reader->context, 0);
    hc_add_variable(reader->model, hc_symbol(reader->context, name), (HcRange){zero, zero}, span)->hidden = true;
    return reader->model->variables.count - 1;
}

const HcTerm *hc_sbml_time(SbmlReader *reader) {
    if (reader->time == HC_NONE) {
        HcSpan span = hc_sbml_span(reader->model->source, reader->sbml);
        const char *name = "time";
        while (hc_sbml_find(reader, name))
            name = hc_arena_format(&reader->context->arena, "%s_", name);
        reader->time = hc_sbml_hidden_variable(reader, name, span);
        hc_add_binding(reader->model, &reader->flows, reader->time, hc_integer(reader->context, 1), span);
    }
    return hc_variable_term(reader->model, reader->time);
}

bool hc_sbml_has_value(const SbmlSymbol *symbol) {
    return symbol->has_number || symbol->override.low || symbol->initial.math || symbol->definition.math ||
           symbol->terms[SBML_STORED] || symbol->kind == ID_REACTION;
}

/* Sizes and stoichiometries are often left out where 1 is meant. */
static const HcTerm *missing_value(SbmlReader *reader, const SbmlSymbol *symbol) {
    const char *name = hc_sbml_name(reader, symbol);
    if (symbol->kind == ID_COMPARTMENT || symbol->kind == ID_STOICHIOMETRY)
        hc_warning(reader->context, symbol->span, "'%s' has no %s; taking 1", name,
                   symbol->kind == ID_COMPARTMENT ? "size" : "value");
    else
        hc_error(reader->context, symbol->span, "'%s' has no value; give it one here or with --set", name);
    return hc_integer(reader->context, 1);
}

static bool given_as_concentration(const SbmlSymbol *symbol) {
    return symbol->initial.math ? symbol->concentration : symbol->number_is_concentration;
}

static HcRange given(SbmlReader *reader, const SbmlSymbol *symbol) {
    if (symbol->override.low)
        return symbol->override;
    const HcTerm *value = symbol->initial.math ? hc_sbml_expression(reader, symbol->initial, SBML_START, NULL)
                          : symbol->has_number ? hc_sbml_number(reader->context, symbol->number)
                                               : missing_value(reader, symbol);
    return (HcRange){value, value};
}

HcRange hc_sbml_initial(SbmlReader *reader, SbmlSymbol *symbol) {
    HcRange range = given(reader, symbol);
    if (!given_as_concentration(symbol))
        return range;
    const HcTerm *size = hc_sbml_term(reader, symbol->compartment, SBML_START);
    return (HcRange){times(reader, range.low, size), times(reader, range.high, size)};
}

static const HcTerm *single(SbmlReader *reader, const SbmlSymbol *symbol, HcRange range) {
    if (range.low != range.high)
        hc_error(reader->context, symbol->span, "--set cannot give '%s' an interval: other initial values depend on it",
                 hc_sbml_name(reader, symbol));
    return range.low;
}

static const HcTerm *stored(SbmlReader *reader, SbmlSymbol *symbol) {
    if (symbol->variable != HC_NONE)
        return hc_variable_term(reader->model, symbol->variable);
    hc_declare_parameter(reader->model, symbol->name, hc_sbml_initial(reader, symbol), symbol->span);
    return hc_leaf(reader->context, HC_OP_PARAMETER, symbol->name);
}

static const HcTerm *value(SbmlReader *reader, SbmlSymbol *symbol, SbmlAspect aspect) {
    if (symbol->definition.math)
        return hc_sbml_expression(reader, symbol->definition, aspect, symbol->kind == ID_REACTION ? symbol : NULL);
    if (symbol->kind == ID_REACTION)
        return hc_integer(reader->context, 0);
    /* A given concentration does not need the size, which may itself depend on it. */
    if (aspect == SBML_START && symbol->concentration && given_as_concentration(symbol))
        return single(reader, symbol, given(reader, symbol));
    const HcTerm *held = aspect == SBML_START && symbol->variable != HC_NONE
                             ? single(reader, symbol, hc_sbml_initial(reader, symbol))
                             : hc_sbml_term(reader, symbol, SBML_STORED);
    return symbol->concentration
               ? hc_sbml_divide(reader->model, held, hc_sbml_term(reader, symbol->compartment, aspect))
               : held;
}

/* A rate rule for a concentration c = n / V gives n' = c' V + c V'. */
static const HcTerm *ruled_flow(SbmlReader *reader, SbmlSymbol *symbol) {
    const HcTerm *rate = hc_sbml_expression(reader, symbol->rate, SBML_VALUE, NULL);
    if (!symbol->concentration)
        return rate;
    const HcTerm *size = hc_sbml_term(reader, symbol->compartment, SBML_VALUE);
    const HcTerm *growth = hc_sbml_rate_of(reader, size, symbol->rate.span);
    return hc_binary(reader->context, HC_OP_ADD, times(reader, rate, size),
                     times(reader, hc_sbml_term(reader, symbol, SBML_VALUE), growth));
}

static const HcTerm *flow(SbmlReader *reader, SbmlSymbol *symbol) {
    if (symbol->rate.math)
        return ruled_flow(reader, symbol);
    HcTerms summands = {0};
    HC_EACH (role, symbol->roles)
        HC_PUSH(summands,
                times(reader, hc_sbml_change(reader, role), hc_sbml_term(reader, role->reaction, SBML_VALUE)));
    return hc_apply_all(reader->context, HC_OP_ADD, &summands);
}

const HcTerm *hc_sbml_term(SbmlReader *reader, SbmlSymbol *symbol, SbmlAspect aspect) {
    if (symbol->terms[aspect])
        return symbol->terms[aspect];
    if (symbol->open[aspect]) {
        hc_error(reader->context, symbol->span, "the %s of '%s' depends on itself",
                 aspect == SBML_FLOW ? "rate" : "value", hc_sbml_name(reader, symbol));
        return hc_integer(reader->context, 1);
    }
    symbol->open[aspect] = true;
    symbol->terms[aspect] = aspect == SBML_STORED ? stored(reader, symbol)
                            : aspect == SBML_FLOW ? flow(reader, symbol)
                                                  : value(reader, symbol, aspect);
    symbol->open[aspect] = false;
    return symbol->terms[aspect];
}

/* NULL for time. */
static SbmlSymbol *owner(const SbmlReader *reader, const HcTerm *variable) {
    return hc_sbml_find(reader, hc_symbol_name(reader->context, variable->symbol));
}

typedef struct {
    SbmlReader *reader;
    HcSpan span;
} RateOf;

static const HcTerm *rate_of_variable(void *user, const HcTerm *variable) {
    const RateOf *call = user;
    SbmlReader *reader = call->reader;
    SbmlSymbol *symbol = owner(reader, variable);
    if (symbol && symbol->roles.count && reader->stochastic)
        hc_error(reader->context, call->span,
                 "rateOf is not supported for '%s' in a stochastic run, where reactions make it jump",
                 hc_sbml_name(reader, symbol));
    return symbol ? hc_sbml_term(reader, symbol, SBML_FLOW) : hc_integer(reader->context, 1);
}

const HcTerm *hc_sbml_rate_of(SbmlReader *reader, const HcTerm *term, HcSpan span) {
    return hc_time_derivative(reader->context, term, rate_of_variable, &(RateOf){reader, span});
}

static const HcTerm *start_of_variable(void *user, const HcTerm *term) {
    SbmlReader *reader = user;
    if (term->op != HC_OP_VARIABLE)
        return term->has & HC_HAS_VARIABLE ? NULL : term;
    SbmlSymbol *symbol = owner(reader, term);
    if (!symbol)
        return hc_integer(reader->context, 0);
    const HcTerm *start = hc_sbml_term(reader, symbol, SBML_START);
    return symbol->concentration ? times(reader, start, hc_sbml_term(reader, symbol->compartment, SBML_START)) : start;
}

const HcTerm *hc_sbml_at_start(SbmlReader *reader, const HcTerm *term) {
    return hc_rewrite(reader->context, term, start_of_variable, reader);
}
