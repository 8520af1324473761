/* The reader of SBML files. One component holds all flows, and each event is a component of its own. */
#include "reader.h"

#include "internal/semantics.h"

const HcOptionSpec hc_options_sbml[] = {
    {"max-pending", HC_OPTION_COUNT, "N", "SBML: executions of one event that may wait at once (32 in a run, else 4)"},
    {0},
};

static void add_variables(SbmlReader *reader) {
    HcModel *model = reader->model;
    HC_EACH (entry, reader->symbols) {
        SbmlSymbol *symbol = *entry;
        if (symbol->rate.math || symbol->assigned || (symbol->kind == ID_SPECIES && symbol->roles.count)) {
            symbol->variable = model->variables.count;
            hc_add_variable(model, symbol->name, (HcRange){0}, symbol->span);
        }
    }
    HC_EACH (entry, reader->symbols) {
        SbmlSymbol *symbol = *entry;
        if (symbol->variable != HC_NONE) {
            HcRange initial = hc_sbml_initial(reader, symbol); /* this may add the variable for time */
            model->variables.items[symbol->variable].initial = initial;
        } else if (symbol->kind < ID_REACTION && !symbol->definition.math && hc_sbml_has_value(symbol)) {
            hc_sbml_term(reader, symbol, SBML_STORED);
        }
    }
}

static void add_flows(SbmlReader *reader) {
    HC_EACH (entry, reader->symbols) {
        SbmlSymbol *symbol = *entry;
        bool reacts = symbol->kind == ID_SPECIES && symbol->roles.count && !reader->stochastic;
        if (symbol->rate.math || reacts)
            hc_add_binding(reader->model, &reader->flows, symbol->variable, hc_sbml_term(reader, symbol, SBML_FLOW),
                           reacts ? symbol->span : symbol->rate.span);
    }
}

static void add_constraints(SbmlReader *reader) {
    HcContext *context = reader->context;
    for (unsigned i = 0; i < Model_getNumConstraints(reader->sbml); i++) {
        const Constraint_t *constraint = Model_getConstraint(reader->sbml, i);
        SbmlFormula formula = {Constraint_getMath(constraint), hc_sbml_span(reader->model->source, constraint)};
        if (!formula.math)
            continue;
        HcSymbol name = hc_symbol(context, hc_arena_format(&context->arena, "constraint%u", i + 1));
        HC_ARENA_PUSH(&context->arena, reader->model->properties,
                      {name, true, hc_sbml_predicate(reader, formula), formula.span});
        if (hc_sbml_purpose_is(reader, "simulate"))
            hc_warning(context, formula.span, "a simulation does not check this constraint; `reach` does");
    }
}

static void observe(SbmlReader *reader, const char *name, const HcTerm *term, bool shown) {
    HC_ARENA_PUSH(&reader->context->arena, reader->model->observables, {hc_symbol(reader->context, name), term, shown});
}

static void observe_species(SbmlReader *reader, SbmlSymbol *species) {
    HcContext *context = reader->context;
    const char *name = hc_sbml_name(reader, species);
    const HcTerm *value = hc_sbml_term(reader, species, SBML_VALUE);
    const HcTerm *size = !species->compartment ? hc_integer(context, 1)
                         : hc_sbml_has_value(species->compartment) || species->concentration
                             ? hc_sbml_term(reader, species->compartment, SBML_VALUE)
                             : NULL;
    if (species->variable == HC_NONE)
        observe(reader, name,
                !species->definition.math ? hc_sbml_term(reader, species, SBML_STORED)
                : species->concentration  ? hc_binary(context, HC_OP_MUL, value, size)
                                          : value,
                true);
    if (size)
        observe(reader, hc_arena_format(&context->arena, "[%s]", name),
                species->concentration ? value : hc_sbml_divide(reader->model, value, size), false);
}

/* Every id that is no variable can be selected too. Species, and what a rule makes vary, are shown unasked. */
static void add_observables(SbmlReader *reader) {
    HC_EACH (entry, reader->symbols) {
        SbmlSymbol *symbol = *entry;
        if (symbol->kind == ID_FUNCTION || !hc_sbml_has_value(symbol))
            continue;
        if (symbol->kind == ID_SPECIES) {
            observe_species(reader, symbol);
        } else if (symbol->variable == HC_NONE) {
            const HcTerm *value = hc_sbml_term(reader, symbol, SBML_VALUE);
            observe(reader, hc_sbml_name(reader, symbol), value,
                    symbol->kind != ID_REACTION && (value->has & HC_HAS_VARIABLE));
        }
    }
}

static void build_network(SbmlReader *reader) {
    HcModel *model = reader->model;
    HcSpan span = hc_sbml_span(model->source, reader->sbml);
    HcSymbol name = hc_symbol(reader->context, "flows");
    hc_add_location(model, hc_add_component(model, name, span), name, span);
    add_variables(reader);
    add_flows(reader);
    if (reader->stochastic)
        hc_sbml_add_actions(reader);
    hc_sbml_add_events(reader);
    add_constraints(reader);
    add_observables(reader);
    model->components.items[0].locations.items[0].flows = reader->flows;
    hc_model_finish(model);
}

static HcModel *read_sbml(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count;
    SBMLDocument_t *document = hc_sbml_open(context, source);
    if (!document)
        return NULL;
    SbmlReader reader = {.context = context,
                         .model = hc_model_new(context, source, HC_SBML),
                         .sbml = SBMLDocument_getModel(document),
                         .time = HC_NONE,
                         .stochastic = hc_semantics_chosen(context, HC_SBML) != HC_FLUID};
    hc_sbml_declare(&reader);
    if (context->error_count == errors)
        build_network(&reader);
    hc_map_clear(&reader.index);
    SBMLDocument_free(document);
    return reader.model;
}

const HcReader hc_reader_sbml = {.ending = ".sbml", .xml_root = "sbml", .options = hc_options_sbml, .read = read_sbml};
