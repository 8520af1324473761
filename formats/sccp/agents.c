/* The reduced transition system of each agent: a location for each state in which it waits for an action, and an
 * edge, with a stochastic event of its own, for each action there. States are found breadth first. */
#include "reader.h"

#include "internal/semantics.h"

/* Arguments can make states without end, and nested definitions can double the agents at each level. */
enum { MAX_STATES = 20000, MAX_UNFOLDINGS = 4000000 };

/* A term with the values of the formals around it. */
typedef struct {
    const SccpTerm *term;
    HcScope scope;
    HcSymbol process, instance; /* of the definition that the term is in */
    bool whole;                 /* the term is all of that definition */
} Closure;

typedef struct {
    SccpReader *reader;
    HC_VEC(Closure) states; /* of the last component */
    HcTuples keys;
    HcMap names; /* how many of its states have had each name */
    size_t unfoldings;
    bool failed;
} Builder;

static bool fail(Builder *builder, HcSpan span, const char *message) {
    if (!builder->failed && message)
        hc_error(builder->reader->context, span, "%s", message);
    builder->failed = true;
    return false;
}

static Closure part_of(Closure closure, const SccpTerm *term) {
    return (Closure){term, closure.scope, closure.process, closure.instance, false};
}

static bool enter_call(Builder *builder, Closure *closure) {
    SccpReader *reader = builder->reader;
    const SccpTerm *call = closure->term;
    const SccpDefinition *callee = &reader->file.definitions.items[hc_map_get(&reader->definitions, call->name.symbol)];
    HcArgument *arguments = HC_ARENA_NEW(&reader->context->arena, HcArgument, call->args.count + 1);
    for (size_t i = 0; i < call->args.count; i++) {
        arguments[i] = hc_resolve_argument(&closure->scope, call->args.items[i]);
        if (!arguments[i].term)
            return fail(builder, call->span, NULL);
    }
    HcSymbol instance = hc_instance_name(reader->model, call->name.symbol, arguments, call->args.count);
    *closure = (Closure){callee->body, reader->scope, call->name.symbol, instance, true};
    closure->scope.formals = callee->formals;
    closure->scope.arguments = arguments;
    return true;
}

/* Follows calls until the term is something else. */
static bool unfold(Builder *builder, Closure *closure) {
    while (!builder->failed) {
        if (builder->unfoldings++ > MAX_UNFOLDINGS)
            return fail(builder, closure->term->span, "the system has too many agents and actions");
        if (closure->term->kind != SCCP_CALL)
            return true;
        enter_call(builder, closure);
    }
    return false;
}

/* A state within a definition is called after the actions that it waits for: "unbind.Neg(A, C)". */
static HcSymbol state_name(Builder *builder, Closure state) {
    HcContext *context = builder->reader->context;
    if (state.whole)
        return state.instance;
    if (state.term->kind == SCCP_STOP)
        return hc_symbol(context, "0");
    const SccpTerm *first = state.term;
    while (first->kind == SCCP_CHOICE)
        first = first->operands.items[0];
    const char *name = hc_arena_format(
        &context->arena, "%s.%s",
        hc_symbol_name(context, first->kind == SCCP_PREFIX ? first->action.label : hc_symbol(context, "choice")),
        hc_symbol_name(context, state.instance));
    uint32_t symbol = hc_symbol(context, name), seen = hc_map_get(&builder->names, symbol);
    hc_map_put(&builder->names, symbol, seen == HC_NONE ? 1 : seen + 1);
    return seen == HC_NONE ? symbol : hc_symbol(context, hc_arena_format(&context->arena, "%s #%u", name, seen + 1));
}

static HcComponent *last_component(const Builder *builder) {
    return &builder->reader->model->components.items[builder->reader->model->components.count - 1];
}

static uint32_t state_of(Builder *builder, Closure state) {
    HcSpan span = state.term->span;
    if (!unfold(builder, &state))
        return 0;
    bool stopped = state.term->kind == SCCP_STOP && !state.whole;
    uint32_t index =
        hc_tuples_add(&builder->keys, HC_KEY(stopped ? HC_NONE : state.term->id, stopped ? 0 : state.instance));
    if (index < builder->states.count)
        return index;
    if (index >= MAX_STATES)
        fail(builder, span, "the agent has over 20,000 states; keep a counter in a variable, not in an argument");
    HcLocation *location =
        hc_add_location(builder->reader->model, last_component(builder), state_name(builder, state), span);
    location->process = state.whole ? state.process : location->name;
    HC_PUSH(builder->states, state);
    return index;
}

static void add_action(Builder *builder, uint32_t source, Closure prefix) {
    HcModel *model = builder->reader->model;
    const SccpAction *action = &prefix.term->action;
    HcEvent *event = hc_add_event(model, action->label, HC_STOCHASTIC, action->span);
    if (!hc_sccp_resolve_action(builder->reader, &prefix.scope, action, event)) {
        fail(builder, action->span, NULL);
        return;
    }
    hc_guard_domains(model, &event->jump);
    uint32_t target = state_of(builder, part_of(prefix, prefix.term->next));
    hc_add_edge(model, &last_component(builder)->locations.items[source], model->events.count - 1, target,
                action->span);
}

static void add_actions(Builder *builder, uint32_t source, Closure closure) {
    if (!unfold(builder, &closure))
        return;
    if (closure.term->kind == SCCP_PARALLEL)
        fail(builder, closure.term->span, "agents are composed only at the top: '||' cannot follow an action or a '+'");
    else if (closure.term->kind == SCCP_PREFIX)
        add_action(builder, source, closure);
    else
        HC_EACH (operand, closure.term->operands)
            add_actions(builder, source, part_of(closure, *operand));
}

static void add_agent(Builder *builder, Closure start, HcSpan span) {
    hc_add_component(builder->reader->model, 0, span);
    builder->states.count = 0;
    hc_tuples_reset(&builder->keys);
    hc_map_clear(&builder->names);
    state_of(builder, start);
    for (size_t i = 0; i < builder->states.count && !builder->failed; i++)
        add_actions(builder, i, builder->states.items[i]);
    if (!builder->failed)
        last_component(builder)->name = last_component(builder)->locations.items[0].name;
}

static void add_agents(Builder *builder, Closure closure) {
    HcSpan span = closure.term->span;
    if (!unfold(builder, &closure))
        return;
    if (closure.term->kind != SCCP_PARALLEL)
        add_agent(builder, closure, span);
    else
        HC_EACH (operand, closure.term->operands)
            add_agents(builder, part_of(closure, *operand));
}

void hc_sccp_add_agents(SccpReader *reader) {
    Builder builder = {.reader = reader};
    HcSymbol system = hc_symbol(reader->context, "system");
    Closure top = {reader->file.system, reader->scope, system, system, false};
    add_agents(&builder, top);
    free(builder.states.items);
    hc_tuples_clear(&builder.keys);
    hc_map_clear(&builder.names);
}
