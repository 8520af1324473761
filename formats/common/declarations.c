#include "formats/common/declarations.h"

#include "internal/decide.h"
#include "internal/load.h"

enum { MAX_CYCLE_SHOWN = 12 };

HcRangeSyntax hc_parse_range(HcParser *parser) {
    if (!hc_accept(parser, "["))
        return (HcRangeSyntax){hc_parse_expression(parser), NULL};
    HcRangeSyntax range = {hc_parse_expression(parser), NULL};
    hc_expect(parser, ",");
    range.high = hc_parse_expression(parser);
    hc_expect(parser, "]");
    return range;
}

static void parse_values(HcParser *parser, HcDeclarations *declarations, bool parameters) {
    do {
        HcValueSyntax value = {.name = hc_expect_name(parser, "a name")};
        if (parameters)
            hc_expect(parser, "=");
        if (parameters || hc_accept(parser, "="))
            value.value = hc_parse_range(parser);
        if (!parser->failed)
            HC_ARENA_PUSH(&parser->context->arena, *(parameters ? &declarations->parameters : &declarations->variables),
                          value);
    } while (hc_accept(parser, ","));
}

static void parse_property(HcParser *parser, HcDeclarations *declarations) {
    HcPropertySyntax property = {.name = hc_expect_name(parser, "a name")};
    hc_expect(parser, ":");
    property.always = hc_accept(parser, "always");
    if (!property.always && !hc_accept(parser, "reachable"))
        hc_fail_expected(parser, "'always' or 'reachable'");
    property.predicate = hc_parse_expression(parser);
    if (!parser->failed)
        HC_ARENA_PUSH(&parser->context->arena, declarations->properties, property);
}

bool hc_parse_declaration(HcParser *parser, HcDeclarations *declarations) {
    if (hc_accept_keyword(parser, "param"))
        parse_values(parser, declarations, true);
    else if (hc_accept_keyword(parser, "var"))
        parse_values(parser, declarations, false);
    else if (hc_accept_keyword(parser, "property"))
        parse_property(parser, declarations);
    else
        return false;
    return true;
}

bool hc_resolve_range(const HcScope *scope, HcRangeSyntax syntax, HcRange *range) {
    HcScope constants = *scope;
    constants.constant = true;
    const HcTerm *low = hc_resolve_expression(&constants, syntax.low);
    const HcTerm *high = syntax.high ? hc_resolve_expression(&constants, syntax.high) : low;
    if (!low || !high)
        return false;
    HcContext *context = scope->model->context;
    if (syntax.high && hc_constant_holds(hc_ground(scope->model, hc_binary(context, HC_OP_GT, low, high))) == HC_YES) {
        hc_error(context, hc_span_join(syntax.low->span, syntax.high->span),
                 "the interval is empty: its lower end is above its upper end");
        return false;
    }
    *range = (HcRange){low, high};
    return true;
}

void hc_report_repeat(HcContext *context, HcName name, HcSpan first) {
    HcSpan earlier = first.offset < name.span.offset ? first : name.span,
           later = first.offset < name.span.offset ? name.span : first;
    hc_error(context, later, "'%s' is already declared on line %u", hc_symbol_name(context, name.symbol),
             hc_span_line(earlier));
}

/* A stand-in after an error, so that each use of the name is not reported as well. */
static HcRange resolved_or_one(const HcScope *scope, HcRangeSyntax syntax) {
    const HcTerm *one = hc_integer(scope->model->context, 1);
    HcRange range = {one, one};
    if (syntax.low)
        hc_resolve_range(scope, syntax, &range);
    return range;
}

/* Parameters are declared after those they mention, by a depth-first search with a stack of its own. */
typedef enum { UNSEEN, OPEN, DECLARED } Mark;

typedef struct {
    const HcScope *scope;
    HcModel *model;
    const HcValueSyntax *parameters;
    HcMap index;
    Mark *marks;
    HcIndices stack;
} Ordering;

static void report_cycle(const Ordering *ordering, uint32_t closing, HcSpan span) {
    HcContext *context = ordering->model->context;
    HcText path = {0};
    size_t shown = 0;
    HC_EACH (entry, ordering->stack)
        if (ordering->marks[*entry] == OPEN && (shown || *entry == closing) && shown++ <= MAX_CYCLE_SHOWN)
            hc_text_format(&path, "%s -> ",
                           shown > MAX_CYCLE_SHOWN ? "..."
                                                   : hc_symbol_name(context, ordering->parameters[*entry].name.symbol));
    const char *name = hc_symbol_name(context, ordering->parameters[closing].name.symbol);
    hc_error(context, span, "the parameter '%s' depends on itself: %s%s", name, path.items ? path.items : "", name);
    free(path.items);
}

/* Pushes the parameters that the syntax waits for; false when it closes a cycle. */
static bool push_mentioned(Ordering *ordering, const HcSyntax *syntax) {
    if (!syntax)
        return true;
    uint32_t mentioned = syntax->kind == HC_SYNTAX_NAME ? hc_map_get(&ordering->index, syntax->name) : HC_NONE;
    if (mentioned != HC_NONE && ordering->marks[mentioned] == OPEN) {
        report_cycle(ordering, mentioned, syntax->span);
        return false;
    }
    if (mentioned != HC_NONE && ordering->marks[mentioned] == UNSEEN)
        HC_PUSH(ordering->stack, mentioned);
    HC_EACH (arg, syntax->args)
        if (!push_mentioned(ordering, *arg))
            return false;
    return true;
}

static void declare_with_dependencies(Ordering *ordering, uint32_t first) {
    HC_PUSH(ordering->stack, first);
    while (ordering->stack.count) {
        uint32_t top = ordering->stack.items[ordering->stack.count - 1];
        HcValueSyntax parameter = ordering->parameters[top];
        if (ordering->marks[top] == DECLARED) {
            ordering->stack.count--;
            continue;
        }
        if (ordering->marks[top] == UNSEEN) {
            ordering->marks[top] = OPEN;
            if (push_mentioned(ordering, parameter.value.low) && push_mentioned(ordering, parameter.value.high))
                continue;
            parameter.value.low = NULL;
        }
        hc_declare_parameter(ordering->model, parameter.name.symbol, resolved_or_one(ordering->scope, parameter.value),
                             parameter.name.span);
        ordering->marks[top] = DECLARED;
    }
}

static void declare_parameters(const HcScope *scope, HcModel *model, const HcValueSyntax *parameters, size_t count) {
    Ordering ordering = {.scope = scope, .model = model, .parameters = parameters, .marks = HC_NEW(Mark, count)};
    for (size_t i = 0; i < count; i++) {
        HcName name = parameters[i].name;
        uint32_t earlier = hc_map_get(&ordering.index, name.symbol), variable = hc_find_variable(model, name.symbol);
        if (earlier == HC_NONE && variable == HC_NONE)
            hc_map_put(&ordering.index, name.symbol, i);
        else
            hc_report_repeat(model->context, name,
                             earlier != HC_NONE ? parameters[earlier].name.span
                                                : model->variables.items[variable].span);
    }
    HC_EACH (parameter, ordering.index.values)
        declare_with_dependencies(&ordering, *parameter);
    hc_map_clear(&ordering.index);
    free(ordering.marks);
    free(ordering.stack.items);
}

void hc_declare_values(const HcScope *scope, HcModel *model, const HcDeclarations *declarations) {
    HC_EACH (variable, declarations->variables) {
        uint32_t earlier = hc_find_variable(model, variable->name.symbol);
        if (earlier == HC_NONE)
            hc_add_variable(model, variable->name.symbol, (HcRange){0}, variable->name.span);
        else
            hc_report_repeat(model->context, variable->name, model->variables.items[earlier].span);
    }
    declare_parameters(scope, model, declarations->parameters.items, declarations->parameters.count);
    HC_EACH (variable, declarations->variables) {
        HcRange *initial = &model->variables.items[hc_find_variable(model, variable->name.symbol)].initial;
        if (variable->value.low)
            *initial = resolved_or_one(scope, variable->value);
        hc_override(model->context, variable->name.symbol, initial);
    }
}

void hc_require_initial_values(const HcModel *model) {
    HC_EACH (variable, model->variables)
        if (!variable->initial.low)
            hc_error(model->context, variable->span, "the variable '%s' has no initial value",
                     hc_symbol_name(model->context, variable->name));
}

void hc_declare_properties(const HcScope *scope, HcModel *model, const HcDeclarations *declarations) {
    HcScope with_places = *scope;
    with_places.places = true;
    HC_EACH (property, declarations->properties) {
        HC_EACH (earlier, model->properties)
            if (earlier->name == property->name.symbol)
                hc_report_repeat(model->context, property->name, earlier->span);
        const HcTerm *predicate = hc_resolve_predicate(&with_places, property->predicate);
        HC_ARENA_PUSH(&model->context->arena, model->properties,
                      {property->name.symbol, property->always, predicate, property->name.span});
    }
}

void hc_report_no_system(const HcScope *scope) {
    const HcSource *source = scope->model->source;
    size_t end = source->length - (source->length && source->text[source->length - 1] == '\n');
    if (scope->tainted->values.count == 0)
        hc_error(scope->model->context, (HcSpan){source, end, 0}, "the model has no 'system' statement");
}
