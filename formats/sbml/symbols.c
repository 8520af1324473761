/* The table of ids: what each is, and what sets or changes it. */
#include "reader.h"

SbmlSymbol *hc_sbml_find(const SbmlReader *reader, const char *id) {
    uint32_t place = id ? hc_map_get(&reader->index, hc_symbol(reader->context, id)) : HC_NONE;
    return place == HC_NONE ? NULL : reader->symbols.items[place];
}

const char *hc_sbml_name(const SbmlReader *reader, const SbmlSymbol *symbol) {
    return hc_symbol_name(reader->context, symbol->name);
}

SbmlSymbol *hc_sbml_target(SbmlReader *reader, const char *id, HcSpan span) {
    SbmlSymbol *symbol = hc_sbml_find(reader, id);
    if (symbol && symbol->kind < ID_REACTION)
        return symbol;
    HcSuggestion suggestion = {.word = id ? id : ""};
    HC_EACH (known, reader->symbols)
        if (!symbol && hc_errors_are_shown(reader->context))
            hc_suggestion_offer(&suggestion, hc_sbml_name(reader, *known));
    if (symbol)
        hc_error(reader->context, span, "'%s' is a %s, and cannot stand here", id,
                 symbol->kind == ID_REACTION ? "reaction" : "function");
    else
        hc_error(reader->context, span, "unknown id '%s'%s", suggestion.word,
                 hc_suggestion_text(reader->context, &suggestion));
    return NULL;
}

static HcSpan span_of(const SbmlReader *reader, const void *element) {
    return hc_sbml_span(reader->model->source, element);
}

static SbmlSymbol *declare(SbmlReader *reader, const char *id, SbmlKind kind, const void *element) {
    HcContext *context = reader->context;
    SbmlSymbol *symbol = HC_ARENA_NEW(&context->arena, SbmlSymbol, 1), *earlier = hc_sbml_find(reader, id);
    *symbol = (SbmlSymbol){.name = hc_symbol(context, id ? id : ""),
                           .kind = kind,
                           .element = element,
                           .span = span_of(reader, element),
                           .variable = HC_NONE};
    if (!id || !*id)
        hc_error(context, symbol->span, "this element has no id");
    else if (earlier)
        hc_error(context, symbol->span, "'%s' is already declared on line %u", id, hc_span_line(earlier->span));
    else
        hc_map_put(&reader->index, symbol->name, reader->symbols.count);
    HC_ARENA_PUSH(&context->arena, reader->symbols, symbol);
    return symbol;
}

static void declare_compartment(SbmlReader *reader, const Compartment_t *compartment) {
    SbmlSymbol *symbol = declare(reader, Compartment_getId(compartment), ID_COMPARTMENT, compartment);
    symbol->constant = Compartment_getConstant(compartment);
    symbol->has_number = Compartment_isSetSize(compartment);
    symbol->number = Compartment_getSize(compartment);
}

static void declare_species(SbmlReader *reader, const Species_t *species) {
    SbmlSymbol *symbol = declare(reader, Species_getId(species), ID_SPECIES, species);
    SbmlSymbol *home = hc_sbml_target(reader, Species_getCompartment(species), symbol->span);
    if (home && home->kind != ID_COMPARTMENT)
        hc_error(reader->context, symbol->span, "'%s' is not a compartment", hc_sbml_name(reader, home));
    symbol->compartment = home;
    symbol->constant = Species_getConstant(species);
    symbol->concentration = !Species_getHasOnlySubstanceUnits(species);
    bool concentration = Species_isSetInitialConcentration(species);
    symbol->has_number = concentration || Species_isSetInitialAmount(species);
    symbol->number = concentration ? Species_getInitialConcentration(species) : Species_getInitialAmount(species);
    symbol->number_is_concentration = concentration;
    if (concentration && Species_isSetInitialAmount(species))
        hc_error(reader->context, symbol->span, "a species has an initial amount or a concentration, and not both");
}

static SbmlSymbol *declare_parameter(SbmlReader *reader, const char *id, const Parameter_t *parameter) {
    SbmlSymbol *symbol = declare(reader, id, ID_PARAMETER, parameter);
    symbol->constant = Parameter_getConstant(parameter);
    symbol->has_number = Parameter_isSetValue(parameter);
    symbol->number = Parameter_getValue(parameter);
    return symbol;
}

static void declare_role(SbmlReader *reader, SbmlSymbol *reaction, SpeciesReference_t *reference, bool product) {
    HcSpan span = span_of(reader, reference);
    if (SpeciesReference_isSetId(reference) && SBase_getLevel((SBase_t *)reference) >= 3) {
        SbmlSymbol *symbol = declare(reader, SpeciesReference_getId(reference), ID_STOICHIOMETRY, reference);
        symbol->constant = SpeciesReference_getConstant(reference);
        symbol->has_number = SpeciesReference_isSetStoichiometry(reference);
        symbol->number = SpeciesReference_getStoichiometry(reference);
    }
    SbmlSymbol *species = hc_sbml_target(reader, SpeciesReference_getSpecies(reference), span);
    if (species && species->kind != ID_SPECIES) {
        hc_error(reader->context, span, "'%s' is not a species", hc_sbml_name(reader, species));
    } else if (species && !Species_getBoundaryCondition(species->element)) {
        if (species->constant)
            hc_error(reader->context, span, "'%s' is constant, so it can react only as a boundary species",
                     hc_sbml_name(reader, species));
        SbmlRole role = {reaction, species, reference, product};
        HC_ARENA_PUSH(&reader->context->arena, reaction->roles, role);
        HC_ARENA_PUSH(&reader->context->arena, species->roles, role);
    }
}

static void declare_reaction(SbmlReader *reader, Reaction_t *reaction) {
    SbmlSymbol *symbol = declare(reader, Reaction_getId(reaction), ID_REACTION, reaction);
    for (unsigned i = 0; i < Reaction_getNumReactants(reaction); i++)
        declare_role(reader, symbol, Reaction_getReactant(reaction, i), false);
    for (unsigned i = 0; i < Reaction_getNumProducts(reaction); i++)
        declare_role(reader, symbol, Reaction_getProduct(reaction, i), true);
    KineticLaw_t *law = Reaction_getKineticLaw(reaction);
    if (law)
        symbol->definition = (SbmlFormula){KineticLaw_getMath(law), span_of(reader, law)};
    if (!symbol->definition.math)
        hc_warning(reader->context, symbol->span, "the reaction '%s' has no kinetic law, so its rate is 0",
                   hc_sbml_name(reader, symbol));
    for (unsigned i = 0; law && i < KineticLaw_getNumParameters(law); i++) {
        const Parameter_t *local = KineticLaw_getParameter(law, i);
        const char *id = Parameter_isSetId(local) ? Parameter_getId(local) : "";
        declare_parameter(reader, hc_arena_format(&reader->context->arena, "%s.%s", hc_sbml_name(reader, symbol), id),
                          local);
    }
}

/* The target of a rule or of an event's assignment. */
static SbmlSymbol *changed_symbol(SbmlReader *reader, const char *id, HcSpan span) {
    SbmlSymbol *symbol = hc_sbml_target(reader, id, span);
    if (symbol && symbol->constant)
        hc_error(reader->context, span, "'%s' is declared constant, so nothing may change it", id);
    else if (symbol && symbol->definition.math)
        hc_error(reader->context, span, "'%s' is already set by the assignment rule on line %u", id,
                 hc_span_line(symbol->definition.span));
    return symbol;
}

/* Level 3, Version 2 lets a rule or an assignment lack its formula; it then has no effect. */
static void attach_rule(SbmlReader *reader, const Rule_t *rule) {
    SbmlFormula formula = {Rule_getMath(rule), span_of(reader, rule)};
    SbmlSymbol *symbol = formula.math ? changed_symbol(reader, Rule_getVariable(rule), formula.span) : NULL;
    if (!symbol)
        return;
    if (symbol->rate.math || symbol->roles.count)
        hc_error(reader->context, formula.span, "'%s' is already changed by %s", hc_sbml_name(reader, symbol),
                 symbol->rate.math ? "a rate rule" : "reactions, and is no boundary species");
    *(Rule_isRate(rule) ? &symbol->rate : &symbol->definition) = formula;
}

static void attach_initial_assignment(SbmlReader *reader, const InitialAssignment_t *assignment) {
    SbmlFormula formula = {InitialAssignment_getMath(assignment), span_of(reader, assignment)};
    SbmlSymbol *symbol =
        formula.math ? hc_sbml_target(reader, InitialAssignment_getSymbol(assignment), formula.span) : NULL;
    if (!symbol)
        return;
    if (symbol->initial.math || symbol->definition.math)
        hc_error(reader->context, formula.span, "'%s' already has an %s", hc_sbml_name(reader, symbol),
                 symbol->initial.math ? "initial assignment" : "assignment rule");
    symbol->initial = formula;
}

static void mark_event_targets(SbmlReader *reader, Event_t *event) {
    for (unsigned i = 0; i < Event_getNumEventAssignments(event); i++) {
        const EventAssignment_t *assignment = Event_getEventAssignment(event, i);
        SbmlSymbol *symbol =
            EventAssignment_getMath(assignment)
                ? changed_symbol(reader, EventAssignment_getVariable(assignment), span_of(reader, assignment))
                : NULL;
        if (symbol)
            symbol->assigned = true;
    }
}

/* A compartment without dimensions usually has no size, and then its species have only amounts. */
static void drop_point_compartment(SbmlSymbol *species) {
    const SbmlSymbol *home = species->compartment;
    if (home && home->kind == ID_COMPARTMENT && Compartment_getSpatialDimensionsAsDouble(home->element) == 0 &&
        !hc_sbml_has_value(home)) {
        species->compartment = NULL;
        species->concentration = species->number_is_concentration = false;
    }
}

/* `--set B=1` gives an amount and `--set [B]=1` a concentration, as in --select. */
static void apply_override(SbmlReader *reader, SbmlSymbol *symbol) {
    HcContext *context = reader->context;
    const char *name = hc_sbml_name(reader, symbol);
    bool plain = hc_override(context, symbol->name, &symbol->override);
    bool bracketed =
        symbol->compartment &&
        hc_override(context, hc_symbol(context, hc_arena_format(&context->arena, "[%s]", name)), &symbol->override);
    if (!plain && !bracketed)
        return;
    if (plain && bracketed)
        hc_error(context, HC_NOWHERE, "--set: give '%s' an amount or a concentration, and not both", name);
    if (symbol->definition.math)
        hc_error(context, symbol->definition.span, "--set cannot change '%s', which this rule sets at all times", name);
    symbol->number_is_concentration = bracketed;
    symbol->initial.math = NULL;
}

static void declare_ids(SbmlReader *reader, Model_t *sbml) {
    for (unsigned i = 0; i < Model_getNumFunctionDefinitions(sbml); i++) {
        const FunctionDefinition_t *function = Model_getFunctionDefinition(sbml, i);
        SbmlSymbol *symbol = declare(reader, FunctionDefinition_getId(function), ID_FUNCTION, function);
        symbol->definition = (SbmlFormula){FunctionDefinition_getBody(function), symbol->span};
    }
    for (unsigned i = 0; i < Model_getNumCompartments(sbml); i++)
        declare_compartment(reader, Model_getCompartment(sbml, i));
    for (unsigned i = 0; i < Model_getNumSpecies(sbml); i++)
        declare_species(reader, Model_getSpecies(sbml, i));
    for (unsigned i = 0; i < Model_getNumParameters(sbml); i++)
        declare_parameter(reader, Parameter_getId(Model_getParameter(sbml, i)), Model_getParameter(sbml, i));
    for (unsigned i = 0; i < Model_getNumReactions(sbml); i++)
        declare_reaction(reader, Model_getReaction(sbml, i));
}

void hc_sbml_declare(SbmlReader *reader) {
    Model_t *sbml = reader->sbml;
    declare_ids(reader, sbml);
    for (unsigned i = 0; i < Model_getNumRules(sbml); i++)
        attach_rule(reader, Model_getRule(sbml, i));
    for (unsigned i = 0; i < Model_getNumInitialAssignments(sbml); i++)
        attach_initial_assignment(reader, Model_getInitialAssignment(sbml, i));
    for (unsigned i = 0; i < Model_getNumEvents(sbml); i++)
        mark_event_targets(reader, Model_getEvent(sbml, i));
    HC_EACH (symbol, reader->symbols) {
        drop_point_compartment(*symbol);
        if ((*symbol)->kind < ID_REACTION)
            apply_override(reader, *symbol);
    }
}
