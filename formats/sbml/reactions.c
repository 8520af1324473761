/* Reactions as the actions of a Markov chain. A reversible one becomes two, which needs its law as a difference. */
#include "reader.h"

#include "internal/normal.h"
#include "internal/semantics.h"

static const HcTerm *stoichiometry(SbmlReader *reader, SpeciesReference_t *reference) {
    HcContext *context = reader->context;
    SbmlSymbol *symbol = hc_sbml_find(reader, SpeciesReference_getId(reference));
    if (symbol && symbol->element == reference)
        return hc_sbml_term(reader, symbol, SBML_VALUE);
    HcSpan span = hc_sbml_span(reader->model->source, reference);
    const StoichiometryMath_t *formula = SpeciesReference_getStoichiometryMath(reference);
    if (formula && StoichiometryMath_getMath(formula))
        return hc_sbml_expression(reader, (SbmlFormula){StoichiometryMath_getMath(formula), span}, SBML_VALUE, NULL);
    if (SBase_getLevel((SBase_t *)reference) >= 3 && !SpeciesReference_isSetStoichiometry(reference)) {
        hc_warning(context, span, "there is no stoichiometry; taking 1");
        return hc_integer(context, 1);
    }
    return hc_sbml_divide(reader->model, hc_sbml_number(context, SpeciesReference_getStoichiometry(reference)),
                          hc_integer(context, SpeciesReference_getDenominator(reference)));
}

static const HcTerm *conversion_factor(SbmlReader *reader, const SbmlSymbol *species) {
    const char *id = Species_isSetConversionFactor(species->element) ? Species_getConversionFactor(species->element)
                                                                     : Model_getConversionFactor(reader->sbml);
    SbmlSymbol *factor = id && *id ? hc_sbml_target(reader, id, species->span) : NULL;
    return factor ? hc_sbml_term(reader, factor, SBML_VALUE) : hc_integer(reader->context, 1);
}

const HcTerm *hc_sbml_change(SbmlReader *reader, const SbmlRole *role) {
    const HcTerm *count = stoichiometry(reader, role->reference), *factor = conversion_factor(reader, role->species);
    const HcTerm *change = hc_binary(reader->context, HC_OP_MUL, count, factor);
    return role->product ? change : hc_negate(reader->context, change);
}

/* A law as `forward - backward`. Where it has no such form, both are NULL. */
typedef struct {
    const HcTerm *forward, *backward;
} Split;

/* By its form alone, given that amounts, sizes and time are not negative. */
static bool is_nonnegative(const SbmlReader *reader, const HcTerm *term) {
    if (!(term->has & HC_HAS_VARIABLE) && hc_is_number(hc_ground(reader->model, term)))
        return mpq_sgn(hc_ground(reader->model, term)->value) >= 0;
    switch (term->op) {
    case HC_OP_EXP:
    case HC_OP_SQRT:
    case HC_OP_ABS:
    case HC_OP_PI:
    case HC_OP_PARAMETER:
    case HC_OP_VARIABLE: return true; /* should a rate turn negative after all, the run stops and says so */
    case HC_OP_POW: return is_nonnegative(reader, term->args[0]);
    case HC_OP_IF: return is_nonnegative(reader, term->args[1]) && is_nonnegative(reader, term->args[2]);
    case HC_OP_ADD:
    case HC_OP_MUL:
    case HC_OP_DIV:
    case HC_OP_MIN:
    case HC_OP_MAX:
        for (size_t i = 0; i < term->arity; i++)
            if (!is_nonnegative(reader, term->args[i]))
                return false;
        return true;
    default: return false;
    }
}

static bool has_minus_sign(const HcTerm *term) {
    if (term->op == HC_OP_MUL || term->op == HC_OP_DIV)
        return has_minus_sign(term->args[0]);
    return hc_is_number(term) && mpq_sgn(term->value) < 0;
}

static Split split_sum(HcContext *context, const HcTerm *const *summands, size_t count) {
    HcTerms forward = {0}, backward = {0};
    for (size_t i = 0; i < count; i++)
        if (has_minus_sign(summands[i]))
            HC_PUSH(backward, hc_negate(context, summands[i]));
        else
            HC_PUSH(forward, summands[i]);
    return (Split){hc_apply_all(context, HC_OP_ADD, &forward), hc_apply_all(context, HC_OP_ADD, &backward)};
}

static const HcTerm *with_operand(HcContext *context, const HcTerm *term, size_t place, const HcTerm *operand) {
    if (hc_is_integer(operand, 0))
        return operand;
    const HcTerm **args = hc_duplicate(term->args, term->arity, sizeof *args);
    args[place] = operand;
    const HcTerm *result = hc_apply(context, term->op, args, term->arity);
    free(args);
    return result;
}

/* Finds the one difference among factors that are not negative, as in V * (a - b) / (1 + c). */
static Split split(const SbmlReader *reader, const HcTerm *law) {
    HcContext *context = reader->context;
    if (is_nonnegative(reader, law))
        return (Split){law, hc_integer(context, 0)};
    if (law->op == HC_OP_ADD)
        return split_sum(context, law->args, law->arity);
    size_t place = 0, unsigned_count = 0;
    for (size_t i = 0; i < law->arity; i++)
        if (!is_nonnegative(reader, law->args[i])) {
            place = i;
            unsigned_count++;
        }
    if (unsigned_count != 1 || !(law->op == HC_OP_MUL || (law->op == HC_OP_DIV && place == 0)))
        return (Split){0};
    Split inner = split(reader, law->args[place]);
    if (!inner.forward)
        return inner;
    return (Split){with_operand(context, law, place, inner.forward), with_operand(context, law, place, inner.backward)};
}

static const HcTerm *net_change(SbmlReader *reader, const SbmlSymbol *reaction, const SbmlSymbol *species) {
    HcTerms changes = {0};
    HC_EACH (role, reaction->roles)
        if (role->species == species)
            HC_PUSH(changes, hc_sbml_change(reader, role));
    return hc_apply_all(reader->context, HC_OP_ADD, &changes);
}

static const HcTerm *at_amount(const SbmlReader *reader, const HcTerm *rate, const SbmlSymbol *species,
                               const HcTerm *amount) {
    HcMap values = {0};
    hc_map_put(&values, hc_variable_term(reader->model, species->variable)->id, amount->id);
    rate = hc_substitute(reader->context, rate, &values);
    hc_map_clear(&values);
    return rate;
}

static bool vanishes_without(const SbmlReader *reader, const HcTerm *rate, const SbmlSymbol *species) {
    const HcTerm *zero = hc_integer(reader->context, 0);
    return hc_ground_normal(reader->model, at_amount(reader, rate, species, zero)) == zero;
}

/* Whether, for all values of the parameters, the law is 0 where the species is 0 and where it is 1. */
static bool counts_pairs(SbmlReader *reader, const HcTerm *law, const SbmlSymbol *species) {
    HcContext *context = reader->context;
    const HcTerm *one = hc_integer(context, 1);
    const HcTerm *unit = species->concentration ? hc_sbml_term(reader, species->compartment, SBML_VALUE) : one;
    return vanishes_without(reader, law, species) &&
           (hc_is_integer(hc_normal(context, at_amount(reader, law, species, one)), 0) ||
            hc_is_integer(hc_normal(context, at_amount(reader, law, species, unit)), 0));
}

/* Each direction must stop when something that it uses up is gone. That tells a backward rate from the minus sign
 * in a forward one, such as k * A * (A - 1), unless the reaction makes nothing. */
static bool is_plausible(SbmlReader *reader, SbmlSymbol *reaction, Split parts) {
    if (!parts.forward)
        return false;
    if (hc_is_integer(parts.backward, 0))
        return true;
    const HcTerm *law = hc_sbml_term(reader, reaction, SBML_VALUE);
    HC_EACH (role, reaction->roles) {
        const HcTerm *change = hc_ground(reader->model, net_change(reader, reaction, role->species));
        if (hc_is_integer(change, 0))
            continue;
        if (!vanishes_without(reader, role->product ? parts.backward : parts.forward, role->species) ||
            (has_minus_sign(change) && counts_pairs(reader, law, role->species)))
            return false;
    }
    return true;
}

static bool assigns(const HcJump *jump, uint32_t variable) {
    HC_EACH (reset, jump->resets)
        if (reset->variable == variable)
            return true;
    return false;
}

static void add_action(SbmlReader *reader, const SbmlSymbol *reaction, const HcTerm *rate, bool backward) {
    HcContext *context = reader->context;
    if (hc_is_integer(rate, 0))
        return;
    const char *name = hc_arena_format(&context->arena, backward ? "%s.reverse" : "%s", hc_sbml_name(reader, reaction));
    HcEvent *action = hc_add_event(reader->model, hc_symbol(context, name), HC_STOCHASTIC, reaction->span);
    action->rate = rate;
    HC_EACH (role, reaction->roles) {
        uint32_t variable = role->species->variable;
        const HcTerm *change = net_change(reader, reaction, role->species);
        if (!hc_is_integer(change, 0) && !assigns(&action->jump, variable))
            hc_add_binding(reader->model, &action->jump.resets, variable,
                           hc_binary(context, HC_OP_ADD, hc_variable_term(reader->model, variable),
                                     backward ? hc_negate(context, change) : change),
                           reaction->span);
    }
    hc_guard_domains(reader->model, &action->jump);
}

static void add_reaction(SbmlReader *reader, SbmlSymbol *reaction) {
    Split parts = {hc_sbml_term(reader, reaction, SBML_VALUE), hc_integer(reader->context, 0)};
    if (Reaction_getReversible(reaction->element))
        parts = split(reader, parts.forward);
    if (!is_plausible(reader, reaction, parts)) {
        hc_error(reader->context, reaction->span,
                 "the reversible reaction '%s' cannot be split for a stochastic run: its law is not a forward rate "
                 "minus a backward one; write two reactions, or mark it reversible=\"false\"",
                 hc_sbml_name(reader, reaction));
        return;
    }
    add_action(reader, reaction, parts.forward, false);
    add_action(reader, reaction, parts.backward, true);
}

static void count_molecules(SbmlReader *reader, const SbmlSymbol *species) {
    HcVariable *variable = &reader->model->variables.items[species->variable];
    const HcTerm *start = hc_ground(reader->model, variable->initial.low);
    variable->domain.low = hc_integer(reader->context, 0);
    if (hc_is_number(start) && !hc_number_is_integer(start->value))
        hc_warning(reader->context, species->span,
                   "a stochastic run counts molecules, but '%s' starts at the amount %s", hc_sbml_name(reader, species),
                   hc_term_text(reader->context, start));
}

void hc_sbml_add_actions(SbmlReader *reader) {
    HC_EACH (symbol, reader->symbols)
        if ((*symbol)->kind == ID_SPECIES && (*symbol)->roles.count)
            count_molecules(reader, *symbol);
    HC_EACH (symbol, reader->symbols)
        if ((*symbol)->kind == ID_REACTION)
            add_reaction(reader, *symbol);
}
