#include "formats/common/resolve.h"

#include "internal/decide.h"
#include "internal/normal.h"

static const HcTerm *resolve(const HcScope *scope, const HcSyntax *syntax);

uint32_t hc_formal_index(const HcScope *scope, HcSymbol name) {
    for (size_t i = 0; i < scope->formals.count; i++)
        if (scope->formals.items[i].symbol == name)
            return i;
    return HC_NONE;
}

void hc_suggest_values(const HcModel *model, HcSuggestion *suggestion) {
    if (!hc_errors_are_shown(model->context))
        return;
    HC_EACH (variable, model->variables)
        hc_suggestion_offer(suggestion, hc_symbol_name(model->context, variable->name));
    HC_EACH (parameter, model->parameters)
        hc_suggestion_offer(suggestion, hc_symbol_name(model->context, parameter->name));
}

void hc_report_unknown(const HcScope *scope, HcName name, const char *kind, HcSuggestion *suggestion) {
    HcContext *context = scope->model->context;
    if (scope->tainted && hc_map_get(scope->tainted, name.symbol) != HC_NONE)
        return;
    HC_EACH (formal, scope->formals)
        hc_suggestion_offer(suggestion, hc_symbol_name(context, formal->symbol));
    hc_error(context, name.span, "unknown %s '%s'%s", kind, hc_symbol_name(context, name.symbol),
             hc_suggestion_text(context, suggestion));
}

static const HcTerm *global_value(const HcModel *model, HcSymbol name) {
    if (hc_find_variable(model, name) != HC_NONE)
        return hc_leaf(model->context, HC_OP_VARIABLE, name);
    return hc_find_parameter(model, name) != HC_NONE ? hc_leaf(model->context, HC_OP_PARAMETER, name) : NULL;
}

static HcArgument look_up(const HcScope *scope, HcSymbol name) {
    HcContext *context = scope->model->context;
    uint32_t formal = hc_formal_index(scope, name);
    if (formal == HC_NONE)
        return (HcArgument){name, global_value(scope->model, name)};
    return scope->arguments ? scope->arguments[formal] : (HcArgument){0, hc_leaf(context, HC_OP_PRIMED, name)};
}

static const HcTerm *resolve_name(const HcScope *scope, HcName name) {
    HcContext *context = scope->model->context;
    const char *text = hc_symbol_name(context, name.symbol);
    HcArgument meaning = look_up(scope, name.symbol);
    if (meaning.term && scope->constant && (meaning.term->has & HC_HAS_VARIABLE)) {
        hc_error(context, name.span, "'%s' is a variable, but a constant is needed here", text);
        return NULL;
    }
    HC_EACH (observable, scope->model->observables)
        if (!meaning.term && observable->name == name.symbol)
            return observable->term;
    if (!meaning.term && hc_formal_index(scope, name.symbol) != HC_NONE) {
        hc_error(context, name.span, "'%s' stands for '%s' here, which has no value", text,
                 hc_symbol_name(context, meaning.name));
    } else if (!meaning.term) {
        HcSuggestion suggestion = {.word = text};
        hc_suggest_values(scope->model, &suggestion);
        hc_report_unknown(scope, name, "name", &suggestion);
    }
    return meaning.term;
}

uint32_t hc_resolve_variable(const HcScope *scope, HcName name) {
    const HcTerm *term = resolve_name(scope, name);
    if (term && term->op != HC_OP_VARIABLE && term->op != HC_OP_PRIMED)
        hc_error(scope->model->context, name.span, "'%s' is a constant, but a variable is needed here",
                 hc_symbol_name(scope->model->context, name.symbol));
    return term && term->op == HC_OP_VARIABLE ? hc_find_variable(scope->model, term->symbol) : HC_NONE;
}

/* Reports a term that has no value once the parameters are put in. */
static const HcTerm *checked(const HcScope *scope, const HcTerm *term, HcSpan span) {
    HcContext *context = scope->model->context;
    const HcTerm *ground = hc_ground(scope->model, term);
    double low, high;
    if (ground->op == HC_OP_DIV && hc_is_integer(hc_normal(context, ground->args[1]), 0))
        hc_error(context, span, "division by zero");
    else if (ground->op == HC_OP_FAULT)
        hc_error(context, span, "%s", hc_symbol_name(context, ground->symbol));
    else if (ground->has == HC_HAS_TRANSCENDENTAL && !hc_op_is_predicate(ground->op) &&
             !hc_constant_bounds(ground, &low, &high))
        hc_error(context, span, "this value is undefined or too large");
    else
        return term;
    return NULL;
}

static const HcTerm *of_sort(const HcScope *scope, const HcSyntax *syntax, bool predicate) {
    const HcTerm *term = resolve(scope, syntax);
    if (!term || hc_op_is_predicate(term->op) == predicate)
        return term;
    hc_error(scope->model->context, syntax->span,
             predicate ? "expected a condition, such as 'x >= 1', found a number"
                       : "expected a number, found a condition");
    return NULL;
}

/* min and max take any number of operands. */
static const HcTerm *apply(HcContext *context, HcOp op, HcTerms *args) {
    while ((op == HC_OP_MIN || op == HC_OP_MAX) && args->count > 2) {
        args->count--;
        args->items[args->count - 1] = hc_apply(context, op, &args->items[args->count - 1], 2);
    }
    return hc_apply(context, op, args->items, args->count);
}

static const HcTerm *resolve_operation(const HcScope *scope, const HcSyntax *syntax, HcOp op) {
    HcTerms args = {0};
    bool good = true;
    HC_EACH (arg, syntax->args) {
        HC_PUSH(args, of_sort(scope, *arg, op >= HC_OP_NOT));
        good &= args.items[args.count - 1] != NULL;
    }
    const HcTerm *term = good ? apply(scope->model->context, op, &args) : NULL;
    free(args.items);
    return term ? checked(scope, term, syntax->span) : NULL;
}

HcArgument hc_resolve_argument(const HcScope *scope, const HcSyntax *syntax) {
    if (syntax->kind == HC_SYNTAX_NAME)
        return look_up(scope, syntax->name);
    return (HcArgument){0, hc_resolve_expression(scope, syntax)};
}

HcSymbol hc_instance_name(const HcModel *model, HcSymbol process, const HcArgument *arguments, size_t count) {
    HcText text = {0};
    hc_text_add(&text, hc_symbol_name(model->context, process));
    for (size_t i = 0; i < count; i++) {
        hc_text_add(&text, i ? ", " : "(");
        if (arguments[i].term)
            hc_term_print(model->context, &text, hc_ground_normal(model, arguments[i].term));
        else
            hc_text_add(&text, hc_symbol_name(model->context, arguments[i].name));
    }
    hc_text_add(&text, count ? ")" : "");
    HcSymbol name = hc_symbol(model->context, text.items);
    free(text.items);
    return name;
}

/* Whether some location answers to `place`; the others become candidates for the suggestion. */
static bool is_location(const HcModel *model, HcSymbol place, HcSuggestion *suggestion) {
    HC_EACH (component, model->components)
        HC_EACH (location, component->locations) {
            if (location->name == place || location->process == place)
                return true;
            hc_suggestion_offer(suggestion, hc_symbol_name(model->context, location->process));
            hc_suggestion_offer(suggestion, hc_symbol_name(model->context, location->name));
        }
    return false;
}

static const HcTerm *resolve_place(const HcScope *scope, const HcSyntax *place) {
    const HcModel *model = scope->model;
    HcArgument *arguments = HC_ARENA_NEW(&model->context->arena, HcArgument, place->args.count);
    for (size_t i = 0; i < place->args.count; i++) {
        arguments[i] = hc_resolve_argument(scope, place->args.items[i]);
        if (!arguments[i].name && !arguments[i].term)
            return NULL;
    }
    HcSymbol name = hc_instance_name(model, place->name, arguments, place->args.count);
    HcSuggestion suggestion = {.word = hc_symbol_name(model->context, name)};
    bool exists = is_location(model, name, &suggestion), declared = exists;
    HC_EACH (process, model->processes)
        declared |= *process == place->name;
    if (!declared)
        hc_report_unknown(scope, (HcName){name, place->span}, "process or location", &suggestion);
    else if (!exists && model->components.count) /* there are none after an earlier error */
        hc_warning(model->context, place->span, "no component is ever in '%s'%s", suggestion.word,
                   hc_suggestion_text(model->context, &suggestion));
    return declared ? hc_leaf(model->context, HC_OP_AT, name) : NULL;
}

static const HcTerm *resolve_at(const HcScope *scope, const HcSyntax *call) {
    const HcSyntax *place = call->args.count == 1 ? call->args.items[0] : NULL;
    if (!scope->places)
        hc_error(scope->model->context, call->span, "at() can stand only in a property");
    else if (!place || (place->kind != HC_SYNTAX_NAME && place->kind != HC_SYNTAX_CALL))
        hc_error(scope->model->context, call->span, "at() takes the name of one process or location");
    else
        return resolve_place(scope, place);
    return NULL;
}

static const HcTerm *resolve_function(const HcScope *scope, const HcSyntax *call, HcOp op) {
    bool variadic = op == HC_OP_MIN || op == HC_OP_MAX;
    if (variadic ? call->args.count >= 2 : call->args.count == (op == HC_OP_ABOVE ? 2 : 1))
        return resolve_operation(scope, call, op);
    hc_error(scope->model->context, call->span, "'%s' takes %s, not %zu",
             hc_symbol_name(scope->model->context, call->name),
             variadic            ? "2 or more arguments"
             : op == HC_OP_ABOVE ? "2 arguments"
                                 : "1 argument",
             call->args.count);
    return NULL;
}

static const HcTerm *resolve_call(const HcScope *scope, const HcSyntax *call) {
    HcContext *context = scope->model->context;
    const char *name = hc_symbol_name(context, call->name);
    if (strcmp(name, "at") == 0)
        return resolve_at(scope, call);
    if (scope->steps && (strcmp(name, "above") == 0 || strcmp(name, "below") == 0)) {
        const HcTerm *step = resolve_function(scope, call, HC_OP_ABOVE);
        return step && *name == 'b' ? hc_subtract(context, hc_integer(context, 1), step) : step;
    }
    HcSuggestion suggestion = {.word = strcmp(name, "ln") == 0 ? "log" : name};
    for (HcOp op = HC_OP_EXP; op <= HC_OP_CEIL; op++) {
        if (strcmp(name, hc_op_name(op)) == 0)
            return resolve_function(scope, call, op);
        hc_suggestion_offer(&suggestion, hc_op_name(op));
    }
    hc_report_unknown(&(HcScope){.model = scope->model}, (HcName){call->name, call->span}, "function", &suggestion);
    return NULL;
}

static const HcTerm *resolve(const HcScope *scope, const HcSyntax *syntax) {
    switch (syntax->kind) {
    case HC_SYNTAX_CONSTANT: return syntax->constant;
    case HC_SYNTAX_NAME: return resolve_name(scope, (HcName){syntax->name, syntax->span});
    case HC_SYNTAX_CALL: return resolve_call(scope, syntax);
    default: return resolve_operation(scope, syntax, syntax->op);
    }
}

const HcTerm *hc_resolve_expression(const HcScope *scope, const HcSyntax *syntax) {
    return of_sort(scope, syntax, false);
}

const HcTerm *hc_resolve_predicate(const HcScope *scope, const HcSyntax *syntax) {
    return hc_keep_domains(scope->model->context, of_sort(scope, syntax, true));
}

bool hc_resolve_assignments(const HcScope *scope, HcModel *model, HcAssignmentsSyntax syntax, HcBindings *resets) {
    HcMap assigned = {0};
    bool good = true;
    HC_EACH (assignment, syntax) {
        uint32_t variable = hc_resolve_variable(scope, assignment->target);
        const HcTerm *value = hc_resolve_expression(scope, assignment->value);
        bool repeated = variable != HC_NONE && hc_map_get(&assigned, variable) != HC_NONE;
        if (repeated)
            hc_error(model->context, assignment->target.span, "'%s' is assigned twice; assignments are simultaneous",
                     hc_variable_name(model, variable));
        good &= variable != HC_NONE && value && !repeated;
        hc_map_put(&assigned, variable, 0);
        if (good)
            hc_add_binding(model, resets, variable, value,
                           hc_span_join(assignment->target.span, assignment->value->span));
    }
    hc_map_clear(&assigned);
    return good;
}
