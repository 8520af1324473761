/* The grammar of HYPE. */
#include "syntax.h"

#define APPEND(vec, ...) HC_ARENA_PUSH(&parser->context->arena, vec, __VA_ARGS__)

static const HypeTerm *composition(HcParser *parser);

static HypeTerm *node(HcParser *parser, HypeKind kind, HcSpan span) {
    return hc_arena_copy(&parser->context->arena, &(HypeTerm){.kind = kind, .span = span}, 1, sizeof(HypeTerm));
}

static void add_operand(HcParser *parser, HypeTerm *term, const HypeTerm *operand) {
    APPEND(term->operands, operand);
    term->span = hc_span_join(term->span, hc_previous_span(parser));
}

static void parse_prefix(HcParser *parser, HypeTerm *term) {
    HypePrefix prefix = {.event = hc_expect_name(parser, "an event")};
    if (hc_accept(parser, ":")) {
        hc_expect(parser, "(");
        prefix.influence = hc_expect_name(parser, "an influence");
        hc_expect(parser, ",");
        prefix.strength = hc_parse_expression(parser);
        hc_expect(parser, ",");
        prefix.type = hc_expect_name(parser, "an influence type");
        prefix.type_args = hc_parse_arguments(parser);
        hc_expect(parser, ")");
    }
    prefix.span = hc_span_join(prefix.event.span, hc_previous_span(parser));
    hc_expect(parser, ".");
    APPEND(term->prefixes, prefix);
}

static const HypeTerm *primary(HcParser *parser) {
    const HcToken *token = hc_peek(parser, 0);
    if (token->kind == HC_TOKEN_NUMBER && hc_is_integer(token->number, 0) && !parser->failed) {
        parser->at++;
        return node(parser, HYPE_STOP, token->span);
    }
    if (hc_accept(parser, "(") && hc_enter(parser, HYPE_MAX_NESTING)) {
        const HypeTerm *inner = composition(parser);
        parser->depth--;
        hc_expect(parser, ")");
        return inner;
    }
    HypeTerm *call = node(parser, HYPE_CALL, token->span);
    call->name = hc_expect_name(parser, "a process");
    call->args = hc_parse_arguments(parser);
    call->span = hc_span_join(call->span, hc_previous_span(parser));
    return call;
}

static bool sees_prefix(const HcParser *parser) {
    return hc_peek(parser, 0)->kind == HC_TOKEN_NAME && (hc_sees(parser, 1, ".") || hc_sees(parser, 1, ":"));
}

static const HypeTerm *prefixed(HcParser *parser) {
    if (!sees_prefix(parser))
        return primary(parser);
    HypeTerm *term = node(parser, HYPE_PREFIX, hc_peek(parser, 0)->span);
    while (sees_prefix(parser))
        parse_prefix(parser, term);
    add_operand(parser, term, primary(parser));
    return term;
}

static const HypeTerm *choice(HcParser *parser) {
    const HypeTerm *first = prefixed(parser);
    if (!hc_sees(parser, 0, "+"))
        return first;
    HypeTerm *term = node(parser, HYPE_CHOICE, first->span);
    add_operand(parser, term, first);
    while (hc_accept(parser, "+"))
        add_operand(parser, term, prefixed(parser));
    return term;
}

static void parse_operator(HcParser *parser, HypeTerm *term) {
    HypeOperator parsed = {.span = hc_peek(parser, 0)->span};
    if (!hc_accept(parser, "||")) {
        hc_expect(parser, "<");
        parsed.shared = hc_accept(parser, "*");
        if (!parsed.shared && !hc_sees(parser, 0, ">"))
            do
                APPEND(parsed.events, hc_expect_name(parser, "an event or '*'"));
            while (hc_accept(parser, ","));
        hc_expect(parser, ">");
    }
    parsed.span = hc_span_join(parsed.span, hc_previous_span(parser));
    APPEND(term->operators, parsed);
}

static bool sees_operator(const HcParser *parser) {
    return hc_sees(parser, 0, "||") || hc_sees(parser, 0, "<");
}

static const HypeTerm *composition(HcParser *parser) {
    const HypeTerm *first = choice(parser);
    if (!sees_operator(parser))
        return first;
    HypeTerm *term = node(parser, HYPE_COMPOSITION, first->span);
    add_operand(parser, term, first);
    while (sees_operator(parser)) {
        parse_operator(parser, term);
        add_operand(parser, term, choice(parser));
    }
    return term;
}

static void parse_type(HcParser *parser, HypeFile *file) {
    do {
        HypeType type = {.name = hc_expect_name(parser, "the name of a type")};
        type.formals = hc_parse_formals(parser);
        hc_expect(parser, "=");
        type.body = hc_parse_expression(parser);
        if (!parser->failed)
            APPEND(file->types, type);
    } while (hc_accept(parser, ","));
}

static void parse_influences(HcParser *parser, HypeFile *file) {
    do {
        HypeInfluence influence = {.name = hc_expect_name(parser, "the name of an influence")};
        hc_expect(parser, "->");
        influence.variable = hc_expect_name(parser, "a variable");
        if (!parser->failed)
            APPEND(file->influences, influence);
    } while (hc_accept(parser, ","));
}

/* Takes the keyword of a clause that may come once. */
static bool accept_clause(HcParser *parser, const char *keyword, bool already) {
    bool seen = hc_accept(parser, keyword);
    if (seen && already)
        hc_fail(parser, hc_previous_span(parser), "the event already has this clause");
    return seen;
}

static bool parse_clause(HcParser *parser, HypeEvent *event) {
    parser->at += hc_sees(parser, 0, "when") && hc_sees(parser, 1, "⊥");
    if (accept_clause(parser, "anytime", event->anytime) || accept_clause(parser, "⊥", event->anytime))
        event->anytime = true;
    else if (accept_clause(parser, "when", event->guard))
        event->guard = hc_parse_expression(parser);
    else if (accept_clause(parser, "weight", event->weight))
        event->weight = hc_parse_expression(parser);
    else if (accept_clause(parser, "rate", event->rate))
        event->rate = hc_parse_expression(parser);
    else if (accept_clause(parser, "do", event->resets.count))
        event->resets = hc_parse_assignments(parser);
    else
        return false;
    return true;
}

static void parse_event(HcParser *parser, HypeFile *file) {
    HypeEvent event = {.name = hc_expect_name(parser, "the name of an event")};
    while (parse_clause(parser, &event))
        continue;
    const HcToken *next = hc_peek(parser, 0);
    if (next->kind == HC_TOKEN_NAME && hc_span_line(next->span) == hc_span_line(hc_previous_span(parser)))
        hc_fail_expected(parser, "'when', 'do', 'weight', 'anytime', 'rate' or ';'");
    if (!parser->failed)
        APPEND(file->events, event);
}

static void parse_definition(HcParser *parser, HypeFile *file) {
    HypeDefinition definition = {.name = hc_expect_name(parser, "the name of a process")};
    definition.formals = hc_parse_formals(parser);
    hc_expect(parser, "=");
    definition.body = composition(parser);
    if (!parser->failed)
        APPEND(file->definitions, definition);
}

static void parse_system(HcParser *parser, HypeFile *file) {
    if (file->system)
        hc_fail(parser, hc_previous_span(parser), "a model has only one 'system' statement");
    const HypeTerm *system = composition(parser);
    if (!parser->failed)
        file->system = system;
}

static void parse_statement(HcParser *parser, void *user) {
    static const char *const keywords[] = {"param", "var", "property", "type", "influence", "event", "system", NULL};
    HypeFile *file = user;
    if (hc_parse_declaration(parser, &file->declarations))
        return;
    if (hc_accept_keyword(parser, "type"))
        parse_type(parser, file);
    else if (hc_accept_keyword(parser, "influence"))
        parse_influences(parser, file);
    else if (hc_accept_keyword(parser, "event"))
        parse_event(parser, file);
    else if (!hc_sees_definition(parser) && hc_accept(parser, "system"))
        parse_system(parser, file);
    else if (hc_sees_definition(parser) || (hc_peek(parser, 0)->kind == HC_TOKEN_NAME && hc_sees(parser, 1, "(")))
        parse_definition(parser, file);
    else
        hc_fail_statement(parser, keywords);
}

void hc_hype_parse(HcParser *parser, HypeFile *file) {
    hc_parse_statements(parser, parse_statement, file);
}
