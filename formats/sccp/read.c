/* The reader of sCCP files. It gives the Markov chain, in the form that semantics.h describes. */
#include "reader.h"

#include "internal/decide.h"
#include "internal/load.h"

static void declare_agents(SccpReader *reader) {
    for (size_t i = 0; i < reader->file.definitions.count; i++) {
        HcName name = reader->file.definitions.items[i].name;
        uint32_t earlier = hc_map_get(&reader->definitions, name.symbol);
        if (earlier != HC_NONE) {
            hc_report_repeat(reader->context, name, reader->file.definitions.items[earlier].name.span);
            continue;
        }
        hc_map_put(&reader->definitions, name.symbol, i);
        HC_ARENA_PUSH(&reader->context->arena, reader->model->processes, name.symbol);
    }
}

static HcRange resolve_domain(const SccpReader *reader, const SccpDomain *domain) {
    HcScope constants = reader->scope;
    constants.constant = true;
    HcRange range = {0};
    if (domain->low && domain->high)
        hc_resolve_range(&constants, (HcRangeSyntax){domain->low, domain->high}, &range);
    else if (domain->low)
        range.low = hc_resolve_expression(&constants, domain->low);
    else if (domain->high)
        range.high = hc_resolve_expression(&constants, domain->high);
    return range;
}

static void declare_domains(SccpReader *reader) {
    HC_EACH (variable, reader->model->variables)
        variable->domain.low = hc_integer(reader->context, 0);
    HcSpan *declared = HC_NEW(HcSpan, reader->model->variables.count);
    HC_EACH (domain, reader->file.domains) {
        uint32_t variable = hc_resolve_variable(&reader->scope, domain->variable);
        if (variable == HC_NONE)
            continue;
        if (declared[variable].source)
            hc_error(reader->context, domain->variable.span, "'%s' already has a domain, on line %u",
                     hc_variable_name(reader->model, variable), hc_span_line(declared[variable]));
        declared[variable] = domain->variable.span;
        reader->model->variables.items[variable].domain = resolve_domain(reader, domain);
    }
    free(declared);
}

static bool is_below(const HcModel *model, const HcTerm *a, const HcTerm *b) {
    const HcTerm *below = a && b ? hc_ground(model, hc_binary(model->context, HC_OP_LT, a, b)) : NULL;
    return below && !(below->has & HC_HAS_UNKNOWNS) && hc_constant_holds(below) == HC_YES;
}

static void check_initial_values(const HcModel *model) {
    hc_require_initial_values(model);
    HC_EACH (variable, model->variables)
        if (is_below(model, variable->initial.low, variable->domain.low) ||
            is_below(model, variable->domain.high, variable->initial.high))
            hc_error(model->context, variable->span,
                     "'%s' starts outside its domain, which is [0, inf] unless a 'domain' statement gives another",
                     hc_symbol_name(model->context, variable->name));
}

static HcModel *read_sccp(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count;
    HcParser parser = hc_parser_open(context, source);
    HcModel *model = hc_model_new(context, source, HC_SCCP);
    SccpReader reader = {.context = context, .model = model, .scope = {.model = model, .tainted = &parser.tainted}};
    hc_sccp_parse(&parser, &reader.file);
    hc_declare_values(&reader.scope, model, &reader.file.declarations);
    declare_domains(&reader);
    check_initial_values(model);
    declare_agents(&reader);
    hc_sccp_check(&reader);
    if (context->error_count == errors)
        hc_sccp_add_agents(&reader);
    if (context->error_count == errors)
        hc_model_finish(model);
    hc_declare_properties(&reader.scope, model, &reader.file.declarations);
    hc_map_clear(&reader.definitions);
    hc_parser_close(&parser);
    return model;
}

const HcReader hc_reader_sccp = {.ending = ".sccp", .read = read_sccp};
