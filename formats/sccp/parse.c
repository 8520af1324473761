/* The grammar of sCCP. */
#include "syntax.h"

#define APPEND(vec, ...) HC_ARENA_PUSH(&parser->context->arena, vec, __VA_ARGS__)

typedef struct {
    SccpFile *file;
    uint32_t term_count;
    const char *owner; /* the definition being read, which names its unlabelled actions */
    unsigned action_count;
} Progress;

static const SccpTerm *parallel(HcParser *parser, Progress *progress);

static SccpTerm *node(HcParser *parser, Progress *progress, SccpKind kind, HcSpan span) {
    SccpTerm term = {.kind = kind, .id = progress->term_count++, .span = span};
    return hc_arena_copy(&parser->context->arena, &term, 1, sizeof term);
}

/* `X := e`, or the papers' `X' = e`. */
static HcAssignmentsSyntax parse_updates(HcParser *parser) {
    HcAssignmentsSyntax updates = {0};
    if (hc_accept(parser, "*"))
        return updates;
    do {
        HcName target = hc_expect_name(parser, "a variable to assign, or '*'");
        hc_expect(parser, hc_accept(parser, "'") ? "=" : ":=");
        APPEND(updates, {target, hc_parse_expression(parser)});
    } while (hc_accept(parser, ","));
    return updates;
}

static HcSymbol parse_label(HcParser *parser, Progress *progress) {
    HcContext *context = parser->context;
    progress->action_count++;
    if (hc_sees(parser, 0, "["))
        return hc_symbol(context, hc_arena_format(&context->arena, "%s_%u", progress->owner, progress->action_count));
    HcSymbol label = hc_expect_name(parser, "a label").symbol;
    hc_expect(parser, ":");
    return label;
}

static SccpAction parse_action(HcParser *parser, Progress *progress) {
    SccpAction action = {.span = hc_peek(parser, 0)->span};
    action.label = parse_label(parser, progress);
    hc_expect(parser, "[");
    action.guard = hc_accept(parser, "*") ? NULL : hc_parse_expression(parser);
    hc_expect(parser, "->");
    action.updates = parse_updates(parser);
    hc_expect(parser, "]");
    if (!hc_accept(parser, "{"))
        hc_fail_expected(parser, "a rate, as in '{k * X}'");
    action.rate = hc_parse_expression(parser);
    hc_expect(parser, "}");
    action.span = hc_span_join(action.span, hc_previous_span(parser));
    if (!hc_accept(parser, "."))
        hc_fail_expected(parser, "'.' and the agent that follows ('.0' to stop)");
    return action;
}

static const SccpTerm *primary(HcParser *parser, Progress *progress) {
    const HcToken *token = hc_peek(parser, 0);
    if (token->kind == HC_TOKEN_NUMBER && hc_is_integer(token->number, 0) && !parser->failed) {
        parser->at++;
        return node(parser, progress, SCCP_STOP, token->span);
    }
    if (hc_accept(parser, "(") && hc_enter(parser, SCCP_MAX_NESTING)) {
        const SccpTerm *inner = parallel(parser, progress);
        parser->depth--;
        hc_expect(parser, ")");
        return inner;
    }
    SccpTerm *call = node(parser, progress, SCCP_CALL, token->span);
    call->name = hc_expect_name(parser, "an action or an agent");
    call->args = hc_parse_arguments(parser);
    call->span = hc_span_join(call->span, hc_previous_span(parser));
    return call;
}

static bool sees_action(const HcParser *parser) {
    return hc_sees(parser, 0, "[") ||
           (hc_peek(parser, 0)->kind == HC_TOKEN_NAME && (hc_sees(parser, 1, ":") || hc_sees(parser, 1, "[")));
}

static const SccpTerm *prefixed(HcParser *parser, Progress *progress) {
    const SccpTerm *first = NULL, **link = &first;
    while (sees_action(parser)) {
        SccpTerm *prefix = node(parser, progress, SCCP_PREFIX, HC_NOWHERE);
        prefix->action = parse_action(parser, progress);
        prefix->span = prefix->action.span;
        *link = prefix;
        link = &prefix->next;
    }
    *link = primary(parser, progress);
    return first;
}

static const SccpTerm *operands(HcParser *parser, Progress *progress, SccpKind kind, const char *sign,
                                const SccpTerm *(*operand)(HcParser *, Progress *)) {
    const SccpTerm *first = operand(parser, progress);
    if (!hc_sees(parser, 0, sign))
        return first;
    SccpTerm *term = node(parser, progress, kind, hc_peek(parser, 0)->span);
    APPEND(term->operands, first);
    while (hc_accept(parser, sign))
        APPEND(term->operands, operand(parser, progress));
    return term;
}

static const SccpTerm *choice(HcParser *parser, Progress *progress) {
    return operands(parser, progress, SCCP_CHOICE, "+", prefixed);
}

static const SccpTerm *parallel(HcParser *parser, Progress *progress) {
    return operands(parser, progress, SCCP_PARALLEL, "||", choice);
}

static const SccpTerm *parse_body(HcParser *parser, Progress *progress, const char *owner) {
    progress->owner = owner;
    progress->action_count = 0;
    return parallel(parser, progress);
}

static const HcSyntax *parse_bound(HcParser *parser, bool upper) {
    size_t at = hc_sees(parser, 0, upper ? "+" : "-");
    if (!hc_sees(parser, at, "inf") && !hc_sees(parser, at, "∞"))
        return hc_parse_expression(parser);
    if (!upper && !at)
        hc_fail(parser, hc_peek(parser, 0)->span, "a domain without a lower end begins with '-inf'");
    parser->at += at + 1;
    return NULL;
}

static void parse_domains(HcParser *parser, SccpFile *file) {
    do {
        SccpDomain domain = {.variable = hc_expect_name(parser, "a variable")};
        hc_expect(parser, "in");
        hc_expect(parser, "[");
        domain.low = parse_bound(parser, false);
        hc_expect(parser, ",");
        domain.high = parse_bound(parser, true);
        hc_expect(parser, "]");
        if (!parser->failed)
            APPEND(file->domains, domain);
    } while (hc_accept(parser, ","));
}

static void parse_definition(HcParser *parser, Progress *progress) {
    SccpDefinition definition = {.name = hc_expect_name(parser, "the name of an agent")};
    definition.formals = hc_parse_formals(parser);
    hc_expect(parser, "=");
    definition.body = parse_body(parser, progress, hc_symbol_name(parser->context, definition.name.symbol));
    if (!parser->failed)
        APPEND(progress->file->definitions, definition);
}

static void parse_system(HcParser *parser, Progress *progress) {
    if (progress->file->system)
        hc_fail(parser, hc_previous_span(parser), "a model has only one 'system' statement");
    const SccpTerm *system = parse_body(parser, progress, "system");
    if (!parser->failed)
        progress->file->system = system;
}

static void parse_statement(HcParser *parser, void *user) {
    static const char *const keywords[] = {"param", "var", "property", "domain", "system", NULL};
    Progress *progress = user;
    if (hc_parse_declaration(parser, &progress->file->declarations))
        return;
    if (hc_accept_keyword(parser, "domain"))
        parse_domains(parser, progress->file);
    else if (!hc_sees_definition(parser) && hc_accept(parser, "system"))
        parse_system(parser, progress);
    else if (hc_sees_definition(parser) || (hc_peek(parser, 0)->kind == HC_TOKEN_NAME && hc_sees(parser, 1, "(")))
        parse_definition(parser, progress);
    else
        hc_fail_statement(parser, keywords);
}

void hc_sccp_parse(HcParser *parser, SccpFile *file) {
    hc_parse_statements(parser, parse_statement, &(Progress){.file = file});
}
