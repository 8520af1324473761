/* The token cursor, messages about syntax, and recovery at statement boundaries. */
#include "formats/common/parser.h"

enum { MAX_QUOTED_BYTES = 200 };

HcParser hc_parser_open(HcContext *context, const HcSource *source) {
    return (HcParser){.context = context, .tokens = hc_tokenize(context, source)};
}

void hc_parser_close(HcParser *parser) {
    free(parser->tokens.items);
    hc_map_clear(&parser->tainted);
}

const HcToken *hc_peek(const HcParser *parser, size_t ahead) {
    return &parser->tokens.items[HC_MIN(parser->at + ahead, parser->tokens.count - 1)];
}

HcSpan hc_previous_span(const HcParser *parser) {
    return parser->tokens.items[parser->at ? parser->at - 1 : 0].span;
}

bool hc_sees(const HcParser *parser, size_t ahead, const char *text) {
    const char *seen = hc_peek(parser, ahead)->text;
    return !parser->failed && *seen == *text && strcmp(seen, text) == 0;
}

bool hc_accept(HcParser *parser, const char *text) {
    bool seen = hc_sees(parser, 0, text);
    parser->at += seen;
    return seen;
}

bool hc_accept_keyword(HcParser *parser, const char *keyword) {
    return hc_peek(parser, 1)->kind == HC_TOKEN_NAME && hc_accept(parser, keyword);
}

void hc_fail(HcParser *parser, HcSpan span, const char *message) {
    if (!parser->failed)
        hc_error(parser->context, span, "%s", message);
    parser->failed = true;
}

static bool touches(const HcToken *left, const HcToken *right) {
    return left->span.offset + left->span.length == right->span.offset;
}

/* Whether the token at this index is `sign`, with a number right after it and, if asked, right before. */
static bool sign_at_number(const HcParser *parser, size_t index, const char *sign, bool number_before) {
    if (index == 0 || index >= parser->tokens.count - 1)
        return false;
    const HcToken *token = &parser->tokens.items[index];
    return strcmp(token->text, sign) == 0 && token[1].kind == HC_TOKEN_NUMBER && touches(token, token + 1) &&
           (!number_before || (token[-1].kind == HC_TOKEN_NUMBER && touches(token - 1, token)));
}

static const char *number_hint(const HcParser *parser) {
    if (sign_at_number(parser, parser->at, ",", true) || sign_at_number(parser, parser->at - 1, ",", true))
        return "; write a decimal point, not a decimal comma";
    return sign_at_number(parser, parser->at, ".", false) ? "; a number begins with a digit, as in 0.5" : "";
}

void hc_fail_expected(HcParser *parser, const char *what) {
    const HcToken *token = hc_peek(parser, 0);
    HcArena *arena = &parser->context->arena;
    parser->failed |= token->kind == HC_TOKEN_BAD;
    if (parser->failed)
        return;
    if (token->kind == HC_TOKEN_END)
        hc_fail(parser, hc_previous_span(parser), hc_arena_format(arena, "expected %s, but the text ends here", what));
    else if (token->span.length > MAX_QUOTED_BYTES)
        hc_fail(parser, token->span, hc_arena_format(arena, "expected %s", what));
    else
        hc_fail(parser, token->span,
                hc_arena_format(arena, "expected %s, found '%.*s'%s", what, (int)token->span.length,
                                token->span.source->text + token->span.offset, number_hint(parser)));
}

void hc_fail_statement(HcParser *parser, const char *const *keywords) {
    const HcToken *token = hc_peek(parser, 0);
    if (token->kind != HC_TOKEN_NAME) {
        hc_fail_expected(parser, parser->at == 0 && hc_sees(parser, 0, "<")
                                     ? "a statement (an XML file needs the ending .xml)"
                                     : "a statement");
        return;
    }
    HcSuggestion suggestion = {.word = token->text};
    for (; *keywords; keywords++)
        hc_suggestion_offer(&suggestion, *keywords);
    parser->at++;
    if (!suggestion.best || strcmp(suggestion.best, token->text) == 0)
        hc_fail_expected(parser, suggestion.best ? "a name" : "'=' and a definition");
    else
        hc_fail(parser, token->span,
                hc_arena_format(&parser->context->arena, "no statement begins with '%s'%s", token->text,
                                hc_suggestion_text(parser->context, &suggestion)));
}

void hc_expect(HcParser *parser, const char *text) {
    if (!hc_accept(parser, text) && !parser->failed)
        hc_fail_expected(parser, hc_arena_format(&parser->context->arena, "'%s'", text));
}

HcName hc_expect_name(HcParser *parser, const char *what) {
    const HcToken *token = hc_peek(parser, 0);
    if (token->kind != HC_TOKEN_NAME)
        hc_fail_expected(parser, what);
    parser->at += !parser->failed;
    return (HcName){token->symbol, token->span};
}

bool hc_enter(HcParser *parser, unsigned limit) {
    if (parser->depth >= limit)
        hc_fail(parser, hc_peek(parser, 0)->span,
                hc_arena_format(&parser->context->arena, "nested too deeply (over %u levels)", limit));
    parser->depth += !parser->failed;
    return !parser->failed;
}

/* A `;` that is missing at the end of a line costs only its own message: the next line is read as usual. */
static void end_statement(HcParser *parser) {
    if (hc_accept(parser, ";") || parser->failed)
        return;
    HcSpan last = hc_previous_span(parser);
    const HcToken *next = hc_peek(parser, 0);
    if (next->kind == HC_TOKEN_END || (next->kind == HC_TOKEN_NAME && hc_span_line(next->span) > hc_span_line(last)))
        hc_error(parser->context, (HcSpan){last.source, last.offset + last.length, 1},
                 "expected ';' at the end of the statement");
    else
        hc_expect(parser, ";");
}

static void skip_statement(HcParser *parser, size_t start) {
    parser->failed = false;
    parser->depth = 0;
    while (hc_peek(parser, 0)->kind != HC_TOKEN_END && !hc_accept(parser, ";"))
        parser->at++;
    for (size_t i = start; i < parser->at; i++)
        hc_map_put(&parser->tainted, parser->tokens.items[i].symbol, 0);
}

void hc_parse_statements(HcParser *parser, void (*statement)(HcParser *parser, void *user), void *user) {
    while (hc_peek(parser, 0)->kind != HC_TOKEN_END) {
        size_t start = parser->at;
        if (hc_accept(parser, ";"))
            continue;
        statement(parser, user);
        end_statement(parser);
        if (parser->failed)
            skip_statement(parser, start);
    }
}

HcNames hc_parse_formals(HcParser *parser) {
    HcNames names = {0};
    if (!hc_accept(parser, "(") || hc_accept(parser, ")"))
        return names;
    do {
        HcName name = hc_expect_name(parser, "the name of a parameter");
        HC_EACH (earlier, names)
            if (earlier->symbol == name.symbol)
                hc_fail(parser, name.span, "this parameter is named twice");
        HC_ARENA_PUSH(&parser->context->arena, names, name);
    } while (hc_accept(parser, ","));
    hc_expect(parser, ")");
    return names;
}

HcAssignmentsSyntax hc_parse_assignments(HcParser *parser) {
    HcAssignmentsSyntax assignments = {0};
    do {
        HcName target = hc_expect_name(parser, "a variable to assign");
        hc_expect(parser, ":=");
        HC_ARENA_PUSH(&parser->context->arena, assignments, {target, hc_parse_expression(parser)});
    } while (hc_accept(parser, ","));
    return assignments;
}

bool hc_sees_definition(const HcParser *parser) {
    size_t ahead = 1;
    if (hc_sees(parser, ahead, "(")) {
        for (ahead++; hc_peek(parser, ahead)->kind == HC_TOKEN_NAME || hc_sees(parser, ahead, ",");)
            ahead++;
        if (!hc_sees(parser, ahead++, ")"))
            return false;
    }
    return hc_peek(parser, 0)->kind == HC_TOKEN_NAME && hc_sees(parser, ahead, "=");
}
