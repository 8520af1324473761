/* The declarations of a HYPE file: types, influences, events, and the values that `init` gives. */
#include "reader.h"

#include "internal/decide.h"
#include "internal/load.h"

const char *hc_hype_event_name(const HypeReader *reader, uint32_t event) {
    return event == HYPE_INIT ? "init" : hc_event_name(reader->model, event);
}

uint32_t hc_hype_look_up(HypeReader *reader, const HcScope *scope, HypeNamespace space, HcName name) {
    static const char *const kinds[] = {"event", "influence", "type", "process"};
    uint32_t formal = space <= HYPE_INFLUENCE ? hc_formal_index(scope, name.symbol) : HC_NONE;
    if (formal != HC_NONE && !scope->arguments)
        return HC_NONE;
    const HcMap *names = &reader->names[space];
    uint32_t index = hc_map_get(names, formal == HC_NONE ? name.symbol : scope->arguments[formal].name);
    HcSuggestion suggestion = {.word = hc_symbol_name(reader->context, name.symbol)};
    if (index == HC_NONE && formal != HC_NONE) {
        HcArgument argument = scope->arguments[formal];
        hc_error(reader->context, name.span, "'%s' stands for '%s' here, which is not an %s", suggestion.word,
                 argument.name ? hc_symbol_name(reader->context, argument.name)
                               : hc_term_text(reader->context, argument.term),
                 kinds[space]);
    } else if (index == HC_NONE) {
        for (size_t i = 0; hc_errors_are_shown(reader->context) && i < names->values.count; i++)
            hc_suggestion_offer(&suggestion, hc_symbol_name(reader->context, hc_map_key(names, i)));
        hc_report_unknown(scope, name, kinds[space], &suggestion);
    }
    return index;
}

/* `offsets` remembers where each name of the namespace was declared. False for a repeat. */
static bool enter(HypeReader *reader, HypeNamespace space, HcName name, uint32_t index, HcMap *offsets) {
    uint32_t earlier = hc_map_get(offsets, name.symbol);
    if (earlier != HC_NONE) {
        hc_report_repeat(reader->context, name, (HcSpan){name.span.source, earlier, 0});
        return false;
    }
    hc_map_put(offsets, name.symbol, name.span.offset);
    hc_map_put(&reader->names[space], name.symbol, index);
    return true;
}

static const HcTerm *event_amount(HypeReader *reader, const HcSyntax *syntax, HcOp wrong, const char *message) {
    const HcTerm *amount = hc_resolve_expression(&reader->scope, syntax);
    if (amount && hc_constant_holds(hc_binary(reader->context, wrong, hc_ground(reader->model, amount),
                                              hc_integer(reader->context, 0))) == HC_YES)
        hc_error(reader->context, syntax->span, "%s", message);
    return amount;
}

static void declare_event(HypeReader *reader, const HypeEvent *syntax) {
    HcEvent *event = hc_add_event(reader->model, syntax->name.symbol,
                                  syntax->rate      ? HC_STOCHASTIC
                                  : syntax->anytime ? HC_ANYTIME
                                                    : HC_URGENT,
                                  syntax->name.span);
    if (syntax->rate && syntax->anytime)
        hc_error(reader->context, syntax->rate->span, "an event has either a rate or 'anytime', not both");
    if (syntax->weight && event->kind != HC_URGENT)
        hc_error(reader->context, syntax->weight->span, "only an urgent event has a weight");
    if (syntax->guard)
        event->jump.guard = hc_resolve_predicate(&reader->scope, syntax->guard);
    if (syntax->weight)
        event->weight = event_amount(reader, syntax->weight, HC_OP_LE, "a weight must be above 0");
    if (syntax->rate)
        event->rate = event_amount(reader, syntax->rate, HC_OP_LT, "a rate cannot be negative");
    hc_resolve_assignments(&reader->scope, reader->model, syntax->resets, &event->jump.resets);
}

/* The value that `var` gave. An interval becomes an unknown constant, so that all its readers get the same one. */
static const HcTerm *value_before_init(void *user, const HcTerm *term) {
    HcModel *model = user;
    if (term->op != HC_OP_VARIABLE)
        return NULL;
    HcContext *context = model->context;
    HcVariable *variable = &model->variables.items[hc_find_variable(model, term->symbol)];
    const char *name = hc_symbol_name(context, variable->name);
    if (!variable->initial.low)
        return hc_fault(context, hc_arena_format(&context->arena, "'init' reads '%s', which has no value yet", name));
    if (variable->initial.low != variable->initial.high) {
        HcSymbol fresh = variable->name;
        while (hc_find_variable(model, fresh) != HC_NONE || hc_find_parameter(model, fresh) != HC_NONE)
            fresh = hc_symbol(context, hc_arena_format(&context->arena, "%s_0", hc_symbol_name(context, fresh)));
        hc_add_parameter(model, fresh, variable->initial, variable->span);
        variable->initial.low = variable->initial.high = hc_leaf(context, HC_OP_PARAMETER, fresh);
    }
    return variable->initial.low;
}

static void apply_init(HypeReader *reader, const HypeEvent *init) {
    HcModel *model = reader->model;
    bool guarded = init->guard && init->guard->constant != hc_truth(reader->context, true);
    if (guarded || init->anytime || init->rate || init->weight)
        hc_error(reader->context, init->name.span, "'init' is always the first step, so it takes only a 'do' clause");
    HcBindings resets = {0};
    hc_resolve_assignments(&reader->scope, model, init->resets, &resets);
    HC_EACH (reset, resets) {
        reset->term = hc_rewrite(reader->context, reset->term, value_before_init, model);
        const HcTerm *ground = hc_ground(model, reset->term);
        if (ground->op == HC_OP_FAULT)
            hc_error(reader->context, reset->span, "%s", hc_symbol_name(reader->context, ground->symbol));
    }
    HC_EACH (reset, resets) {
        HcVariable *variable = &model->variables.items[reset->variable];
        variable->initial = (HcRange){reset->term, reset->term};
        hc_override(reader->context, variable->name, &variable->initial);
    }
}

static void declare_events(HypeReader *reader, HcMap *offsets) {
    HcSymbol init = hc_symbol(reader->context, "init");
    size_t errors = reader->context->error_count;
    hc_map_put(&reader->names[HYPE_EVENT], init, HYPE_INIT);
    HC_EACH (event, reader->file.events)
        if (event->name.symbol == init && enter(reader, HYPE_EVENT, event->name, HYPE_INIT, offsets))
            apply_init(reader, event);
    if (reader->context->error_count == errors && hc_map_get(reader->scope.tainted, init) == HC_NONE)
        hc_require_initial_values(reader->model);
    HC_EACH (event, reader->file.events)
        if (event->name.symbol != init && enter(reader, HYPE_EVENT, event->name, reader->model->events.count, offsets))
            declare_event(reader, event);
}

void hc_hype_declare(HypeReader *reader) {
    HcModel *model = reader->model;
    const HypeFile *file = &reader->file;
    HcMap offsets[HYPE_NAMESPACES] = {0};
    hc_declare_values(&reader->scope, model, &file->declarations);
    HC_EACH (type, file->types) {
        enter(reader, HYPE_TYPE, type->name, type - file->types.items, &offsets[HYPE_TYPE]);
        hc_resolve_expression(&(HcScope){.model = model, .tainted = reader->scope.tainted, .formals = type->formals},
                              type->body);
    }
    HC_EACH (influence, file->influences)
        if (enter(reader, HYPE_INFLUENCE, influence->name, model->influences.count, &offsets[HYPE_INFLUENCE]))
            hc_add_influence(model, influence->name.symbol, hc_resolve_variable(&reader->scope, influence->variable),
                             influence->name.span);
    declare_events(reader, &offsets[HYPE_EVENT]);
    HC_EACH (definition, file->definitions)
        if (enter(reader, HYPE_PROCESS, definition->name, definition - file->definitions.items, &offsets[HYPE_PROCESS]))
            HC_ARENA_PUSH(&reader->context->arena, model->processes, definition->name.symbol);
    for (size_t i = 0; i < HYPE_NAMESPACES; i++)
        hc_map_clear(&offsets[i]);
}
