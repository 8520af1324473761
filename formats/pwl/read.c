/* The reader of .pwl files: declarations, and one equation x' = ... for each variable. */
#include "reader.h"

#include "internal/load.h"

typedef struct {
    HcDeclarations declarations;
    HcAssignmentsSyntax equations;
} PwlFile;

static void parse_statement(HcParser *parser, void *user) {
    static const char *const keywords[] = {"param", "var", "property", NULL};
    PwlFile *file = user;
    if (hc_parse_declaration(parser, &file->declarations))
        return;
    if (!hc_sees(parser, 1, "'") && !hc_sees(parser, 1, "=")) {
        hc_fail_statement(parser, keywords);
        return;
    }
    HcAssignmentSyntax equation = {.target = hc_expect_name(parser, "a variable")};
    if (!hc_accept(parser, "'"))
        hc_fail(parser, equation.target.span, "an equation gives a derivative; write a prime after the name, as in x'");
    hc_expect(parser, "=");
    equation.value = hc_parse_expression(parser);
    if (!parser->failed)
        HC_ARENA_PUSH(&parser->context->arena, file->equations, equation);
}

static void add_genes(PwlReader *reader, const PwlFile *file) {
    HcModel *model = reader->model;
    HcPwl *pwl = reader->pwl;
    pwl->gene_count = model->variables.count;
    reader->equations = HC_ARENA_NEW(&reader->context->arena, const HcSyntax *, pwl->gene_count);
    for (size_t i = 0; i < pwl->gene_count; i++)
        HC_ARENA_PUSH(&reader->context->arena, pwl->axes, {.subject = hc_variable_term(model, i)});
    HC_EACH (equation, file->equations) {
        uint32_t gene = hc_resolve_variable(&reader->scope, equation->target);
        hc_resolve_expression(&reader->scope, equation->value);
        if (gene != HC_NONE && reader->equations[gene]) {
            hc_error(reader->context, equation->target.span, "'%s' already has an equation, on line %u",
                     hc_variable_name(model, gene), hc_span_line(pwl->axes.items[gene].span));
        } else if (gene != HC_NONE) {
            reader->equations[gene] = equation->value;
            pwl->axes.items[gene].span = hc_span_join(equation->target.span, equation->value->span);
        }
    }
}

static void require_equations(const PwlReader *reader) {
    const HcModel *model = reader->model;
    if (model->variables.count == 0 && reader->scope.tainted->values.count == 0)
        hc_error(reader->context, (HcSpan){model->source, 0, 0}, "the network has no variables");
    for (size_t i = 0; i < model->variables.count; i++)
        if (!reader->equations[i] && hc_map_get(reader->scope.tainted, model->variables.items[i].name) == HC_NONE)
            hc_error(reader->context, model->variables.items[i].span,
                     "the variable '%s' has no equation; a constant input is declared with 'param'",
                     hc_variable_name(model, i));
}

static const HcTerm *parameter_ranges(const HcModel *model) {
    HcTerms bounds = {0};
    HC_EACH (parameter, model->parameters) {
        const HcTerm *name = hc_leaf(model->context, HC_OP_PARAMETER, parameter->name);
        if (parameter->ground != name || !parameter->value.low)
            continue;
        HC_PUSH(bounds, hc_binary(model->context, HC_OP_GE, name, hc_ground(model, parameter->value.low)));
        HC_PUSH(bounds, hc_binary(model->context, HC_OP_LE, name, hc_ground(model, parameter->value.high)));
    }
    return hc_apply_all(model->context, HC_OP_AND, &bounds);
}

static bool names_a_place(const HcContext *context, const HcSyntax *syntax) {
    bool found = syntax->kind == HC_SYNTAX_CALL && strcmp(hc_symbol_name(context, syntax->name), "at") == 0;
    HC_EACH (arg, syntax->args)
        found |= names_a_place(context, *arg);
    return found;
}

static void build(PwlReader *reader) {
    size_t errors = reader->context->error_count;
    reader->pwl->ranges = parameter_ranges(reader->model);
    hc_pwl_read_steps(reader);
    if (reader->context->error_count != errors)
        return;
    for (size_t i = 0; i < reader->pwl->gene_count; i++)
        hc_pwl_read_products(reader, i);
    if (reader->context->error_count == errors)
        hc_pwl_build_automaton(reader);
}

static HcModel *read_pwl(HcContext *context, const HcSource *source) {
    size_t errors = context->error_count;
    HcParser parser = hc_parser_open(context, source);
    HcModel *model = hc_model_new(context, source, HC_PWL);
    PwlReader reader = {
        context, model, {.model = model, .tainted = &parser.tainted}, HC_ARENA_NEW(&context->arena, HcPwl, 1)};
    *reader.pwl = (HcPwl){.model = model, .context = context};
    model->detail = reader.pwl;
    PwlFile file = {0};
    hc_parse_statements(&parser, parse_statement, &file);
    hc_declare_values(&reader.scope, model, &file.declarations);
    hc_require_initial_values(model);
    reader.scope.steps = true;
    add_genes(&reader, &file);
    require_equations(&reader);
    HC_EACH (property, file.declarations.properties)
        reader.names_places |= names_a_place(context, property->predicate);
    if (context->error_count == errors)
        build(&reader);
    reader.scope.steps = false;
    hc_declare_properties(&reader.scope, model, &file.declarations);
    hc_map_clear(&reader.step_of);
    hc_parser_close(&parser);
    return model;
}

const HcReader hc_reader_pwl = {.ending = ".pwl", .read = read_pwl};
