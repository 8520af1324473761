/* Puts arguments into process terms. The result is a graph of shared nodes in which calls unfold on demand.
 * Constants are compared by value, so `P(1 - n)` has two instances and `P(n + 1)` runs into the limit. */
#include "reader.h"

enum { MAX_INSTANCES = 100000, MAX_WORK = 4000000, MAX_NAMED_ARGUMENT_SIZE = 64 };

bool hc_hype_spend(HypeReader *reader, HcSpan span) {
    if (++reader->work > MAX_WORK && !reader->broken) {
        hc_error(reader->context, span, "the model expands to more than 4,000,000 terms");
        reader->broken = true;
    }
    return !reader->broken;
}

static uint32_t intern(HypeReader *reader, const uint32_t *key, size_t length, const HypeNode *node) {
    uint32_t id = hc_tuples_add(&reader->node_keys, key, length);
    if (id == reader->nodes.count)
        HC_PUSH(reader->nodes, *node);
    return id;
}

static bool is_bound(const HcScope *scope) {
    return scope->arguments != NULL;
}

static bool check_count(HypeReader *reader, HcName name, size_t expected, size_t given) {
    if (expected != given)
        hc_error(reader->context, name.span, "'%s' takes %zu argument%s, not %zu",
                 hc_symbol_name(reader->context, name.symbol), expected, expected == 1 ? "" : "s", given);
    return expected == given;
}

static const HcTerm *instantiate_type(HypeReader *reader, const HcScope *scope, const HypePrefix *prefix) {
    uint32_t index = hc_hype_look_up(reader, scope, HYPE_TYPE, prefix->type);
    const HypeType *type = index == HC_NONE ? NULL : &reader->file.types.items[index];
    HcArgument *arguments = HC_NEW(HcArgument, prefix->type_args.count);
    bool good = type && check_count(reader, prefix->type, type->formals.count, prefix->type_args.count);
    for (size_t i = 0; i < prefix->type_args.count; i++) {
        arguments[i].term = hc_resolve_expression(scope, prefix->type_args.items[i]);
        good &= arguments[i].term != NULL;
    }
    const HcTerm *term = NULL;
    if (good && is_bound(scope))
        term = hc_resolve_expression(
            &(HcScope){.model = reader->model, .formals = type->formals, .arguments = arguments}, type->body);
    free(arguments);
    return term;
}

/* Values of an influence are the same when their strengths are, and their types are as functions. */
static bool instantiate_update(HypeReader *reader, const HcScope *scope, const HypePrefix *prefix, HcUpdate *update) {
    HcModel *model = reader->model;
    uint32_t influence = hc_hype_look_up(reader, scope, HYPE_INFLUENCE, prefix->influence);
    const HcTerm *strength = hc_resolve_expression(scope, prefix->strength),
                 *type = instantiate_type(reader, scope, prefix);
    if (influence == HC_NONE || !strength || !type)
        return false;
    const HcTerm *product = hc_binary(reader->context, HC_OP_MUL, strength, type), *ground = hc_ground(model, product);
    if (ground->op == HC_OP_FAULT) {
        hc_error(reader->context, prefix->span, "%s", hc_symbol_name(reader->context, ground->symbol));
        return false;
    }
    uint32_t id = hc_tuples_add(&reader->value_keys, HC_KEY(influence, hc_ground_normal(model, strength)->id,
                                                            hc_ground_normal(model, type)->id));
    if (id == reader->value_indices.count) {
        HC_PUSH(reader->value_indices, model->influences.items[influence].values.count);
        HC_ARENA_PUSH(&reader->context->arena, model->influences.items[influence].values,
                      {strength, type, product, prefix->span});
    }
    *update = (HcUpdate){influence, reader->value_indices.items[id]};
    return true;
}

static uint32_t instantiate_prefixes(HypeReader *reader, const HcScope *scope, const HypeTerm *term) {
    HypeNode *chain = HC_NEW(HypeNode, term->prefixes.count);
    bool good = true;
    for (size_t i = 0; i < term->prefixes.count; i++) {
        const HypePrefix *prefix = &term->prefixes.items[i];
        chain[i] = (HypeNode){.kind = HYPE_PREFIX,
                              .event = hc_hype_look_up(reader, scope, HYPE_EVENT, prefix->event),
                              .update = {HC_NONE, 0},
                              .span = prefix->span};
        good &= chain[i].event != HC_NONE && hc_hype_spend(reader, prefix->span);
        good &= !prefix->strength || instantiate_update(reader, scope, prefix, &chain[i].update);
    }
    uint32_t next = hc_hype_instantiate(reader, scope, term->operands.items[0]);
    for (size_t i = term->prefixes.count; good && next != HC_NONE && i-- > 0;) {
        chain[i].next = next;
        next =
            intern(reader, HC_KEY(HYPE_PREFIX, chain[i].event, chain[i].update.influence, chain[i].update.value, next),
                   &chain[i]);
    }
    free(chain);
    return good ? next : HC_NONE;
}

static bool names_event_or_influence(const HypeReader *reader, HcSymbol name) {
    return hc_map_get(&reader->names[HYPE_EVENT], name) != HC_NONE ||
           hc_map_get(&reader->names[HYPE_INFLUENCE], name) != HC_NONE;
}

static void report_unknown_argument(HypeReader *reader, const HcScope *scope, const HcSyntax *syntax) {
    HcSuggestion suggestion = {.word = hc_symbol_name(reader->context, syntax->name)};
    hc_suggest_values(reader->model, &suggestion);
    for (HypeNamespace space = HYPE_EVENT; space <= HYPE_INFLUENCE; space++)
        for (size_t i = 0; hc_errors_are_shown(reader->context) && i < reader->names[space].values.count; i++)
            hc_suggestion_offer(&suggestion, hc_symbol_name(reader->context, hc_map_key(&reader->names[space], i)));
    hc_report_unknown(scope, (HcName){syntax->name, syntax->span}, "name", &suggestion);
}

/* Appends to `key` what makes two arguments the same. */
static bool instantiate_argument(HypeReader *reader, const HcScope *scope, const HcSyntax *syntax, HcArgument *argument,
                                 HcIndices *key) {
    *argument = hc_resolve_argument(scope, syntax);
    bool named = argument->name && names_event_or_influence(reader, argument->name);
    if (!named && !argument->term) {
        if (argument->name)
            report_unknown_argument(reader, scope, syntax);
        return false;
    }
    if (argument->term && argument->term->size > MAX_NAMED_ARGUMENT_SIZE)
        argument->term = hc_ground_normal(reader->model, argument->term);
    HC_PUSH(*key, named ? argument->name : 0);
    HC_PUSH(*key, argument->term ? hc_ground_normal(reader->model, argument->term)->id : HC_NONE);
    return true;
}

static uint32_t intern_call(HypeReader *reader, const HcIndices *key, const HypeNode *call) {
    size_t known = reader->nodes.count;
    uint32_t id = intern(reader, key->items, key->count, call);
    if (id < known || ++reader->instance_counts[call->definition] <= MAX_INSTANCES)
        return id;
    hc_error(reader->context, call->span,
             "the recursion of '%s' keeps growing: it has over 100,000 different argument lists",
             hc_symbol_name(reader->context, reader->file.definitions.items[call->definition].name.symbol));
    return HC_NONE;
}

static uint32_t instantiate_call(HypeReader *reader, const HcScope *scope, const HypeTerm *term) {
    uint32_t index = hc_hype_look_up(reader, scope, HYPE_PROCESS, term->name);
    bool good = index != HC_NONE &&
                check_count(reader, term->name, reader->file.definitions.items[index].formals.count, term->args.count);
    HcArgument *arguments = HC_ARENA_NEW(&reader->context->arena, HcArgument, term->args.count);
    HcIndices key = {0};
    HC_PUSH(key, HYPE_CALL);
    HC_PUSH(key, index);
    for (size_t i = 0; i < term->args.count; i++)
        good &= instantiate_argument(reader, scope, term->args.items[i], &arguments[i], &key);
    uint32_t id = HC_NONE;
    if (good && is_bound(scope))
        id = intern_call(
            reader, &key,
            &(HypeNode){
                .kind = HYPE_CALL, .next = HC_NONE, .definition = index, .arguments = arguments, .span = term->span});
    free(key.items);
    return id;
}

static bool instantiate_operators(HypeReader *reader, const HcScope *scope, const HypeTerm *term, HypeNode *node) {
    HcArena *arena = &reader->context->arena;
    bool good = true;
    node->synchronised = HC_ARENA_NEW(arena, HcIndices, term->operators.count);
    for (size_t i = 0; i < term->operators.count; i++) {
        HcIndices *events = &node->synchronised[i];
        HC_EACH (name, term->operators.items[i].events) {
            HC_ARENA_PUSH(arena, *events, hc_hype_look_up(reader, scope, HYPE_EVENT, *name));
            good &= events->items[events->count - 1] != HC_NONE;
        }
        events->count = hc_indices_unique(events->items, events->count);
    }
    return good;
}

/* Choices are shared by their operands. A composition is never a location, so each gets a node of its own. */
static uint32_t instantiate_operands(HypeReader *reader, const HcScope *scope, const HypeTerm *term) {
    HypeNode node = {.kind = term->kind, .syntax = term, .span = term->span};
    HcIndices key = {0};
    HC_PUSH(key, term->kind);
    bool good = instantiate_operators(reader, scope, term, &node);
    HC_EACH (operand, term->operands) {
        uint32_t id = hc_hype_instantiate(reader, scope, *operand);
        good &= id != HC_NONE;
        HC_PUSH(key, id);
        HC_ARENA_PUSH(&reader->context->arena, node.operands, id);
    }
    if (term->kind == HYPE_COMPOSITION)
        HC_PUSH(key, reader->nodes.count);
    uint32_t id = good ? intern(reader, key.items, key.count, &node) : HC_NONE;
    free(key.items);
    return id;
}

uint32_t hc_hype_instantiate(HypeReader *reader, const HcScope *scope, const HypeTerm *term) {
    if (!hc_hype_spend(reader, term->span))
        return HC_NONE;
    switch (term->kind) {
    case HYPE_CALL: return instantiate_call(reader, scope, term);
    case HYPE_PREFIX: return instantiate_prefixes(reader, scope, term);
    case HYPE_STOP:
        return is_bound(scope) ? intern(reader, HC_KEY(HYPE_STOP), &(HypeNode){.span = term->span}) : HC_NONE;
    default: return instantiate_operands(reader, scope, term);
    }
}

uint32_t hc_hype_body(HypeReader *reader, uint32_t call) {
    HypeNode node = reader->nodes.items[call];
    if (node.next == HC_NONE && !reader->broken) {
        const HypeDefinition *definition = &reader->file.definitions.items[node.definition];
        node.next = hc_hype_instantiate(
            reader, &(HcScope){.model = reader->model, .formals = definition->formals, .arguments = node.arguments},
            definition->body);
        reader->nodes.items[call].next = node.next;
        if (node.next == HC_NONE)
            hc_note(reader->context, node.span, "while expanding this use of '%s'",
                    hc_symbol_name(reader->context, definition->name.symbol));
        reader->broken |= node.next == HC_NONE;
    }
    return node.next;
}

uint32_t hc_hype_unfold(HypeReader *reader, uint32_t node) {
    while (node != HC_NONE && reader->nodes.items[node].kind == HYPE_CALL)
        node = hc_hype_spend(reader, reader->nodes.items[node].span) ? hc_hype_body(reader, node) : HC_NONE;
    return node;
}
